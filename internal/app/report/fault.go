package report

import (
	"errors"

	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A Fault is an error as the web API, the page and Python get it.
type Fault struct {
	Message string    `json:"error"`
	Code    string    `json:"code"`
	Option  string    `json:"option,omitempty"` // the one at fault
	Advice  []Setting `json:"advice,omitempty"`

	// Only a text that cannot be read has these.
	Text       *string `json:"text,omitempty"`
	Position   *int    `json:"position,omitempty"`
	Reason     string  `json:"reason,omitempty"`
	Suggestion string  `json:"suggestion,omitempty"`
}

// A Setting is an option that may help, and perhaps a value for it.
type Setting struct {
	Option string `json:"option"`
	Value  string `json:"value,omitempty"`
}

// AdviceOf lists the settings that a message advises a front end's user to try.
func AdviceOf(m remark.Message, spell remark.Spelling) (advice []Setting) {
	for _, p := range m.Advised(spell) {
		advice = append(advice, Setting{p.Option, p.Value})
	}
	return advice
}

// FaultOf describes an error in a front end's spelling.
func FaultOf(err error, spell remark.Spelling) *Fault {
	m := options.MessageOf(err)
	fault := &Fault{Message: m.Write(spell), Code: m.Code, Option: m.Blamed(), Advice: AdviceOf(m, spell)}
	if e, ok := errors.AsType[*syntax.Error](err); ok {
		fault.Text, fault.Position = &e.Text, &e.Position
		fault.Reason, fault.Suggestion = e.Reason, e.Suggestion
	}
	return fault
}
