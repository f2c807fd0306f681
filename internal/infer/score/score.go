// Package score weighs an ion's expected pattern against a measured spectrum.
//
// The evidence is the log of a likelihood ratio: the ion made these peaks, against they
// are there by chance or belong to some other ion (otherion.go). What is not known of the
// spectrum is summed over, the same for every ion:
//
//  1. A setting: a class of instrument, with one of its resolving powers (settings.go).
//     It decides which isotopologues merge (pattern.go).
//  2. An anchor: the measured peak that is the tallest expected one.
//  3. The detection limit: the weakest peak nearby, or one of the next two, in case the
//     weakest are strays.
//  4. Whether the heights are good or poor.
//
// For each choice of those, trial.go takes the other expected peaks tallest first, and
// finds each a partner or counts it absent. Where a profile merges the isotope peaks into
// a hump, envelope.go weighs its shape too. strain.go keeps a lead from resting on a flawless
// instrument. docs/match.md gives the model.
package score

import (
	"context"
	"math"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/machine/stop"
)

// Options are what the user knows of the instrument. A zero field is unknown.
type Options struct {
	PPM   float64 // a hard window for the tallest peak
	Width float64 // of a peak at the ion's m/z

	Context context.Context
}

// A Scorer keeps its memory from ion to ion. The zero Scorer is ready.
type Scorer struct {
	loader   loader
	pattern  *Pattern
	spectrum *Spectrum
	settings []setting
	trial    trial
	best     trial // the one that adds most to the sum
	anchors  []int
	envelope envelope
	strained strainedSum
	plain    float64 // the last evidence, without the strained sum
}

// Load makes p an ion's pattern, which may then be scored against any number of spectra.
func (c *Scorer) Load(p *Pattern, ion *molecule.Data, o Options) error {
	if err := c.loader.load(o.Context, p, ion); err != nil || o.Width == 0 {
		return err
	}
	return c.loader.resolveExactly(o.Context, p, o.Width)
}

// Release lets go of the last spectrum, for a Scorer that is kept for later.
func (c *Scorer) Release() { c.spectrum = nil }

// limitShares are the probabilities that each of the weakest peaks is the detection
// limit, and those below it strays.
var limitShares = [limitRanks]float64{0.7, 0.2, 0.1}

// Evidence scores a pattern. It is -Inf if its tallest peak is not found. The only
// error is the end of the context.
func (c *Scorer) Evidence(p *Pattern, s *Spectrum, o Options) (float64, error) {
	c.pattern, c.spectrum = p, s
	c.settings = s.appendSettings(c.settings[:0], p, o)
	c.best.setting, c.best.evidence = &c.settings[0], math.Inf(-1)
	c.best.partners = c.best.partners[:0]
	total := math.Inf(-1)
	c.strained.start(c.settings, p.tallestMZ(), o)
	for i := range c.settings {
		setting := &c.settings[i]
		peaks := c.pattern.at(setting.width)
		c.anchors = s.appendAnchors(c.anchors[:0], &peaks[0], setting)
		for _, anchor := range c.anchors {
			if err := stop.Err(o.Context); err != nil {
				return 0, err
			}
			total = logSum(total, c.sumAt(setting, peaks, anchor))
		}
	}
	c.plain, total = total, c.strained.meanWith(total)
	if c.envelope.weigh(p, s, o) { // the mean of the two ways to see a hump
		c.plain = logSum(c.plain, c.envelope.evidence) - math.Ln2
		total = logSum(total, c.envelope.evidence) - math.Ln2
	}
	return total, nil
}

// isEnvelope reports whether the shape of a hump added most to the last Evidence.
func (c *Scorer) isEnvelope() bool { return c.envelope.evidence > c.best.evidence }

// sumAt sums over the detection limits and the qualities of height. It adds to the
// strained sum too.
func (c *Scorer) sumAt(g *setting, peaks []expected, anchor int) float64 {
	const sameLimit = 1.5 // limits within this factor give nearly one result, and are tried once
	s, total := c.spectrum, math.Inf(-1)
	limits := s.about(anchor).limits
	otherIon := s.otherIonAt(anchor, c.pattern.ion.Divisor())
	var limit, logLimit float64
	run := func(g *setting, quality *Quality, share float64) float64 {
		t := &c.trial
		t.setting, t.quality = g, quality
		t.limit, t.logLimit = limit, logLimit
		t.run(s, peaks, anchor, g.share*share)
		t.evidence -= otherIon
		return t.evidence
	}
	try := func(quality *Quality, share float64) {
		total = logSum(total, run(g, quality, share))
		if c.trial.evidence > c.best.evidence {
			c.trial, c.best = c.best, c.trial
		}
	}
	for rank := 0; rank < limitRanks && limits[rank] <= s.peaks[anchor].Height; {
		limit, logLimit = limits[rank], math.Log(limits[rank])
		share := 0.0
		for ; rank < limitRanks && limits[rank] <= sameLimit*limit; rank++ {
			share += limitShares[rank]
		}
		try(&Fitted.Good, share*(1-Fitted.PoorShare))
		try(&Fitted.Poor, share*Fitted.PoorShare)
		if c.strained.isFlight(g) {
			c.strained.add(run(c.strained.twinOf(g), &Fitted.Poor, share))
		}
	}
	if c.strained.isUnmistakable(g) {
		c.strained.add(total)
	}
	return total
}

// appendAnchors lists the measured peaks that may be the tallest expected one: of those
// in the setting's window, the nearest few and the tallest.
func (s *Spectrum) appendAnchors(anchors []int, top *expected, setting *setting) []int {
	const nearest = 2 // on each side
	middle := s.firstFromNear(top.MZ, &top.near)
	from, to := middle, middle
	for from > 0 && s.peaks[from-1].MZ >= top.MZ-setting.below {
		from--
	}
	for to < len(s.peaks) && s.peaks[to].MZ <= top.MZ+setting.above {
		to++
	}
	first, end := max(from, middle-nearest), min(to, middle+nearest)
	for i := first; i < end; i++ {
		anchors = append(anchors, i)
	}
	tallest := from
	for i := from; i < to; i++ {
		if s.peaks[i].Height > s.peaks[tallest].Height {
			tallest = i
		}
	}
	if from < to && (tallest < first || tallest >= end) {
		anchors = append(anchors, tallest)
	}
	return anchors
}

// logSum is log(exp(a) + exp(b)).
func logSum(a, b float64) float64 {
	const negligible = 40 // exp(-40) is below rounding
	larger, gap := max(a, b), math.Abs(a-b)
	if !(gap < negligible) {
		return larger
	}
	return larger + math.Log1p(math.Exp(-gap))
}

// Score is log10(1 + L) for some evidence.
func Score(evidence float64) float64 { return logSum(0, evidence) / math.Ln10 }

// A Tally averages the likelihood ratios of many spectra.
type Tally struct {
	logSum float64
	count  int
}

// Add counts one spectrum's evidence.
func (t *Tally) Add(evidence float64) {
	t.count++
	if t.count == 1 {
		t.logSum = evidence
		return
	}
	t.logSum = logSum(t.logSum, evidence)
}

// Mean is the evidence that the ion is in one of the spectra, with none likelier beforehand.
func (t *Tally) Mean() float64 {
	if t.count == 0 {
		return math.Inf(-1)
	}
	return t.logSum - math.Log(float64(t.count))
}

// A Window is where a pattern's tallest peak is looked for, in any spectrum of one kind.
// In most scans of a run nothing lies there, and it tells that in a tenth of the time
// that Evidence takes. The zero Window is ready, and serves one pattern.
type Window struct {
	low, high      float64
	step, unitMass float64 // the kind of spectrum
}

// IsEmpty reports whether the pattern's evidence is sure to be -Inf.
func (c *Scorer) IsEmpty(w *Window, p *Pattern, s *Spectrum, o Options) bool {
	if s.widths != nil { // each profile has its own
		return false
	}
	if w.high == 0 || w.step != s.step || w.unitMass != s.unitMass {
		*w = Window{low: math.Inf(1), step: s.step, unitMass: s.unitMass}
		c.settings = s.appendSettings(c.settings[:0], p, o)
		for _, setting := range c.settings {
			top := p.at(setting.width)[0].MZ
			w.low, w.high = min(w.low, top-setting.below), max(w.high, top+setting.above)
		}
	}
	first := s.firstFrom(w.low)
	return first == len(s.peaks) || s.peaks[first].MZ > w.high
}
