package formula

import (
	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// plain is a short way for what most lists hold: symbols and counts alone, with at
// least one count. It returns nil for any other text, and for any fault.
func plain(text string, table *element.Table) *molecule.Molecule {
	if table.HasDefinitions() {
		return nil
	}
	var room [16]molecule.Part
	parts, counted := room[:0], false
	for i := 0; i < len(text); {
		if !syntax.IsUpper(text[i]) || len(parts) == len(room) {
			return nil
		}
		end := symbolEnd(text, i)
		symbol := text[i:end]
		part := molecule.Part{Element: table.Element(symbol), Count: 1}
		if part.Element == nil || symbol == "Pr" || symbol == "Bu" { // these may end iPr and tBu
			return nil
		}
		if symbol == "Ar" || len(leadingNumeral(text[i:])) > 1 { // these may get a warning
			return nil
		}
		if i = end; i < len(text) && text[i] >= '1' && text[i] <= '9' {
			part.Count, i = syntax.Digits(text, i)
			counted = true
		}
		parts = append(parts, part)
	}
	if !counted {
		return nil
	}
	draft := molecule.Draft{Table: table, Parts: append([]molecule.Part(nil), parts...)}
	m, _ := draft.Finish()
	return m
}
