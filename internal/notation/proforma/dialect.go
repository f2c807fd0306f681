package proforma

import (
	"strings"

	"github.com/isopeak/isopeak/internal/text/syntax"
)

// advise adds to an error what to write, if the text is in a search engine's or a
// vendor's notation.
func advise(err *syntax.Error, text string) *syntax.Error {
	text = strings.TrimSpace(text)
	round := strings.IndexByte(text, '(')
	switch {
	case round > 0 && !strings.ContainsAny(text, "[?") && strings.ContainsFunc(text[round:], syntax.IsLower) && syntax.IsUpper(text[round-1]):
		return syntax.Suggest(syntax.Errorf(err.Text, strings.IndexByte(err.Text, '('), "round brackets mark a range of residues, and not a modification"),
			"write a modification in square brackets, as in M[Oxidation] or M[UNIMOD:35]")
	case strings.HasPrefix(text, "_") || len(text) > 4 && text[1] == '.' && text[len(text)-2] == '.':
		return syntax.Suggest(err, "write the peptide alone, without the marks or residues on either side")
	}
	return err
}
