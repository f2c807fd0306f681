package formula

import (
	"strings"
	"unicode/utf8"

	"github.com/isopeak/isopeak/internal/text/syntax"
)

// Kinds of token. Any other is its own ASCII character.
const (
	kindEnd    = 0
	kindWord   = 'a'
	kindNumber = '0'
	kindOther  = '?'
)

// A token is a run of letters, a run of digits on one level, or one mark.
type token struct {
	kind       byte
	level      syntax.Level
	spaced     bool // a space comes before it
	start, end int  // byte offsets in the text
	text       string
}

func (t token) value() int {
	n, _ := syntax.Digits(t.text, 0)
	return n
}

func (t token) isSign() bool { return t.kind == '+' || t.kind == '-' }
func (t token) isDot() bool  { return t.kind == '.' || t.kind == syntax.Dot }
func (t token) opens() bool  { return t.kind == '(' || t.kind == '[' || t.kind == '{' }
func (t token) closes() bool { return t.kind == ')' || t.kind == ']' || t.kind == '}' }

func closer(opener byte) byte { return ")]}"[strings.IndexByte("([{", opener)] }

// scan appends the tokens of text, with pasted characters folded to ASCII.
func scan(tokens []token, text string) []token {
	spaced, folded := false, false
	for i, r := range text {
		c, level := syntax.Fold(r)
		if c == 0 || c == ' ' {
			spaced, folded = spaced || c == ' ', folded || c == 0
			continue
		}
		folded = folded || c != r
		kind := byte(c)
		switch {
		case syntax.IsLetter(c):
			kind = kindWord
		case syntax.IsDigit(c):
			kind = kindNumber
		case c >= utf8.RuneSelf || c < ' ':
			kind = kindOther
		}
		_, size := utf8.DecodeRuneInString(text[i:])
		n := len(tokens) - 1
		if n < 0 || spaced || tokens[n].kind != kind || tokens[n].level != level || kind != kindWord && kind != kindNumber {
			tokens = append(tokens, token{kind: kind, level: level, spaced: spaced, start: i})
			n++
		}
		tokens[n].end, spaced = i+size, false
	}
	for i := range tokens {
		t := &tokens[i]
		if t.text = text[t.start:t.end]; folded {
			t.text = strings.Map(foldOrDrop, t.text)
		}
	}
	return tokens
}

func raise(digit rune) rune { return []rune("⁰¹²³⁴⁵⁶⁷⁸⁹")[digit-'0'] }

func foldOrDrop(r rune) rune {
	if c, _ := syntax.Fold(r); c != 0 {
		return c
	}
	return -1
}

// spell writes tokens for a suggestion. It keeps the spaces and raised digits that
// tell a charge or a label from a count.
func spell(tokens []token) string {
	var b strings.Builder
	for i, t := range tokens {
		isNumber := t.kind == kindNumber
		switch {
		case isNumber && t.level == syntax.Superscript:
			b.WriteString(strings.Map(raise, t.text))
		case t.kind == syntax.Dot:
			b.WriteString("·")
		case t.spaced && (i > 0 || t.kind != kindWord), isNumber && i > 0 && tokens[i-1].kind == kindNumber:
			b.WriteString(" " + t.text)
		default:
			b.WriteString(t.text)
		}
	}
	return syntax.Clip(b.String())
}
