package syntax

import (
	"strings"
	"unicode"
)

// A Level tells how a character sits on the line.
type Level uint8

// The levels. Unicode's own folding (NFKC) loses them, and with them the
// difference between a count, a label and a charge.
const (
	Baseline Level = iota
	Subscript
	Superscript
)

// Dot is what Fold returns for every separator of hydrates but the full stop.
const Dot = '*'

// Fold returns the ASCII character that a pasted one stands for, and its
// level. Invisible characters fold to 0, and unknown ones to themselves.
func Fold(r rune) (rune, Level) {
	switch {
	case r > ' ' && r < unicode.MaxASCII:
		return r, Baseline
	case unicode.IsSpace(r):
		return ' ', Baseline
	case r >= '₀' && r <= '₉':
		return r - '₀' + '0', Subscript
	case r >= '！' && r <= '～': // full-width forms
		return r - '！' + '!', Baseline
	case strings.ContainsRune("−‐‑‒–—﹣₋", r):
		return '-', Baseline
	case strings.ContainsRune("₊﹢", r):
		return '+', Baseline
	case strings.ContainsRune("·•∙⋅・･‧˙∗●×", r):
		return Dot, Baseline
	case strings.ContainsRune("\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad", r):
		return 0, Baseline
	case r == 0:
		return unicode.ReplacementChar, Baseline
	}
	for i, raised := range []rune("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻") {
		if r == raised {
			return rune("0123456789+-"[i]), Superscript
		}
	}
	return r, Baseline
}

// Trim removes the spaces and invisible characters around a text. It also
// returns the byte offset of what is left.
func Trim(text string) (string, int) {
	blank := func(r rune) bool {
		c, _ := Fold(r)
		return c == ' ' || c == 0
	}
	rest := strings.TrimLeftFunc(text, blank)
	return strings.TrimRightFunc(rest, blank), len(text) - len(rest)
}

// IsDigit reports whether c is an ASCII digit.
func IsDigit[T byte | rune](c T) bool { return c >= '0' && c <= '9' }

// IsUpper reports whether c is an ASCII capital.
func IsUpper[T byte | rune](c T) bool { return c >= 'A' && c <= 'Z' }

// IsLower reports whether c is an ASCII small letter.
func IsLower[T byte | rune](c T) bool { return c >= 'a' && c <= 'z' }

// IsLetter reports whether c is an ASCII letter.
func IsLetter[T byte | rune](c T) bool { return IsUpper(c) || IsLower(c) }

// Huge is where counts saturate. It is past every limit, and the product of
// two such counts fits an int64.
const Huge = 1 << 30

// Times multiplies two counts, saturating at ±Huge.
func Times(a, b int) int {
	return int(max(-Huge, min(Huge, int64(a)*int64(b))))
}

// Digits reads the digits at text[i:]. It returns their value, saturated at
// Huge, and the offset after them.
func Digits(text string, i int) (value, end int) {
	for end = i; end < len(text) && IsDigit(text[end]); end++ {
		value = min(Huge, Times(value, 10)+int(text[end]-'0'))
	}
	return value, end
}

// ASCII folds a text character for character, so that positions in it hold for
// the original. What is invisible becomes a space.
func ASCII(text string) string {
	return strings.Map(func(r rune) rune {
		if c, _ := Fold(r); c != 0 {
			return c
		}
		return ' '
	}, text)
}

// Closing returns the offset of the bracket that closes the one at text[i], or -1.
// Only brackets of the same kind count.
func Closing(text string, i int) int {
	opener := text[i]
	closer, depth := ")]}"[strings.IndexByte("([{", opener)], 0
	for ; i < len(text); i++ {
		if text[i] == opener {
			depth++
		} else if text[i] == closer {
			if depth--; depth == 0 {
				return i
			}
		}
	}
	return -1
}
