// Package python answers the Python package's calls.
//
// A request is texts separated by NUL: an operation, each option's name and value,
// an empty name, and the arguments. Numeric arguments come beside it, as 8-byte
// words. A reply's message is a [Header], its small arrays, and then a list in JSON: the
// head, and each array's name, type, length, place, and whether that is an address at
// which it is lent, or else an offset in the message.
//
// Reading that JSON takes longer than computing a small molecule. So a message is called
// quiet if it lies in the caller's own memory and has no error, note or loan. Python
// then takes the first arrays from their fixed places, and reads the rest only if asked.
//
// The two sides are built together, so none of this is public.
package python

import (
	"context"
	"slices"
	"strings"
	"sync"

	"github.com/isopeak/isopeak/internal/app/job"
)

// A call is a request that has been read.
type call struct {
	job     *job.Job
	checked *checkedJob // which other calls share
	watch   *watch
	args    []string
	words   []int // valid only until the call returns
}

var operations = map[string]func(call, *Reply) error{
	"peaks": peaks, "batch": runBatch, "mass": mass, "match": match, "sums": sums, "tallest": tallest, "more": more,
	"batch-of-rows": runBatchOfRows, "read-spectrum": readSpectrum,
	"find": find, "deconvolve": deconvolve, "compositions": compositions, "fit": fit, "correct": runCorrect, "expand": expand,
}

// Call answers a request. The message is written in room, if it fits.
func Call(text string, words []int, room []byte, signals Signals) *Reply {
	r := newReply(room)
	err := recovered(func() error { return answer(text, words, signals, r) })
	if err != nil {
		r.fail(err)
	}
	return r
}

// A scope is what a call has to itself.
type scope struct {
	job   job.Job // a copy, whose context is the watch
	watch watch
	args  []string
}

// Collecting a new scope for each small call would take a sixth of its time.
var scopes = sync.Pool{New: func() any { return new(scope) }}

func answer(text string, words []int, signals Signals, r *Reply) error {
	operation, text, _ := strings.Cut(text, "\x00")
	optionText, text := cutOptions(text)
	checked, err := jobs.get(optionText)
	if err != nil {
		return err
	}
	s := scopes.Get().(*scope)
	s.job, s.watch = *checked.job, watch{Context: context.Background(), signals: signals}
	s.job.Query.Context = &s.watch
	s.args = slices.AppendSeq(s.args[:0], strings.SplitSeq(text, "\x00"))
	r.addRemarks(s.job.Remarks)
	args := s.args[1:] // after the empty name
	err = operations[operation](call{job: &s.job, checked: checked, watch: &s.watch, args: args, words: words}, r)
	if operation == "peaks" || operation == "mass" { // others may leave a goroutine that still reads the scope
		scopes.Put(s)
	}
	return err
}

// cutOptions cuts before the empty name. A value may be empty too.
func cutOptions(text string) (optionText, rest string) {
	rest = text
	for rest != "" && rest[0] != 0 {
		_, _, rest = cutOption(rest)
	}
	return text[:len(text)-len(rest)], rest
}

func cutOption(text string) (name, value, rest string) {
	name, rest, _ = strings.Cut(text, "\x00")
	value, rest, _ = strings.Cut(rest, "\x00")
	return name, value, rest
}
