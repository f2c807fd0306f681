package proforma

import (
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/notation/formula"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

func merged(text string, parts []molecule.Part) ([]molecule.Part, *syntax.Error) {
	if len(parts) == 0 {
		return nil, syntax.Errorf(text, 0, "the composition is empty")
	}
	parts, err := molecule.Merge(parts)
	if err != nil {
		return nil, syntax.Errorf(text, 0, "%w", err)
	}
	return parts, nil
}

// formula reads ProForma's own dialect, whose counts may be negative:
// [13C2][12C-2]H2N.
func (p *parser) formula(text string) ([]molecule.Part, *syntax.Error) {
	var parts []molecule.Part
	for i := 0; i < len(text); {
		if text[i] == ' ' {
			i++
			continue
		}
		massNumber, start, labelled := 0, i, text[i] == '['
		if labelled {
			massNumber, start = syntax.Digits(text, i+1)
		}
		end := start
		for end < len(text) && (syntax.IsLower(text[end]) || end == start && syntax.IsUpper(text[end])) {
			end++
		}
		e, fault := p.atom(text[start:end], massNumber)
		if fault != "" {
			return nil, syntax.Errorf(text, start, "%s", fault)
		}
		digits := len(text) - len(strings.TrimPrefix(strings.TrimLeft(text[end:], " "), "-"))
		count, next := syntax.Digits(text, digits)
		switch {
		case next == digits:
			count, next = 1, end
		case text[digits-1] == '-':
			// Losing the commonest isotope loses an ordinary atom.
			if count = -count; p.Table.Element(e.Symbol) != nil && e.Label == p.Table.Element(e.Symbol).Mono.MassNumber {
				e = p.Table.Element(e.Symbol)
			}
		}
		if i = next; labelled {
			if !strings.HasPrefix(text[i:], "]") {
				return nil, syntax.Suggest(syntax.Errorf(text, i, `"]" is missing here`), "write an isotope as in [13C2]")
			}
			i++
		}
		parts = append(parts, molecule.Part{Element: e, Count: count})
	}
	return merged(text, parts)
}

// atom returns an element or a label, or else the fault.
func (p *parser) atom(name string, massNumber int) (*element.Element, string) {
	symbol := element.Capitalise(name)
	if symbol == "D" && massNumber == 0 {
		symbol, massNumber = "H", 2
	}
	switch {
	case name == "":
		return nil, "an element is missing here"
	case len(name) > 1 && name != symbol:
		return nil, "a formula needs its capitals, as in CO or Co"
	case massNumber > 0:
		label, err := p.Table.Label(symbol, massNumber, 1)
		if err != nil {
			return nil, err.Error()
		}
		return label, ""
	case p.Table.Element(symbol) == nil:
		return nil, `"` + syntax.Clip(name) + `" is not an element with a natural composition`
	}
	return p.Table.Element(symbol), ""
}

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

// glycan reads HexNAc2Hex5, or HexNAc(2)Hex(5).
func (p *parser) glycan(text string) ([]molecule.Part, *syntax.Error) {
	counts := map[int]int{}
	for i := 0; i < len(text); {
		if text[i] == ' ' {
			i++
			continue
		}
		which := monosaccharide(text[i:], true)
		if which < 0 {
			return nil, syntax.Suggest(syntax.Errorf(text, i, "no monosaccharide starts here"), "write a glycan such as HexNAc2Hex5NeuAc1Fuc1")
		}
		i += len(monosaccharides[which][0])
		count, end := syntax.Digits(text, i)
		if inner, closer := syntax.Digits(text, i+1); strings.HasPrefix(text[i:], "(") && closer > i+1 && strings.HasPrefix(text[closer:], ")") {
			count, end = inner, closer+1
		} else if end == i {
			count = 1
		}
		counts[which], i = min(syntax.Huge, counts[which]+count), end
	}
	var d molecule.Draft
	for which, count := range counts {
		d.Add(formula.Parts(monosaccharides[which][1], p.Table), count)
	}
	return merged(text, d.Parts)
}
