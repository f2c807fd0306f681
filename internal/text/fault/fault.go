// Package fault makes errors that have their own words, and yet match a sentinel.
package fault

import "fmt"

type ofKind struct {
	message string
	kind    error
}

func (e *ofKind) Error() string { return e.message }
func (e *ofKind) Unwrap() error { return e.kind }

// Errorf returns an error in which errors.Is finds kind. Unlike %w, it leaves kind's
// own words out of the message.
func Errorf(kind error, format string, args ...any) error {
	return &ofKind{fmt.Sprintf(format, args...), kind}
}
