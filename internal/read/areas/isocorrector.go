package areas

// IsoCorrectoR's measurement file has a column for each sample. Its first column names the
// compound and the isotopologue: Ser_2, at high resolution Gly_C2.N1, and for MS/MS Ala_2.1.

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/isopeak/isopeak/internal/read/sheet"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// byElementMark stays before a label such as C2.N1, since in any other table C13 is an isotope and no count.
const byElementMark = "_"

var (
	// byElement matches a label that names its tracers by their elements, as C2.N1 does. M2 is none.
	byElement  = regexp.MustCompile(`^([A-LN-Z][a-z]?|M[a-z])\d+(\.[A-Z][a-z]?\d+)*$`)
	transition = regexp.MustCompile(`^\d+\.\d+$`)
)

// IsHighResolution reports whether a row has the label that IsoCorrectoR keeps for high resolution.
func (r Row) IsHighResolution() bool { return strings.HasPrefix(r.Label, byElementMark) }

func isoCorrectoRLayout(headings []string) (l layout, found bool) {
	l = emptyLayout()
	l.name = columnOf(headings, "measurementssamples")
	for i := l.name + 1; i < len(headings); i++ {
		if headings[i] != "" && !unnamed.MatchString(headings[i]) {
			l.areas = append(l.areas, i)
		}
	}
	l.finish = func(r *Row, _ sheet.Row) {
		end := strings.LastIndexByte(r.Name, '_')
		if end < 0 {
			r.Fault = fmt.Sprintf("%q is not a name and an isotopologue, as in Ser_2", syntax.Clip(r.Name))
			return
		}
		r.Name, r.Label = r.Name[:end], r.Name[end+1:]
		if byElement.MatchString(r.Label) {
			r.Label = byElementMark + r.Label
		}
		if transition.MatchString(r.Label) {
			r.Fault = fmt.Sprintf("%s is a transition of MS/MS, which is not corrected", syntax.Clip(r.Label))
		}
	}
	return l, l.name >= 0 && l.areas != nil
}

// splitByElement gives the isotopes and counts in C2.N1. An element stands for the tracer that is its isotope.
func splitByElement(text string, tracers []string) (isotopes, counts []string) {
	const digits = "0123456789"
	for part := range strings.SplitSeq(strings.TrimPrefix(text, byElementMark), ".") {
		symbol := strings.TrimRight(part, digits)
		isotope := symbol
		for _, tracer := range tracers {
			if strings.TrimRight(tracer, digits) == symbol {
				isotope = tracer
			}
		}
		isotopes, counts = append(isotopes, isotope), append(counts, part[len(symbol):])
	}
	return isotopes, counts
}
