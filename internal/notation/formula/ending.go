package formula

import (
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// maxEndings bounds those of a text, since each one passes over its atoms.
const maxEndings = 16

// An ending is the d5 of C8H14ClN5-d5: so many of the atoms are an isotope.
type ending struct {
	label label
	count int
	first token
}

// nuclideAt reads d5 or 13C6 at token i, and returns the index after it.
func (p *parser) nuclideAt(i int) (e ending, next int, ok bool) {
	e = ending{first: p.at(i), count: 1}
	switch first, word := p.at(i), p.at(i+1); {
	case first.text == "d", first.text == "D" && word.kind == kindNumber:
		e.label = label{"H", 2, 1}
		i++
	case first.kind == kindNumber && word.kind == kindWord && p.draft.Table.HasNuclide(word.text, first.value()):
		e.label = label{word.text, first.value(), 1}
		i += 2
	default:
		return e, 0, false
	}
	if count := p.at(i); count.kind == kindNumber && !count.spaced && count.level != syntax.Superscript {
		e.count = count.value()
		i++
	}
	return e, i, e.count > 0
}

// endingAt reads d5, 13C6 or [13C6] at token i, and returns the index after it.
func (p *parser) endingAt(i int) (e ending, next int, ok bool) {
	first := p.at(i)
	if first.opens() {
		e, next, ok = p.nuclideAt(i + 1)
		return e, next + 1, ok && p.at(next).kind == closer(first.kind)
	}
	e, next, ok = p.nuclideAt(i)
	isLoss := first.kind == kindNumber && first.level == syntax.Baseline && e.label.symbol == "H" // -2H
	return e, next, ok && !isLoss
}

// endingsAhead returns the endings that come next, and the index after them. There are
// none unless they finish a part of the formula, so -D2O stays a bond or a loss.
func (p *parser) endingsAhead() (endings []ending, next int) {
	if p.peek(0).kind != '-' {
		return nil, 0
	}
	for next = p.next; len(endings)+p.endings < maxEndings; {
		if separator := p.at(next).kind; separator == '-' || separator == ',' {
			next++
		}
		e, after, ok := p.endingAt(next)
		if !ok {
			break
		}
		endings = append(endings, e)
		next = after
		if t := p.at(next); t.kind == kindEnd || t.closes() || t.isDot() && !p.betweenDigits(next) {
			return endings, next
		}
	}
	return nil, 0
}

// applyEndings reads any endings, which relabel natural atoms from an index of the parts on.
func (p *parser) applyEndings(from int) *syntax.Error {
	endings, next := p.endingsAhead()
	for _, e := range endings {
		natural, missing := p.draft.Table.Element(e.label.symbol), e.count
		for i := from; i < len(p.draft.Parts); i++ {
			if part := &p.draft.Parts[i]; part.Element == natural && part.Count < syntax.Huge {
				taken := min(missing, part.Count)
				part.Count -= taken
				missing -= taken
			}
		}
		if missing > 0 {
			return p.errorf(e.first, "the ending labels %d %s, but the formula has only %d unlabelled", e.count, e.label.symbol, e.count-missing)
		}
		if err := p.addLabel(e.label, e.first); err != nil {
			return err
		}
		p.multiply(len(p.draft.Parts)-1, e.count)
		p.next = next
		p.endings++
	}
	return nil
}
