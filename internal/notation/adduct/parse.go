package adduct

import (
	"strings"
	"unicode/utf8"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

const maxTerms = 1000

type parser struct {
	Adduct
	table  *element.Table
	folded string // the text in ASCII

	from, to     int  // where the body is in folded
	ignoreLabels bool // read MD and MH2 as gains
}

func parse(text string, table *element.Table) (*Adduct, error) {
	if err := syntax.CheckLength(text); err != nil {
		return nil, err
	}
	p := &parser{Adduct: Adduct{text: text}, table: table, folded: fold(text)}
	blank := *p
	if err := p.adduct(); err != nil {
		err.Text = text
		return nil, err
	}
	if p.labelText == "2H3" {
		p.warnf("count-or-isotope", "2H3 after M is read as two tritium atoms; write M3H2 for three of deuterium")
	}
	if p.labels != nil && mayBeCarriers(p.labelText) {
		other := blank
		other.ignoreLabels = true
		err := other.adduct()
		if err == nil {
			if p.labelText[0] == '2' {
				other.warnf("multimer-or-label", "%s is read as two molecules and their carriers; for two labels, write them in the formula", syntax.Clip(text))
			}
			p.asCarriers = &other.Adduct
		} else if len(p.Adduct.terms) == 0 { // MH2+
			err.Text = text
			return nil, err
		}
	}
	return &p.Adduct, nil
}

// fold returns a text in ASCII, character for character, with spaces for the quotes around it.
func fold(text string) string {
	inner, offset := syntax.Unquote(text)
	return strings.Repeat(" ", utf8.RuneCountInString(text[:offset])) + syntax.ASCII(inner)
}

func (p *parser) errorf(at int, format string, args ...any) *syntax.Error {
	return syntax.Errorf(p.folded, at, format, args...)
}

// A suffix is an ion's written charge, or 0.
type suffix struct {
	charge  int
	radical bool
}

// readSuffix takes +, 2+, +2 or ++, with a radical's dot anywhere, or nothing.
func readSuffix(text string) (s suffix, ok bool) {
	text = strings.Map(func(r rune) rune {
		if s.radical = s.radical || r == '.' || r == syntax.Dot; strings.ContainsRune(" ^.*", r) {
			return -1
		}
		return r
	}, text)
	digits := strings.Trim(text, "+-")
	signs := strings.Replace(text, digits, "", 1)
	size, end := syntax.Digits(digits, 0)
	if digits == "" {
		size = len(signs)
	}
	if s.charge = size; strings.HasPrefix(signs, "-") {
		s.charge = -size
	}
	return s, text == "" && !s.radical ||
		size > 0 && end == len(digits) && (len(signs) == 1 || digits == "" && strings.Trim(signs, signs[:1]) == "")
}

func (p *parser) adduct() *syntax.Error {
	s := strings.TrimRight(p.folded, " ")
	if ion, charge, found := strings.Cut(s, ";"); found { // M+H;1+
		var ok bool
		if p.suffix, ok = readSuffix(charge); !ok {
			return syntax.Suggest(p.errorf(len(ion)+1, "only a charge may follow the semicolon"), "write one adduct, such as [M+2H]2+")
		}
		s = strings.TrimRight(ion, " ")
	}
	from, to := len(s)-len(strings.TrimLeft(s, " ")), len(s)
	if from < to && strings.IndexByte("[(", s[from]) >= 0 {
		if to = syntax.Closing(s, from); to < 0 {
			return p.errorf(from, "%q is never closed", s[from:from+1])
		}
		written, ok := readSuffix(s[to+1:])
		switch {
		case !ok:
			return syntax.Suggest(p.errorf(to+1, "only a charge may follow an adduct's bracket"), "write one adduct, such as [M+2H]2+")
		case p.suffix.charge == 0:
			p.suffix = written
		case written.charge != 0 && written.charge != p.suffix.charge:
			return p.errorf(to+1, "the adduct has two different charges")
		}
		from++
	}
	countBeforeSign := false
	if p.suffix.charge == 0 { // M+H+, or M+2H 2+
		end := len(strings.TrimRight(s[:to], "+-.* "))
		if before := strings.TrimRight(s[:end], "0123456789"); strings.HasSuffix(before, " ") || strings.HasSuffix(before, "^") {
			end = len(before) - 1
		}
		if suffix, ok := readSuffix(s[max(from, end):to]); ok && suffix.charge != 0 && end > from {
			countBeforeSign = syntax.IsDigit(s[end-1]) && s[end] != ' ' && s[end] != '^'
			p.suffix, to = suffix, end
		}
	}
	p.body = strings.ReplaceAll(s[from:to], " ", "")
	p.from, p.to = from, to
	if err := p.checkSuperscripts(); err != nil {
		return err
	}
	if err := p.terms(s[:to], from); err != nil {
		return err
	}
	countBeforeSign = countBeforeSign && !p.endsInMassNumber()
	if carried, known := p.carried(); countBeforeSign && (!known || carried != p.suffix.charge) {
		body, sign := syntax.Clip(p.signedBody()), s[to:to+1]
		return syntax.Suggest(p.errorf(to-1, "the digit before the sign may be a count or the charge"),
			"write [%s]%s%s for the charge, or [%s]%s for the count", body[:len(body)-1], s[to-1:to], sign, body, sign)
	}
	if err := p.settleLabels(); err != nil {
		return err
	}
	p.warnOfLookalikes()
	return nil
}

// endsInMassNumber reports whether the body's last digits are those of M6C13 or M+Cl37.
func (p *parser) endsInMassNumber() bool {
	terms := p.Adduct.terms
	if len(terms) == 0 {
		return p.labels != nil
	}
	return terms[len(terms)-1].pasted
}

func skipSpaces(s string, i int) int { return len(s) - len(strings.TrimLeft(s[i:], " ")) }

// readMolecules reads 2M, M2 or M6C13 at an offset, and returns the offset after it.
func (p *parser) readMolecules(s string, from int) (int, *syntax.Error) {
	count, i := syntax.Digits(s, from)
	counted := i > from
	if i = skipSpaces(s, i); i == len(s) || s[i] != 'M' && s[i] != 'm' || i+1 < len(s) && syntax.IsLower(s[i+1]) {
		return 0, syntax.Suggest(p.errorf(i, "an adduct starts with M, for the molecule"), "write one such as [M+H]+ or [2M+Na]+")
	}
	i++
	joined := s[i:]
	if sign := strings.IndexAny(joined, "+-"); sign >= 0 {
		joined = joined[:sign]
	}
	number, afterNumber := syntax.Digits(s, i)
	if strings.HasPrefix(joined, "(") || afterNumber > i && strings.HasPrefix(s[afterNumber:], ".") {
		return 0, syntax.Suggest(p.errorf(i, "a label needs its isotopes, as a mass alone gives no pattern"), "write them as in [M6C13+H]+")
	}
	if !p.ignoreLabels {
		p.labelText = strings.ReplaceAll(joined, " ", "")
		p.labels = p.readLabels(p.labelText)
	}
	symbol := leadingSymbol(s[afterNumber:])
	switch {
	case p.labels != nil:
		i += len(joined)
	case number >= doubtfulCount && p.isIsotope(symbol, number):
		return 0, p.labelError(i, symbol, number)
	case !counted && afterNumber > i: // M2
		count, counted, i = number, true, afterNumber
	}
	if !counted {
		count = 1
	}
	if count == 0 {
		return 0, p.errorf(strings.IndexByte(s, '0'), "an ion needs at least one molecule")
	}
	p.molecules = count
	p.head = strings.ReplaceAll(s[from:i], " ", "")
	return i, nil
}

// terms reads nM and what follows, from an offset to the end of s.
func (p *parser) terms(s string, from int) *syntax.Error {
	i, err := p.readMolecules(s, skipSpaces(s, from))
	if err != nil {
		return err
	}
	for i = skipSpaces(s, i); i < len(s); {
		sign := 1
		isSigned := s[i] == '+' || s[i] == '-'
		if isSigned {
			sign = int(',') - int(s[i])
			i = skipSpaces(s, i+1)
		} else if !syntax.IsUpper(s[i]) { // MH+ has no sign
			return p.errorf(i, "+ or - must come here")
		}
		end := len(s)
		if next := strings.IndexAny(s[i:], "+-"); next >= 0 {
			end = i + next
		}
		if len(p.Adduct.terms) == maxTerms {
			return p.errorf(i, "%w", fault.Errorf(syntax.ErrTooLong, "the adduct has more than the limit of %d parts", maxTerms))
		}
		t, err := p.term(s[:i+len(strings.TrimRight(s[i:end], " "))], i, sign)
		if err != nil {
			return err
		}
		t.joined = !isSigned
		if t.joined && t.text == "H2" && p.suffix.charge != 0 { // MH2 has two protons, and no molecule of hydrogen
			t.known = true
		}
		p.Adduct.terms, i = append(p.Adduct.terms, t), end
	}
	return nil
}

// settleLabels reads the 63 of [M+63Cu]+ as a mass number, unless that many atoms
// give the written charge.
func (p *parser) settleLabels() *syntax.Error {
	written := p.suffix.charge
	if carried, known := p.carried(); known && carried == written {
		return nil
	}
	for i := range p.Adduct.terms {
		t := &p.Adduct.terms[i]
		if t.label == nil {
			continue
		}
		asCount := *t
		n := t.label.Label
		t.parts, t.times = append(t.parts[:0:0], t.parts[0]), t.times/n
		t.parts[0].Element = t.label
		if written == 0 {
			return syntax.Suggest(p.errorf(t.at, "%d may be a count or a mass number", n), "write the ion's charge, or %v for the isotope", t.label)
		}
		if carried, known := p.carried(); n <= max(written, -written) && !(known && carried == written) {
			*t = asCount
		}
	}
	return nil
}
