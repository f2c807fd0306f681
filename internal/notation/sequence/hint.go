package sequence

import (
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/notation/sense"
	"github.com/isopeak/isopeak/internal/notation/structure"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// Hint improves the error of a text that is no formula, if it is a structure without its prefix.
func Hint(err *syntax.Error) *syntax.Error {
	bare, start := syntax.Trim(err.Text)
	switch {
	case structure.IsInChIKey(bare):
		return syntax.Suggest(syntax.Errorf(err.Text, start, "this is an InChIKey, a hash from which no formula can be read"),
			"give the compound's formula, SMILES or InChI")
	case strings.HasPrefix(bare, "1S/") || strings.HasPrefix(strings.ToLower(bare), "inchi"):
		return syntax.Suggest(err, "an InChI starts with InChI=, as in InChI=1S/H2O/h1H2")
	case IsSMILES(bare) && strings.Contains(bare, "="): // without its bonds it would read as a formula, and lack its hydrogens
		return syntax.Suggest(syntax.WithCode(err, sense.MaybeSMILES), "if this is SMILES, write smiles:%s", syntax.Clip(bare))
	case IsSMILES(bare):
		return syntax.Suggest(syntax.WithCode(err, sense.MaybeSMILES), "%s", strings.TrimPrefix(err.Suggestion+"; if this is SMILES, write smiles:"+syntax.Clip(bare), "; "))
	}
	return err
}

// IsSMILES reports whether a text would be read if it had smiles: before it.
func IsSMILES(text string) bool {
	return len(text) <= syntax.MaxLength && structure.ReadSMILES(&molecule.Draft{Table: element.NIST()}, text) == nil
}
