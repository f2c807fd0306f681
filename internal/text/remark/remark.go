// Package remark holds what a user is told beside a result.
package remark

import "fmt"

// A Kind says how much a remark matters.
type Kind int

// The kinds.
const (
	Note    Kind = iota + 1 // it says how the input was read
	Warning                 // the result may not be what was meant
)

// String gives "note" or "warning".
func (k Kind) String() string {
	if k == Warning {
		return "warning"
	}
	return "note"
}

// A Remark is a note or a warning.
type Remark struct {
	Kind Kind
	Text string

	topic error
}

// String gives the kind and the text, as in "warning: Ac is read as acetyl".
func (r Remark) String() string { return r.Kind.String() + ": " + r.Text }

// Notef returns a note.
func Notef(format string, args ...any) Remark {
	return Remark{Kind: Note, Text: fmt.Sprintf(format, args...)}
}

// Warnf returns a warning.
func Warnf(format string, args ...any) Remark {
	return Remark{Kind: Warning, Text: fmt.Sprintf(format, args...)}
}

// About gives a remark a topic: a sentinel by which a front end knows which of its
// options would help.
func About(topic error, r Remark) Remark {
	r.topic = topic
	return r
}

// Topic returns the sentinel that About set, or nil.
func Topic(r Remark) error { return r.topic }
