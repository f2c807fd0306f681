package run

import (
	"cmp"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/infer/score"
	"github.com/isopeak/isopeak/internal/infer/verdict"
	"github.com/isopeak/isopeak/internal/measured"
)

// An ion's best-scoring spectrum is seldom its tallest: at the apex more faint peaks are
// expected, and any may be off. But the tallest peak at its m/z may be another ion's. So
// the spectra are grouped into elutions, which valleys part, and a taller peak displaces
// the surest one only if it has the same m/z and most of its evidence.

const (
	// The share of the surest spectrum's evidence, which is a logarithm, that a taller one
	// needs: in the same elution, and in another, where less speaks for it.
	shareWithin, shareApart = 0.5, 0.75

	// logValley is how far the height must fall and rise again to part two elutions: to a third.
	logValley = 1.1

	// One ion's m/z moves by up to farthest spreads of the calibration, or leastPPM, as one
	// spectrum may look more accurate than its instrument is.
	farthest, leastPPM = 3, 4

	// maxElutions are kept for an ion, the surest, so that memory does not grow with the run.
	maxElutions = 6
)

// A sighting is an ion in one spectrum.
type sighting struct {
	score.Fit
	Scan      *measured.Scan // cut to the points around the ion
	logHeight float64
}

// vouchesFor reports whether another sighting is of the same ion. A peak may shift at its
// apex, as when a detector saturates, but then more must speak for it.
func (s *sighting) vouchesFor(other *sighting, share float64) bool {
	if s.isWithin(1, other) {
		return other.Evidence >= share*s.Evidence
	}
	return s.isWithin(farthest, other) && other.Evidence >= shareApart*s.Evidence
}

// isWithin compares two m/z values, in spreads of the calibration.
func (s *sighting) isWithin(spreads float64, other *sighting) bool {
	return math.Abs(other.PPM-s.PPM) <= max(leastPPM, spreads*s.Accuracy)
}

// An elution is one peak of an ion's chromatogram. The zero elution has not begun.
type elution struct {
	surest, apex sighting
	extent       *verdict.Elution // nil until the scans after the apex have passed
}

func (e *elution) hasBegun() bool { return e.surest.Evidence > 0 }

// A chromatogram follows an ion's height through the spectra of a run.
type chromatogram struct {
	current elution
	past    []elution
	history history

	// These are log heights. The valley is the lowest since the current apex that two
	// spectra in a row stayed below, so that one lost spectrum parts nothing.
	last, valley float64
}

// addAbsence takes a spectrum with no peak for the ion.
func (c *chromatogram) addAbsence(seconds float64) {
	c.record(sample{seconds: seconds})
	c.descend(math.Inf(-1))
}

func (c *chromatogram) record(s sample) {
	c.history.add(s)
	if e := &c.current; e.hasBegun() && e.extent == nil && c.history.isFarPast(e.apex.Scan.RT) {
		e.extent = new(c.history.elution(&e.apex))
	}
}

func (c *chromatogram) descend(logHeight float64) {
	c.valley = min(c.valley, max(c.last, logHeight))
	c.last = logHeight
}

// add takes a spectrum with a peak for the ion. describe is slow, and is called only if
// the spectrum may be kept.
func (c *chromatogram) add(evidence float64, s sample, describe func() (score.Fit, *measured.Scan)) {
	e, logHeight := &c.current, math.Log(s.height)
	c.record(s)
	if e.hasBegun() && c.valley+logValley < min(e.apex.logHeight, logHeight) {
		c.endElution()
	}
	c.descend(logHeight)
	isSurest := evidence > e.surest.Evidence
	mayBeApex := e.hasBegun() && logHeight > e.apex.logHeight && evidence >= shareWithin*e.surest.Evidence
	if !isSurest && !mayBeApex || !e.hasBegun() && !c.hasRoomFor(evidence) {
		return
	}
	seen := sighting{logHeight: logHeight}
	seen.Fit, seen.Scan = describe()
	if isSurest {
		e.surest = seen
	}
	isTaller := logHeight > e.apex.logHeight && e.surest.vouchesFor(&seen, shareWithin)
	if isTaller || !e.surest.vouchesFor(&e.apex, shareWithin) {
		e.apex, e.extent, c.valley = seen, nil, logHeight
	}
}

func (c *chromatogram) hasRoomFor(evidence float64) bool {
	return len(c.past) < maxElutions || evidence > c.past[maxElutions-1].surest.Evidence
}

// endElution moves the current elution among the past, which are surest first.
func (c *chromatogram) endElution() {
	if !c.current.hasBegun() {
		return
	}
	if c.current.extent == nil {
		c.current.extent = new(c.history.elution(&c.current.apex))
	}
	c.current.surest.Scan = nil // only the apex's is needed
	c.past = append(c.past, c.current)
	slices.SortStableFunc(c.past, func(a, b elution) int { return cmp.Compare(b.surest.Evidence, a.surest.Evidence) })
	c.past = c.past[:min(len(c.past), maxElutions)]
	c.current = elution{}
}

// end closes the last elution, and returns the evidence of the surest spectrum, or 0.
func (c *chromatogram) end() float64 {
	if c.endElution(); len(c.past) == 0 {
		return 0
	}
	return c.past[0].surest.Evidence
}

// finish returns the fit at the ion's apex, and the times of its other elutions that have
// enough evidence. It follows an end above 0.
func (c *chromatogram) finish(enough float64) (apex *sighting, extent verdict.Elution) {
	const logMinor = 3 // a twentieth of the apex; what is lower may be its tail
	surest, tallest := &c.past[0].surest, &c.past[0].apex
	extent = *c.past[0].extent
	for i := range c.past {
		if e := &c.past[i]; e.apex.logHeight > tallest.logHeight && surest.vouchesFor(&e.surest, shareApart) {
			tallest, extent = &e.apex, *e.extent
		}
	}
	for i := range c.past {
		e := &c.past[i]
		below, time := tallest.logHeight-e.apex.logHeight, e.apex.Scan.RT
		isSameIon := e.surest.Evidence >= enough && surest.isWithin(1, &e.surest)
		if isSameIon && below > 0 && below < logMinor && !math.IsNaN(time) {
			extent.OtherTimes = append(extent.OtherTimes, time)
		}
	}
	slices.Sort(extent.OtherTimes)
	return tallest, extent
}
