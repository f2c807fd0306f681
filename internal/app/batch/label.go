package batch

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// checkNamedLabel warns of a labelled standard that is listed with its analyte's formula.
func (o *Outcome) checkNamedLabel(j *job.Job) {
	label := labelIn(o.Entry.Name)
	if label == "" || len(j.Abundances) > 0 || isLabelled(o.Molecule) || slices.ContainsFunc(o.Ions, isLabelled) {
		return
	}
	o.warnf("label-only-in-name", "the name has the label %s, but %s has none, so the peaks are the unlabelled compound's; "+
		"a label is written as in C4H6O4-d4 or C6H12O6-13C6", syntax.Clip(label), syntax.Clip(o.Formula))
}

func isLabelled(m *isopeak.Molecule) bool {
	return slices.ContainsFunc(partsOf(m), func(part molecule.Part) bool { return part.Element.Label != 0 })
}

// labelIn returns the first word of a compound's name that is plainly a label, or "".
func labelIn(name string) string {
	for start := 0; start < len(name); start++ {
		if name[start] >= utf8.RuneSelf {
			i := slices.IndexFunc(raised, func(label string) bool { return strings.HasPrefix(name[start:], label) })
			if i >= 0 {
				return raised[i]
			}
		}
		end, hasLetter, hasDigit := start, false, false
		for ; end < len(name); end++ {
			if syntax.IsLetter(name[end]) {
				hasLetter = true
			} else if syntax.IsDigit(name[end]) {
				hasDigit = true
			} else {
				break
			}
		}
		before, word, after := name[:start], name[start:end], name[end:]
		if hasLetter && hasDigit && (isDeuterium(before, word, after) || isHeavyAtoms(before, word)) {
			return word
		}
		start = max(start, end-1)
	}
	return ""
}

// nuclides are those that standards are labelled with.
var (
	nuclides = strings.Fields("13C 14C 15N 17O 18O 34S 37Cl 81Br 2H")
	raised   = strings.Fields("¹³C ¹⁵N ¹⁸O ²H")
)

// isHeavyAtoms knows 13C6, 13C615N2 and the 13C of U-13C, but not 2H-pyran or "compound 13C".
func isHeavyAtoms(before, word string) bool {
	if !syntax.IsDigit(word[0]) || word == "2H" {
		return false
	}
	for rest := word; rest != ""; {
		i := slices.IndexFunc(nuclides, func(nuclide string) bool { return strings.HasPrefix(rest, nuclide) })
		switch {
		case i >= 0:
			rest = rest[len(nuclides[i]):]
		case rest != word && syntax.IsDigit(rest[0]):
			rest = rest[1:]
		default:
			return false
		}
	}
	return syntax.IsDigit(word[len(word)-1]) || !strings.HasSuffix(before, " ")
}

// The words after which D3 or D4 is a member of a series, in either case and as a capital.
var (
	series         = strings.Fields("vitamin vit prostaglandin leukotriene resolvin protectin")
	capitalsSeries = strings.Fields("oh calciferol siloxane")
)

// isDeuterium knows Succinate-d4, Atenolol-D7, PC 33:1(d7) and d5-atrazine, but not
// Vitamin D3, Cer(d18:1/16:0), the well P1-D4, or d9-THC, whose d is a delta.
func isDeuterium(before, word, after string) bool {
	if word[0] != 'd' && word[0] != 'D' || word[1] == '0' || len(word) > len("d99") {
		return false
	}
	if _, end := syntax.Digits(word, 1); end < len(word) || strings.HasPrefix(after, ":") {
		return false
	}
	after = strings.ToLower(after)
	if strings.HasPrefix(after, "-thc") || strings.HasPrefix(after, "-tetrahydrocannab") {
		return false
	}
	if before == "" {
		return len(after) > 1 && after[0] == '-'
	}
	if strings.IndexByte("-([,", before[len(before)-1]) < 0 {
		return false
	}
	stem := strings.ToLower(strings.TrimRight(before, "-([, )"))
	endsIn := func(ending string) bool { return strings.HasSuffix(stem, ending) }
	if stem == "" || word[0] == 'd' {
		return !slices.ContainsFunc(series, endsIn)
	}
	followsLocants := strings.HasSuffix(strings.TrimRight(stem, "0123456789"), ",")
	if followsLocants {
		return true
	}
	return syntax.IsLetter(stem[len(stem)-1]) && !slices.ContainsFunc(series, endsIn) && !slices.ContainsFunc(capitalsSeries, endsIn)
}
