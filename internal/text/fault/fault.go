// Package fault makes errors that have a code, facts and advice, as package remark describes.
//
//	var ErrSeveral = fault.New("several-spectra", "the file holds several spectra; pick one with {scan}")
//
//	return fault.Errorf(ErrSeveral, "the file holds %d spectra", n) // with ErrSeveral's code and advice
//	return fault.New("no-column", "no column is headed %q; name one with {formula-column}", heading)
//
// The code and the advice survive any wrapping with %w. The Error method gives no advice,
// as Go callers have no options. A front end uses options.MessageOf.
package fault

import (
	"errors"
	"fmt"

	"github.com/isopeak/isopeak/internal/text/remark"
)

type coded struct {
	code, text string
	draft      remark.Draft
	cause      error
}

func (e *coded) Error() string { return e.text }
func (e *coded) Unwrap() error { return e.cause }

// New returns an error with a code. The format may wrap one cause with %w. With the
// code "", the error has its cause's.
func New(code, format string, args ...any) error {
	if false {
		_ = fmt.Errorf(format, args...) // so that go vet checks the callers
	}
	marked := fmt.Errorf(remark.Mark(format), args...)
	text, draft := remark.Split(marked.Error())
	return &coded{code, text, draft, errors.Unwrap(marked)}
}

// Errorf returns an error in which errors.Is finds kind. It has kind's code and advice, but
// unlike %w, it leaves kind's own words out of the message.
func Errorf(kind error, format string, args ...any) error {
	e := New("", format, args...).(*coded)
	e.cause = kind
	return e
}

// WithCode gives an error another code. err may be nil, for the cause of an error that has none.
func WithCode(code string, err error) error {
	if err == nil {
		return &coded{code: code, text: code}
	}
	return &coded{code: code, text: err.Error(), cause: err}
}

// CodeOf returns an error's code, or "" if it was given none.
func CodeOf(err error) string {
	e, found := errors.AsType[*coded](err)
	switch {
	case !found:
		return ""
	case e.code == "":
		return CodeOf(e.cause)
	}
	return e.code
}

// MessageOf takes an error apart. The text is err.Error(), or a shorter form of it.
func MessageOf(err error, text string) remark.Message {
	var drafts []remark.Draft
	for _, e := range within(err) {
		drafts = append(drafts, e.draft)
	}
	return remark.Compose(CodeOf(err), text, drafts...)
}

// within lists the errors of this package in err, each after its causes.
func within(err error) (all []*coded) {
	switch e := err.(type) {
	case *coded:
		return append(within(e.cause), e)
	case interface{ Unwrap() error }:
		return within(e.Unwrap())
	case interface{ Unwrap() []error }:
		for _, cause := range e.Unwrap() {
			all = append(all, within(cause)...)
		}
	}
	return all
}
