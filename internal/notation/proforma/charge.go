package proforma

import (
	"strconv"
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/notation/adduct"
	"github.com/isopeak/isopeak/internal/notation/formula"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// charge reads /2 or /3[+2Na+,+H+]. The carriers are protons unless named.
func (p *parser) charge() *syntax.Error {
	start := p.at
	if !p.take('/') {
		return nil
	}
	if p.peek() == '/' {
		return p.unsupportedLink(start, "cross-links between chains")
	}
	sign := 1
	if !p.take('+') && p.take('-') {
		sign = -1
	}
	size, end := syntax.Digits(p.text, p.at)
	if end == p.at {
		return syntax.Suggest(p.errorf(p.at, "a charge must follow /"), "write PEPTIDE/2, or PEPTIDE/2[+Na+,+H+]")
	}
	if p.Charge, p.at = sign*size, end; p.peek() != '[' {
		if p.AddAtoms([]string{"H"}, []int{p.Charge}); size > 0 {
			p.Adduct = adduct.Protons(p.Charge)
		}
		if p.Charge > 0 {
			p.noteEnrichedCarrier(p.Parts[len(p.Parts)-1:])
		}
		return nil
	}
	if end = syntax.Closing(p.text, p.at); end < 0 {
		return p.errorf(p.at, `"[" is never closed`)
	}
	var name strings.Builder
	carried := 0
	for text := range strings.SplitSeq(p.text[p.at+1:end], ",") {
		charge, err := p.carrier(&name, strings.ReplaceAll(text, " ", ""))
		if err != nil {
			return syntax.Within(err, p.text, p.at+1)
		}
		carried, p.at = carried+charge, p.at+1+len(text)
	}
	if carried != p.Charge {
		return p.errorf(start+1, "the charge is %+d, but its carriers add up to %+d", p.Charge, carried)
	}
	p.at, p.Adduct = end+1, "[M"+name.String()+"]"+molecule.ChargeText(p.Charge)
	return nil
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
	}
	if d.Charge == 0 || d.Extra != 0 {
		return 0, syntax.Suggest(syntax.Errorf(text, 0, "a carrier is a formula with its own charge"), "write PEPTIDE/2[+Na+,+H+]")
	}
	name.WriteString(map[bool]string{false: "+", true: "-"}[lost])
	if times != 1 {
		name.WriteString(strconv.Itoa(times))
	}
	name.WriteString(ion[:strings.IndexAny(ion+"+", "^+-")])
	if lost {
		times = -times
	} else {
		p.noteEnrichedCarrier(d.Parts)
	}
	p.Add(d.Parts, times)
	return syntax.Times(d.Charge, times), nil
}
