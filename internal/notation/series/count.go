package series

import (
	"slices"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak/internal/notation/sequence"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// usualLetters are taken for counts after a bracket even if they have no values, as package
// formula takes them. Any other may be an element in the wrong case.
const usualLetters = "nmxy"

// A count is a part of a text that a number replaces.
type count struct {
	start, end int // in bytes
	terms      []term
	endsAtoms  bool // a charge's sign follows, and must be kept apart from the number
}

// A term is a multiple of a letter, or with the letter 0, a number.
type term struct {
	multiple int64
	letter   byte
}

func (c count) has(letter byte) bool {
	return slices.ContainsFunc(c.terms, func(t term) bool { return t.letter == letter })
}

func (ls Letters) countsIn(text string) (counts []count) {
	if bare, _ := syntax.Unquote(text); sequence.HasPrefix(bare) {
		return nil
	}
	for at := 0; at < len(text) && len(counts) <= maxText; at++ { // a text with more is refused
		c := ls.countAt(text, at)
		if c.terms == nil {
			continue
		}
		const lookAhead = 16 // bytes; enough for a charge's signs
		isCharge := at > 0 && (text[at-1] == '^' || text[at-1] == ' ')
		c.endsAtoms = !isCharge && startsCharge(syntax.ASCII(text[c.end:min(len(text), c.end+lookAhead)]))
		counts = append(counts, c)
		at = c.end - 1
	}
	return counts
}

// countAt gives no terms if no count starts there.
func (ls Letters) countAt(text string, at int) count {
	if text[at] == '{' {
		length := strings.IndexAny(text[at+1:], "{}")
		if length < 0 || text[at+1+length] != '}' {
			return count{}
		}
		return count{start: at, end: at + length + 2, terms: termsOf(text[at+1 : at+1+length])}
	}
	if at == 0 || strings.IndexByte(")]}", text[at-1]) < 0 {
		return count{}
	}
	letter := text[at]
	startsWord := at+1 < len(text) && syntax.IsLower(text[at+1]) // as in Rh(acac)nbd
	if startsWord || ls.index(letter) < 0 && strings.IndexByte(usualLetters, letter) < 0 {
		return count{}
	}
	return count{start: at, end: at + 1, terms: []term{{1, letter}}}
}

// termsOf reads a sum such as 2n+2-m. It gives nil for what else braces may hold: a group,
// as in {en}, or a mass number, as in C{13}.
func termsOf(sum string) (terms []term) {
	sum = strings.TrimSpace(syntax.ASCII(sum))
	for sum != "" {
		t := term{multiple: 1}
		isNegative := sum[0] == '-'
		if isSign(sum[0]) {
			sum = strings.TrimSpace(sum[1:])
		} else if terms != nil {
			return nil
		}
		_, digits := syntax.Digits(sum, 0)
		if digits > 0 {
			t.multiple, _ = strconv.ParseInt(sum[:digits], 10, 64) // too large a one gives the greatest
			sum = strings.TrimSpace(sum[digits:])
		}
		if rest, isProduct := strings.CutPrefix(sum, "*"); isProduct && digits > 0 {
			sum, digits = strings.TrimSpace(rest), 0 // a letter must follow
		}
		if sum != "" && syntax.IsLower(sum[0]) {
			t.letter, sum = sum[0], strings.TrimSpace(sum[1:])
		}
		if digits == 0 && t.letter == 0 || t.multiple > maxNumber {
			return nil
		}
		if isNegative {
			t.multiple = -t.multiple
		}
		terms = append(terms, t)
	}
	if !slices.ContainsFunc(terms, func(t term) bool { return t.letter != 0 }) {
		return nil
	}
	return terms
}

func isSign(c byte) bool { return c == '+' || c == '-' }
