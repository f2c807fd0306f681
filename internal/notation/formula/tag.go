package formula

import (
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A tag is the labels that a catalogue puts beside the unlabelled formula: the (13C6) of
// C6H12O6 (13C6), or the d5- of d5-C11H12N2O2. This file finds one, and catalogue.go judges it.
type tag struct {
	labels   []ending // a count of 0 is all the element's atoms, as in U-13C
	from, to int      // its tokens, with any dash

	hasCount  bool // as in 13C6, and unlike 13C
	hasDetail bool // a position or a purity
	isApart   bool // a space or a dash parts it from the formula
}

// Bounds, in tokens, that keep the search for a tag short.
const (
	maxTagged = 1000 // a text; no catalogue's formula comes near it
	maxDetail = 32   // a position or a purity
)

// findTag returns the first tag of a text, or nil.
func findTag(text string, tokens []token, table *element.Table) *tag {
	if len(tokens) > maxTagged {
		return nil
	}
	p := parser{text: text, tokens: tokens}
	p.draft.Table = table
	if _, err := p.charge(); err != nil {
		return nil
	}
	spaces := 0
	for i, t := range p.tokens {
		if t.spaced && i > 0 {
			spaces++
		}
	}
	if found := p.leadingTag(spaces); found != nil {
		return found
	}
	for i := 1; i < len(p.tokens); i++ {
		if t := p.at(i); t.opens() || t.spaced || t.kind == '-' {
			if found := p.trailingTag(i, spaces); found != nil {
				return found
			}
		}
	}
	return nil
}

// leadingTag finds that of [13C6]-C6H12O6 or [2H5]C11H12N2O2, in a text with so many spaces.
func (p *parser) leadingTag(spaces int) *tag {
	g := p.tagAt(0)
	if g == nil {
		return nil
	}
	hasDash := p.at(g.to).kind == '-'
	if hasDash {
		g.to++
	}
	next := p.at(g.to)
	if next.kind != kindWord && !(hasDash && next.opens()) || !hasDash && !p.at(0).opens() {
		return nil
	}
	g.isApart = hasDash || next.spaced && spaces == 1
	// [13C2]C4H12O6 is a usual formula, unlike one that starts with another element's label, or with all its carbons twice.
	hasSomeCarbon := slices.ContainsFunc(g.labels, func(e ending) bool { return e.label.symbol == "C" && e.count != p.at(g.to+1).value() })
	isPrefix := g.hasCount && !hasSomeCarbon && next.text == "C" && !next.spaced
	if g.isApart || g.hasDetail || isPrefix {
		return g
	}
	return nil
}

// trailingTag finds one that starts at token i and finishes the formula, or a part of a salt.
func (p *parser) trailingTag(i, spaces int) *tag {
	first, before := p.at(i), p.at(i-1)
	if before.kind != kindWord && before.kind != kindNumber && !before.closes() {
		return nil
	}
	start := i
	if first.kind == '-' {
		start++
	}
	g := p.tagAt(start)
	if g == nil {
		return nil
	}
	after := p.at(g.to)
	if after.kind != kindEnd && !after.isDot() && !(after.closes() && g.to+1 == len(p.tokens)) {
		return nil
	}
	for _, t := range p.tokens[i:g.to] {
		if t.spaced {
			spaces--
		}
	}
	g.from = i
	g.isApart = first.spaced && (spaces == 0 || first.kind == '(')
	var isTag bool
	switch {
	case g.hasDetail:
		isTag = true
	case first.kind == '-': // an ending
	case !first.opens(): // C11H12N2O2 D5, but not Unimod's C(8) 13C
		isTag = g.isApart && !before.closes()
	case g.isApart || p.at(i+1).text == "d":
		isTag = true
	case first.kind == '(':
		isTag = g.hasCount || !p.followsElement(i, g.labels[0].label.symbol)
	default: // a formula is printed with labels such as [18O], which must stay quiet
		isTag = g.hasCount && !p.followsElement(i, g.labels[0].label.symbol)
	}
	if !isTag {
		return nil
	}
	return g
}

// followsElement reports whether a symbol, with any count, comes just before token i.
func (p *parser) followsElement(i int, symbol string) bool {
	if p.at(i-1).kind == kindNumber {
		i--
	}
	return strings.HasSuffix(p.at(i-1).text, symbol)
}

// tagAt reads a list of labels at token i: bare, or in one or more pairs of brackets.
func (p *parser) tagAt(i int) *tag {
	g := tag{from: i, to: i}
	if !p.at(i).opens() {
		g.to = p.tagLabels(&g, i)
	}
	for p.at(i).opens() && p.at(g.to).opens() {
		longer := g
		end := p.tagLabels(&longer, g.to+1)
		if end == g.to+1 || p.at(end).kind != closer(p.at(g.to).kind) {
			break
		}
		g = longer
		g.to = end + 1
	}
	if g.to == i {
		return nil
	}
	found := g
	return &found
}

// tagLabels adds those of U-13C6, 99%; 15N2 at token i to a tag, and returns the index after them.
func (p *parser) tagLabels(g *tag, i int) (end int) {
	end = i
	for len(g.labels) < maxEndings {
		start := p.afterPosition(i)
		e, next, ok := p.nuclideAt(start)
		if !ok {
			break
		}
		isCounted := p.at(next-1).kind == kindNumber
		if isUniform(p.at(i).text) && !isCounted {
			e.count = 0
		}
		e.label.purity, end = p.tagPurity(next)
		g.labels = append(g.labels, e)
		g.hasCount = g.hasCount || isCounted
		g.hasDetail = g.hasDetail || start > i || end > next
		i = end
		if strings.IndexByte(",;/-", p.at(i).kind) >= 0 {
			i++
		}
	}
	return end
}

func isUniform(word string) bool { return word == "U" || word == "UL" || word == "u" }

// afterPosition passes over the U-, ring- or 1,2- before a label at token i.
func (p *parser) afterPosition(i int) int {
	const shortestName = 4 // ring; a shorter word may be a formula in small letters
	end := i
	word := p.at(i).text
	isName := len(word) >= shortestName && strings.TrimFunc(word, syntax.IsLower) == "" && !IsGroup(word, p.draft.Table)
	if isName || isUniform(word) {
		end++
	} else if p.at(i).kind == kindNumber {
		for end < i+maxDetail && (p.at(end).kind == kindNumber || p.at(end).kind == ',' || p.at(end).isPrime()) {
			end++
		}
	}
	if end == i || p.at(end).kind != '-' {
		return i
	}
	return end + 1
}

// tagPurity reads the ", 99%" after a label, at token i. A range such as 97-99% gives no one purity, and so 1.
func (p *parser) tagPurity(i int) (purity float64, end int) {
	var figure strings.Builder
	for end = i; end < i+maxDetail && p.at(end).kind != '%'; end++ {
		switch t := p.at(end); {
		case (t.kind == ',' || t.kind == ';') && end == i, t.text == ">", t.text == "≥", t.text == "atom":
		case t.kind == kindNumber, t.kind == '.', t.kind == '-':
			figure.WriteString(t.text)
		default:
			return 1, i
		}
	}
	if p.at(end).kind != '%' {
		return 1, i
	}
	if p.at(end+1).kind == '+' { // 98%+
		end++
	}
	purity, err := number.Share(figure.String() + "%")
	if err != nil || purity <= 0 || purity > 1 {
		purity = 1
	}
	return purity, end + 1
}
