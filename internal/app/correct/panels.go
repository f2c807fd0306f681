package correct

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/isopeak/isopeak/internal/write/thin"
)

// Panels has one for each peak group. Each has a bar for every sample, in one order.
func (r *Run) Panels() (panels []thin.Panel) {
	all, samples := r.bySeries()
	bars := withoutSharedWords(samples)
	type compound struct{ name, derivative string }
	groups := map[compound]int{}
	for _, s := range all {
		groups[compound{cmp.Or(s.Name, s.Formula), s.derivative}]++
	}
	for _, s := range all {
		p := thin.Panel{Title: cmp.Or(s.Name, s.Formula), Bars: bars}
		hasSeveral := groups[compound{p.Title, s.derivative}] > 1
		if s.derivative != "" {
			p.Title += ", " + s.derivative
		}
		if hasSeveral {
			p.Title += fmt.Sprintf(" (peak group %d)", s.Group)
		}
		for _, name := range s.Isotopologues {
			p.Parts = append(p.Parts, "M+"+strings.ReplaceAll(name, " ", "+"))
		}
		for k := range samples {
			p.Shares = append(p.Shares, s.fractions(k))
		}
		panels = append(panels, p)
	}
	return panels
}

const separators = "_ -"

// word matches one with the separators after it.
var word = regexp.MustCompile("[^" + separators + "]*[" + separators + "]*")

// withoutSharedWords shortens long names by the words that all have in one place, such as a date or a method.
func withoutSharedWords(names []string) []string {
	const short = 16 // characters; "Sample_1" reads better than "1"
	if !slices.ContainsFunc(names, func(name string) bool { return utf8.RuneCountInString(name) > short }) {
		return names
	}
	words := make([][]string, len(names))
	for i, name := range names {
		words[i] = word.FindAllString(name, -1)
	}
	for range 2 { // places count from the start, and then from the end
		for place := len(words[0]) - 1; place >= 0; place-- {
			differs := func(other []string) bool { return place >= len(other) || other[place] != words[0][place] }
			if !slices.ContainsFunc(words, differs) {
				for i := range words {
					words[i] = slices.Delete(words[i], place, place+1)
				}
			}
		}
		for i := range words {
			slices.Reverse(words[i])
		}
	}
	shortened := make([]string, len(names))
	for i := range names {
		shortened[i] = strings.TrimRight(strings.Join(words[i], ""), "_ ") // a last "-" may mean "without"
	}
	if slices.Contains(shortened, "") {
		return names
	}
	return shortened
}
