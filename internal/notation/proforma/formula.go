package proforma

import (
	"strconv"
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/notation/sense"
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

// Formula reads ProForma's own dialect, whose counts may be negative:
// [13C2][12C-2]H2N. The draft gives the table, and takes any warning.
func Formula(text string, d *molecule.Draft) ([]molecule.Part, *syntax.Error) {
	p := parser{Draft: d}
	return p.typedFormula(text)
}

// typedFormula reads a formula that the user wrote, and so may have mistyped.
func (p *parser) typedFormula(text string) ([]molecule.Part, *syntax.Error) {
	parts, err := p.formula(text)
	if err == nil {
		p.checkSense(text, parts)
	}
	return parts, err
}

func (p *parser) checkSense(text string, parts []molecule.Part) {
	if warning, isDoubted := sense.CheckPiece(text, parts, p.Table); isDoubted {
		p.Remark(warning)
	}
}

// cutCharge takes the :z+2 off Zn:z+2.
func cutCharge(text string) (atoms string, charge int, err *syntax.Error) {
	atoms, suffix, isCharged := strings.Cut(text, ":")
	if !isCharged {
		return text, 0, nil
	}
	digits, hasZ := strings.CutPrefix(strings.ToLower(strings.TrimSpace(suffix)), "z")
	charge, fault := strconv.Atoi(digits)
	if !hasZ || fault != nil || charge < -molecule.MaxCharge || charge > molecule.MaxCharge {
		return "", 0, syntax.Suggest(syntax.Errorf(text, len(atoms)+1, "this is no charge"), "write one as in Zn:z+2")
	}
	return atoms, charge, nil
}

func (p *parser) chargedFormula(text string) (parts []molecule.Part, charge int, err *syntax.Error) {
	atoms, charge, err := cutCharge(text)
	if err != nil {
		return nil, 0, err
	}
	parts, err = p.typedFormula(atoms)
	return parts, charge, err
}

func skipSpaces(text string, i int) int { return len(text) - len(strings.TrimLeft(text[i:], " ")) }

func (p *parser) formula(text string) ([]molecule.Part, *syntax.Error) {
	var parts []molecule.Part
	for i := 0; i < len(text); {
		if text[i] == ' ' {
			i++
			continue
		}
		massNumber, start, labelled := 0, i, text[i] == '['
		if labelled {
			massNumber, start = syntax.Digits(text, skipSpaces(text, i+1))
			start = skipSpaces(text, start)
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
		if i = skipSpaces(text, next); labelled {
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
