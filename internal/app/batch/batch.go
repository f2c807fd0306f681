// Package batch computes the peaks of every entry of a compound list, in parallel,
// and writes them in order.
package batch

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/app/request"
	"github.com/isopeak/isopeak/internal/machine/pipeline"
	"github.com/isopeak/isopeak/internal/read/compounds"
	"github.com/isopeak/isopeak/internal/text/syntax"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// A Remark is a fault that kept an entry out of the output, or else a note on it.
type Remark struct {
	Line             int
	Name, Text, Says string
	IsFault          bool
}

// A Run is one list on its way to one table.
type Run struct {
	Job    *request.Job
	List   *compounds.Reader
	Remark func(Remark) error // called in order; an error ends the run
	Done   func()             // called as the output grows
}

// leading is the number of columns before the peak's own.
const leading = 3

// Header returns the output's columns. A kept one whose name is taken gets input_
// before it.
func (r Run) Header() tabular.Block {
	b := tabular.Block{{Name: "line", Kind: tabular.Int}, {Name: "name", Kind: tabular.Text}, {Name: "formula", Kind: tabular.Text}, {Name: "ion", Kind: tabular.Text}}
	b = append(b, slices.DeleteFunc(r.Job.Header(), func(c tabular.Column) bool { return c.Name == "ion" })...)
	for _, name := range r.List.Kept {
		for slices.ContainsFunc(b, func(c tabular.Column) bool { return c.Name == name }) {
			name = "input_" + name
		}
		b = append(b, tabular.Column{Name: name, Kind: tabular.Text})
	}
	return b
}

// A chunk is some entries, and their peaks so far.
type chunk struct {
	entries []compounds.Entry
	done    int // entries finished since the last delivery
	remarks []Remark
	piece   tabular.Piece
	worker  request.Worker
}

// A chunk's bounds: entries, bytes of their molecules, and rows held.
const chunkEntries, chunkBytes, chunkRows = 256, 1 << 14, 1 << 13

// Write runs the list, and returns its number of entries.
func (r Run) Write(w *tabular.Writer) (entries int, err error) {
	var ended error
	job := r.Job.OnOneThread()
	err = pipeline.Run(pipeline.Items[chunk](r.Job.Threads()), pipeline.Stages[chunk]{
		Next: func(c *chunk) bool {
			c.entries = slices.Grow(c.entries[:0], chunkEntries)
			for n, size := 0, 0; n < chunkEntries && size < chunkBytes && ended == nil; n++ {
				e := &c.entries[:n+1][n]
				if ended = r.List.Read(e); ended == nil {
					c.entries, size = c.entries[:n+1], size+len(e.Molecule)
				}
			}
			return len(c.entries) > 0
		},
		Work: func(c *chunk, flush func() error) {
			if c.piece.Block == nil {
				c.piece.Block = r.Header()
			}
			c.compute(job, func() error {
				w.Prepare(&c.piece)
				return flush()
			})
			w.Prepare(&c.piece)
		},
		Deliver: func(c *chunk) error {
			for _, remark := range c.remarks {
				if err := r.Remark(remark); err != nil {
					return err
				}
			}
			err := w.Commit(&c.piece)
			entries, c.done, c.remarks = entries+c.done, 0, c.remarks[:0]
			c.piece.Block.Clear()
			r.Done()
			return err
		},
	})
	if err == nil && ended != io.EOF {
		err = ReadError{ended}
	}
	return entries, err
}

// A ReadError is a fault of the list as a whole.
type ReadError struct{ error }

var errStopped = errors.New("the run has ended")

func (c *chunk) compute(job *request.Job, flush func() error) {
	for i := range c.entries {
		e := &c.entries[i]
		switch err := c.add(job, e, flush); {
		case err == errStopped:
			return
		case err != nil:
			c.remarks = append(c.remarks, Remark{e.Line, e.Name, e.Molecule, reason(err, e), true})
		}
		c.done++
	}
}

// add appends all of an entry's rows, or returns an error before any.
func (c *chunk) add(job *request.Job, e *compounds.Entry, flush func() error) error {
	if e.Fault != "" {
		return errors.New(e.Fault)
	}
	m, err := job.Table.Parse(e.Prefix + e.Molecule)
	if err != nil {
		return err
	}
	ions, err := job.OwnIons(m, e.Adduct, e.Charge)
	if err != nil {
		return err
	}
	b, formula := c.piece.Block, m.String()
	kept := len(b) - len(e.Kept)
	return job.Stream(&c.worker, ions, func(part request.Part, _ int) error {
		if part.Before == 0 {
			notes := part.Ion.Notes()
			if part.Total == 0 {
				notes = append(notes, "warning: no peak passes the cut-offs")
			}
			for _, note := range notes {
				c.remarks = append(c.remarks, Remark{e.Line, e.Name, e.Molecule, note, false})
			}
		}
		for from := 0; from < part.Len(); from += chunkRows {
			n := min(part.Len()-from, chunkRows)
			b[0].Ints, b[1].Texts, b[2].Texts = tabular.Repeat(b[0].Ints, e.Line, n), tabular.Repeat(b[1].Texts, e.Name, n), tabular.Repeat(b[2].Texts, formula, n)
			part.AppendTo(b[leading:kept], from, from+n)
			for k, text := range e.Kept {
				b[kept+k].Texts = tabular.Repeat(b[kept+k].Texts, text, n)
			}
			if b.Len() >= chunkRows && flush() != nil {
				return errStopped
			}
		}
		return nil
	})
}

// reason puts an error on one line.
func reason(err error, e *compounds.Entry) string {
	var fault *syntax.Error
	if !errors.As(err, &fault) {
		return err.Error()
	}
	where := fmt.Sprintf("at character %d", fault.Position+1-len(e.Prefix))
	if fault.Text != e.Prefix+e.Molecule {
		where = fmt.Sprintf("at character %d of the adduct %s", fault.Position+1, syntax.Clip(fault.Text))
	}
	return strings.TrimSuffix(fmt.Sprintf("%s (%s); %s", fault.Reason, where, fault.Suggestion), "; ")
}
