package python

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/app/report"
	"github.com/isopeak/isopeak/internal/read/spectrum"
	"github.com/isopeak/isopeak/internal/text/remark"
)

// A said is a remark as Python gets it: its kind, and its text.
type said [2]string

// saidOf leaves out the notes that every match or fit has, which Python's results hold as attributes.
func saidOf(remarks []remark.Remark) (all []said) {
	for _, r := range remarks {
		if r.Code != job.Assumed && r.Code != spectrum.Picked {
			all = append(all, said{r.Kind.String(), withKeywords(options.Advised(r).Text)})
		}
	}
	return all
}

func faultOf(err error) *report.Fault {
	fault := report.FaultOf(err)
	fault.Message = withKeywords(fault.Message)
	fault.Suggestion = withKeywords(fault.Suggestion)
	return fault
}

// The parts of a message that withKeywords tells apart.
const (
	usersText = `"(?:[^"\\\n]|\\.)*"|\n  .*\n +\^` // in quotes, or shown above a caret
	flagName  = `\B--([a-z]+(?:-[a-z]+)*)\b`
	flagValue = `(?: ([0-9]+[A-Za-z]*|own|protons|\S+=FORMULA)\b)?` // those that messages give as examples
)

var (
	flagOrUsersText = regexp.MustCompile(usersText + "|" + flagName + flagValue)
	closingAdvice   = regexp.MustCompile(`; [^;"\n]*` + flagName + `[^;"\n]*$`)
)

// ownFlags are the keywords that are not in options.All.
var ownFlags = []string{"charge-means", "derivatives", "elements", "metabolites", "resolution-table", "total"}

func isKeyword(flag string) bool {
	return slices.Contains(ownFlags, flag) || slices.ContainsFunc(options.All, func(o options.Option) bool { return o.Name == flag })
}

// withKeywords rewrites a message that was worded for the command, so that --min-labels 0
// becomes min_labels=0. Closing advice on a flag that Python lacks is left out.
func withKeywords(message string) string {
	if !strings.Contains(message, "--") {
		return message
	}
	if advice := closingAdvice.FindStringSubmatch(message); advice != nil && !isKeyword(advice[1]) {
		message = strings.TrimSuffix(message, advice[0])
	}
	return flagOrUsersText.ReplaceAllStringFunc(message, func(found string) string {
		if parts := flagOrUsersText.FindStringSubmatch(found); parts != nil && isKeyword(parts[1]) {
			return asKeyword(parts[1], parts[2])
		}
		return found
	})
}

func asKeyword(flag, value string) string {
	keyword := strings.ReplaceAll(flag, "-", "_")
	name, formula, isDefinition := strings.Cut(value, "=")
	switch {
	case value == "":
		return keyword
	case isDefinition:
		return fmt.Sprintf("%s={%q: %q}", keyword, name, formula)
	case strings.Trim(value, "0123456789") == "":
		return keyword + "=" + value
	}
	return fmt.Sprintf("%s=%q", keyword, value)
}

// adviseText mends the advice on a coarse m/z, which a float cannot follow if the further digits are zeros.
func adviseText(remarks []remark.Remark) {
	const advice = `a float drops its last zeros, so give a text with all the digits, as in "301.1400"`
	for i := range remarks {
		remarks[i].Text = strings.Replace(remarks[i].Text, "give more digits", advice, 1)
	}
}
