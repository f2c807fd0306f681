// Package syntax holds what the notation parsers share: the error that points
// into a text, and the folding of pasted characters.
package syntax

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/isopeak/isopeak/internal/text/fault"
)

// Limits on any molecule's text.
const (
	MaxLength = 1 << 20
	MaxDepth  = 64
)

// ErrTooLong is in the error for a text past a limit of length or nesting.
var ErrTooLong = fault.New("text-too-long", "the text is too long")

// An Error says why a text cannot be read, and where.
type Error struct {
	Text       string // the text as given
	Position   int    // characters of Text before the fault
	Reason     string
	Suggestion string // may be empty

	cause error
}

// Unwrap returns the sentinel of a limit that the text passes, if it passes one.
func (e *Error) Unwrap() error { return e.cause }

// Errorf returns an error at a byte offset of text. The format may wrap a cause
// with %w.
func Errorf(text string, offset int, format string, args ...any) *Error {
	reason := fmt.Errorf(format, args...)
	return &Error{
		Text:     text,
		Position: utf8.RuneCountInString(text[:min(offset, len(text))]),
		Reason:   reason.Error(),
		cause:    errors.Unwrap(reason),
	}
}

// Suggest sets e's suggestion and returns e.
func Suggest(e *Error, format string, args ...any) *Error {
	e.Suggestion = fmt.Sprintf(format, args...)
	return e
}

// WithCode sets e's code and returns e.
func WithCode(e *Error, code string) *Error {
	e.cause = fault.WithCode(code, e.cause)
	return e
}

// Within restates an error in a part of text, which starts at the given byte
// offset, as an error in the whole.
func Within(e *Error, text string, offset int) *Error {
	whole := *e
	whole.Text = text
	whole.Position += utf8.RuneCountInString(text[:offset])
	return &whole
}

// Error gives the reason, the text, a caret and the suggestion, a line each.
func (e *Error) Error() string {
	const margin = 50 // characters shown on each side of the caret
	runes := []rune(e.Text)
	at := max(0, min(e.Position, len(runes)))
	before, after := Printable(string(runes[max(0, at-margin):at])), Printable(string(runes[at:min(len(runes), at+margin)]))
	if at > margin {
		before = "…" + before
	}
	if at+margin < len(runes) {
		after += "…"
	}
	message := e.Reason
	if len(runes) > 0 {
		message += fmt.Sprintf("\n  %s%s\n  %s^", before, after, strings.Repeat(" ", utf8.RuneCountInString(before)))
	}
	if e.Suggestion != "" {
		message += "\n" + e.Suggestion
	}
	return message
}

// Printable replaces the characters that would move a terminal's cursor.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) {
			return r
		}
		return ' '
	}, text)
}

// Clip shortens a user's text for a message.
func Clip(text string) string {
	const most = 60
	for i := range text {
		if i > most {
			return Printable(text[:i]) + "…"
		}
	}
	return Printable(text)
}

// CheckLength refuses a text past MaxLength.
func CheckLength(text string) *Error {
	if len(text) <= MaxLength {
		return nil
	}
	return Errorf(text, MaxLength, "%w", fault.Errorf(ErrTooLong, "the text is longer than the limit of 1 MB"))
}
