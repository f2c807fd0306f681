package formula

import (
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

type groupAtoms struct{ c, h, f, o, s int }

// group returns the atoms of an abbreviation. Ac and Ts hide actinium and
// tennessine, which have no composition and so need a label anyway.
func group(name string) (groupAtoms, bool) {
	switch name {
	case "Me":
		return groupAtoms{c: 1, h: 3}, true
	case "Et":
		return groupAtoms{c: 2, h: 5}, true
	case "iPr":
		return groupAtoms{c: 3, h: 7}, true
	case "Bu", "tBu":
		return groupAtoms{c: 4, h: 9}, true
	case "Ph":
		return groupAtoms{c: 6, h: 5}, true
	case "Bn":
		return groupAtoms{c: 7, h: 7}, true
	case "Cp":
		return groupAtoms{c: 5, h: 5}, true
	case "Ac":
		return groupAtoms{c: 2, h: 3, o: 1}, true
	case "Ts":
		return groupAtoms{c: 7, h: 7, o: 2, s: 1}, true
	case "Tf":
		return groupAtoms{c: 1, f: 3, o: 2, s: 1}, true
	case "Boc":
		return groupAtoms{c: 5, h: 9, o: 2}, true
	case "Fmoc":
		return groupAtoms{c: 15, h: 11, o: 2}, true
	}
	return groupAtoms{}, false
}

// symbolEnd returns the offset after the letter at i and its small letters.
func symbolEnd(word string, i int) int {
	for i++; i < len(word) && syntax.IsLower(word[i]); i++ {
	}
	return i
}

// firstSymbol returns the symbol that a token starts with, if it is a word.
func firstSymbol(t token) string {
	if t.kind != kindWord {
		return ""
	}
	return t.text[:symbolEnd(t.text, 0)]
}

func isOneSymbol(t token) bool {
	_, isGroup := group(t.text)
	return t.kind == kindWord && firstSymbol(t) == t.text && !isGroup
}

func startsPrefixedGroup(rest string) bool {
	return (strings.HasPrefix(rest, "iPr") || strings.HasPrefix(rest, "tBu")) && symbolEnd(rest, 1) == 3
}

func (p *parser) isName(name string) bool {
	_, isGroup := group(name)
	return isGroup || name == "D" || name == "T" || p.draft.Table.Known(name)
}

// word reads a run of names, from a byte offset in the next token, and the
// label and count of the last.
func (p *parser) word(offset int) *syntax.Error {
	t := p.peek(0)
	p.next++
	from, name := len(p.draft.Parts)-1, ""
	for i := offset; i < len(t.text); i += len(name) {
		var err *syntax.Error
		if name, err = p.name(t, i); err != nil {
			return err
		}
		from = len(p.draft.Parts)
		labelled := false
		if i+len(name) == len(t.text) {
			labelled, err = p.trailingLabel(name)
		}
		if !labelled && err == nil {
			err = p.add(name, t, i)
		}
		if err != nil {
			return err
		}
	}
	return p.count(from)
}

// name cuts the name that starts at offset i of a word.
func (p *parser) name(t token, i int) (string, *syntax.Error) {
	if startsPrefixedGroup(t.text[i:]) {
		return t.text[i : i+3], nil
	}
	end := symbolEnd(t.text, i)
	name := t.text[i:end]
	if shorter := name[:len(name)-1]; startsPrefixedGroup(t.text[end-1:]) && p.isName(shorter) {
		if p.isName(name) {
			return "", syntax.Suggest(p.errorIn(t, i, "%s splits in two ways", t.text[i:end+2]),
				"write %s(%s) or %s(%s)", shorter, t.text[end-1:end+2], name, t.text[end:end+2])
		}
		return shorter, nil
	}
	if !p.isName(name) {
		p.unknownWord = true
		return "", p.errorIn(t, i, "%q is not an element", syntax.Clip(name))
	}
	return name, nil
}

// errorIn points at the letter at an offset in a word.
func (p *parser) errorIn(t token, offset int, format string, args ...any) *syntax.Error {
	err := p.errorf(t, format, args...)
	err.Position += offset
	return err
}

func (p *parser) append(e *element.Element, count int) {
	if count > 0 {
		p.draft.Parts = append(p.draft.Parts, molecule.Part{Element: e, Count: count})
	}
}

// add appends the atoms of a name, which stands at offset i of a word.
func (p *parser) add(name string, t token, i int) *syntax.Error {
	table := p.draft.Table
	if e := table.Element(name); e != nil {
		p.append(e, 1)
		return nil
	}
	if g, ok := group(name); ok {
		for k, count := range [...]int{g.c, g.h, g.f, g.o, g.s} {
			p.append(table.Element("CHFOS"[k:k+1]), count)
		}
		if name == "Ac" && !strings.HasSuffix(t.text[:i], "O") {
			p.acetyls++
		}
		return nil
	}
	if symbol, massNumber := element.ParseNuclide(name); massNumber > 0 { // D and T
		return p.addLabel(label{symbol, massNumber, 1}, t)
	}
	nuclides := table.Nuclides(name)
	return syntax.Suggest(p.errorIn(t, i, "%s has no natural isotopic composition", name),
		"name an isotope, from [%d%s] to [%d%s]", nuclides[0].MassNumber, name, nuclides[len(nuclides)-1].MassNumber, name)
}
