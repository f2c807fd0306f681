package formula

import (
	"fmt"
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// readTagged reads a text that has a tag. A catalogue means its labels to replace atoms, but in
// a formula they are atoms of their own. So a text that is a formula gets a warning, and any
// other is refused, each with a way to write both readings.
func readTagged(text string, tokens []token, table *element.Table, g *tag) (*molecule.Draft, *syntax.Error) {
	rest, restFault := readTokens(text, slices.Concat(tokens[:g.from], tokens[g.to:]), table, false)
	first := tokens[g.from]
	written := syntax.Clip(text[first.start:tokens[g.to-1].end])
	whole, fault := readTokens(text, tokens, table, false)
	if restFault != nil && fault != nil && g.hasDetail {
		return nil, restFault
	}
	if restFault != nil {
		return whole, fault
	}
	replaced, added := g.applied(rest, true), g.applied(rest, false)
	if fault == nil {
		if replaced != "" && (g.isApart || !g.pairsElectrons(whole)) {
			whole.Warnf("read-as-atoms", "%s is read as added atoms; %s", written, eitherReading(replaced, added))
		}
		return whole, nil
	}
	if replaced == "" {
		return nil, syntax.Suggest(syntax.Errorf(text, first.start, "%s labels atoms that the formula does not have", written),
			"write each label in the formula, as in C4[13C]2H12O6")
	}
	if g.hasDetail { // no one writes a position or a purity for added atoms
		return nil, syntax.Suggest(syntax.Errorf(text, first.start, "a label beside the formula, as in a catalogue, is not read"), "write %s", replaced)
	}
	return nil, syntax.Suggest(syntax.Errorf(text, first.start, "%s may replace atoms of the formula, or add to them", written),
		"%s", eitherReading(replaced, added))
}

func eitherReading(replaced, added string) string {
	return fmt.Sprintf("write %s to replace atoms, or %s to add them", replaced, added)
}

// applied gives the formula with the tag's labels in place of natural atoms, or beside
// them. It is "" if there is no such molecule.
func (g *tag) applied(unlabelled *molecule.Draft, replaces bool) string {
	d := *unlabelled
	d.Parts = slices.Clone(d.Parts)
	for _, e := range g.labels {
		natural := d.Table.Element(e.label.symbol)
		labelled, err := d.Table.Label(e.label.symbol, e.label.massNumber, e.label.purity)
		if err != nil || natural == nil {
			return ""
		}
		count := e.count
		for _, part := range unlabelled.Parts {
			if e.count == 0 && part.Element == natural {
				count += part.Count
			}
		}
		if count == 0 {
			return ""
		}
		d.Parts = append(d.Parts, molecule.Part{Element: labelled, Count: count})
		if replaces {
			d.Parts = append(d.Parts, molecule.Part{Element: natural, Count: -count})
		}
	}
	m, err := d.Finish()
	if err != nil {
		return ""
	}
	return syntax.Clip(molecule.Of(m).Formula())
}

// pairsElectrons reports whether a molecule would be a radical without the tag's atoms,
// and is none with them. Then they belong to it, as in C11H7N2O2(D5).
func (g *tag) pairsElectrons(whole *molecule.Draft) bool {
	ofTag, ofWhole := 0, whole.Charge
	for _, e := range g.labels {
		if isOdd, _ := element.HasOddElectrons(e.label.symbol); isOdd {
			ofTag += e.count
		}
	}
	for _, part := range whole.Parts {
		isOdd, isLight := element.HasOddElectrons(part.Element.Symbol)
		if !isLight {
			return false
		}
		if isOdd {
			ofWhole += part.Count
		}
	}
	return ofTag%2 != 0 && ofWhole%2 == 0
}
