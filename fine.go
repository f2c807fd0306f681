package isopeak

import (
	"errors"
	"math"

	"github.com/isopeak/isopeak/internal/machine/scratch"
	"github.com/isopeak/isopeak/internal/pattern/fine"
	"github.com/isopeak/isopeak/internal/sums/selection"
)

// Fine returns the fine structure of m: one peak for each isotopologue.
func Fine(m *Molecule, q Query) (*Pattern, error) {
	return once(func(c *Calculator, p *Pattern) error { return c.Fine(p, m, q) })
}

// Fine is [Fine] into p, whose arrays it reuses. After an error p is unchanged.
func (c *Calculator) Fine(p *Pattern, m *Molecule, q Query) error {
	if p == nil {
		return errNoPattern
	}
	q.MaxPeaks = min(q.MaxPeaks, math.MaxInt32)
	if err := c.selectPeaks(m, &q); err != nil {
		return err
	}
	c.writePeaks(p, c.engine.Count(), &q)
	p.Covered = c.engine.Covered()
	return nil
}

// selectPeaks settles q and makes the engine's selection.
func (c *Calculator) selectPeaks(m *Molecule, q *Query) error {
	data, err := contentOf(m)
	if err != nil {
		return err
	}
	if err := q.settle(ByProbability); err != nil {
		return err
	}
	c.engine.Load(data)
	if tallest, _ := c.engine.Tallest(); tallest < tiny {
		q.LogProbability = true
	}
	traced := q.Shift || q.Isotopes
	err = c.engine.Select(fine.Request{
		Top: q.Top, Cover: q.Cover, Threshold: q.Threshold, MinProbability: q.MinProbability,
		Most: q.MaxPeaks, Traced: traced || q.LogProbability, Method: selection.Method(q.Method),
	})
	if err != nil && errors.Is(err, fine.ErrTooMany) {
		return q.tooMany()
	}
	if traced {
		c.tracer.Reset(&c.engine, data)
	}
	if err != nil {
		return err
	}
	return c.startCounting(m, q)
}

// writePeaks fills p with the selection's next n peaks.
func (c *Calculator) writePeaks(p *Pattern, n int, q *Query) {
	p.resize(n, q)
	p.Tallest, p.LogTallest = c.engine.Tallest()
	out := fine.Peaks{MZ: p.MZ, Probability: p.Probability}
	if q.LogProbability || q.Shift || q.Isotopes {
		c.pairs = scratch.Resize(c.pairs, n)
		out.Pairs = c.pairs
	}
	switch threads := q.threads(n); q.Order {
	case ByProbability:
		c.engine.ByProbability(out, threads)
	case ByMZ:
		c.engine.ByMZ(out, threads)
	default:
		c.engine.Unordered(out, threads)
	}
	for i := range p.LogProbability {
		p.LogProbability[i] = c.engine.LogProbability(c.pairs[i])
	}
	if q.Shift || q.Isotopes {
		c.tracer.Describe(c.pairs, p.Shift, p.Isotopes)
	}
	c.counter.count(p)
}
