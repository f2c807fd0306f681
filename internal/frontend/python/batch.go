package python

import (
	"cmp"

	"github.com/isopeak/isopeak/internal/app/request"
	"github.com/isopeak/isopeak/internal/machine/pipeline"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// A ledger says what became of each distinct text of a batch. Formulas and ions are
// each one text, with a newline after every entry.
type ledger struct {
	Formulas lines                  `json:"formulas"`
	Ions     lines                  `json:"ions"`
	Faults   map[int]*request.Fault `json:"faults"`
	Notes    map[int][]string       `json:"notes"`

	covered          []float64
	ionEnds, rowEnds []int // after each text's ions, and after each ion's rows; both start with 0
}

type lines []byte

func (l lines) MarshalText() ([]byte, error) { return l, nil }

func newLedger(texts int) *ledger {
	return &ledger{
		Formulas: make(lines, 0, 16*texts), Faults: map[int]*request.Fault{}, Notes: map[int][]string{},
		covered: make([]float64, 0, texts), ionEnds: make([]int, 1, 1+texts), rowEnds: make([]int, 1, 1+texts),
	}
}

// An outcome is one text's.
type outcome struct {
	summary
	notes []string
	fault error
}

func (l *ledger) add(o *outcome) {
	if o.fault != nil {
		l.Faults[len(l.covered)] = request.FaultOf(o.fault)
	} else if len(o.notes) > 0 {
		l.Notes[len(l.covered)] = o.notes
	}
	for i, n := range o.Counts {
		l.Ions, l.rowEnds = append(append(l.Ions, o.Ions[i]...), '\n'), append(l.rowEnds, l.rowEnds[len(l.rowEnds)-1]+n)
	}
	l.Formulas, l.covered = append(append(l.Formulas, o.Formula...), '\n'), append(l.covered, o.Covered)
	l.ionEnds = append(l.ionEnds, len(l.rowEnds)-1)
}

// A chunk is some texts, and the outcomes of those done since its last delivery.
type chunk struct {
	texts    []string
	outcomes [chunkTexts]outcome
	done     int
	block    tabular.Block
	worker   request.Worker
}

const chunkTexts, chunkRows = 256, 1 << 16

func (c *chunk) compute(job *request.Job, flush func() error) {
	if c.block == nil {
		c.block = job.Arrays()
	}
	for _, text := range c.texts {
		o := &c.outcomes[c.done]
		*o = outcome{summary: summary{Ions: o.Ions[:0], Counts: o.Counts[:0]}}
		m, ions, err := job.Ions(text)
		if o.fault = err; err == nil {
			o.Formula, o.fault = m.String(), summarise(job, &c.worker, ions, c.block, &o.summary)
			for _, ion := range ions {
				o.notes = append(o.notes, ion.Notes()...)
			}
		}
		if c.done++; c.block.Len() >= chunkRows && flush() != nil {
			return
		}
	}
}

// distinct returns each text once, and the place among those of every text. Real
// lists are full of isomers.
func distinct(texts []string) (once []string, places []int) {
	seen := make(map[string]int, len(texts)/2)
	once, places = make([]string, 0, len(texts)), make([]int, len(texts))
	for i, text := range texts {
		place, known := seen[text]
		if !known {
			place, seen[text], once = len(once), len(once), append(once, text)
		}
		places[i] = place
	}
	return once, places
}

func batch(c call, r *Reply) error {
	texts, places := distinct(c.args)
	job, all := c.job.OnOneThread(), c.job.Arrays()
	l, total := newLedger(len(texts)), len(texts)
	size := cmp.Or(min(chunkTexts, len(texts)/4/pipeline.Threads(c.job.Threads())), 1)
	err := pipeline.Run(pipeline.Items[chunk](c.job.Threads()), pipeline.Stages[chunk]{
		Next: func(c *chunk) bool {
			n := min(size, len(texts))
			c.texts, texts = texts[:n], texts[n:]
			return n > 0
		},
		Work: func(c *chunk, flush func() error) { c.compute(job, flush) },
		Deliver: func(c *chunk) error {
			if err := job.CheckTotal(all.Len()+c.block.Len(), "molecules"); err != nil {
				return err
			}
			for i := range c.done {
				l.add(&c.outcomes[i])
			}
			// Growing step by step would touch twice the memory.
			rows := all.Len() + c.block.Len()
			all.Append(c.block, min(1<<22, rows*total/max(1, len(l.covered))*5/4))
			c.block.Clear()
			c.done = 0
			return nil
		},
	})
	if err != nil {
		return err
	}
	r.addBlock(all)
	addArray(r, "places", places)
	addArray(r, "covered", l.covered)
	addArray(r, "ion_ends", l.ionEnds)
	addArray(r, "row_ends", l.rowEnds)
	r.head.Value = []any{l, job.Columns()}
	return nil
}
