package request

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/text/number"
)

// Compute fills p with an ion's peaks.
func (j *Job) Compute(w *Worker, p *isopeak.Pattern, ion *isopeak.Molecule) error {
	c := &w.calculator
	switch {
	case j.nominal:
		return c.Nominal(p, ion, j.query)
	case j.profile:
		return c.Profile(p, ion, j.instrument, j.query)
	case j.instrument.Resolution > 0:
		return c.Centroids(p, ion, j.instrument, j.query)
	case j.isSet("bin"):
		return c.Binned(p, ion, j.bin, j.query)
	}
	return c.Fine(p, ion, j.query)
}

// A Worker is what one goroutine reuses from ion to ion.
type Worker struct {
	// Context, if set, can end a job between two ions.
	Context context.Context

	calculator isopeak.Calculator
	merged     []isopeak.Pattern
}

func (w *Worker) stopped() error {
	if w.Context == nil {
		return nil
	}
	return context.Cause(w.Context)
}

var errCounted = errors.New("counted")

// Stream passes each ion's peaks to yield, in one part or more, with the number of
// peaks of them all. Any refusal comes before the first part.
func (j *Job) Stream(w *Worker, ions []*isopeak.Molecule, yield func(part Part, total int) error) error {
	total, err := j.prepare(w, ions)
	for i := 0; i < len(ions) && err == nil; i++ {
		if !j.IsFine() {
			err = yield(Part{Pattern: &w.merged[i], Ion: ions[i], Total: w.merged[i].Len()}, total)
			continue
		}
		before := 0
		err = w.calculator.Stream(ions[i], j.query, func(p *isopeak.Pattern, n int) error {
			before += p.Len()
			return yield(Part{p, ions[i], before - p.Len(), n}, max(total, n))
		})
	}
	return err
}

// prepare computes merged views, and counts the fine structures of several ions.
func (j *Job) prepare(w *Worker, ions []*isopeak.Molecule) (total int, err error) {
	for i, ion := range ions {
		switch err = w.stopped(); {
		case err != nil:
		case !j.IsFine():
			if i == len(w.merged) {
				w.merged = append(w.merged, isopeak.Pattern{})
			}
			err = j.Compute(w, &w.merged[i], ion)
			total += w.merged[i].Len()
		case len(ions) > 1:
			q := j.query
			q.Order, q.Isotopes, q.Shift = isopeak.Unordered, false, false
			err = w.calculator.Stream(ion, q, func(_ *isopeak.Pattern, n int) error {
				total += n
				return errCounted
			})
		}
		if err != nil && err != errCounted {
			return 0, err
		}
		if err := j.CheckTotal(total, "ions"); err != nil {
			return 0, err
		}
	}
	return total, nil
}

// CheckTotal refuses the peaks of several ions or molecules, if they are too many.
func (j *Job) CheckTotal(peaks int, what string) error {
	if most := cmp.Or(j.query.MaxPeaks, isopeak.DefaultMaxPeaks); peaks > most {
		return fmt.Errorf("%w: the %s together would pass the limit of %s; ask for fewer %[2]s or peaks, or raise --max-peaks",
			isopeak.ErrTooManyPeaks, what, number.Grouped(most))
	}
	return nil
}

// Tallest yields an ion's isotopologues, with all their fields.
func (j *Job) Tallest(ion *isopeak.Molecule) iter.Seq2[isopeak.Peak, error] {
	q := j.query
	q.Shift, q.Isotopes = true, true
	return isopeak.Tallest(ion, q)
}
