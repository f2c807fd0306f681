package proforma

import (
	"strconv"
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/notation/adduct"
	"github.com/isopeak/isopeak/internal/notation/formula"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// charge reads /2, /[Na:z+1^2,H:z+1] or ProForma 2.0's /3[+2Na+,+H+]. The carriers are protons
// unless named. Their charge adds to that of any modification.
func (p *parser) charge() *syntax.Error {
	start := p.at
	if !p.take('/') {
		return nil
	}
	if p.peek() == '[' {
		_, err := p.carriers(p.namedCarrier)
		return err
	}
	sign := 1
	if !p.take('+') && p.take('-') {
		sign = -1
	}
	size, end := syntax.Digits(p.text, p.at)
	if end == p.at {
		return syntax.Suggest(p.errorf(p.at, "a charge must follow /"), "write PEPTIDE/2, or PEPTIDE/2[+Na+,+H+]")
	}
	p.at = end
	if p.peek() != '[' {
		p.addProtons(sign * size)
		return nil
	}
	carried, err := p.carriers(p.carrier)
	if err == nil && carried != sign*size {
		return p.errorf(start+1, "the charge is %+d, but its carriers add up to %+d", sign*size, carried)
	}
	return err
}

func (p *parser) addProtons(n int) {
	if n == 0 {
		return
	}
	p.AddAtoms([]string{"H"}, []int{n})
	p.Charge += n
	p.Adduct = strings.TrimSuffix(adduct.Protons(n), molecule.ChargeText(n)) + molecule.ChargeText(p.Charge)
	if n > 0 {
		p.noteEnrichedCarrier(p.Parts[len(p.Parts)-1:])
	}
}

// carriers reads a list in square brackets, and returns the charge that it brings.
func (p *parser) carriers(read func(name *strings.Builder, text string) (int, *syntax.Error)) (carried int, err *syntax.Error) {
	end := syntax.Closing(p.text, p.at)
	if end < 0 {
		return 0, p.errorf(p.at, `"[" is never closed`)
	}
	var name strings.Builder
	for text := range strings.SplitSeq(p.text[p.at+1:end], ",") {
		charge, err := read(&name, strings.ReplaceAll(text, " ", ""))
		if err != nil {
			return 0, syntax.Within(err, p.text, p.at+1)
		}
		carried += charge
		p.at += 1 + len(text)
	}
	p.at = end + 1
	p.Charge += carried
	p.Adduct = "[M" + name.String() + "]" + molecule.ChargeText(p.Charge)
	return carried, nil
}

// namedCarrier is carrier for a term such as Na:z+1^2.
func (p *parser) namedCarrier(name *strings.Builder, text string) (int, *syntax.Error) {
	ion, repeats, isRepeated := strings.Cut(text, "^")
	times, end := syntax.Digits(repeats, 0)
	if !isRepeated {
		times = 1
	}
	atoms, charge, err := cutCharge(ion)
	if err != nil {
		return 0, err
	}
	if charge == 0 || times == 0 || end != len(repeats) {
		return 0, syntax.Suggest(syntax.Errorf(text, 0, "a carrier is a formula with its own charge"), "write PEPTIDE/[Na:z+1^2,H:z+1]")
	}
	if atoms == "e" { // an electron
		return syntax.Times(charge, times), nil
	}
	parts, err := p.typedFormula(atoms)
	if err != nil {
		return 0, err
	}
	p.noteEnrichedCarrier(parts)
	p.Add(parts, times)
	if !strings.Contains(atoms, "-") {
		writeTerm(name, times, atoms)
		return syntax.Times(charge, times), nil
	}
	for _, part := range parts {
		writeTerm(name, syntax.Times(part.Count, times), part.Element.String())
	}
	return syntax.Times(charge, times), nil
}

// writeTerm writes a gain or a loss as an adduct does: +2Na or -H.
func writeTerm(name *strings.Builder, times int, atoms string) {
	sign := "+"
	if times < 0 {
		sign, times = "-", -times
	}
	name.WriteString(sign)
	if times != 1 {
		name.WriteString(strconv.Itoa(times))
	}
	name.WriteString(atoms)
}

// carrier adds a term such as +2Na+, writes it as an adduct does, and returns the
// charge that it brings.
func (p *parser) carrier(name *strings.Builder, text string) (int, *syntax.Error) {
	text, lost := strings.CutPrefix(strings.TrimPrefix(text, "+"), "-")
	times, start := syntax.Digits(text, 0)
	if start == 0 {
		times = 1
	}
	ion := text[start:]
	atoms := strings.TrimRight(ion, "+-")
	if symbol := strings.TrimRight(atoms, "123456789"); len(atoms) == len(symbol)+1 && p.Table.Known(symbol) {
		ion = symbol + "^" + ion[len(symbol):] // Ca2+
	}
	d := &molecule.Draft{Charge: -1}
	if !strings.EqualFold(ion, "e-") {
		var err *syntax.Error
		if d, err = formula.Fragment(ion, p.Table); err != nil {
			err.Position = 0
			return 0, err
		}
		p.checkSense(atoms, d.Parts)
	}
	if d.Charge == 0 || d.Extra != 0 {
		return 0, syntax.Suggest(syntax.Errorf(text, 0, "a carrier is a formula with its own charge"), "write PEPTIDE/2[+Na+,+H+]")
	}
	if lost {
		times = -times
	} else {
		p.noteEnrichedCarrier(d.Parts)
	}
	writeTerm(name, times, ion[:strings.IndexAny(ion+"+", "^+-")])
	p.Add(d.Parts, times)
	return syntax.Times(d.Charge, times), nil
}
