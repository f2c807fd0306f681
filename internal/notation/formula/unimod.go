package formula

import (
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// asUnimod reads p's tokens as Unimod writes a composition: H(20) C(8) 13C(4) N 15N O(2).
// It returns nil unless they have that form, with a count in brackets and none outside.
func (p *parser) asUnimod() *molecule.Draft {
	if !strings.ContainsAny(p.text, "(（") {
		return nil
	}
	u := parser{text: p.text, tokens: p.tokens, draft: molecule.Draft{Table: p.draft.Table, Charge: p.draft.Charge}}
	counted := false
	for u.next < len(u.tokens) {
		if !u.unimodAtoms() {
			return nil
		}
		if u.peek(0).kind == '(' && u.atBareLabel() && !u.peek(0).spaced {
			u.multiply(len(u.draft.Parts)-1, u.peek(1).value())
			u.next += len("(2)")
			counted = true
		}
	}
	if !counted {
		return nil
	}
	draft := u.draft
	return &draft
}

// unimodAtoms reads a word of symbols, or a mass number and its symbol.
func (p *parser) unimodAtoms() bool {
	t := p.peek(0)
	if t.kind == kindNumber && (t.spaced || p.next == 0) {
		word := p.peek(1)
		p.next += 2
		return !word.spaced && p.addLabel(label{word.text, t.value(), 1}, t) == nil
	}
	p.next++
	if t.kind != kindWord {
		return false
	}
	for rest := t.text; rest != ""; {
		end := symbolEnd(rest, 0)
		e := p.draft.Table.Element(rest[:end])
		if e == nil {
			return false
		}
		p.append(e, 1)
		rest = rest[end:]
	}
	return true
}

// warnOfCounts tells of the other reading of a text such as H(2) O, which was read as labels.
func (p *parser) warnOfCounts(counts *molecule.Draft) {
	if m, err := counts.Finish(); err == nil {
		p.draft.Warnf("count-or-isotope", "%s is read with mass numbers in its brackets; if they are counts, as in Unimod, write %s",
			syntax.Clip(p.text), syntax.Clip(molecule.Of(m).Formula()))
	}
}
