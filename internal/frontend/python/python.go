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

	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/app/report"
	"github.com/isopeak/isopeak/internal/read/textfile"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A call is a request that has been read.
type call struct {
	job   *job.Job
	watch *watch
	args  []string
	words []int // valid only until the call returns
}

var operations = map[string]func(call, *Reply) error{
	"peaks": peaks, "batch": runBatch, "mass": mass, "match": match, "sums": sums, "tallest": tallest, "more": more,
	"batch-of-ions": runBatchOfIons, "match-file": matchFile, "read-spectrum": readSpectrum,
}

// Call answers a request.
func Call(text string, words []int, signals Signals) *Reply {
	r := replies.Get().(*Reply)
	err := recovered(func() error { return answer(strings.Split(text, "\x00"), words, newWatch(signals), r) })
	if err != nil {
		r.fail(err)
	}
	return r
}

func answer(fields []string, words []int, w *watch, r *Reply) error {
	var o options.Options
	o.Query.Context = w
	operation := operations[fields[0]]
	for fields = fields[1:]; fields[0] != ""; fields = fields[2:] {
		if err := set(&o, fields[0], fields[1]); err != nil {
			return err
		}
	}
	j, err := job.New(o)
	if err != nil {
		return err
	}
	r.addRemarks(j.Remarks)
	return operation(call{job: j, watch: w, args: fields[1:], words: words}, r)
}

// set takes any option, since Python's signatures keep each call to its own. The
// value of elements is a file's bytes in hexadecimal, a space, and its name.
func set(o *options.Options, name, value string) error {
	if name != "elements" {
		return o.Set(options.Any, name, value)
	}
	digits, file, _ := strings.Cut(value, " ")
	o.ElementsName = syntax.Printable(file)
	data, err := hex.DecodeString(digits)
	if err == nil {
		o.Elements, err = textfile.ReadAll(bytes.NewReader(data), options.MaxElements)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", o.ElementsName, err)
	}
	return nil
}

func mass(c call, r *Reply) error {
	if err := c.job.CheckOneIon(); err != nil {
		return err
	}
	block, remarks, err := report.Masses(c.job, c.args)
	r.addRemarks(remarks)
	r.addBlock(block)
	return err
}
