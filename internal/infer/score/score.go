// Package score weighs an ion's expected pattern against a measured spectrum.
//
// The evidence is the log of a likelihood ratio: the ion made these peaks, against they
// are there by chance or belong to some other ion (otherion.go). What is not known of the
// spectrum is summed over, the same for every ion:
//
//  1. A setting: a class of instrument, with one of its resolving powers (settings.go).
//     It decides which isotopologues merge (pattern.go).
//  2. An anchor: the measured peak that is the tallest expected one (anchor.go).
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
	"cmp"
	"context"
	"math"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/machine/scratch"
	"github.com/isopeak/isopeak/internal/machine/stop"
	"github.com/isopeak/isopeak/internal/measured"
)

// A Peak is measured or expected.
type Peak = measured.Peak

// Options hold for every ion and spectrum that a Scorer is given.
type Options struct {
	measured.Known // its PPM is a hard window for the tallest peak

	Model   *Model // nil for the fitted one
	Context context.Context
}

func (o *Options) model() *Model { return cmp.Or(o.Model, &fitted) }

// A Scorer keeps its memory from ion to ion, and serves one goroutine. The zero Scorer is ready.
type Scorer struct {
	Options
	look

	loader    loader
	pattern   *Pattern
	pin       *Pin
	settings  []setting
	part      []expected // those of the pattern that are sought, if not all are
	anchors   []int
	sums      []pastSum
	logLimits [measured.LimitRanks]lastLog
	trial     trial
	best      trial // the one that adds most to the sum
	envelope  envelope
	strained  strainedSum

	total, plain float64 // the last evidence, with the strained sum and without
}

// A look is the spectrum that is being scored, and what has been learnt of its peaks.
type look struct {
	probe  measured.Probe
	uses   []use   // by peak
	trials int     // so far
	hiding float64 // as in a pastSum, since it was last cleared
	near   []int   // by an expected peak's rank, where one was last looked for
}

// A use is what the score remembers of a measured peak.
type use struct {
	otherIon    float64 // the evidence that it is any ion of otherCharge
	otherCharge float64
	takenIn     int // the last trial in which it was a partner; none has it twice
}

// firstFromNear finds the first peak from the m/z of an expected peak of some rank. That is
// looked up again and again, with nearly the same answer.
func (s *look) firstFromNear(mz float64, rank int) int {
	for rank >= len(s.near) {
		s.near = append(s.near, 0)
	}
	i, peaks := s.near[rank], s.probe.Peaks
	isRight := i <= len(peaks) && (i == 0 || peaks[i-1].MZ < mz) && (i == len(peaks) || peaks[i].MZ >= mz)
	if !isRight {
		i = peaks.FirstFrom(mz)
		s.near[rank] = i
	}
	return i
}

// Look turns the scorer to a spectrum. Its probe is valid until the next Look.
func (c *Scorer) Look(s *measured.Spectrum) *measured.Probe {
	c.probe.Reset(s, c.Known)
	c.uses = scratch.Resize(c.uses, len(s.Peaks))
	clear(c.uses)
	return &c.probe
}

// Load makes p an ion's pattern, which may then be scored against any number of spectra.
func (c *Scorer) Load(p *Pattern, ion *molecule.Data) error {
	if err := c.loader.load(c.Context, p, ion); err != nil || c.Width == nil {
		return err
	}
	return c.loader.resolveExactly(c.Context, p, c.Width(ion.Average()))
}

// limitShares are the probabilities that each of the weakest peaks is the detection
// limit, and those below it strays.
var limitShares = [measured.LimitRanks]float64{0.7, 0.2, 0.1}

// Evidence scores a pattern. It is -Inf if its tallest peak is not found. The only
// error is the end of the context.
func (c *Scorer) Evidence(p *Pattern) (float64, error) { return c.evidence(p, nil) }

func (c *Scorer) evidence(p *Pattern, pin *Pin) (float64, error) {
	c.pattern, c.pin = p, pin
	c.settings = p.guessesFor(c.probe.Spectrum, &c.Options).settings
	c.best.setting, c.best.evidence = &c.settings[0], math.Inf(-1)
	c.best.partners, c.sums = c.best.partners[:0], c.sums[:0]
	total := math.Inf(-1)
	c.strained.start(c.settings, p.tallestMZ(), c.PPM, c.probe.Scan.MassAnalyzer)
	for i := range c.settings {
		setting := &c.settings[i]
		if c.isOutOfReach(setting) {
			continue
		}
		peaks := c.sought(setting)
		if len(peaks) == 0 {
			continue
		}
		c.setAnchors(&peaks[0], setting)
		for _, anchor := range c.anchors {
			if err := stop.Err(c.Context); err != nil {
				return 0, err
			}
			before, one := total, c.sumOnce(setting, peaks, anchor)
			total = LogSum(total, one)
			switch {
			case !c.strained.isUnmistakable(setting):
			case c.strained.evidence == before: // the two sums have not parted
				c.strained.evidence = total
			default:
				c.strained.add(one)
			}
		}
	}
	c.plain, total = total, c.strained.meanWith(total)
	if c.envelope.weigh(p, &c.look, c.model()) { // the mean of the two ways to see a hump
		c.plain = LogSum(c.plain, c.envelope.evidence) - math.Ln2
		total = LogSum(total, c.envelope.evidence) - math.Ln2
	}
	c.total = total
	return total, nil
}

// isEnvelope reports whether the shape of a hump added most to the last Evidence.
func (c *Scorer) isEnvelope() bool { return c.envelope.evidence > c.best.evidence }

// sumAt sums over the detection limits and the qualities of height. It adds a time of
// flight's twin to the strained sum.
func (c *Scorer) sumAt(g *setting, peaks []expected, anchor int) float64 {
	const sameLimit = 1.5 // limits within this factor give nearly one result, and are tried once
	s, total := &c.look, math.Inf(-1)
	limits := c.probe.Around(anchor).Limits
	otherIon := c.otherIonAt(anchor, c.pattern.ion.Divisor())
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
		total = LogSum(total, run(g, quality, share))
		if c.trial.evidence > c.best.evidence {
			c.trial, c.best = c.best, c.trial
		}
	}
	for rank := 0; rank < measured.LimitRanks && limits[rank] <= c.probe.Peaks[anchor].Height; {
		limit, logLimit = limits[rank], c.logLimits[rank].of(limits[rank])
		share := 0.0
		for ; rank < measured.LimitRanks && limits[rank] <= sameLimit*limit; rank++ {
			share += limitShares[rank]
		}
		try(&g.model.Good, share*(1-g.model.PoorShare))
		try(&g.model.Poor, share*g.model.PoorShare)
		if c.strained.isFlight(g) {
			c.strained.add(run(c.strained.twinOf(g), &g.model.Poor, share))
		}
	}
	return total
}

// A lastLog remembers one logarithm. A detection limit holds for many neighbours.
type lastLog struct{ value, log float64 }

func (l *lastLog) of(positive float64) float64 {
	if positive != l.value {
		l.value, l.log = positive, math.Log(positive)
	}
	return l.log
}

// LogSum is log(exp(a) + exp(b)).
func LogSum(a, b float64) float64 {
	const negligible = 40     // exp(-40) is below rounding
	if b < -math.MaxFloat64 { // as for most scans of a run
		return a
	}
	larger, gap := max(a, b), math.Abs(a-b)
	if !(gap < negligible) {
		return larger
	}
	return larger + math.Log1p(math.Exp(-gap))
}

// Score is log10(1 + L) for some evidence.
func Score(evidence float64) float64 { return LogSum(0, evidence) / math.Ln10 }

// A Tally averages the likelihood ratios of many spectra.
type Tally struct {
	LogSum float64
	count  int
}

// Add counts one spectrum's evidence.
func (t *Tally) Add(evidence float64) {
	t.count++
	if t.count == 1 {
		t.LogSum = evidence
		return
	}
	t.LogSum = LogSum(t.LogSum, evidence)
}

// Count is the number of spectra.
func (t *Tally) Count() int { return t.count }

// Mean is the evidence that the ion is in one of the spectra, with none likelier beforehand.
func (t *Tally) Mean() float64 {
	if t.count == 0 {
		return math.Inf(-1)
	}
	return t.LogSum - math.Log(float64(t.count))
}
