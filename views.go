package isopeak

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/machine/portable"
	"github.com/isopeak/isopeak/internal/machine/stop"
	"github.com/isopeak/isopeak/internal/pattern/cluster"
	"github.com/isopeak/isopeak/internal/pattern/instrument"
	"github.com/isopeak/isopeak/internal/pattern/nominal"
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
	data, err := contentOf(m)
	if err != nil {
		return 0, err
	}
	mz, ok, err := nominal.TallestOfWide(context.Background(), data)
	if ok || err != nil {
		return mz, err
	}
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
	choice := cluster.All(data)
	var tallest peaklist.Peak
	if q.choosesClusters() {
		if choice, err = c.choose(data, &q); err == nil {
			tallest, err = c.passChosen(choice, &q)
		}
	} else {
		c.nominal.Context = q.Context
		c.nominal.Load(data)
		tallest, err = c.passNominal(c.nominal.Deepen, q.cutOffs(), &q)
	}
	if err != nil {
		return err
	}
	if err := c.writeMerged(p, tallest, &q); err != nil || !q.Isotopes {
		return err
	}
	return c.nameNominal(p, data, choice, &q)
}

// passNominal sets c.passed. It goes deeper until no peak that is still unknown could pass.
func (c *Calculator) passNominal(deepen func() ([]peaklist.Peak, float64, error), cutOffs peaklist.CutOffs, q *Query) (peaklist.Peak, error) {
	for {
		peaks, logFloor, err := deepen()
		if err != nil {
			return peaklist.Peak{}, err
		}
		passed, tallest, met := cutOffs.Apply(c.passed[:0], peaks)
		c.passed = passed
		deepEnough := portable.Log(cutOffs.Least(tallest.Probability)) >= logFloor
		if met || deepEnough || len(passed) > q.MaxPeaks {
			return tallest, nil
		}
	}
}

// passChosen is passNominal for the clusters that c.weigher has just weighed.
func (c *Calculator) passChosen(choice cluster.Choice, q *Query) (peaklist.Peak, error) {
	w, isFirst := &c.weigher, true
	tallest, err := c.passNominal(func() (_ []peaklist.Peak, _ float64, err error) {
		if !isFirst {
			err = w.Deepen()
		}
		isFirst = false
		return w.Peaks, w.Floor, err
	}, q.cutOffs().ForShares(choice.LogTotal), q)
	return peaklist.Rescale(c.passed, tallest, choice.LogTotal), err
}

// Centroids is [Centroids] into p, whose arrays it reuses.
func (c *Calculator) Centroids(p *Pattern, m *Molecule, in Instrument, q Query) error {
	data, err := c.startMerged(p, m, &q)
	if err != nil {
		return err
	}
	choice, err := c.resolve(p, data, in, &q, c.renderer.Centroids)
	if err != nil || !q.Isotopes {
		return err
	}
	return c.nameCentroids(p, data, choice, &q)
}

// Profile is [Profile] into p, whose arrays it reuses.
func (c *Calculator) Profile(p *Pattern, m *Molecule, in Instrument, q Query) error {
	if q.Ions > 0 {
		return fmt.Errorf("ions are counted in peaks, not in a profile")
	}
	if q.Isotopes {
		return errNoIsotopes
	}
	data, err := c.startMerged(p, m, &q)
	if err == nil {
		_, err = c.resolve(p, data, in, &q, c.renderer.Profile)
	}
	return err
}

var errNoIsotopes = errors.New("only the fine structure, nominal peaks and centroids have isotopes")

// pointsPerWidth draws a peak smoothly, where an Instrument has no Step.
const pointsPerWidth = 10

// A merger appends the centroids or the points of a molecule's profile.
type merger func([]peaklist.Peak, *molecule.Data, instrument.Curve) ([]peaklist.Peak, error)

// resolve fills p with those of merge's peaks that pass the cut-offs. It returns the
// clusters that the profile was drawn from.
func (c *Calculator) resolve(p *Pattern, data *molecule.Data, in Instrument, q *Query, merge merger) (drawn cluster.Choice, err error) {
	if err := in.Validate(); err != nil {
		return drawn, err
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
	if drawn, err = c.isolate(data, q); err != nil {
		return drawn, err
	}
	if q.Isolation != nil {
		fragment := drawn
		curve.Fragment = &fragment
	}
	hasPeaks := true
	if q.Clusters != nil {
		if hasPeaks, err = c.setWindow(&curve, data, drawn, q); err != nil {
			return drawn, err
		}
	}
	c.merged = c.merged[:0]
	if hasPeaks {
		c.merged, err = merge(c.merged, data, curve)
	}
	if err := cmp.Or(err, stop.Err(q.Context)); err != nil {
		return drawn, err
	}
	return drawn, c.writeMerged(p, c.passResolved(q), q)
}

// setWindow keeps a curve to what lies within half a nucleon of q's clusters, if they have peaks.
func (c *Calculator) setWindow(curve *instrument.Curve, data *molecule.Data, drawn cluster.Choice, q *Query) (hasPeaks bool, err error) {
	const faint = 1e-3 // of the molecule; it leaves seven digits above the profile's floor
	chosen, err := c.narrow(drawn, data, q)
	if err != nil || chosen.IsEmpty() {
		return false, err
	}
	share, half := portable.Exp(chosen.LogTotal), 0.5/data.Divisor()
	curve.Window = instrument.Window{
		From:    c.weigher.MZOf(data, chosen.Low) - half,
		To:      c.weigher.MZOf(data, chosen.High) + half,
		IsFaint: share < faint && q.Isolation == nil,
	}
	curve.Threshold *= max(share, faint) // it is drawn relative to the whole pattern's tallest point
	return true, nil
}

// passResolved sets c.passed to those of c.merged that pass the cut-offs, and returns the tallest.
func (c *Calculator) passResolved(q *Query) (tallest peaklist.Peak) {
	cutOffs := q.cutOffs()
	cutOffs.Context = q.Context
	if q.Clusters == nil {
		c.passed, tallest, _ = cutOffs.Apply(c.passed[:0], c.merged)
		return tallest
	}
	logTotal := peaklist.Normalise(c.merged) + c.renderer.LogScale
	c.passed, tallest, _ = cutOffs.ForShares(logTotal).Apply(c.passed[:0], c.merged)
	return peaklist.Rescale(c.passed, tallest, logTotal)
}

// startMerged checks what every merged view is given, and settles q.
func (c *Calculator) startMerged(p *Pattern, m *Molecule, q *Query) (*molecule.Data, error) {
	switch {
	case c == nil:
		return nil, errNoCalculator
	case p == nil:
		return nil, errNoPattern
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
	clear(p.Isotopes)
	p.Share = resized(p.Share, n, q.Isotopes)
	for i := range p.Share {
		p.Share[i] = math.NaN()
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
