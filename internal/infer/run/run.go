// Package run looks for ions in the scans of an LC-MS or GC-MS run, as they stream past.
//
// Each ion is scored in every scan that could show it. Its heights make a chromatogram, whose
// apex stands for it (elution.go). The scans around that give its area (area.go).
//
// Most ions have no peak in most scans. So the scans are taken a block at a time (block.go), and
// the ions in the order of m/z, which merges them with each scan's peaks (searcher.go).
package run

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/infer/score"
	"github.com/isopeak/isopeak/internal/infer/verdict"
	"github.com/isopeak/isopeak/internal/machine/stop"
	"github.com/isopeak/isopeak/internal/measured"
)

// Search returns a hit for each ion, the best first. If times is not nil, it has for each ion the
// first and the last second at which it is looked for. The hits do not depend on the threads.
func Search(scans iter.Seq2[*measured.Scan, error], ions []*molecule.Data, times [][2]float64, o score.Options, threads int) ([]verdict.Hit, error) {
	loader := &score.Scorer{Options: o}
	targets := make([]target, len(ions))
	s := search{Options: o, searchers: make([]searcher, threads)}
	for i, ion := range ions {
		targets[i].times = [2]float64{math.Inf(-1), math.Inf(1)}
		if times != nil {
			targets[i].times = times[i]
		}
		if err := loader.Load(&targets[i].pattern, ion); err != nil {
			return nil, err
		}
		s.targets = append(s.targets, &targets[i])
	}
	slices.SortFunc(s.targets, func(a, b *target) int { return cmp.Compare(a.pattern.Ion().Monoisotopic, b.pattern.Ion().Monoisotopic) })
	if err := s.seeAll(scans); err != nil {
		return nil, err
	}
	hits := make([]verdict.Hit, len(ions))
	for i := range targets {
		hits[i] = targets[i].finish(o.Known)
		hits[i].Candidate = i
	}
	return hits, verdict.JudgeRun(hits, o)
}

type search struct {
	score.Options
	targets   []*target  // by m/z
	searchers []searcher // one for each thread
	block     block
}

func (s *search) seeAll(scans iter.Seq2[*measured.Scan, error]) error {
	for scan, err := range scans {
		if err != nil {
			return cmp.Or(s.block.prepare(s.Context, 1), err) // an earlier scan's error comes first
		}
		if s.block.add(scan); s.block.isFull() || stop.Err(s.Context) != nil {
			if err := s.seeBlock(); err != nil {
				return err
			}
		}
	}
	return s.seeBlock()
}

// seeBlock takes every target through the block, and empties that.
func (s *search) seeBlock() error {
	const perTask = 16 // targets: neighbours share peaks, and small tasks end together
	if err := s.block.prepare(s.Context, len(s.searchers)); err != nil {
		return err
	}
	for i := range s.searchers {
		s.searchers[i].start(&s.Options, s.block.slots[:s.block.count])
	}
	share((len(s.targets)+perTask-1)/perTask, len(s.searchers), func(thread, task int) {
		for _, t := range s.targets[task*perTask : min(len(s.targets), (task+1)*perTask)] {
			s.searchers[thread].follow(t)
		}
	})
	s.block.count, s.block.points = 0, 0
	return stop.Err(s.Context)
}

// A target is one ion, as it is followed through a run.
type target struct {
	pattern    score.Pattern
	evidence   score.Tally // of the scans that could show it
	traces     []*trace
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
			return t.traces[i]
		}
	}
	t.traces = append(t.traces, &trace{experiment: experiment})
	return t.traces[len(t.traces)-1]
}

// finish takes the apex from the experiment that shows the ion best.
func (t *target) finish(known measured.Known) verdict.Hit {
	const rounding = 1e-9 // a mean beyond it has a spectrum with evidence above 0
	hit := verdict.Hit{Ion: t.pattern.Ion(), IsMeasured: t.isMeasured}
	evidence := t.evidence.Mean()
	if evidence > rounding {
		best := t.traces[0]
		for i := range t.traces {
			if t.traces[i].end() > best.end() {
				best = t.traces[i]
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
