package formula

import (
	"slices"
	"strings"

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

// mayBePeptide reports whether a formula that is only capitals of the 20 amino acids
// is as likely a peptide, by the letters that formulas seldom have.
func mayBePeptide(text string) bool {
	bare, _ := syntax.Trim(text)
	if len(bare) < 3 || strings.TrimLeft(bare, "CDFHIKNPSTVWY") != "" {
		return false
	}
	rare := 0
	for _, letter := range "DKTVWY" {
		rare += min(1, strings.Count(bare, string(letter)))
	}
	return rare > 0 && len(bare)+2*rare >= 8
}

// isCompoundName knows a word such as caffeine, which in another case would be CaFFeINe.
func isCompoundName(bare string) bool {
	return len(bare) >= 6 && syntax.IsLetter(bare[0]) && strings.TrimFunc(bare[1:], syntax.IsLower) == "" && strings.ContainsAny(bare, "aeiuy") ||
		slices.Contains([]string{"iron", "neon", "xenon", "boron"}, strings.ToLower(bare))
}
