// Package batch computes the peaks of every entry of a compound list, in parallel,
// and delivers them in order: to a table for the command, and to arrays for Python.
package batch

import (
	"io"
	"slices"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/machine/pipeline"
	"github.com/isopeak/isopeak/internal/read/compounds"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// An Outcome is what became of one entry. One with a Fault has no rows.
type Outcome struct {
	Entry *compounds.Entry
	Fault error

	job.Subject
	Formula string
	Peaks   []int   // of each ion
	Covered float64 // the least of any ion

	Disagreement string // how the entry's listed mass or m/z differs from the computed one
	UnnamedIon   string // the ion that has the listed m/z, where the entry's peaks are neutral
	hasListedMZ  bool   // one of the entry's ions has it
}

// A Sink is where a batch's rows go. AppendRows and Prepare are called on several
// goroutines at once.
type Sink interface {
	// Header returns a new block with the rows' columns.
	Header() tabular.Block
	// AppendRows adds some of a part's peaks to a block.
	AppendRows(b tabular.Block, o *Outcome, part job.Part, from, to int)
	// Prepare does any work on finished rows that need not be done in order.
	Prepare(*tabular.Piece)
	// Deliver takes the next rows, and the outcomes of the entries that end in them.
	// Neither is valid afterwards. An error ends the run.
	Deliver([]Outcome, *tabular.Piece) error
}

// A Run is one list on its way to a sink.
type Run struct {
	Job  *job.Job
	Read func(*compounds.Entry) error // it ends with io.EOF

	ChargeMeans job.ChargeMeaning

	// Entries is their number, if that is known, so that a short list of large
	// molecules is still shared between the threads.
	Entries int
	// HeldRows is how many a thread may hold before it waits for its turn to deliver.
	HeldRows int
}

// The bounds of a chunk, which is what a thread takes at a time.
const (
	chunkEntries    = 256     // about a millisecond of small molecules, far more than a hand-over costs
	chunkBytes      = 1 << 14 // of molecules' texts; long sequences make short chunks
	chunksPerThread = 4       // at least, so that the threads finish together
)

// A ReadError is a fault of the list as a whole.
type ReadError struct{ error }

func (e ReadError) Unwrap() error { return e.error }

// A chunk is some entries, and what has not been delivered of their results.
type chunk struct {
	entries  []compounds.Entry
	outcomes []Outcome
	piece    tabular.Piece
	worker   job.Worker
	stopped  error
}

// To runs the list.
func (r Run) To(sink Sink) error {
	threads := pipeline.Threads(r.Job.Query.Threads)
	size := chunkEntries
	if r.Entries > 0 {
		size = max(1, min(size, r.Entries/chunksPerThread/threads))
	}
	r.Job = r.Job.OnOneThread()

	var readErr error
	err := pipeline.Run(pipeline.Items[chunk](threads), pipeline.Stages[chunk]{
		Next: func(c *chunk) bool {
			c.entries = slices.Grow(c.entries[:0], size)
			if readErr == nil {
				readErr = r.fill(c, size)
			}
			return len(c.entries) > 0
		},
		Work: func(c *chunk, flush func() error) { r.compute(c, sink, flush) },
		Deliver: func(c *chunk) error {
			if c.stopped != nil {
				return c.stopped
			}
			err := sink.Deliver(c.outcomes, &c.piece)
			c.outcomes = c.outcomes[:0]
			c.piece.Block.Clear()
			return err
		},
	})
	if err == nil && readErr != io.EOF {
		return ReadError{readErr}
	}
	return err
}

// fill reads into the chunk's old entries, whose memory is used again.
func (r Run) fill(c *chunk, size int) error {
	for n, bytes := 0, 0; n < size && bytes < chunkBytes; n++ {
		entry := &c.entries[:n+1][n]
		if err := r.Read(entry); err != nil {
			return err
		}
		c.entries = c.entries[:n+1]
		bytes += len(entry.Molecule)
	}
	return nil
}

func (r Run) compute(c *chunk, sink Sink, flush func() error) {
	if c.piece.Block == nil {
		c.piece.Block = sink.Header()
	}
	// Each entry's counts are cut from one array.
	peaks := make([]int, 0, len(c.entries))
	var o Outcome
	for i := range c.entries {
		o = Outcome{Entry: &c.entries[i], Peaks: peaks, Covered: 1}
		o.Fault = r.computeEntry(c, &o, sink, flush)
		if c.stopped == nil {
			c.stopped = r.Job.Stopped()
		}
		if c.stopped != nil {
			return
		}
		peaks = o.Peaks[len(o.Peaks):]
		c.outcomes = append(c.outcomes, o)
	}
	sink.Prepare(&c.piece)
}

// read makes the entry's ions, and compares them with what else the list says of it.
func (o *Outcome) read(j *job.Job, means job.ChargeMeaning) (err error) {
	if o.Entry.Fault != nil {
		return o.Entry.Fault
	}
	if o.Subject, err = j.ReadRow(rowOf(o.Entry, means)); err != nil {
		return j.AdviseSeries(o.Entry.Prefix+o.Entry.Molecule, err)
	}
	if err := o.checkStructures(j, means); err != nil {
		return err
	}
	o.Formula = o.Molecule.String()
	o.checkListed()
	if !o.hasListedMZ { // which would vouch for the ion
		o.checkCation()
		o.checkNamedLabel(j)
	}
	return nil
}

func (o *Outcome) warnf(code, format string, args ...any) {
	o.Remarks = append(slices.Clip(o.Remarks), remark.Warnf(code, format, args...))
}

func partsOf(m *isopeak.Molecule) []molecule.Part { return molecule.Of((*molecule.Molecule)(m)).Parts }

// computeEntry appends all of an entry's rows, or returns an error before any.
func (r Run) computeEntry(c *chunk, o *Outcome, sink Sink, flush func() error) error {
	if err := o.read(r.Job, r.ChargeMeans); err != nil {
		return err
	}
	return r.Job.Stream(&c.worker, o.Ions, func(part job.Part, _ int) error {
		if part.Before == 0 {
			o.Peaks = append(o.Peaks, part.Total)
			o.Covered = min(o.Covered, part.Covered)
		}
		for from := 0; from < part.Len() && c.stopped == nil; from += r.HeldRows {
			sink.AppendRows(c.piece.Block, o, part, from, min(part.Len(), from+r.HeldRows))
			if c.piece.Block.Len() >= r.HeldRows {
				sink.Prepare(&c.piece)
				c.stopped = flush()
			}
		}
		return c.stopped
	})
}
