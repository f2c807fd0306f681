package formula

import (
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/text/syntax"
)

// counterIons are the elements that may stand alone after a dot between digits.
var counterIons = []string{"Li", "Na", "K", "Rb", "Cs", "Mg", "Ca", "Sr", "Ba", "Al", "Zn", "Ag", "F", "Cl", "Br", "I"}

// components reads the dot-separated pieces of a hydrate or salt, up to a
// closing bracket or the end.
func (p *parser) components(depth int) *syntax.Error {
	for first := true; ; first = false {
		from, start, extra := len(p.draft.Parts), p.next, p.draft.Extra
		times, err := p.coefficient(first, depth)
		if err != nil {
			return err
		}
		if err := p.items(depth); err != nil {
			return err
		}
		if times > 1 && p.draft.Extra != extra {
			return p.errorf(p.at(start), "an added mass cannot be multiplied")
		}
		p.multiply(from, times)
		if !p.peek(0).isDot() {
			return nil
		}
		if dot := p.peek(0); !dot.spaced && strings.HasSuffix(p.peek(-1).text, "Cp") && strings.ContainsAny(p.text[dot.start:dot.end], "*∗＊") {
			return syntax.Suggest(p.errorf(dot, "Cp* may be one ligand, or Cp and the next part of a salt"), "write (C5Me5) for the ligand, or · between the parts")
		}
		if p.isDecimalPoint(start) {
			return p.decimalError(p.peek(0))
		}
		p.next++
	}
}

// coefficient reads the 5 of ·5H2O.
func (p *parser) coefficient(first bool, depth int) (int, *syntax.Error) {
	t := p.peek(0)
	if t.kind != kindNumber || t.level == syntax.Superscript {
		return 1, nil
	}
	if p.betweenDigits(p.next+1) || p.peek(1).kind == '/' || p.peek(1).kind == ',' {
		return 0, p.decimalError(p.peek(1))
	}
	if symbol := firstSymbol(p.peek(1)); first && p.draft.Table.HasNuclide(symbol, t.value()) {
		rest := spell(p.tokens[p.next+1:])
		if depth > 0 {
			rest = symbol + "…"
		}
		return 0, syntax.Suggest(p.errorf(t, "%s may be a count or a mass number", t.text),
			"write (%s)%s for the count, or [%s%s]%s for the isotope", rest, t.text, t.text, symbol, rest[min(len(symbol), len(rest)):])
	}
	if t.value() == 0 {
		return 0, p.errorf(t, "a formula's part cannot start with 0")
	}
	p.next++
	return t.value(), nil
}

// betweenDigits reports whether token i is a full stop with digits on the line
// touching it on both sides.
func (p *parser) betweenDigits(i int) bool {
	before, dot, after := p.at(i-1), p.at(i), p.at(i+1)
	return dot.kind == '.' && before.kind == kindNumber && after.kind == kindNumber &&
		!dot.spaced && !after.spaced && before.level == after.level
}

// isDecimalPoint judges the dot that comes next, after a component that began
// at token start.
func (p *parser) isDecimalPoint(start int) bool {
	if !p.betweenDigits(p.next) {
		return false
	}
	if p.peek(-1).value() <= 1 || p.peek(-1).level == syntax.Subscript || p.next-start == 2 && isOneSymbol(p.at(start)) {
		return true
	}
	word, end := p.peek(2), 3
	if p.peek(end).kind == kindNumber {
		end++
	}
	if word.kind != kindWord {
		return !word.opens() && word.level != syntax.Superscript
	}
	after := p.peek(end)
	alone := after.kind == kindEnd || after.isDot() || after.closes()
	return alone && isOneSymbol(word) && !slices.Contains(counterIons, word.text)
}

func (p *parser) decimalError(t token) *syntax.Error {
	err := syntax.Suggest(p.errorf(t, "a decimal or fractional count is no molecule"), "scale the formula to whole counts, as in (CaSO4)2·H2O")
	if !slices.ContainsFunc(p.tokens, func(t token) bool { return t.kind == syntax.Dot }) {
		err.Suggestion += "; for a hydrate or salt, write · or * in place of the dot"
	}
	return err
}

func (p *parser) multiply(from, times int) {
	if times != 1 {
		for i := from; i < len(p.draft.Parts); i++ {
			p.draft.Parts[i].Count = syntax.Times(p.draft.Parts[i].Count, times)
		}
	}
}
