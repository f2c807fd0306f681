package report

import (
	"errors"

	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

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
	fault := &Fault{Message: options.Explain(err)}
	if e, ok := errors.AsType[*syntax.Error](err); ok {
		fault.Text, fault.Position = &e.Text, &e.Position
		fault.Reason, fault.Suggestion = e.Reason, e.Suggestion
	}
	return fault
}
