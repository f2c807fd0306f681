package isopeak

import (
	"fmt"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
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
	q.Shift = false
	data, err := startMerged(p, m, &q)
	if err != nil {
		return err
	}
	q.Shift = true
	for c.nominal.Load(data); ; {
		peaks, floor, err := c.nominal.Deepen()
		if err != nil {
			return err
		}
		passed, tallest, met := q.cutOffs().Apply(c.passed[:0], peaks)
		if c.passed = passed; met || len(passed) > q.MaxPeaks || math.Log(q.cutOffs().Least(tallest.Probability)) >= floor {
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

func (c *Calculator) resolve(p *Pattern, m *Molecule, in Instrument, q *Query, merge func(*molecule.Data, instrument.Curve) ([]peaklist.Peak, error)) error {
	data, err := startMerged(p, m, q)
	if err != nil {
		return err
	}
	if err := in.Validate(); err != nil {
		return err
	}
	width := in.FWHM(data.Average())
	curve := instrument.Curve{Width: width, Step: in.Step, Lorentzian: in.Shape == Lorentzian, Threshold: q.Threshold, MaxPeaks: q.MaxPeaks}
	if curve.Step == 0 {
		curve.Step = width / 10
	}
	if c.merged, err = merge(data, curve); err != nil {
		return err
	}
	var tallest peaklist.Peak
	c.passed, tallest, _ = q.cutOffs().Apply(c.passed[:0], c.merged)
	return c.writeMerged(p, tallest, q)
}

func startMerged(p *Pattern, m *Molecule, q *Query) (*molecule.Data, error) {
	switch {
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

// writeMerged fills p with c.passed.
func (c *Calculator) writeMerged(p *Pattern, tallest peaklist.Peak, q *Query) error {
	if len(c.passed) > q.MaxPeaks {
		return q.tooMany()
	}
	covered := 0.0
	for _, peak := range c.passed {
		covered += peak.Probability
	}
	if q.Order == ByProbability {
		slices.SortFunc(c.passed, peaklist.Taller)
	} else if !slices.IsSortedFunc(c.passed, peaklist.Lighter) {
		slices.SortStableFunc(c.passed, peaklist.Lighter)
	}
	q.LogProbability = q.LogProbability || len(c.passed) > 0 && tallest.Probability < tiny
	p.resize(len(c.passed), q)
	p.Covered, p.Tallest, p.LogTallest = min(1, covered), tallest.Probability, tallest.LogProbability()
	for i, peak := range c.passed {
		p.MZ[i], p.Probability[i] = peak.MZ, peak.Probability
	}
	for i := range p.LogProbability {
		p.LogProbability[i] = c.passed[i].LogProbability()
	}
	for i := range p.Shift {
		p.Shift[i] = c.passed[i].Shift
	}
	c.counter.start(q, p.Len(), p.Covered)
	c.counter.count(p)
	return nil
}
