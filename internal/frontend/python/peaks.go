package python

import (
	"sync"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/app/request"
	"github.com/isopeak/isopeak/internal/machine/scratch"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// A summary is what a pattern has beside its arrays.
type summary struct {
	Formula string   `json:"formula"`
	Ions    []string `json:"ions"`
	Counts  []int    `json:"counts"` // each ion's peaks
	Covered float64  `json:"covered"`
}

// summarise also appends the ions' peaks to a block.
func summarise(job *request.Job, w *request.Worker, ions []*isopeak.Molecule, b tabular.Block, s *summary) error {
	s.Covered = 1
	return job.Stream(w, ions, func(part request.Part, _ int) error {
		if part.Before == 0 {
			s.Ions, s.Counts, s.Covered = append(s.Ions, part.Ion.Ion()), append(s.Counts, part.Total), min(s.Covered, part.Covered)
		}
		part.AppendTo(b, 0, part.Len())
		return nil
	})
}

// A result is one ion's arrays. Those that Python has let go of are used again,
// since new memory can cost more than the peaks.
type result struct {
	isopeak.Pattern
	relative []float64
}

var (
	workers = sync.Pool{New: func() any { return new(request.Worker) }}
	results = sync.Pool{New: func() any { return new(result) }}
)

func peaks(c call, r *Reply) error {
	m, ions, err := c.job.Ions(c.args[0])
	if err != nil {
		return err
	}
	w := workers.Get().(*request.Worker)
	defer workers.Put(w)
	s, block := &summary{Formula: m.String()}, c.job.Arrays()
	if len(ions) > 1 {
		err = summarise(c.job, w, ions, block, s)
	} else {
		err = inPlace(c.job, w, ions[0], block, s, r)
	}
	if err != nil {
		return err
	}
	for _, ion := range ions {
		r.head.Notes = append(r.head.Notes, ion.Notes()...)
	}
	r.addBlock(block)
	r.head.Value = []any{s, c.job.Columns()}
	return nil
}

// inPlace is summarise for one ion, whose own arrays become the block's.
func inPlace(job *request.Job, w *request.Worker, ion *isopeak.Molecule, b tabular.Block, s *summary, r *Reply) error {
	p := results.Get().(*result)
	r.onRelease = func() { results.Put(p) }
	err := job.Compute(w, &p.Pattern, ion)
	if err == nil && p.Len() >= lendFrom && cap(p.MZ) > 4*p.Len() { // it would hold on to far more than it uses
		*p = result{}
		err = job.Compute(w, &p.Pattern, ion)
	}
	if err != nil {
		return err
	}
	p.relative = scratch.Resize(p.relative, p.Len())
	request.Part{Pattern: &p.Pattern, Ion: ion}.Lend(b, p.relative)
	s.Ions, s.Counts, s.Covered = []string{ion.Ion()}, []int{p.Len()}, p.Covered
	return nil
}
