package proforma

import (
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/notation/formula"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// monosaccharides are residues, without water. A name comes before those that it
// starts with.
var monosaccharides = [...][2]string{
	{"HexNAc(S)", "C8H13NO8S"}, {"HexNAcS", "C8H13NO8S"}, {"HexNAc", "C8H13NO5"}, {"HexNS", "C6H11NO7S"}, {"HexN", "C6H11NO4"},
	{"HexS", "C6H10O8S"}, {"HexP", "C6H11O8P"}, {"HexA", "C6H8O6"}, {"Hex", "C6H10O5"},
	{"aHex", "C6H8O6"}, {"a-Hex", "C6H8O6"}, {"en,a-Hex", "C6H6O5"}, {"dHex", "C6H10O4"}, {"d-Hex", "C6H10O4"}, {"Fuc", "C6H10O4"},
	{"NeuAc", "C11H17NO8"}, {"Neu5Ac", "C11H17NO8"}, {"NeuGc", "C11H17NO9"}, {"Neu5Gc", "C11H17NO9"}, {"Neu", "C9H15NO7"}, {"Kdn", "C9H14O8"},
	{"Pent", "C5H8O4"}, {"Pen", "C5H8O4"}, {"Sug", "C2H2O"}, {"Tri", "C3H4O2"}, {"Tet", "C4H6O3"}, {"Hep", "C7H12O6"},
	{"Oct", "C8H14O7"}, {"Non", "C9H16O8"}, {"Dec", "C10H18O9"}, {"sulfate", "SO3"}, {"phosphate", "HPO3"},
}

// monosaccharide returns the longest that text starts with, of those that leave a
// readable rest: HexNeuAc is not HexN and euAc.
func monosaccharide(text string, lookAhead bool) int {
	for i, m := range monosaccharides {
		if n := len(m[0]); n <= len(text) && strings.EqualFold(text[:n], m[0]) &&
			(!lookAhead || n == len(text) || !syntax.IsLetter(text[n]) || monosaccharide(text[n:], false) >= 0) {
			return i
		}
	}
	return -1
}

// glycan reads HexNAc2Hex5, HexNAc(2)Hex(5), G0F, or with a monosaccharide of its own, {C8H13NO5}2Hex5.
func (p *parser) glycan(text string) (parts []molecule.Part, charge int, err *syntax.Error) {
	if parts, isNamed := p.namedGlycan(strings.TrimSpace(text)); isNamed {
		return parts, 0, nil
	}
	var d molecule.Draft
	for i := skipSpaces(text, 0); i < len(text); i = skipSpaces(text, i) {
		var unit []molecule.Part
		var unitCharge int
		if which := monosaccharide(text[i:], true); which >= 0 {
			unit = formula.Parts(monosaccharides[which][1], p.Table)
			i += len(monosaccharides[which][0])
		} else if inner, _, isClosed := strings.Cut(text[i+1:], "}"); text[i] == '{' && isClosed {
			if unit, unitCharge, err = p.chargedFormula(inner); err != nil {
				return nil, 0, syntax.Within(err, text, i+1)
			}
			i += len("{}") + len(inner)
		} else {
			return nil, 0, syntax.Suggest(syntax.Errorf(text, i, "no monosaccharide starts here"), "write a glycan such as HexNAc2Hex5NeuAc1Fuc1, G0F or FA2G2S1")
		}
		count, end := syntax.Digits(text, i)
		if inner, closer := syntax.Digits(text, i+1); strings.HasPrefix(text[i:], "(") && closer > i+1 && strings.HasPrefix(text[closer:], ")") {
			count, end = inner, closer+1
		} else if end == i {
			count = 1
		}
		i = end
		d.Add(unit, count)
		charge += syntax.Times(unitCharge, count)
	}
	parts, err = merged(text, d.Parts)
	return parts, charge, err
}
