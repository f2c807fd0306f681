package request

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/tabular"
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
func (j *Job) Match(s isopeak.Spectrum, texts []string) (r Ranking, err error) {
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
	if r.Fits, err = isopeak.Match(s, all, isopeak.MatchOptions{PPM: j.ppm, Instrument: j.instrument}); err != nil || len(all) == 0 {
		return r, err
	}
	switch best := r.Fits[0]; {
	case best.Found == 0:
		note := fmt.Sprintf("warning: nothing matches: no candidate's tallest peak is within %v ppm of a measured one", cmp.Or(j.ppm, 10))
		if !slices.ContainsFunc(all, func(ion *isopeak.Molecule) bool { return ion.Charge() != 0 }) {
			note += "; the molecules are neutral, so name an adduct or a charge"
		}
		r.Notes = append(r.Notes, note)
	case best.Found == 1 || best.Cosine < 0.9:
		r.Notes = append(r.Notes, "warning: no candidate matches well: the best has the mass, but its isotope pattern is not seen")
	}
	return r, nil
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
