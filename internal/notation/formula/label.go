package formula

import (
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

type label struct {
	symbol     string
	massNumber int
	purity     float64
}

func (p *parser) addLabel(l label, t token) *syntax.Error {
	if !p.draft.Table.Known(l.symbol) {
		p.unknownWord = true
		return p.errorf(t, "%q is not an element", syntax.Clip(l.symbol))
	}
	if p.labels[l] == nil {
		e, err := p.draft.Table.Label(l.symbol, l.massNumber, l.purity)
		if err != nil {
			return p.errorf(t, "%w", err)
		}
		if len(p.labels) == molecule.MaxKinds {
			return p.errorf(t, "%w", molecule.ErrTooManyKinds)
		}
		if p.labels == nil {
			p.labels = map[label]*element.Element{}
		}
		p.labels[l] = e
	}
	p.append(p.labels[l], 1)
	return nil
}

// labelledWord reads the next word, whose first symbol has a mass number.
func (p *parser) labelledWord(massNumber token) *syntax.Error {
	symbol := firstSymbol(p.peek(0))
	if symbol == "" {
		return p.errorf(massNumber, "the mass number %s has no element next to it", syntax.Clip(massNumber.text))
	}
	if err := p.addLabel(label{symbol, massNumber.value(), 1}, massNumber); err != nil {
		return err
	}
	return p.word(len(symbol))
}

// raisedLabel reads ¹³C₆.
func (p *parser) raisedLabel() *syntax.Error {
	p.next++
	return p.labelledWord(p.peek(-1))
}

// atSpacedLabel reports whether the 13C1 of C7 H6 O6 13C1 comes next. Such a number is a mass
// number only where every element stands apart, so that the 2 of CaCl2 2H2O is none.
func (p *parser) atSpacedLabel() bool {
	massNumber, symbol := p.peek(0), p.peek(1)
	if !massNumber.spaced && p.next > 0 || symbol.spaced || !p.draft.Table.HasNuclide(symbol.text, massNumber.value()) {
		return false
	}
	isCounted := p.peek(2).kind == kindNumber && !p.peek(2).spaced
	if massNumber.value() <= likelyCount && !isCounted { // 2H
		return false
	}
	p.isSpacedOut = p.isSpacedOut || hasElementsApart(p.tokens)
	return p.isSpacedOut
}

// hasElementsApart reports whether tokens are several symbols, with their numbers, and a space between each two.
func hasElementsApart(tokens []token) bool {
	symbols, spaces := 0, 0
	for i, t := range tokens {
		if t.spaced && i > 0 {
			spaces++
		}
		if isOneSymbol(t) {
			symbols++
		} else if t.kind != kindNumber {
			return false
		}
		if symbols > spaces+1 {
			return false
		}
	}
	return symbols > 1 && symbols == spaces+1
}

// atBareLabel reports whether [13] or (13) comes next.
func (p *parser) atBareLabel() bool {
	return p.peek(0).opens() && p.peek(1).kind == kindNumber && p.peek(2).kind == closer(p.peek(0).kind)
}

// claim ranks an element's claim to a mass number.
func (p *parser) claim(symbol string, massNumber int) int {
	switch {
	case p.draft.Table.IsNatural(symbol, massNumber):
		return 2
	case p.draft.Table.HasNuclide(symbol, massNumber):
		return 1
	}
	return 0
}

// trailingLabel reads the prime of C'6, or the [13] of C[13]6 unless the next element
// has the better claim to it.
func (p *parser) trailingLabel(symbol string) (bool, *syntax.Error) {
	if !p.atBareLabel() || p.peek(0).spaced {
		return p.primedLabel(symbol)
	}
	t, other := p.peek(1), firstSymbol(p.peek(3))
	if p.peek(3).spaced {
		other = ""
	}
	if other != "" && !p.isName(other) {
		p.unknownWord = true
		return false, p.errorf(p.peek(3), "%q is not an element", syntax.Clip(other))
	}
	mine, theirs := p.claim(symbol, t.value()), p.claim(other, t.value())
	if mine == theirs && mine > 0 {
		return false, syntax.Suggest(p.errorf(t, "[%s] may belong to the element before it or after it", t.text),
			"write [%[1]s%[2]s]%[3]s or %[2]s[%[1]s%[3]s]", t.text, symbol, other)
	}
	if mine < theirs {
		return false, nil
	}
	p.next += 3
	return true, p.addLabel(label{symbol, t.value(), 1}, t)
}

// bracketedLabel reads [13]C, [13C], [13C6] or [13C:99%], in any brackets, if
// one comes next.
func (p *parser) bracketedLabel() (bool, *syntax.Error) {
	if p.atBareLabel() {
		p.next += 3
		return true, p.labelledWord(p.peek(-2))
	}
	massNumber, word, end := p.peek(1), p.peek(2), closer(p.peek(0).kind)
	if massNumber.kind == kindWord && word.kind == kindNumber && word.value() > 4 && p.peek(0).kind == '[' &&
		p.peek(3).kind == end && len(p.tokens) > 4 && p.draft.Table.IsNatural(massNumber.text, word.value()) {
		return true, syntax.Suggest(p.errorf(word, "%s may be a count or a mass number", word.text),
			"write (%[1]s%[2]s) for the count, or [%[2]s%[1]s] for the isotope", massNumber.text, word.text)
	}
	if massNumber.kind != kindNumber || word.kind != kindWord || firstSymbol(word) != word.text && !p.draft.Table.Known(element.Capitalise(word.text)) {
		return false, nil
	}
	inner, after := 1, 3
	if p.peek(after).kind == kindNumber {
		inner = p.peek(after).value()
		after++
	}
	purity := 1.0
	if p.peek(after).kind == ':' {
		var err *syntax.Error
		if purity, after, err = p.purity(after + 1); err != nil {
			return true, err
		}
	}
	if p.peek(after).kind != end {
		return false, nil
	}
	from := len(p.draft.Parts)
	if err := p.addLabel(label{word.text, massNumber.value(), purity}, massNumber); err != nil {
		return true, err
	}
	p.multiply(from, inner)
	p.next += after + 1
	return true, p.count(from)
}

// purity reads the 99% or 0.99 that lies some tokens ahead, and returns how far
// ahead the token after it is.
func (p *parser) purity(ahead int) (float64, int, *syntax.Error) {
	first := p.peek(ahead)
	var text strings.Builder
	for ; strings.IndexByte("0.%", p.peek(ahead).kind) >= 0; ahead++ {
		text.WriteString(p.peek(ahead).text)
	}
	purity, err := number.Share(text.String())
	if err != nil || purity <= 0 || purity > 1 {
		return 0, 0, syntax.Suggest(p.errorf(first, "a label's purity must be above 0 and at most 100%%"), "write it as in [13C:99%%]6")
	}
	return purity, ahead, nil
}
