package isopeak

import (
	"errors"
	"fmt"
	"iter"
	"math"

	"github.com/isopeak/isopeak/internal/infer/score"
)

// MatchRun looks for ions in all the spectra of a run, and returns the best first. An
// ion is looked for only in spectra that may have its sign. The memory does not grow
// with the run.
//
// Each fit is that of the spectrum in which the ion is strongest, but its Score is the
// whole run's: L is the mean over the spectra, so that looking in many gives an absent
// ion no better chance.
func MatchRun(run iter.Seq2[Spectrum, error], candidates []*Molecule, o MatchOptions) ([]Fit, error) {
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
	fits := make([]Fit, len(candidates))
	for i := range searches {
		fits[i] = searches[i].fit
		fits[i].Score = score.Score(searches[i].evidence.Mean())
	}
	return ranked(fits), nil
}

// A search follows one ion through a run.
type search struct {
	pattern  score.Pattern
	window   score.Window
	known    score.Options
	charge   int
	evidence score.Tally

	// A spectrum's strength is the ion's height there times the likelihood that this is
	// the ion, as a logarithm. So a taller ion of nearly its mass does not draw it away.
	strength float64
	fit      Fit
}

func (r *search) start(scorer *score.Scorer, ion *Molecule, o MatchOptions) (err error) {
	r.charge, r.strength = ion.Charge(), math.Inf(-1)
	if r.known, err = o.load(scorer, &r.pattern, ion); err == nil {
		r.fit = fitOf(score.NotFound(&r.pattern, r.known))
	}
	return err
}

func (r *search) see(scorer *score.Scorer, s *Spectrum, measured *score.Spectrum) error {
	if s.Polarity*r.charge < 0 {
		return nil
	}
	if scorer.IsEmpty(&r.window, &r.pattern, measured, r.known) {
		r.evidence.Add(math.Inf(-1))
		return nil
	}
	evidence, err := scorer.Evidence(&r.pattern, measured, r.known)
	if err != nil {
		return err
	}
	r.evidence.Add(evidence)
	if math.IsInf(evidence, -1) {
		return nil
	}
	if strength := evidence + scorer.LogHeight(); strength > r.strength {
		r.strength = strength
		r.fit = fitOf(scorer.Describe())
		r.fit.Measured = s.around(r.fit.Expected.MZ)
	}
	return nil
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
