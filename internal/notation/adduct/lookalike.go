package adduct

import (
	"slices"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/notation/sense"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// Where a number beside a symbol stops being a likely count, if it is also a mass number.
const (
	doubtfulCount = 6  // from Li6 on, it may be either
	largestCount  = 20 // past this it is the mass number
)

func (p *parser) warnf(code, format string, args ...any) {
	if len(p.remarks) < molecule.MaxRemarks {
		p.remarks = append(p.remarks, remark.Warnf(code, format, args...))
	}
}

// respelled returns the whole adduct, with another text between two offsets.
func (p *parser) respelled(from, to int, text string) string {
	body := p.folded[p.from:from] + text + p.folded[to:p.to]
	return "[" + syntax.Clip(strings.ReplaceAll(body, " ", "")) + "]" + molecule.ChargeText(p.suffix.charge)
}

// checkSuperscripts refuses a raised mass number that would be read as a count.
func (p *parser) checkSuperscripts() *syntax.Error {
	if p.text == p.folded {
		return nil
	}
	original := []rune(p.text)
	character := -1
	for at, r := range p.folded {
		character++
		_, level := syntax.Fold(original[character])
		if level != syntax.Superscript || !syntax.IsDigit(r) || at <= p.from || syntax.IsDigit(p.folded[at-1]) {
			continue
		}
		number, end := syntax.Digits(p.folded[:p.to], min(at, p.to))
		symbol := leadingSymbol(p.folded[end:p.to])
		before := p.folded[at-1]
		startsTerm := before == '+' || before == '-'
		if before == '[' || before == '(' || startsTerm && number > largestCount || !p.table.HasNuclide(symbol, number) {
			continue
		}
		if before == 'M' {
			return p.labelError(at, symbol, number)
		}
		return syntax.Suggest(p.errorf(at, "an isotope in an adduct needs square brackets"),
			"write %s", p.respelled(at, end+len(symbol), "["+strconv.Itoa(number)+symbol+"]"))
	}
	return nil
}

// labelError refuses a label that is written with its mass number first, as in M13C6.
func (p *parser) labelError(at int, symbol string, massNumber int) *syntax.Error {
	return syntax.Suggest(p.errorf(at, "%d may be a number of molecules or a mass number", massNumber),
		"write labels as count, symbol and mass number, as in [M2%s%d+H]+, or molecules before M, as in [2M+H]+", symbol, massNumber)
}

// pastedIsotope looks for a term that is one isotope, whose raised number came down:
// Cl37, C13 or 13C6. It returns the label if there is one reading, and an error if
// there are two. The term starts at t.at, and its formula at the offset start.
func (p *parser) pastedIsotope(t *term, text string, start int) (*element.Element, *syntax.Error) {
	symbol := leadingSymbol(text)
	after, end := syntax.Digits(text, len(symbol))
	if symbol == "" || end < len(text) {
		return nil, nil
	}
	before := max(t.times, -t.times)
	var massNumber, atoms int
	switch {
	case after > largestCount && p.isIsotope(symbol, after):
		return p.pure(symbol, after), nil
	case after >= doubtfulCount && p.isIsotope(symbol, after):
		massNumber, atoms = after, before
	case before >= doubtfulCount && before <= largestCount && symbol != "Li" && p.isRareIsotope(symbol, before): // 6Li may be six carriers
		massNumber, atoms = before, max(1, after)
	case before > largestCount && after > 0 && p.isIsotope(symbol, before): // 35Cl2
		massNumber, atoms = before, after
	default:
		return nil, nil
	}
	isotope := "[" + strconv.Itoa(massNumber) + symbol + "]"
	if atoms > 1 {
		isotope += strconv.Itoa(atoms)
	}
	end += start
	err := syntax.Suggest(p.errorf(t.at, "%d may be a count or a mass number", massNumber),
		"write %s for atoms of the isotope, or %s for the count", p.respelled(t.at, end, isotope), p.respelled(start, start+len(symbol), "("+symbol+")"))
	if p.isRareIsotope(symbol, massNumber) {
		err.Suggestion += "; labels in the molecule follow M, as in [M" + strconv.Itoa(atoms) + symbol + strconv.Itoa(massNumber) + "+H]+"
	}
	if massNumber == before && after == 0 { // 13C has the form of any count before a term
		p.warnf("count-or-isotope", "%[1]d%[2]s is read as %[1]d atoms of %[2]s; %[3]s", before, symbol, err.Suggestion)
		return nil, nil
	}
	return nil, err
}

// warnOfLookalikes warns of the terms that are likely to stand for something else.
func (p *parser) warnOfLookalikes() {
	carried, known := p.carried()
	addsUp := known && carried == p.suffix.charge
	for _, t := range p.Adduct.terms {
		if t.joined && !p.isCarrier(t, addsUp) {
			p.warnf("read-as-atoms", "%s after M is no charge carrier and no label, and is read as added atoms; put + before it if they are", syntax.Clip(t.text))
		}
		if t.text == "TMS" {
			p.warnf("group-or-derivative", "TMS is read as the group C3H9Si; a derivative, as in Skyline, gains C3H8Si")
		}
		meant := p.misspeltElement(t, carried)
		symbol, number := p.hiddenMassNumber(t, addsUp)
		warning, isDoubted := sense.CheckPiece(t.formula, t.parts, p.table)
		switch {
		case meant != "":
			p.warnf("read-as-atoms", "%s is read as %s; write %s for the element", syntax.Clip(t.text), syntax.Clip(atomsOf(t)), meant)
		case symbol != "":
			p.warnf("count-or-isotope", "%[1]d beside %[2]s in the adduct is read as a count; write [%[1]d%[2]s] for the isotope", number, symbol)
		case isDoubted && len(p.remarks) < molecule.MaxRemarks:
			p.remarks = append(p.remarks, warning)
		}
	}
}

// isCarrier reports whether a term that is joined to M could bring the charge.
func (p *parser) isCarrier(t term, addsUp bool) bool {
	isAlone := len(p.Adduct.terms) == 1
	if len(t.parts) != 1 {
		return t.charge != 0
	}
	if t.charge == 0 { // a metal, as in MCu+
		_, isLight := electrons(t.parts)
		return isAlone && !isLight && t.parts[0].Count == 1
	}
	return t.parts[0].Count == 1 || addsUp || isAlone && p.suffix.charge == 0
}

func atomsOf(t term) string {
	names := make([]string, len(t.parts))
	for i, part := range t.parts {
		names[i] = part.Element.String()
	}
	return strings.Join(names, " and ")
}

// misspeltElement returns the element that a gained CS or CO would be with a small letter.
func (p *parser) misspeltElement(t term, carried int) string {
	if t.times < 0 {
		return ""
	}
	if len(t.text) < 2 || len(t.parts) < 2 || !syntax.IsUpper(t.text[0]) || !syntax.IsUpper(t.text[1]) {
		return ""
	}
	letters, rest := t.text[:2], t.text[2:]
	_, afterCount := syntax.Digits(rest, 0)
	isSalt := slices.Contains([]string{"Cl", "Br", "I"}, rest)
	symbol := element.Capitalise(letters)
	if afterCount < len(rest) && !isSalt || p.table.Element(symbol) == nil {
		return ""
	}
	// These are also small molecules, which a metal's charge alone tells from it.
	if slices.Contains([]string{"CO", "CO2", "CO3", "CS2", "HF", "HF2", "HO", "HO2"}, t.text) {
		lacksCation := p.suffix.charge > carried && !p.suffix.radical
		mayLackCation := p.suffix.charge == 0 && t.text == "CO"
		if p.suffix.charge <= 0 && !mayLackCation || p.suffix.charge > 0 && !lacksCation {
			return ""
		}
	}
	return symbol
}

// hiddenMassNumber finds a count that may be an isotope in a longer term: 15NH4 or H2O18.
func (p *parser) hiddenMassNumber(t term, addsUp bool) (symbol string, number int) {
	if len(t.parts) < 2 {
		return "", 0
	}
	symbol, number = leadingSymbol(t.text), max(t.times, -t.times)
	isManyCarriers := t.charge != 0 && addsUp
	if number >= doubtfulCount && !isManyCarriers && p.isRareIsotope(symbol, number) {
		return symbol, number
	}
	carbons := 0
	for _, part := range t.parts {
		if part.Element.Symbol == "C" {
			carbons += part.Count
		}
	}
	for _, part := range t.parts {
		if part.Count >= doubtfulCount && part.Count > 2*carbons && p.isRareIsotope(part.Element.Symbol, part.Count) {
			return part.Element.Symbol, part.Count
		}
	}
	return "", 0
}
