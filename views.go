package isopeak

import (
	"fmt"
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/machine/portable"
	"github.com/isopeak/isopeak/internal/machine/stop"
	"github.com/isopeak/isopeak/internal/pattern/instrument"
	"github.com/isopeak/isopeak/internal/pattern/peaklist"
)

// Nominal returns one peak for each nucleon count, at its mean m/z, with its
// Shift. Every isotopologue counts, and the cut-offs apply to the merged peaks.
func Nominal(m *Molecule, q Query) (*Pattern, error) {
	return once(func(c *Calculator, p *Pattern) error { return c.Nominal(p, m, q) })
}

// Centroids returns the peaks that an instrument tells apart. A centroid is the
// stretch of the Gaussian profile between two minima: its area is the probability,
// and its mean the m/z. Every isotopologue counts, and the cut-offs apply to the
// centroids. With over 2,000 isotopologues, those below 1e-10 of the tallest are
// left out.
func Centroids(m *Molecule, in Instrument, q Query) (*Pattern, error) {
	return once(func(c *Calculator, p *Pattern) error { return c.Centroids(p, m, in, q) })
}

// Profile returns the curve that an instrument records, at the multiples of its
// Step that pass the cut-offs. A point's Probability is the curve's height times
// the step. The curve is within 1e-4 of its tallest point.
func Profile(m *Molecule, in Instrument, q Query) (*Pattern, error) {
	return once(func(c *Calculator, p *Pattern) error { return c.Profile(p, m, in, q) })
}

// MostAbundant is the m/z of the tallest nominal peak.
func MostAbundant(m *Molecule) (float64, error) {
	p, err := Nominal(m, Query{Top: 1})
	if err != nil {
		return 0, err
	}
	return p.MZ[0], nil
}

// Nominal is [Nominal] into p, whose arrays it reuses.
func (c *Calculator) Nominal(p *Pattern, m *Molecule, q Query) error {
	q.Shift = false // always filled, so asking for it is no error
	data, err := c.startMerged(p, m, &q)
	if err != nil {
		return err
	}
	q.Shift = true
	c.nominal.Context = q.Context
	c.nominal.Load(data)
	// Go deeper until no peak that is still unknown could pass the cut-offs.
	cutOffs := q.cutOffs()
	for {
		peaks, logFloor, err := c.nominal.Deepen()
		if err != nil {
			return err
		}
		passed, tallest, met := cutOffs.Apply(c.passed[:0], peaks)
		c.passed = passed
		deepEnough := portable.Log(cutOffs.Least(tallest.Probability)) >= logFloor
		if met || deepEnough || len(passed) > q.MaxPeaks {
			return c.writeMerged(p, tallest, &q)
		}
	}
}

// Centroids is [Centroids] into p, whose arrays it reuses.
func (c *Calculator) Centroids(p *Pattern, m *Molecule, in Instrument, q Query) error {
	return c.resolve(p, m, in, &q, func(data *molecule.Data, curve instrument.Curve) ([]peaklist.Peak, error) {
		return c.renderer.Centroids(c.merged[:0], data, curve)
	})
}

// Profile is [Profile] into p, whose arrays it reuses.
func (c *Calculator) Profile(p *Pattern, m *Molecule, in Instrument, q Query) error {
	if q.Ions > 0 {
		return fmt.Errorf("ions are counted in peaks, not in a profile")
	}
	return c.resolve(p, m, in, &q, func(data *molecule.Data, curve instrument.Curve) ([]peaklist.Peak, error) {
		return c.renderer.Profile(c.merged[:0], data, curve)
	})
}

// pointsPerWidth draws a peak smoothly, where an Instrument has no Step.
const pointsPerWidth = 10

// A merger gives the centroids or the points of a molecule's profile.
type merger func(*molecule.Data, instrument.Curve) ([]peaklist.Peak, error)

// resolve fills p with those of merge's peaks that pass the cut-offs.
func (c *Calculator) resolve(p *Pattern, m *Molecule, in Instrument, q *Query, merge merger) error {
	data, err := c.startMerged(p, m, q)
	if err != nil {
		return err
	}
	if err := in.Validate(); err != nil {
		return err
	}
	curve := instrument.Curve{
		Width:      in.FWHM(data.Average()),
		Step:       in.Step,
		Lorentzian: in.Shape == Lorentzian,
		Threshold:  q.Threshold,
		MaxPeaks:   q.MaxPeaks,
		Context:    q.Context,
	}
	if curve.Step == 0 {
		curve.Step = curve.Width / pointsPerWidth
	}
	c.merged, err = merge(data, curve)
	if err != nil {
		return err
	}
	if err := stop.Err(q.Context); err != nil {
		return err
	}
	cutOffs := q.cutOffs()
	cutOffs.Context = q.Context
	passed, tallest, _ := cutOffs.Apply(c.passed[:0], c.merged)
	c.passed = passed
	return c.writeMerged(p, tallest, q)
}

// startMerged checks what every merged view is given, and settles q.
func (c *Calculator) startMerged(p *Pattern, m *Molecule, q *Query) (*molecule.Data, error) {
	switch {
	case c == nil:
		return nil, errNoCalculator
	case p == nil:
		return nil, errNoPattern
	case q.Isotopes:
		return nil, fmt.Errorf("a merged peak has no one set of isotopes; only the fine structure has that column")
	case q.Shift:
		return nil, fmt.Errorf("these peaks may mix nucleon counts; only the fine structure and the nominal pattern have a shift")
	}
	if err := q.settle(ByMZ); err != nil {
		return nil, err
	}
	return contentOf(m)
}

// writeMerged fills p with c.passed, unless the context has ended.
func (c *Calculator) writeMerged(p *Pattern, tallest peaklist.Peak, q *Query) error {
	if err := stop.Err(q.Context); err != nil {
		return err
	}
	n := len(c.passed)
	if n > q.MaxPeaks {
		return q.tooMany()
	}
	covered := 0.0
	for _, peak := range c.passed {
		covered += peak.Probability
	}
	if err := sortMerged(c.passed, q); err != nil {
		return err
	}
	if n > 0 && tallest.Probability < tiny {
		q.LogProbability = true
	}

	p.resize(n, q)
	p.Covered = min(1, covered)
	p.Tallest = tallest.Probability
	p.LogTallest = tallest.LogProbability()
	for i, peak := range c.passed {
		p.MZ[i] = peak.MZ
		p.Probability[i] = peak.Probability
	}
	for i := range p.LogProbability {
		p.LogProbability[i] = c.passed[i].LogProbability()
	}
	for i := range p.Shift {
		p.Shift[i] = c.passed[i].Shift
	}
	return c.counter.countWhole(p, q)
}

func sortMerged(peaks []peaklist.Peak, q *Query) error {
	switch {
	case q.Order == ByProbability:
		slices.SortFunc(peaks, stop.Comparing(q.Context, len(peaks), peaklist.Taller))
	case !slices.IsSortedFunc(peaks, peaklist.Lighter):
		slices.SortStableFunc(peaks, stop.Comparing(q.Context, len(peaks), peaklist.Lighter))
	}
	return stop.Err(q.Context)
}
