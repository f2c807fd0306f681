// Package run looks for ions in the scans of an LC-MS or GC-MS run, as they stream past.
//
// Each ion is scored in every scan that could show it. Its heights make a chromatogram, whose
// apex stands for it (elution.go). The scans around that give its area (area.go).
package run

import (
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/infer/score"
	"github.com/isopeak/isopeak/internal/infer/verdict"
	"github.com/isopeak/isopeak/internal/measured"
)

// Search returns a hit for each ion, the best first. If times is not nil, it has for each ion the
// first and the last second at which it is looked for.
func Search(scans iter.Seq2[*measured.Scan, error], ions []*molecule.Data, times [][2]float64, o score.Options) ([]verdict.Hit, error) {
	scorer := &score.Scorer{Options: o}
	targets := make([]target, len(ions))
	for i, ion := range ions {
		targets[i].times = [2]float64{math.Inf(-1), math.Inf(1)}
		if times != nil {
			targets[i].times = times[i]
		}
		if err := scorer.Load(&targets[i].pattern, ion); err != nil {
			return nil, err
		}
	}
	for scan, err := range scans {
		if err != nil {
			return nil, err
		}
		if err := see(scorer, scan, targets); err != nil {
			return nil, err
		}
	}
	hits := make([]verdict.Hit, len(ions))
	for i := range targets {
		hits[i] = targets[i].finish(o.Known)
		hits[i].Candidate = i
	}
	return hits, verdict.JudgeRun(hits, o)
}

func see(scorer *score.Scorer, scan *measured.Scan, targets []target) error {
	var probe *measured.Probe // nil for a scan with no peaks, which parts elutions but was no chance to match
	switch s, err := measured.Prepare(scorer.Context, scan); {
	case err == nil:
		probe = scorer.Look(s)
	case err != measured.ErrNoPeaks:
		return fmt.Errorf("spectrum %q: %w", scan.ID, err)
	}
	for i := range targets {
		t := &targets[i]
		switch {
		case scan.Polarity*t.pattern.Ion().Charge < 0 || !t.pattern.IsCoveredBy(scan):
		case scan.RT < t.times[0] || scan.RT > t.times[1]:
			t.seeOutside(scorer, probe, scan)
		case probe == nil:
			t.isMeasured = true
			t.addAbsence(scan)
		default:
			if err := t.see(scorer, probe); err != nil {
				return err
			}
		}
	}
	return nil
}

// A target is one ion, as it is followed through a run.
type target struct {
	pattern    score.Pattern
	reach      score.Reach
	evidence   score.Tally // of the scans that could show it
	traces     []trace
	times      [2]float64
	isMeasured bool
}

// A trace is an ion's chromatogram in one experiment.
type trace struct {
	experiment measured.Experiment
	chromatogram
}

// traceOf returns the chromatogram that a scan belongs to. An ion
// is as tall in one window as in another, so those do not count.
func (t *target) traceOf(scan *measured.Scan) *trace {
	experiment := scan.Experiment()
	experiment.Low, experiment.High = 0, 0
	for i := range t.traces {
		if t.traces[i].experiment == experiment {
			return &t.traces[i]
		}
	}
	t.traces = append(t.traces, trace{experiment: experiment})
	return &t.traces[len(t.traces)-1]
}

func (t *target) addAbsence(scan *measured.Scan) {
	t.traceOf(scan).addAbsence(scan.RT)
}

func (t *target) see(scorer *score.Scorer, probe *measured.Probe) (err error) {
	evidence := math.Inf(-1)
	if !scorer.IsEmpty(&t.reach, &t.pattern) {
		if evidence, err = scorer.Evidence(&t.pattern); err != nil {
			return err
		}
	}
	t.evidence.Add(evidence)
	t.isMeasured = true
	if math.IsInf(evidence, -1) {
		t.addAbsence(probe.Scan)
		return nil
	}
	s := sample{seconds: probe.Scan.RT}
	s.mz, s.height = scorer.Anchor()
	t.traceOf(probe.Scan).add(evidence, s, func() (score.Fit, *measured.Scan) {
		const margin = 2 // in m/z: a view of the pattern, and the peak before it
		fit := scorer.Describe()
		low, high := slices.MinFunc(fit.Expected, measured.ByMZ), slices.MaxFunc(fit.Expected, measured.ByMZ)
		return fit, probe.Between(low.MZ-margin, high.MZ+margin)
	})
	return nil
}

// seeOutside follows an ion's height just beyond its times, so that they cut nothing off its area.
func (t *target) seeOutside(scorer *score.Scorer, probe *measured.Probe, scan *measured.Scan) {
	const tail = 60 // seconds
	if scan.RT < t.times[0]-tail || scan.RT > t.times[1]+tail {
		return
	}
	s := sample{seconds: scan.RT}
	if probe != nil && !scorer.IsEmpty(&t.reach, &t.pattern) {
		if evidence, err := scorer.Evidence(&t.pattern); err == nil && !math.IsInf(evidence, -1) { // the next scan reports an error
			s.mz, s.height = scorer.Anchor()
		}
	}
	t.traceOf(scan).record(s)
}

// finish takes the apex from the experiment that shows the ion best.
func (t *target) finish(known measured.Known) verdict.Hit {
	const rounding = 1e-9 // a mean beyond it has a spectrum with evidence above 0
	hit := verdict.Hit{Ion: t.pattern.Ion(), IsMeasured: t.isMeasured}
	evidence := t.evidence.Mean()
	if evidence > rounding {
		best := &t.traces[0]
		for i := range t.traces {
			if t.traces[i].end() > best.end() {
				best = &t.traces[i]
			}
		}
		apex, extent := best.finish(verdict.FoundScore*math.Ln10 + math.Log(float64(t.evidence.Count())))
		hit.Fit, hit.Scan, hit.Elution = apex.Fit, apex.Scan, extent
	} else {
		hit.Fit = score.NotFound(&t.pattern, known.WidthAt(hit.Ion.Average()))
		if !t.isMeasured {
			hit.Missing = nil
		}
	}
	hit.Evidence = evidence
	return hit
}
