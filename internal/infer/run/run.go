// Package run looks for ions in the scans of an LC-MS or GC-MS run, as they stream past.
//
// Each ion is scored in every scan that could show it. Its heights make a chromatogram, whose
// apex stands for it (elution.go). Then the hits are compared, for signs of false ones (doubts.go).
package run

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/infer/score"
	"github.com/isopeak/isopeak/internal/measured"
)

// An Apex is an ion in one scan.
type Apex struct {
	score.Fit
	Scan *measured.Scan // cut to the points around the ion

	parentMZ float64 // of a taller peak whose 13C peak the anchor fits, or 0
}

// A Hit is what a run shows of one ion. Its Evidence is the whole run's, and its Scan is nil
// if the ion is not found.
type Hit struct {
	Apex
	Candidate  int
	OtherTimes []float64
	Doubts     []Doubt

	ion *molecule.Data
}

// Search returns a hit for each ion, the best first.
func Search(scans iter.Seq2[*measured.Scan, error], ions []*molecule.Data, o score.Options) ([]Hit, error) {
	scorer := &score.Scorer{Options: o}
	targets := make([]target, len(ions))
	for i, ion := range ions {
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
	hits := make([]Hit, len(ions))
	for i := range targets {
		hits[i] = targets[i].finish(o.Known)
		hits[i].Candidate = i
	}
	slices.SortStableFunc(hits, func(a, b Hit) int { return cmp.Compare(score.Score(b.Evidence), score.Score(a.Evidence)) })
	addDoubts(hits, o.Known)
	return hits, nil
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
		case probe == nil:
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
	pattern  score.Pattern
	reach    score.Reach
	evidence score.Tally // of the scans that could show it
	traces   []trace
}

// A trace is an ion's chromatogram in one experiment.
type trace struct {
	experiment measured.Experiment
	chromatogram
}

// traceOf returns the chromatogram that a scan belongs to, or nil if it has not begun. An ion
// is as tall in one window as in another, so those do not count.
func (t *target) traceOf(scan *measured.Scan, begin bool) *trace {
	experiment := scan.Experiment()
	experiment.Low, experiment.High = 0, 0
	for i := range t.traces {
		if t.traces[i].experiment == experiment {
			return &t.traces[i]
		}
	}
	if !begin {
		return nil
	}
	t.traces = append(t.traces, trace{experiment: experiment})
	return &t.traces[len(t.traces)-1]
}

func (t *target) addAbsence(scan *measured.Scan) {
	if trace := t.traceOf(scan, false); trace != nil {
		trace.addAbsence()
	}
}

func (t *target) see(scorer *score.Scorer, probe *measured.Probe) (err error) {
	evidence := math.Inf(-1)
	if !scorer.IsEmpty(&t.reach, &t.pattern) {
		if evidence, err = scorer.Evidence(&t.pattern); err != nil {
			return err
		}
	}
	t.evidence.Add(evidence)
	if math.IsInf(evidence, -1) {
		t.addAbsence(probe.Scan)
		return nil
	}
	t.traceOf(probe.Scan, true).add(evidence, scorer.LogHeight(), func() Apex {
		const margin = 2 // in m/z: a view of the pattern, and the peak before it
		fit := scorer.Describe()
		low, high := slices.MinFunc(fit.Expected, measured.ByMZ), slices.MaxFunc(fit.Expected, measured.ByMZ)
		return Apex{fit, probe.Scan.Between(low.MZ-margin, high.MZ+margin), parentOf(&fit, probe, t.pattern.Ion().Divisor())}
	})
	return nil
}

// finish takes the apex from the experiment that shows the ion best.
func (t *target) finish(known measured.Known) Hit {
	const rounding = 1e-9 // a mean beyond it has a spectrum with evidence above 0
	hit := Hit{ion: t.pattern.Ion()}
	evidence := t.evidence.Mean()
	if evidence > rounding {
		best := &t.traces[0]
		for i := range t.traces {
			if t.traces[i].end() > best.end() {
				best = &t.traces[i]
			}
		}
		hit.Apex, hit.OtherTimes = best.finish(score.FoundScore*math.Ln10 + math.Log(float64(t.evidence.Count())))
	} else {
		hit.Fit = score.NotFound(&t.pattern, known.WidthAt(hit.ion.Average()))
	}
	hit.Evidence = evidence
	return hit
}
