package formula

import (
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// isUnknownCount knows the n of (C2H4O)nH2O and of CuSO4·nH2O, which in another
// case would be nitrogen.
func isUnknownCount(t, next token) bool {
	return t.kind == kindWord && strings.Contains("nmxy", t.text[:1]) &&
		(len(t.text) == 1 && next.kind != kindNumber || len(t.text) > 1 && syntax.IsUpper(t.text[1]))
}

func unknownCount(text string, t token) *syntax.Error {
	return syntax.Suggest(syntax.Errorf(text, t.start, "a polymer or solvate with %s units has no one mass", t.text[:1]), "write the number of units, as in (C2F4)10")
}

// hasPeptideRun reports whether a text with no digit has five capitals in a row, as
// VCcamNYVSWIK has.
func hasPeptideRun(text string) bool {
	run, longest := 0, 0
	for _, r := range text {
		if run++; !syntax.IsUpper(r) {
			run = 0
		}
		longest = max(longest, run)
	}
	return longest >= 5 && !strings.ContainsAny(text, "0123456789")
}

// judgeCapitals looks at a formula that is only capitals of the 20 amino acids. It
// reports whether a peptide is as likely, by the letters that formulas seldom have.
// Where an abbreviation is, as in THF or SDS, it adds a warning.
func judgeCapitals(text string, draft *molecule.Draft) (isPeptide bool) {
	bare, _ := syntax.Trim(text)
	if len(bare) < 3 || strings.TrimLeft(bare, "CDFHIKNPSTVWY") != "" {
		return false
	}
	rare := 0
	for _, letter := range "DKTVWY" {
		rare += min(1, strings.Count(bare, string(letter)))
	}
	if strings.ContainsAny(bare, "DTVWY") && (len(bare) > 3 || strings.ContainsAny(bare, "DT")) || len(bare) > 3 && strings.HasSuffix(bare, "K") {
		draft.Warnf("%s is read as a formula, with a letter for each atom; a sequence needs peptide: before it", syntax.Clip(bare))
	}
	return rare > 0 && len(bare)+2*rare >= 8
}

func has(parts []molecule.Part, symbol string) bool {
	return slices.ContainsFunc(parts, func(p molecule.Part) bool { return p.Element.Symbol == symbol })
}

// hasZeroForOxygen knows C6H1206, H20 and Fe203: no oxygen, and a count with a zero
// in it that the other atoms could not hold.
func hasZeroForOxygen(text string, parts []molecule.Part) bool {
	if has(parts, "O") {
		return false
	}
	total := atoms(parts)
	for _, part := range parts {
		symbol, others := part.Element.Symbol, total-part.Count
		if symbol == "C" || part.Count < 20 || part.Count <= 5*others {
			continue
		}
		for _, after := range strings.Split(text, symbol)[1:] {
			count, end := syntax.Digits(after, 0)
			isOxide := count > 200 && count < 410 && after[1] == '0' && count%10 > 0 // X2O3
			if end <= 4 && strings.Contains(after[:end], "0") && (others > 0 || symbol == "H" || isOxide) {
				return true
			}
		}
	}
	return false
}

// isSMILES knows CCO and C1CCOC1: carbon with no hydrogen, an element written
// more than once, and digits only in the pairs that close rings.
func isSMILES(text string, parts []molecule.Part) bool {
	if !has(parts, "C") || slices.ContainsFunc(parts, func(p molecule.Part) bool { return !slices.Contains(organic, p.Element.Symbol) }) {
		return false
	}
	bare, _ := syntax.Trim(text)
	letters, open := 0, 0
	for _, r := range bare {
		switch {
		case syntax.IsDigit(r):
			open ^= 1 << (r - '0')
		case !syntax.IsLetter(r) && !strings.ContainsRune("().", r):
			return false
		case syntax.IsLetter(r) && r != 'l' && r != 'r':
			letters++
		}
	}
	return letters > len(parts) && open == 0 && (strings.Contains(bare, "1") || !strings.ContainsAny(bare, "023456789"))
}

// organic is the elements that SMILES writes without brackets.
var organic = []string{"B", "C", "N", "O", "P", "S", "F", "Cl", "Br", "I"}

// isCompoundName knows a word such as caffeine, which in another case would be CaFFeINe.
func isCompoundName(bare string) bool {
	return len(bare) >= 6 && syntax.IsLetter(bare[0]) && strings.TrimFunc(bare[1:], syntax.IsLower) == "" && strings.ContainsAny(bare, "aeiuy") ||
		slices.Contains([]string{"iron", "neon", "xenon", "boron"}, strings.ToLower(bare))
}
