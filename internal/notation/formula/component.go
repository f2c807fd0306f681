package formula

import (
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// counterIons are the elements that may stand alone after a dot between digits.
var counterIons = []string{"Li", "Na", "K", "Rb", "Cs", "Mg", "Ca", "Sr", "Ba", "Al", "Zn", "Ag", "F", "Cl", "Br", "I"}

// likelyCount is the largest number before a symbol that is as likely a count as a mass number: [2H2O], [6LiCl].
const likelyCount = 9

// components reads the dot-separated pieces of a hydrate or salt, up to a
// closing bracket or the end.
func (p *parser) components(depth int) *syntax.Error {
	whole := len(p.draft.Parts)
	for first := true; ; first = false {
		from, start, extra := len(p.draft.Parts), p.next, p.draft.Extra
		times, err := p.coefficient(first)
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
		if err := p.applyEndings(whole); err != nil {
			return err
		}
		if !p.peek(0).isDot() {
			return nil
		}
		if err := p.checkStar(start); err != nil {
			return err
		}
		if err := p.checkRange(start); err != nil {
			return err
		}
		if p.isDecimalPoint(start) {
			return p.decimalError(p.peek(0))
		}
		p.next++
	}
}

// coefficient reads the 5 of ·5H2O.
func (p *parser) coefficient(first bool) (int, *syntax.Error) {
	t := p.peek(0)
	if t.kind != kindNumber || t.level == syntax.Superscript || p.atSpacedLabel() {
		return 1, nil
	}
	if p.betweenDigits(p.next+1) || p.peek(1).kind == '/' || p.peek(1).kind == ',' {
		return 0, p.decimalError(p.peek(1))
	}
	if symbol := firstSymbol(p.peek(1)); first && p.draft.Table.HasNuclide(symbol, t.value()) {
		return 1, p.leadingMassNumber(symbol)
	}
	if t.value() == 0 {
		return 0, p.errorf(t, "a formula's part cannot start with 0")
	}
	p.next++
	return t.value(), nil
}

// leadingMassNumber judges a first number that is also a mass number of the symbol after
// it. In [15NH4]+ it is one, and is left for items to read as if it were raised.
func (p *parser) leadingMassNumber(symbol string) *syntax.Error {
	t := p.peek(0)
	if p.isTrial || p.peek(-1).kind == '[' && t.value() > likelyCount {
		p.tokens[p.next].level = syntax.Superscript
		return nil
	}
	// Any other fault comes first, or both spellings would be refused for it.
	trial := newParser(p.text, slices.Clone(p.written), p.draft.Table)
	trial.isTrial = true
	if err := trial.formula(); err != nil && !trial.unknownWord {
		return err
	}
	end := p.next + 1
	for depth := 0; end < len(p.tokens); end++ {
		next := p.at(end)
		if depth == 0 && (next.isDot() || next.closes()) {
			break
		}
		if next.opens() {
			depth++
		} else if next.closes() {
			depth--
		}
	}
	before := spell(p.tokens[:p.next])
	part := spell(p.tokens[p.next+1 : end])
	part = strings.TrimSpace(part)
	after := spell(p.written[end:])
	count := "(" + part + ")" + t.text
	if end == len(p.tokens) && p.draft.Charge != 0 {
		after = "^" + molecule.ChargeText(p.draft.Charge)
	}
	return syntax.Suggest(p.errorf(t, "%s may be a count or a mass number", t.text), "write %s for the count, or %s for the isotope",
		before+count+after, before+"["+t.text+symbol+"]"+strings.TrimPrefix(part, symbol)+after)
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
