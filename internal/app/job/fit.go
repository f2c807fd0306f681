package job

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/chem"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/infer/fit"
	"github.com/isopeak/isopeak/internal/text/remark"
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
		return nil, options.Usagef("{label} takes one molecule")
	}
	r, err := j.Candidates(texts)
	if err != nil {
		return nil, err
	}
	if j.Label != "" && slices.ContainsFunc(r.Candidates, func(c Candidate) bool { return c.Molecule != r.Candidates[0].Molecule }) {
		return nil, options.Usagef("{label} takes one molecule, and not a series")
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

// neutralFitAdvice ends a warning or an error. A neutral molecule nearly always fits something, as
// a proton that was gained or lost passes for a label or for another component.
const neutralFitAdvice = "name an adduct or a charge ([M]+ for a radical cation)"

// Fit fills Mixtures.
func (j *Job) Fit(f *Fitting) error {
	err := j.fitMixtures(f)
	i := slices.IndexFunc(f.Candidates, func(c Candidate) bool { return c.Ion.Charge() == 0 })
	if i < 0 {
		return err
	}
	subject := "the molecules are"
	if len(f.Candidates) == 1 || !AreNeutral(f.ions()) {
		subject = syntax.Clip(f.Candidates[i].Text) + " is"
	}
	if errors.Is(err, fit.ErrNoSignal) {
		return fmt.Errorf("%w; %s neutral, so %s", err, subject, neutralFitAdvice)
	}
	if err == nil {
		f.Remarks = append(f.Remarks, remark.Warnf("neutral-molecule", "%s neutral, and a proton gained or lost would make the shares wrong; %s", subject, neutralFitAdvice))
	}
	return err
}

func (j *Job) fitMixtures(f *Fitting) error {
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
		o := isopeak.LabelOptions{MatchOptions: j.matchOptions(), Label: j.Label, MinLabels: j.MinLabels, Sites: j.Sites, Amides: j.Amides}
		m, err := isopeak.FitLabel(f.Spectrum, c.Molecule, c.Ion, o)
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
