package formula

import (
	"slices"

	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// checkRange refuses the two dots that come next if they may be those of CF3(CF2)2..8COOH,
// and not a hydrate's, as in Mg(NO3)2..6H2O. The component before them began at token start.
func (p *parser) checkRange(start int) *syntax.Error {
	low, dots, high := p.peek(-1), p.peek(0), p.peek(1)
	if p.text[dots.start:dots.end] != ".." || low.kind != kindNumber || high.kind != kindNumber || high.value() <= low.value() {
		return nil
	}
	isAfterBracket := p.peek(-2).closes()
	isOneUnit := p.next-start == 2 && isOneSymbol(p.at(start)) || p.at(start).opens() && p.closerOf(start) == p.next-2
	rest := p.tokens[p.next+1:]
	isCounterIon := slices.Contains(counterIons, p.peek(2).text) && p.peek(3).kind != kindNumber
	isSalt := startsSolvate(rest) || isCounterIon && !isAfterBracket
	if isSalt && !isOneUnit {
		return nil
	}
	letter := "n"
	if !isAfterBracket {
		letter = "{" + letter + "}"
	}
	series := spell(p.tokens[:p.next-1]) + letter + spell(p.written[p.next+2:])
	err := p.errorf(dots, "%w", fault.New("range-of-counts",
		"%[1]s..%[2]s may be a range of counts, or the dot of a hydrate or salt; for a molecule of each count, write %[3]s with {series=n=%[1]s..%[2]s}",
		syntax.Clip(low.text), syntax.Clip(high.text), series))
	return syntax.Suggest(err, "write one count, or * for the dot")
}

// closerOf returns the index of the bracket that closes token i, or -1.
func (p *parser) closerOf(i int) int {
	for depth := 0; i < len(p.tokens); i++ {
		if p.at(i).opens() {
			depth++
		} else if p.at(i).closes() {
			if depth--; depth == 0 {
				return i
			}
		}
	}
	return -1
}
