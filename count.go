package isopeak

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/isopeak/isopeak/internal/machine/stop"
	"github.com/isopeak/isopeak/internal/pattern/peaklist"
)

// randomStream is the generator's second seed, "isopeak" in ASCII. Another would
// change every count.
const randomStream = 0x69736f7065616b

// A counter draws ions from the peaks of a result, which may come in parts. Each
// peak takes a binomial share of the ions that are left, by its weight. That is its
// probability, or its relative height where the probabilities underflow.
type counter struct {
	random   rand.PCG
	byHeight bool

	// What is left.
	ions, peaks int
	weight      float64
}

// underflows reports whether peaks that may get ions have lost digits, beside a
// tallest probability.
func underflows(tallest float64) bool { return tallest < peaklist.Tiny }

func (c *counter) start(q *Query, peaks int, covered float64) {
	c.random.Seed(q.Seed, randomStream)
	c.byHeight = false
	c.ions = q.Ions
	c.peaks = peaks
	c.weight = covered
}

// weighByHeight follows start, with the sum of all the relative heights.
func (c *counter) weighByHeight(total float64) {
	c.byHeight = true
	c.weight = total
}

// count fills the Count of the result's next part.
func (c *counter) count(p *Pattern) {
	for i := range p.Count {
		weight := p.Probability[i]
		if c.byHeight {
			weight = p.Relative(i)
		}
		p.Count[i] = c.draw(weight)
	}
}

// draw returns the ions of the next peak.
func (c *counter) draw(weight float64) (ions int) {
	share := weight / c.weight
	switch {
	case c.peaks == 1 || share >= 1:
		ions = c.ions
	case c.ions > 0 && share > 0:
		ions = int(distuv.Binomial{N: float64(c.ions), P: share, Src: &c.random}.Rand())
	}
	c.ions -= ions
	c.peaks--
	c.weight -= weight
	return ions
}

// countWhole fills the Count of a whole result, if q asks for ions.
func (c *counter) countWhole(p *Pattern, q *Query) error {
	const peaksPerPoll = 1 << 14 // some milliseconds of drawing
	if q.Ions == 0 {
		return nil
	}
	c.start(q, p.Len(), p.Covered)
	if underflows(p.Tallest) {
		c.weighByHeight(totalHeight(p))
	}
	for from := 0; from < p.Len(); from += peaksPerPoll {
		if err := stop.Err(q.Context); err != nil {
			return err
		}
		part := p.slice(from, min(from+peaksPerPoll, p.Len()))
		c.count(&part)
	}
	return nil
}

// startCounting prepares to draw ions from the engine's selection, which q made of m.
func (c *Calculator) startCounting(m *Molecule, q *Query) error {
	c.counter.start(q, c.engine.Count(), c.engine.Covered())
	tallest, _ := c.engine.Tallest()
	if q.Ions == 0 || !underflows(tallest) {
		return nil
	}
	// The heights' sum is needed before the first part is written, so another
	// Calculator goes through the same peaks.
	same := *q
	same.Order = Unordered
	same.Ions = 0
	same.Shift = false
	same.Isotopes = false
	total := 0.0
	err := new(Calculator).Stream(m, same, func(part *Pattern, _ int) error {
		total += totalHeight(part)
		return stop.Err(q.Context)
	})
	c.counter.weighByHeight(total)
	return err
}

func totalHeight(p *Pattern) (total float64) {
	for i := range p.Probability {
		total += p.Relative(i)
	}
	return total
}
