// Package remark holds what a user is told beside a result: a note or a warning. Package
// fault makes errors in the same way.
//
// A remark has a code, its facts, and perhaps advice:
//
//	remark.Warnf("signal-left-out", "%.0f%% of the signal is left out; {min-labels=0} counts it all", share)
//
// The code is for programs, which never read the English. It is a few small words with
// hyphens, and stays as it is once released. Where Go code asks for one, name it in a constant.
//
// An option stands in braces, as {ppm}, {min-labels=0} or {charge=%d}. Each front end
// writes it in its own way: as a flag, a keyword or a control's label. So any package
// can give advice, and none names a flag.
//
// The format's clauses are divided by "; ". Advice starts at the first clause, after the
// opening one, that names an option. A front end leaves out each clause with an option that
// it lacks, so give each remedy a clause of its own. Go callers have no options, and
// Remark.Text holds no advice.
//
// {line=%d} is no option, but a line of the user's table, which in Python is a row of a frame.
//
// Only the format is searched for braces and clauses. A user's text among the arguments stays text.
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

// A Remark is a note or a warning. Its maker may add words to either end of Text.
type Remark struct {
	Kind Kind
	Text string
	Code string

	draft Draft
}

// String gives the kind and the text, as in "warning: Ac is read as acetyl".
func (r Remark) String() string { return r.Kind.String() + ": " + r.Text }

// Notef returns a note.
func Notef(code, format string, args ...any) Remark { return newf(Note, code, format, args...) }

// Warnf returns a warning.
func Warnf(code, format string, args ...any) Remark { return newf(Warning, code, format, args...) }

func newf(kind Kind, code, format string, args ...any) Remark {
	if false {
		_ = fmt.Sprintf(format, args...) // so that go vet checks the callers
	}
	text, draft := Split(fmt.Sprintf(Mark(format), args...))
	return Remark{Kind: kind, Text: text, Code: code, draft: draft}
}

// MessageOf takes a remark apart for a front end.
func MessageOf(r Remark) Message { return Compose(r.Code, r.Text, r.draft) }

// OnLine starts a remark with the line of the user's table that it is about.
func OnLine(line int, r Remark) Remark {
	text, d := Split(fmt.Sprintf(Mark("{line=%d}: %s"), line, r.draft.restore(r.Text)))
	r.Text, r.draft.facts = text, d.facts
	return r
}
