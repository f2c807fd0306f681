package run

import (
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/infer/score"
	"github.com/isopeak/isopeak/internal/measured"
)

// A searcher takes targets through a block, on one thread.
type searcher struct {
	options *score.Options
	slots   []slot

	// These go by slot.
	views   [blockScans]view // of the current target, for the first slot of each kind
	places  [blockScans]int  // among the peaks, where the last target was looked for
	probes  [blockScans]*measured.Probe
	scorers [blockScans]*score.Scorer // each turns to its scan once a target has a peak there
}

// A view is what holds for one target in all the scans of one kind.
type view struct {
	isShown   bool    // they may have its sign, and cover it
	low, high float64 // the m/z where its anchor may lie
	trace     *trace  // nil until it is needed
}

func (v *view) traceOf(t *target, scan *measured.Scan) *trace {
	if v.trace == nil {
		v.trace = t.traceOf(scan)
	}
	return v.trace
}

func (w *searcher) start(o *score.Options, slots []slot) {
	w.options, w.slots = o, slots
	clear(w.places[:])
	clear(w.probes[:])
}

func (w *searcher) viewOf(t *target, s *slot) (v view) {
	v.isShown = s.scan.Polarity*t.pattern.Ion().Charge >= 0 && t.pattern.IsCoveredBy(&s.scan)
	if v.isShown && s.spectrum != nil {
		v.low, v.high = t.pattern.Reach(s.spectrum, w.options)
	}
	return v
}

// follow adds the block's scans to a target's chromatograms.
func (w *searcher) follow(t *target) {
	const tail = 60 // seconds beyond its times for which an ion's height is followed, so that they cut nothing off its area
	for i := range w.slots {
		s := &w.slots[i]
		v, seconds := &w.views[s.kind], s.scan.RT
		if s.kind == i {
			*v = w.viewOf(t, s)
		}
		if !v.isShown || seconds < t.times[0]-tail || seconds > t.times[1]+tail {
			continue
		}
		evidence, seen := math.Inf(-1), sample{seconds: seconds}
		if s.spectrum != nil && w.hasPeak(i, v.low, v.high) {
			evidence, seen.mz, seen.height = w.score(i, t)
		}
		trace := v.traceOf(t, &s.scan)
		if seconds < t.times[0] || seconds > t.times[1] {
			trace.record(seen)
			continue
		}
		t.isMeasured = true
		if s.spectrum != nil {
			t.evidence.Add(evidence)
		}
		if math.IsInf(evidence, -1) {
			trace.addAbsence(seconds)
		} else {
			trace.add(evidence, seen, func() (score.Fit, *measured.Scan) { return w.describe(i) })
		}
	}
}

// hasPeak reports whether a slot has one in a range of m/z. It steps on from the last range, which is near.
func (w *searcher) hasPeak(slot int, low, high float64) bool {
	if math.IsInf(low, -1) {
		return true
	}
	peaks, i := w.slots[slot].spectrum.Peaks, w.places[slot]
	for i > 0 && peaks[i-1].MZ >= low {
		i--
	}
	for i < len(peaks) && peaks[i].MZ < low {
		i++
	}
	w.places[slot] = i
	return i < len(peaks) && peaks[i].MZ <= high
}

// score returns a target's evidence in a slot, and its anchor if it has one.
func (w *searcher) score(slot int, t *target) (evidence, mz, height float64) {
	if w.scorers[slot] == nil {
		w.scorers[slot] = &score.Scorer{Options: *w.options}
	}
	scorer := w.scorers[slot]
	if w.probes[slot] == nil {
		w.probes[slot] = scorer.Look(w.slots[slot].spectrum)
	}
	evidence, err := scorer.Evidence(&t.pattern)
	if err != nil || math.IsInf(evidence, -1) { // the only error is the context's end, which the search reports
		return math.Inf(-1), 0, 0
	}
	mz, height = scorer.Anchor()
	return evidence, mz, height
}

// describe gives the details of the last score in a slot.
func (w *searcher) describe(slot int) (score.Fit, *measured.Scan) {
	const margin = 2 // in m/z: a view of the pattern, and the peak before it
	fit := w.scorers[slot].Describe()
	low, high := slices.MinFunc(fit.Expected, measured.ByMZ), slices.MaxFunc(fit.Expected, measured.ByMZ)
	return fit, w.probes[slot].Between(low.MZ-margin, high.MZ+margin)
}
