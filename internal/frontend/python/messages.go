package python

import (
	"fmt"
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/app/report"
	"github.com/isopeak/isopeak/internal/read/spectrum"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/remark"
)

// A said is a remark as Python gets it: its kind, its code and its text.
type said [3]string

// saidOf leaves out the notes that every match or fit has, which Python's results hold as attributes.
func saidOf(remarks []remark.Remark, rows frame) (all []said) {
	for _, r := range remarks {
		if r.Code != job.Assumed && r.Code != spectrum.Picked {
			all = append(all, said{r.Kind.String(), r.Code, remark.MessageOf(r).Write(rows.spell)})
		}
	}
	return all
}

// faultOf gives the arguments of Python's Error.
func faultOf(err error, rows frame) *report.Fault {
	fault := report.FaultOf(err, rows.spell)
	fault.Option, fault.Advice = "", nil
	return fault
}

// ownKeywords are those that are not in options.All.
var ownKeywords = []string{"charge-means", "derivatives", "elements", "metabolites", "resolution-table", "total"}

// spell is Python's remark.Spelling. It writes an option as a keyword, and a frame's line as a row.
func (f frame) spell(option, value string) string {
	if option == remark.Line {
		return f.rowOf(value)
	}
	if !options.Has(option) && !slices.Contains(ownKeywords, option) {
		return ""
	}
	keyword := strings.ReplaceAll(option, "-", "_")
	if value == "" {
		return keyword
	}
	if name, formula, _ := strings.Cut(value, "="); option == "define" {
		return fmt.Sprintf("%s={%q: %q}", keyword, name, formula)
	}
	if _, err := number.Float(value); err == nil {
		return keyword + "=" + value
	}
	return fmt.Sprintf("%s=%q", keyword, value)
}
