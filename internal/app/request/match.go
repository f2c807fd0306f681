package request

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/infer/score"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// A Candidate is one ion of a molecule.
type Candidate struct {
	Text          string
	Molecule, Ion *isopeak.Molecule
}

// A Ranking is candidates, and their fits, best first.
type Ranking struct {
	Candidates []Candidate
	Fits       []isopeak.Fit
	Notes      []string
}

// Match scores the job's ions of each molecule.
func (j *Job) Match(w *Worker, s isopeak.Spectrum, texts []string) (r Ranking, err error) {
	var all []*isopeak.Molecule
	for _, text := range texts {
		m, ions, err := j.Ions(text)
		if err != nil {
			return r, err
		}
		for _, ion := range ions {
			r.Candidates, r.Notes = append(r.Candidates, Candidate{text, m, ion}), append(r.Notes, ion.Notes()...)
		}
		all = append(all, ions...)
	}
	if r.Fits, err = j.fit(w, s, all); err != nil || len(all) == 0 {
		return r, err
	}
	ppm := cmp.Or(j.ppm, 10)
	if rounding := 1e6 * halfStep(s.MZ) / all[r.Fits[0].Candidate].Monoisotopic(); rounding > ppm {
		r.Notes = append(r.Notes, fmt.Sprintf("warning: the m/z values are rounded by up to %.0f ppm, so --ppm should be larger than that", math.Ceil(rounding)))
	}
	switch best := r.Fits[0]; {
	case best.Found == 0:
		note := fmt.Sprintf("warning: nothing matches: no candidate's tallest peak is within %v ppm of a measured one", ppm)
		if !slices.ContainsFunc(all, func(ion *isopeak.Molecule) bool { return ion.Charge() != 0 }) {
			note += "; the molecules are neutral, so name an adduct or a charge"
		} else {
			note += "; --ppm widens that"
		}
		r.Notes = append(r.Notes, note)
	case best.Found == 1 || best.Cosine < 0.9:
		r.Notes = append(r.Notes, "warning: no candidate matches well: the best has the mass, but its isotope pattern is not seen")
	}
	return r, nil
}

// halfStep is the most that rounding has moved some values, if they have three
// decimals or fewer.
func halfStep(values []float64) float64 {
	for step := 1.0; step > 5e-4 && len(values) > 1; step /= 10 {
		if !slices.ContainsFunc(values, func(x float64) bool { return math.Abs(math.Remainder(x, step)) > 1e-9 }) {
			return step / 2
		}
	}
	return 0
}

// fit is isopeak.Match, an ion at a time for a worker that can be stopped.
func (j *Job) fit(w *Worker, s isopeak.Spectrum, ions []*isopeak.Molecule) (fits []isopeak.Fit, err error) {
	o := isopeak.MatchOptions{PPM: j.ppm, Instrument: j.instrument}
	if w.Context == nil {
		return isopeak.Match(s, ions, o)
	}
	s.IsProfile = isProfile(s, ions...)
	s.IsCentroided = !s.IsProfile
	for i := range ions {
		one, err := isopeak.Match(s, ions[i:i+1], o)
		if err = cmp.Or(err, w.stopped()); err != nil {
			return nil, err
		}
		one[0].Candidate = i
		fits = append(fits, one[0])
	}
	slices.SortStableFunc(fits, func(a, b isopeak.Fit) int { return cmp.Compare(b.Score, a.Score) })
	return fits, nil
}

func isProfile(s isopeak.Spectrum, ions ...*isopeak.Molecule) bool {
	charges := make([]int, len(ions))
	for i, ion := range ions {
		charges[i] = ion.Charge()
	}
	return s.IsProfile || !s.IsCentroided && score.IsProfile(score.Sorted(s.MZ, s.Intensity), charges)
}

// Block returns the ranking's rows.
func (r Ranking) Block() tabular.Block {
	b := tabular.Block{
		{Name: "molecule", Kind: tabular.Text}, {Name: "ion", Kind: tabular.Text}, {Name: "score", Style: "%.2f"}, {Name: "ppm", Style: "%.2f"},
		{Name: "cosine", Style: "%.5f"}, {Name: "wasserstein", Style: "%.5f"}, {Name: "found", Kind: tabular.Int}, {Name: "missing", Kind: tabular.Int},
	}
	for _, f := range r.Fits {
		c := r.Candidates[f.Candidate]
		b.Add(c.Text, c.Ion.Ion(), f.Score, f.PPM, f.Cosine, f.Wasserstein, f.Found, f.Missing)
	}
	return b
}
