package job

import (
	"fmt"
	"io"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/chem"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A Fitting is the ions that are fitted to one spectrum.
type Fitting struct {
	Candidates []Candidate
	Spectrum   isopeak.Spectrum
	Mixtures   []*isopeak.Mixture // one of all the candidates, or with a label, one for each
	Remarks    []chem.Remark
}

// NewFitting starts with the job's ions of each molecule.
func (j *Job) NewFitting(texts []string) (*Fitting, error) {
	if j.Label != "" && len(texts) != 1 {
		return nil, options.Usagef("--label takes one molecule")
	}
	r, err := j.Candidates(texts)
	if err != nil {
		return nil, err
	}
	return &Fitting{Candidates: r.Candidates, Remarks: r.Remarks}, nil
}

func (f *Fitting) ions() []*isopeak.Molecule { return (&Ranking{Candidates: f.Candidates}).ions() }

// ReadSpectrumToFit takes from a whole run the spectrum in which any of the ions is tallest.
func (j *Job) ReadSpectrumToFit(f *Fitting, file io.Reader) error {
	var places []float64
	for _, ion := range f.ions() {
		mz, err := isopeak.MostAbundant(ion)
		if err != nil {
			return err
		}
		places = append(places, mz)
	}
	s, remarks, err := j.ReadStrongest(file, PolarityOf(f.ions()), places...)
	f.Spectrum = s
	f.Remarks = append(f.Remarks, remarks...)
	return err
}

// Fit fills Mixtures.
func (j *Job) Fit(f *Fitting) error {
	f.Spectrum = j.asTold(f.Spectrum)
	if j.Label == "" {
		m, err := isopeak.FitMixture(f.Spectrum, f.ions(), j.matchOptions())
		if err != nil {
			return err
		}
		j.addMixture(f, m)
		return nil
	}
	for _, c := range f.Candidates {
		m, err := isopeak.FitLabel(f.Spectrum, c.Molecule, c.Ion, isopeak.LabelOptions{MatchOptions: j.matchOptions(), Label: j.Label, MinLabels: j.MinLabels})
		if err != nil {
			return err
		}
		j.addMixture(f, m)
	}
	return nil
}

// ComponentName is D3 or 13C3 for a labelled species, and else the molecule and its ion.
func (j *Job) ComponentName(f *Fitting, i int) string {
	if j.Label == "" {
		c := f.Candidates[i]
		if c.Ion == c.Molecule {
			return syntax.Clip(c.Text)
		}
		return syntax.Clip(c.Text) + " " + c.Ion.Ion()
	}
	symbol, massNumber := element.ParseNuclide(j.Label)
	if symbol == "H" && massNumber == 2 {
		return fmt.Sprint("D", i)
	}
	return fmt.Sprintf("%d%s%d", massNumber, symbol, i)
}
