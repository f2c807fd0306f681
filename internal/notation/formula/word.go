package formula

import (
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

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
	return t.kind == kindWord && firstSymbol(t) == t.text && groups[t.text] == ""
}

func (p *parser) isName(name string) bool {
	return name == "D" || name == "T" || p.draft.Table.Known(name) || IsGroup(name, p.draft.Table)
}

// word reads a run of names, from a byte offset in the next token, and the
// label and count of the last.
func (p *parser) word(offset int) *syntax.Error {
	t := p.peek(0)
	p.next++
	p.warnOfAbbreviation(t.text)
	from, name := len(p.draft.Parts)-1, ""
	for i := offset; i < len(t.text); i += len(name) {
		var err *syntax.Error
		if name, err = p.name(t, i); err != nil {
			return err
		}
		p.warnOfNumeral(t, i)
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
	p.warnOfZero(name)
	return p.count(from)
}

// name cuts the name that starts at offset i of a word.
func (p *parser) name(t token, i int) (string, *syntax.Error) {
	if group := p.groupAt(t.text, i); group != "" {
		return group, nil
	}
	if strings.HasPrefix(t.text[i:], "BArF") && symbolEnd(t.text, i+len("BAr")) == i+len("BArF") {
		err := p.errorIn(t, i, "%w", undefined("BArF", "BArF is the name of two anions"))
		return "", syntax.Suggest(err, "write BArF24 for B(C6H3(CF3)2)4, or BArF20 for B(C6F5)4")
	}
	end := symbolEnd(t.text, i)
	name := t.text[i:end]
	if shorter := name[:len(name)-1]; startsPrefixedGroup(t.text[end-1:]) && p.isName(shorter) {
		alkyl := t.text[end-1:][:prefixedLength]
		if !p.isName(name) {
			return shorter, nil
		}
		if alkyl == "tBu" || alkyl == "iPr" { // SnBu3 and AsBu3 have one likely reading
			before := spell(p.tokens[:p.next-1]) + t.text[:i]
			after := t.text[end+2:] + spell(p.written[p.next:])
			return "", syntax.Suggest(p.errorIn(t, i, "%s splits in two ways", t.text[i:end+2]), "write %s or %s",
				syntax.Clip(before+shorter+"("+alkyl+")"+after), syntax.Clip(before+name+"("+alkyl[1:]+")"+after))
		}
	}
	if !p.isName(name) {
		p.unknownWord = true
		err := unknownWordError(p.text, t, p.ligandAround(t, i), "%q is not an element", syntax.Clip(name))
		err.Position += i
		return "", err
	}
	return name, nil
}

// ligandAround guesses the name that holds offset i of the word just read: all of a word in
// brackets or in capitals, and otherwise the letter there and its small letters.
func (p *parser) ligandAround(t token, i int) string {
	if p.peek(-2).opens() && p.peek(0).closes() {
		return t.text
	}
	start, end := i, symbolEnd(t.text, i)
	if end > i+1 {
		return t.text[start:end]
	}
	for start > 0 && syntax.IsUpper(t.text[start-1]) {
		start--
	}
	for end < len(t.text) && symbolEnd(t.text, end) == end+1 {
		end++
	}
	return t.text[start:end]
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
	if IsGroup(name, table) {
		if name == "Ac" && !strings.HasSuffix(t.text[:i], "O") && table.Definition(name) == "" {
			p.acetyls++
		}
		p.hasGroup = true
		return p.addGroup(name)
	}
	if symbol, massNumber := element.ParseNuclide(name); massNumber > 0 { // D and T
		return p.addLabel(label{symbol, massNumber, 1}, t)
	}
	nuclides := table.Nuclides(name)
	return syntax.Suggest(p.errorIn(t, i, "%s has no natural isotopic composition", name),
		"name an isotope, from [%d%s] to [%d%s]", nuclides[0].MassNumber, name, nuclides[len(nuclides)-1].MassNumber, name)
}
