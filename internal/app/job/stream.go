package job

import (
	"cmp"
	"errors"
	"fmt"
	"iter"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/text/number"
)

// A Worker is what one goroutine reuses from ion to ion.
type Worker struct {
	Calculator isopeak.Calculator
	merged     []isopeak.Pattern
}

// A Part is some peaks of one ion.
type Part struct {
	*isopeak.Pattern
	Ion           *isopeak.Molecule
	Before, Total int // the ion's peaks in earlier parts, and in all
}

// Compute fills p with an ion's peaks.
func (j *Job) Compute(w *Worker, p *isopeak.Pattern, ion *isopeak.Molecule) error {
	c := &w.Calculator
	switch {
	case j.Nominal:
		return c.Nominal(p, ion, j.Query)
	case j.Profile:
		return c.Profile(p, ion, j.Instrument, j.Query)
	case j.Instrument.IsSet():
		return c.Centroids(p, ion, j.Instrument, j.Query)
	case j.IsBinned():
		return c.Binned(p, ion, j.Bin, j.Query)
	}
	return c.Fine(p, ion, j.Query)
}

// Stream passes each ion's peaks to yield, in one part or more, with the number of
// peaks of them all. Any refusal comes before the first part.
func (j *Job) Stream(w *Worker, ions []*isopeak.Molecule, yield func(part Part, total int) error) error {
	if j.IsFine() {
		return j.streamFine(w, ions, yield)
	}
	return j.streamMerged(w, ions, yield)
}

func (j *Job) streamFine(w *Worker, ions []*isopeak.Molecule, yield func(Part, int) error) error {
	total := 0
	if len(ions) > 1 { // one ion is counted as it is streamed
		var err error
		if total, err = j.countFine(w, ions); err != nil {
			return err
		}
	}
	for _, ion := range ions {
		done := 0
		err := w.Calculator.Stream(ion, j.Query, func(p *isopeak.Pattern, ionTotal int) error {
			part := Part{Pattern: p, Ion: ion, Before: done, Total: ionTotal}
			done += p.Len()
			return yield(part, max(total, ionTotal))
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// errCounted ends a stream at its first part, which has told the total.
var errCounted = errors.New("counted")

func (j *Job) countFine(w *Worker, ions []*isopeak.Molecule) (total int, err error) {
	q := j.Query
	q.Order, q.Isotopes, q.Shift = isopeak.Unordered, false, false
	for _, ion := range ions {
		err := w.Calculator.Stream(ion, q, func(_ *isopeak.Pattern, ionTotal int) error {
			total += ionTotal
			return errCounted
		})
		if err != errCounted {
			return 0, err
		}
		if err := j.CheckTotal(total, "ions"); err != nil {
			return 0, err
		}
	}
	return total, nil
}

func (j *Job) streamMerged(w *Worker, ions []*isopeak.Molecule, yield func(Part, int) error) error {
	total := 0
	for i, ion := range ions {
		if i == len(w.merged) {
			w.merged = append(w.merged, isopeak.Pattern{})
		}
		if err := j.Compute(w, &w.merged[i], ion); err != nil {
			return err
		}
		total += w.merged[i].Len()
		if err := j.CheckTotal(total, "ions"); err != nil {
			return err
		}
	}
	for i, ion := range ions {
		if err := yield(Part{Pattern: &w.merged[i], Ion: ion, Total: w.merged[i].Len()}, total); err != nil {
			return err
		}
	}
	return nil
}

// CheckTotal refuses the peaks of several ions or molecules, if they are too many.
func (j *Job) CheckTotal(peaks int, what string) error {
	if limit := cmp.Or(j.Query.MaxPeaks, isopeak.DefaultMaxPeaks); peaks > limit {
		return fmt.Errorf("%w: the %s together would pass the limit of %s", isopeak.ErrTooManyPeaks, what, number.Grouped(limit))
	}
	return nil
}

// Tallest yields an ion's isotopologues, with all their fields.
func (j *Job) Tallest(ion *isopeak.Molecule) iter.Seq2[isopeak.Peak, error] {
	q := j.Query
	q.Shift, q.Isotopes = true, true
	return isopeak.Tallest(ion, q)
}
