package isopeak

import (
	"errors"
	"math"

	"github.com/isopeak/isopeak/internal/machine/scratch"
	"github.com/isopeak/isopeak/internal/machine/stop"
	"github.com/isopeak/isopeak/internal/pattern/fine"
	"github.com/isopeak/isopeak/internal/sums/selection"
)

// maxPeaksAtOnce is the most peaks in one Pattern. The engine's places have 32 bits.
const maxPeaksAtOnce = math.MaxInt32

// Fine returns the fine structure of m: one peak for each isotopologue.
func Fine(m *Molecule, q Query) (*Pattern, error) {
	return once(func(c *Calculator, p *Pattern) error { return c.Fine(p, m, q) })
}

// Fine is [Fine] into p, whose arrays it reuses. After an error p is unchanged, except
// that it is empty if q's Context ended while its peaks were being written.
func (c *Calculator) Fine(p *Pattern, m *Molecule, q Query) error {
	if p == nil {
		return errNoPattern
	}
	q.MaxPeaks = min(q.MaxPeaks, maxPeaksAtOnce)
	if err := c.selectPeaks(m, &q); err != nil {
		return err
	}
	return c.writePeaks(p, c.engine.Count(), &q)
}

// selectPeaks settles q and makes the engine's selection.
func (c *Calculator) selectPeaks(m *Molecule, q *Query) error {
	if c == nil {
		return errNoCalculator
	}
	data, err := contentOf(m)
	if err != nil {
		return err
	}
	if err := q.settle(ByProbability); err != nil {
		return err
	}
	if err := c.loadEngine(data, q); err != nil {
		return err
	}
	tallest, _ := c.engine.Tallest()
	if underflows(tallest) {
		q.LogProbability = true // relative heights come from it
	}
	err = c.engine.Select(fine.Request{
		Top:            q.Top,
		Cover:          q.Cover,
		Threshold:      q.Threshold,
		MinProbability: q.MinProbability,
		MaxPeaks:       q.MaxPeaks,
		KeepOrigins:    q.needsOrigins(),
		Method:         selection.Method(q.Method),
		Context:        q.Context,
	})
	if errors.Is(err, fine.ErrTooMany) {
		return q.tooMany()
	}
	if err != nil {
		return err
	}
	if q.Shift || q.Isotopes {
		c.describer.Reset(&c.engine)
	}
	return c.startCounting(m, q)
}

// needsOrigins reports whether q asks for a column that comes from what a peak is
// made of.
func (q *Query) needsOrigins() bool { return q.LogProbability || q.Shift || q.Isotopes }

// writePeaks fills p with the selection's next n peaks. The only error is the
// context's, and leaves p empty.
func (c *Calculator) writePeaks(p *Pattern, n int, q *Query) error {
	p.resize(n, q)
	p.Tallest, p.LogTallest = c.engine.Tallest()
	p.Covered = c.engine.Covered()
	err := c.writeInOrder(p, q)
	if err == nil && (q.needsOrigins() || q.Ions > 0) {
		err = c.writeDetails(p, q)
	}
	if err != nil {
		p.resize(0, q)
		p.Covered = 0
	}
	return err
}

// writeInOrder fills p's m/z and probabilities, and c.pairs if q needs origins.
func (c *Calculator) writeInOrder(p *Pattern, q *Query) error {
	out := fine.Peaks{MZ: p.MZ, Probability: p.Probability}
	if q.needsOrigins() {
		c.pairs = scratch.Resize(c.pairs, p.Len())
		out.Pairs = c.pairs
	}
	threads := q.threads(p.Len())
	switch q.Order {
	case ByProbability:
		return c.engine.ByProbability(out, threads)
	case ByMZ:
		return c.engine.ByMZ(out, threads)
	}
	return c.engine.Unordered(out, threads)
}

// writeDetails fills the other columns that q asks for.
func (c *Calculator) writeDetails(p *Pattern, q *Query) error {
	const peaksPerPoll = 1 << 14 // some milliseconds of describing or drawing
	for from := 0; from < p.Len(); from += peaksPerPoll {
		if err := stop.Err(q.Context); err != nil {
			return err
		}
		to := min(from+peaksPerPoll, p.Len())
		part := p.slice(from, to)
		for i := range part.LogProbability {
			part.LogProbability[i] = c.engine.LogProbability(c.pairs[from+i])
		}
		if q.Shift || q.Isotopes {
			c.describer.Describe(c.pairs[from:to], part.Shift, part.Isotopes)
		}
		c.counter.count(&part)
	}
	return nil
}
