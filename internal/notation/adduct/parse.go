package adduct

import (
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

const maxTerms = 1000

type parser struct {
	Adduct
	table  *element.Table
	folded string // the text in ASCII
}

// Parse reads an adduct.
func Parse(text string, table *element.Table) (*Adduct, error) {
	if err := syntax.CheckLength(text); err != nil {
		return nil, err
	}
	p := &parser{Adduct: Adduct{text: text}, table: table, folded: syntax.ASCII(text)}
	if err := p.adduct(); err != nil {
		err.Text = text
		return nil, err
	}
	return &p.Adduct, nil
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
	from, to := len(s)-len(strings.TrimLeft(s, " ")), len(s)
	if from < to && strings.IndexByte("[(", s[from]) >= 0 {
		if to = syntax.Closing(s, from); to < 0 {
			return p.errorf(from, "%q is never closed", s[from:from+1])
		}
		var ok bool
		if p.suffix, ok = readSuffix(s[to+1:]); !ok {
			return syntax.Suggest(p.errorf(to+1, "only a charge may follow an adduct's bracket"), "write one adduct, such as [M+2H]2+")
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
	if err := p.terms(s[:to], from); err != nil {
		return err
	}
	if carried, known := p.carried(); countBeforeSign && (!known || carried != p.suffix.charge) {
		body, sign := syntax.Clip(p.body), s[to:to+1]
		return syntax.Suggest(p.errorf(to-1, "the digit before the sign may be a count or the charge"),
			"write [%s]%s%s for the charge, or [%s]%s for the count", body[:len(body)-1], s[to-1:to], sign, body, sign)
	}
	return p.settleLabels()
}

func skipSpaces(s string, i int) int { return len(s) - len(strings.TrimLeft(s[i:], " ")) }

// terms reads nM and what follows, from an offset to the end of s.
func (p *parser) terms(s string, from int) *syntax.Error {
	from = skipSpaces(s, from)
	count, i := syntax.Digits(s, from)
	counted := i > from
	if i = skipSpaces(s, i); i == len(s) || s[i] != 'M' && s[i] != 'm' || i+1 < len(s) && syntax.IsLower(s[i+1]) {
		return syntax.Suggest(p.errorf(i, "an adduct starts with M, for the molecule"), "write one such as [M+H]+ or [2M+Na]+")
	}
	if i++; !counted { // M2
		from = i
		count, i = syntax.Digits(s, i)
		counted = i > from
	}
	if p.molecules = 1; counted {
		if p.molecules = count; count == 0 {
			return p.errorf(from, "an ion needs at least one molecule")
		}
	}
	for i = skipSpaces(s, i); i < len(s); {
		sign := 1
		if s[i] == '+' || s[i] == '-' {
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
