package isopeak

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/infer/score"
)

// A RunFit is how well a run shows one candidate.
//
// The Fit is that of the ion's apex: the tallest of the spectra that show it convincingly.
// But its Score is the whole run's: L is the mean over the spectra, so that looking in many
// gives an absent ion no better chance. If L is below 1, the run speaks against the ion, and
// the rest of the Fit is that of one that is not found.
type RunFit struct {
	Fit

	// OtherTimes are the seconds at which the ion also elutes, as isomers do. Each is a lower
	// peak beyond a valley, which alone would score 3. There are at most five.
	OtherTimes []float64
}

// MatchRun looks for ions in all the spectra of a run, which come in the order of time, and
// returns the best first. An ion is looked for only in spectra that may have its sign. The
// memory does not grow with the run.
func MatchRun(run iter.Seq2[Spectrum, error], candidates []*Molecule, o MatchOptions) ([]RunFit, error) {
	if run == nil {
		return nil, errors.New("the run is nil")
	}
	charges, err := o.check(candidates)
	if err != nil {
		return nil, err
	}
	scorer := new(score.Scorer)
	searches := make([]search, len(candidates))
	for i, ion := range candidates {
		if err := searches[i].start(scorer, ion, o); err != nil {
			return nil, err
		}
	}
	for s, err := range run {
		if err != nil {
			return nil, err
		}
		measured, err := s.centroids(o.Context, charges)
		if err == errNoPeaks {
			for i := range searches {
				searches[i].seeNothing(&s)
			}
			continue
		}
		if err != nil {
			return nil, fmt.Errorf("spectrum %q: %w", s.ID, err)
		}
		for i := range searches {
			if err := searches[i].see(scorer, &s, measured); err != nil {
				return nil, err
			}
		}
	}
	fits := make([]RunFit, len(candidates))
	for i := range searches {
		fits[i] = searches[i].finish()
		fits[i].Candidate = i
	}
	slices.SortStableFunc(fits, func(a, b RunFit) int { return cmp.Compare(b.Score, a.Score) })
	return fits, nil
}

// A search follows one ion through a run.
type search struct {
	pattern  score.Pattern
	window   score.Window
	known    score.Options
	charge   int
	spectra  int // that may have its sign
	evidence score.Tally
	heights  chromatogram
}

func (r *search) start(scorer *score.Scorer, ion *Molecule, o MatchOptions) (err error) {
	r.charge = ion.Charge()
	r.known, err = o.load(scorer, &r.pattern, ion)
	return err
}

func (r *search) see(scorer *score.Scorer, s *Spectrum, measured *score.Spectrum) (err error) {
	if s.Polarity*r.charge < 0 {
		return nil
	}
	evidence := math.Inf(-1)
	if !scorer.IsEmpty(&r.window, &r.pattern, measured, r.known) {
		if evidence, err = scorer.Evidence(&r.pattern, measured, r.known); err != nil {
			return err
		}
	}
	r.spectra++
	r.evidence.Add(evidence)
	if math.IsInf(evidence, -1) {
		r.heights.addAbsence()
		return nil
	}
	r.heights.add(evidence, scorer.LogHeight(), func() Fit {
		fit := fitOf(scorer.Describe())
		fit.Measured = s.around(fit.Expected.MZ)
		return fit
	})
	return nil
}

// seeNothing takes a spectrum with no peaks, which parts elutions but was no chance to match.
func (r *search) seeNothing(s *Spectrum) {
	if s.Polarity*r.charge >= 0 {
		r.heights.addAbsence()
	}
}

func (r *search) finish() (fit RunFit) {
	const (
		found    = 3 * math.Ln10 // the evidence of a score of 3
		rounding = 1e-9          // a mean beyond it has a spectrum with evidence above 0
	)
	evidence := r.evidence.Mean()
	if evidence > rounding {
		fit.Fit, fit.OtherTimes = r.heights.finish(found + math.Log(float64(r.spectra)))
	} else {
		fit.Fit = fitOf(score.NotFound(&r.pattern, r.known))
	}
	fit.Score = score.Score(evidence)
	return fit
}

// around copies the points near a pattern.
func (s *Spectrum) around(pattern []float64) *Spectrum {
	const margin = 2 // in m/z: a view of the pattern, and the peak before it
	low, high := math.Inf(1), math.Inf(-1)
	for _, mz := range pattern {
		low, high = min(low, mz-margin), max(high, mz+margin)
	}
	part := *s
	part.MZ, part.Intensity = nil, nil
	for i, mz := range s.MZ {
		if mz >= low && mz <= high {
			part.MZ = append(part.MZ, mz)
			part.Intensity = append(part.Intensity, s.Intensity[i])
		}
	}
	return &part
}
