package python

import (
	"sync"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/report"
	"github.com/isopeak/isopeak/internal/machine/scratch"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// A summary is what a pattern has beside its arrays.
type summary struct {
	Formula string
	Ions    []string
	Counts  []int // each ion's peaks
	Covered float64
}

// summarise also appends the ions' peaks to a block.
func summarise(j *job.Job, w *job.Worker, ions []*isopeak.Molecule, b tabular.Block, s *summary) error {
	s.Covered = 1
	return j.Stream(w, ions, func(part job.Part, _ int) error {
		if part.Before == 0 {
			s.Ions = append(s.Ions, part.Ion.Ion())
			s.Counts = append(s.Counts, part.Total)
			s.Covered = min(s.Covered, part.Covered)
		}
		report.AppendPeaks(b, part, 0, part.Len())
		return nil
	})
}

// A result is a pattern's arrays. Those that Python has let go of are used again,
// since new memory can cost more than the peaks.
type result struct {
	isopeak.Pattern
	relative []float64
	block    tabular.Block
	summary  summary
}

var (
	workers = sync.Pool{New: func() any { return new(job.Worker) }}
	results = sync.Pool{New: func() any { return new(result) }}
)

func peaks(c call, r *Reply) error {
	subject, err := c.subject()
	if err != nil {
		return err
	}
	w := workers.Get().(*job.Worker)
	defer workers.Put(w)
	var p *result
	if ions := subject.Ions; len(ions) > 1 {
		p = new(result) // a used one would be held by the loan, with arrays that this does not need
		p.start(c.checked, subject)
		err = summarise(c.job, w, ions, p.block, &p.summary)
	} else {
		p = results.Get().(*result)
		r.result = p
		p.start(c.checked, subject)
		err = p.computeInPlace(c.job, w, ions[0])
	}
	if err != nil {
		return err
	}
	r.addRemarks(subject.Remarks)
	r.addBlock(p.block) // Python counts on mz, probability and relative being the first arrays
	r.value = appendPattern(r.value, &p.summary, c.checked.shown)
	return nil
}

func (p *result) start(j *checkedJob, subject job.Subject) {
	p.block = append(p.block[:0], j.arrays...)
	p.summary = summary{Formula: subject.Molecule.String(), Ions: p.summary.Ions[:0], Counts: p.summary.Counts[:0]}
}

// computeInPlace is summarise for one ion, whose own arrays become the block's.
func (p *result) computeInPlace(j *job.Job, w *job.Worker, ion *isopeak.Molecule) error {
	err := j.Compute(w, &p.Pattern, ion)
	if err == nil && p.Len() >= lendFrom && cap(p.MZ) > 4*p.Len() { // it would hold on to far more than it uses
		p.Pattern, p.relative = isopeak.Pattern{}, nil
		err = j.Compute(w, &p.Pattern, ion)
	}
	if err != nil {
		return err
	}
	p.relative = scratch.Resize(p.relative, p.Len())
	report.Lend(p.block, &p.Pattern, p.relative)
	s := &p.summary
	s.Ions = append(s.Ions, ion.Ion())
	s.Counts = append(s.Counts, p.Len())
	s.Covered = p.Covered
	return nil
}
