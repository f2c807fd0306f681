package series

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak/internal/text/syntax"
)

// maxText is the longest text with letters, in bytes. With MaxMembers it bounds the memory.
const maxText = 1000

// A Member is one molecule of a series.
type Member struct {
	Text string
	// Values has one for each letter, with NaN for a letter that the text lacks. It is nil
	// if the text lacks them all.
	Values  []float64
	HasZero bool // a count is 0, so there may be no atoms
}

// Expand gives a member for each combination of the letters that a text uses, but for those
// with a negative count. A text that uses none is its own only member.
func (ls Letters) Expand(text string) ([]Member, error) {
	counts := ls.countsIn(text)
	used := ls.usedBy(counts)
	if used == nil {
		return []Member{{Text: text}}, nil
	}
	if err := ls.check(text, counts); err != nil {
		return nil, err
	}
	combinations := 1
	for _, i := range used {
		combinations *= len(ls[i].Values)
	}
	var members []Member
	for combination := range combinations {
		values := slices.Repeat([]float64{math.NaN()}, len(ls))
		for _, i := range slices.Backward(used) {
			values[i] = float64(ls[i].Values[combination%len(ls[i].Values)])
			combination /= len(ls[i].Values)
		}
		if m, isValid := ls.member(text, counts, values); isValid {
			members = append(members, m)
		}
	}
	return members, nil
}

// Uses gives the places of the letters that a text uses.
func (ls Letters) Uses(text string) []int { return ls.usedBy(ls.countsIn(text)) }

func (ls Letters) usedBy(counts []count) (used []int) {
	for i, l := range ls {
		if slices.ContainsFunc(counts, func(c count) bool { return c.has(l.Name) }) {
			used = append(used, i)
		}
	}
	return used
}

// Lacking gives the first letter that counts in a text but has no values, or "".
func (ls Letters) Lacking(text string) string {
	for _, c := range ls.countsIn(text) {
		for _, t := range c.terms {
			if t.letter != 0 && ls.index(t.letter) < 0 {
				return string(t.letter)
			}
		}
	}
	return ""
}

// check refuses a text in which a count, once written out, would be read as something else.
func (ls Letters) check(text string, counts []count) error {
	if len(text) > maxText {
		return syntax.Errorf(text, 0, "a series' text may have at most %d characters", maxText)
	}
	if letter := ls.Lacking(text); letter != "" {
		i := slices.IndexFunc(counts, func(c count) bool { return c.has(letter[0]) })
		return syntax.Suggest(syntax.Errorf(text, counts[i].start, "the letter %s has no values", letter), "write a number in its place")
	}
	for i, c := range counts {
		before, after := syntax.ASCII(text[:c.start]), syntax.ASCII(text[c.end:])
		followsCount := i > 0 && counts[i-1].end == c.start
		isSigned := len(after) > 1 && isSign(after[0]) && (syntax.IsDigit(after[1]) || ls.index(after[1]) >= 0)
		switch {
		case followsCount || before != "" && syntax.IsDigit(before[len(before)-1]) || after != "" && syntax.IsDigit(after[0]):
			return syntax.Suggest(syntax.Errorf(text, c.start, "this count would run into the number beside it"),
				"write a multiple as in (CH2){2n}, and a charge as in (CH2)n^2+")
		case isSigned && text[c.start] != '{':
			return syntax.Suggest(syntax.Errorf(text, c.end, "this may be part of the count, or follow it"),
				"write a sum in braces, as in (CH2){n+1}, and a charge as in (CH2)n^2+")
		case startsCharge(after) && strings.HasSuffix(before, "]"):
			return syntax.Suggest(syntax.Errorf(text, c.start, "the letter before the sign may be a count or the charge"),
				"write [C2H4O]n^+ for the count, or [C2H4O]^{n}+ for the charge")
		}
	}
	return nil
}

// startsCharge knows a charge that is only signs, which would take the digits before it for its size.
func startsCharge(text string) bool {
	rest := strings.TrimLeft(text, "+-")
	return rest != text && (rest == "" || !syntax.IsLetter(rest[0]) && !syntax.IsDigit(rest[0]) && rest[0] != '{')
}

func (ls Letters) member(text string, counts []count, values []float64) (m Member, isValid bool) {
	var written []byte
	end := 0
	for _, c := range counts {
		var sum int64
		for _, t := range c.terms {
			if t.letter == 0 {
				sum += t.multiple
			} else {
				sum += t.multiple * int64(values[ls.index(t.letter)])
			}
		}
		if sum < 0 {
			return Member{}, false
		}
		m.HasZero = m.HasZero || sum == 0
		written = strconv.AppendInt(append(written, text[end:c.start]...), sum, 10)
		if c.endsAtoms {
			written = append(written, '^')
		}
		end = c.end
	}
	m.Text, m.Values = string(append(written, text[end:]...)), values
	return m, true
}
