package request

import (
	"errors"
	"fmt"

	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A UsageError is a fault in the options, not in the data.
type UsageError struct{ error }

func (e UsageError) Unwrap() error { return e.error }

// Usagef returns a UsageError.
func Usagef(format string, args ...any) error { return UsageError{fmt.Errorf(format, args...)} }

// A Fault is an error as the web API and Python get it. Only a text that cannot be
// read has more than the message.
type Fault struct {
	Message    string  `json:"error"`
	Text       *string `json:"text,omitempty"`
	Position   *int    `json:"position,omitempty"`
	Reason     string  `json:"reason,omitempty"`
	Suggestion string  `json:"suggestion,omitempty"`
}

// FaultOf describes an error.
func FaultOf(err error) *Fault {
	if e := (*syntax.Error)(nil); errors.As(err, &e) {
		return &Fault{err.Error(), &e.Text, &e.Position, e.Reason, e.Suggestion}
	}
	return &Fault{Message: err.Error()}
}
