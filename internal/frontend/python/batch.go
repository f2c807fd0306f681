package python

import (
	"io"

	"github.com/isopeak/isopeak/internal/app/batch"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/report"
	"github.com/isopeak/isopeak/internal/read/compounds"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// A ledger says what became of each distinct text of a batch. Formulas and ions are
// each one text, with a newline after every entry. It is the batch's sink.
type ledger struct {
	Formulas lines                 `json:"formulas"`
	Ions     lines                 `json:"ions"`
	Faults   map[int]*report.Fault `json:"faults"`
	Notes    map[int][]said        `json:"notes"`

	ChargeMeans job.ChargeMeaning `json:"charge_means"`

	job              *job.Job
	texts            int
	rows             tabular.Block
	covered          []float64
	ionEnds, rowEnds []int // after each text's ions, and after each ion's rows; both start with 0
}

type lines []byte

func (l lines) MarshalText() ([]byte, error) { return l, nil }

func (l *lines) add(line string) { *l = append(append(*l, line...), '\n') }

func newLedger(j *job.Job, texts int) *ledger {
	const usualFormula = 16 // bytes
	return &ledger{
		Formulas: make(lines, 0, usualFormula*texts),
		Faults:   map[int]*report.Fault{},
		Notes:    map[int][]said{},
		job:      j,
		texts:    texts,
		rows:     report.Arrays(j),
		covered:  make([]float64, 0, texts),
		ionEnds:  make([]int, 1, 1+texts),
		rowEnds:  make([]int, 1, 1+texts),
	}
}

func (l *ledger) Header() tabular.Block { return report.Arrays(l.job) }

func (l *ledger) AppendRows(b tabular.Block, _ *batch.Outcome, part job.Part, from, to int) {
	report.AppendPeaks(b, part, from, to)
}

func (l *ledger) Prepare(*tabular.Piece) {}

func (l *ledger) Deliver(outcomes []batch.Outcome, p *tabular.Piece) error {
	rows := l.rows.Len() + p.Block.Len()
	if err := l.job.CheckTotal(rows, "molecules"); err != nil {
		return err
	}
	for i := range outcomes {
		l.add(&outcomes[i])
	}
	// Growing step by step would touch twice the memory. So room is taken for the
	// rows that the texts so far predict, and a quarter more, within a bound in case
	// the first are the largest.
	const mostPredicted = 1 << 22
	predicted := rows * l.texts / max(1, len(l.covered))
	l.rows.Append(p.Block, min(mostPredicted, predicted+predicted/4))
	return nil
}

func (l *ledger) add(o *batch.Outcome) {
	place := len(l.covered)
	if o.Fault != nil {
		l.Faults[place] = faultOf(o.Fault, nil)
	} else if len(o.Remarks) > 0 {
		l.Notes[place] = saidOf(o.Remarks, nil)
	}
	for i, peaks := range o.Peaks {
		l.Ions.add(o.Ions[i].Ion())
		l.rowEnds = append(l.rowEnds, l.rowEnds[len(l.rowEnds)-1]+peaks)
	}
	l.Formulas.add(o.Formula)
	l.covered = append(l.covered, o.Covered)
	l.ionEnds = append(l.ionEnds, len(l.rowEnds)-1)
}

// distinct returns each text once, and the place among those of every text. Real
// lists are full of isomers.
func distinct[T comparable](texts []T) (once []T, places []int) {
	seen := make(map[T]int, len(texts)/2)
	once, places = make([]T, 0, len(texts)), make([]int, len(texts))
	for i, text := range texts {
		place, known := seen[text]
		if !known {
			place = len(once)
			seen[text] = place
			once = append(once, text)
		}
		places[i] = place
	}
	return once, places
}

// runBatch takes the molecules.
func runBatch(c call, r *Reply) error {
	return runEntries(c, r, c.args, job.Protons, func(e *compounds.Entry, molecule string) { e.Molecule = molecule })
}

func runEntries[T comparable](c call, r *Reply, all []T, means job.ChargeMeaning, fill func(*compounds.Entry, T)) error {
	const heldRows = 1 << 16 // rows are only copied, so a thread seldom needs to wait
	texts, places := distinct(all)
	l := newLedger(c.job, len(texts))
	l.ChargeMeans = means
	run := batch.Run{Job: c.job, ChargeMeans: means, Entries: len(texts), HeldRows: heldRows, Read: func(e *compounds.Entry) error {
		if len(texts) == 0 {
			return io.EOF
		}
		fill(e, texts[0])
		texts = texts[1:]
		return nil
	}}
	if err := c.watch.await(func() error { return run.To(l) }); err != nil {
		return err
	}
	r.addBlock(l.rows)
	addArray(r, "places", places)
	addArray(r, "covered", l.covered)
	addArray(r, "ion_ends", l.ionEnds)
	addArray(r, "row_ends", l.rowEnds)
	r.head.Value = []any{l, c.job.Shown}
	return nil
}
