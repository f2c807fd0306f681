// Package python answers the Python package's calls.
//
// A request is texts separated by NUL: an operation, each option's name and value,
// an empty name, and the arguments. Numeric arguments come beside it, as 8-byte
// words. A reply's message is its small arrays, and then a list in JSON: the head, and
// each array's name, type, length, place, and whether that is an address at which it
// is lent, or else an offset in the message.
//
// The two sides are built together, so none of this is public.
package python

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"strings"

	"github.com/isopeak/isopeak/internal/app/request"
	"github.com/isopeak/isopeak/internal/read/textfile"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A call is a request that has been read.
type call struct {
	job   *request.Job
	args  []string
	words []int // valid only until the call returns
}

var operations = map[string]func(call, *Reply) error{
	"peaks": peaks, "batch": batch, "mass": mass, "match": match, "sums": sums, "tallest": tallest, "more": more,
}

// Call answers a request.
func Call(text string, words []int) (r *Reply) {
	r = replies.Get().(*Reply)
	defer func() {
		if cause := recover(); cause != nil { // it would end the caller's whole process
			r.fail(fmt.Errorf("internal error: %v", cause))
		}
	}()
	if err := answer(strings.Split(text, "\x00"), words, r); err != nil {
		r.fail(err)
	}
	return r
}

func answer(fields []string, words []int, r *Reply) error {
	var options request.Options
	operation := operations[fields[0]]
	for fields = fields[1:]; fields[0] != ""; fields = fields[2:] {
		if err := set(&options, fields[0], fields[1]); err != nil {
			return err
		}
	}
	job, err := options.Job()
	if err != nil {
		return err
	}
	r.head.Notes = append(r.head.Notes, job.Notes...)
	return operation(call{job, fields[1:], words}, r)
}

// set takes any option, since Python's signatures keep each call to its own. The
// value of elements is a file's bytes in hexadecimal, a space, and its name.
func set(o *request.Options, name, value string) error {
	if name != "elements" {
		return o.Set(^request.Scope(0), name, value)
	}
	digits, file, _ := strings.Cut(value, " ")
	o.ElementsName = syntax.Printable(file)
	data, err := hex.DecodeString(digits)
	if err == nil {
		o.Elements, err = textfile.ReadAll(bytes.NewReader(data), request.MaxElements)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", o.ElementsName, err)
	}
	return nil
}

func mass(c call, r *Reply) error {
	if _, err := c.job.OneIon(c.args[0]); err != nil {
		return err
	}
	block, notes, err := c.job.Masses(new(request.Worker), c.args)
	r.head.Notes = notes
	r.addBlock(block)
	return err
}
