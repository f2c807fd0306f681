package formula

import (
	"slices"
	"unicode"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// items reads elements, groups, labels and brackets, each with its count.
func (p *parser) items(depth int) *syntax.Error {
	start, listed := p.next, false
	for count := 0; ; count++ {
		t, first, from := p.peek(0), p.next, len(p.draft.Parts)
		var err *syntax.Error
		switch {
		case t.kind == kindWord:
			err = p.word(0)
		case t.kind == kindNumber && (t.level == syntax.Superscript || p.atSpacedLabel()):
			err = p.raisedLabel()
		case t.opens():
			err = p.bracket(depth)
		case t.kind == kindEnd || t.closes() || t.isDot():
			if p.next == start {
				return p.errorf(t, "an element is missing here")
			}
			return nil
		default:
			if endings, _ := p.endingsAhead(); endings != nil && p.next > start {
				return nil
			}
			err = p.stray(t)
		}
		if err != nil {
			return err
		}
		// In H:2,S,O:4 each entry is one element. Anything else with commas
		// is more likely a list of molecules, which must not be added up.
		comma := p.peek(0).kind == ','
		if (comma || listed) && (len(p.draft.Parts) != from+1 || count > 0 && p.at(first-1).kind != ',') {
			return syntax.Suggest(p.errorf(t, "commas separate single elements, as in H:2,S,O:4"), "give one molecule at a time; join the parts of a salt with ·")
		}
		if comma {
			if p.peek(1).kind == kindNumber && p.peek(1).level == syntax.Baseline {
				return p.decimalError(p.peek(0))
			}
			listed, start = true, p.next+1
			p.next++
		}
	}
}

func (p *parser) stray(t token) *syntax.Error {
	if err := p.strayMark(t); err != nil {
		return err
	}
	switch {
	case t.kind == kindNumber && t.spaced:
		return syntax.Suggest(p.errorf(t, "the number %s belongs to nothing", syntax.Clip(t.text)),
			"write a count directly after its element, or · before the water of a hydrate")
	case t.kind == '-' && slices.Contains(bondingMarks, p.peek(1).text): // dmso-κS
		return p.strayMark(p.peek(1))
	case t.isSign():
		return syntax.Suggest(p.errorf(t, "a sign can only end a formula, as its charge"),
			"leave out bonds, join a salt with ·, and give a gain or a loss as an adduct, such as [M+H]+")
	case t.kind == '_':
		return p.underscore(t)
	case t.kind == ':':
		return syntax.Suggest(p.errorf(t, "a count must follow the colon"), "write H:2,S,O:4")
	}
	if r := []rune(t.text)[0]; r > unicode.MaxASCII && unicode.IsLetter(r) {
		return syntax.Suggest(p.errorf(t, "%q (%U) is not a Latin letter", t.text, r), "type the formula again")
	}
	return p.errorf(t, "unexpected %q", syntax.Clip(t.text))
}

// underscore explains the one that comes next: a charge's, as in SO4_2-, or a count's, as in H_2O.
func (p *parser) underscore(t token) *syntax.Error {
	err := p.errorf(t, "unexpected %q", t.text)
	if p.draft.Charge != 0 && p.next+2 >= len(p.tokens) {
		return syntax.Suggest(err, "write %s^%s for a charge; a count follows its element directly", spell(p.tokens[:p.next]), spell(p.written[p.next+1:]))
	}
	return syntax.Suggest(err, "a count follows its element directly, as in H2O")
}

// count reads an optional count, and applies it to the parts from an index on.
func (p *parser) count(from int) *syntax.Error {
	p.lastItem = from
	t := p.peek(0)
	if t.kind == ':' && p.peek(1).kind == kindNumber {
		p.next++
		t = p.peek(0)
	} else if t.kind != kindNumber || t.spaced || t.level == syntax.Superscript {
		return nil
	}
	if len(t.text) > 1 && t.text[0] == '0' {
		return syntax.Suggest(p.errorf(t, "the count %s starts with a zero", syntax.Clip(t.text)), "oxygen is the letter O")
	}
	if t.value() >= syntax.Huge {
		return p.errorf(t, "%w", fault.Errorf(molecule.ErrTooLarge, "the count is past the limit of 10 million atoms"))
	}
	p.next++
	p.multiply(from, t.value())
	return nil
}

func (p *parser) bracket(depth int) *syntax.Error {
	opener := p.peek(0)
	if p.peek(1).isSign() {
		return p.extraMass()
	}
	if handled, err := p.bracketedLabel(); handled {
		return err
	}
	if err := p.checkOxidationState(); err != nil {
		return err
	}
	if state := p.peek(1).text; p.next > 0 && p.peek(2).closes() && p.peek(3).kind != kindNumber && slices.Contains([]string{"s", "l", "g", "aq"}, state) {
		return syntax.Suggest(p.errorf(p.peek(1), "(%s) is a state of matter, and no part of a formula", state), "leave it out")
	}
	if depth == syntax.MaxDepth {
		return p.errorf(opener, "%w", fault.Errorf(syntax.ErrTooLong, "brackets are nested deeper than the limit of %d", syntax.MaxDepth))
	}
	from, extra := len(p.draft.Parts), p.draft.Extra
	p.next++
	if err := p.components(depth + 1); err != nil {
		return err
	}
	switch t := p.peek(0); {
	case t.kind == kindEnd:
		return p.errorf(opener, "%q is never closed", opener.text)
	case t.kind != closer(opener.kind):
		return p.errorf(t, "%q does not close %q", t.text, opener.text)
	}
	p.next++
	if isUnknownCount(p.peek(0), p.peek(1)) {
		return unknownCount(p.text, p.peek(0))
	}
	if p.draft.Extra != extra && p.peek(0).kind == kindNumber {
		return p.errorf(p.peek(0), "an added mass cannot be multiplied")
	}
	return p.count(from)
}

// extraMass reads [+15.9949], which is how a molecule prints a modification
// that is known only by its mass.
func (p *parser) extraMass() *syntax.Error {
	if p.peek(0).kind != '[' || !p.betweenDigits(p.next+3) || p.peek(5).kind != ']' {
		return p.stray(p.peek(1))
	}
	mass, err := number.Float(p.peek(1).text + p.peek(2).text + "." + p.peek(4).text)
	if err != nil {
		return p.errorf(p.peek(1), "%w", err)
	}
	p.draft.AddMass(mass)
	p.next += 6
	return nil
}
