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
	Candidates []Candidate // after a fit by molecule, one for each molecule
	Spectrum   isopeak.Spectrum
	Mixtures   []*isopeak.Mixture // one of all the candidates, or with a label, one for each
	Remarks    []chem.Remark

	IsList bool     // the candidates are a list's rows
	Kept   []string // the headings of the list's columns that are copied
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
	return j.FittingOf(r)
}

// FittingOf starts with a ranking's candidates, such as those of a list.
func (j *Job) FittingOf(r *Ranking) (*Fitting, error) {
	if j.Label != "" && slices.ContainsFunc(r.Candidates, func(c Candidate) bool { return c.Molecule != r.Candidates[0].Molecule }) {
		return nil, options.Usagef("{label} takes one molecule, and not a series or a list of several")
	}
	return &Fitting{Candidates: r.Candidates, Remarks: r.Remarks, IsList: r.IsList, Kept: r.Kept}, nil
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
	i := slices.IndexFunc(f.Candidates, func(c Candidate) bool { return c.Ion.Charge() == 0 })
	if i < 0 {
		return j.fitMixtures(f)
	}
	subject := "the molecules are"
	if len(f.Candidates) == 1 || !AreNeutral(f.ions()) {
		subject = syntax.Clip(f.Candidates[i].Text) + " is"
	}
	err := j.fitMixtures(f)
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
	if j.ByMolecule {
		return j.fitMolecules(f)
	}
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

// fitMolecules leaves one candidate for each molecule, which names all the ions that were fitted.
func (j *Job) fitMolecules(f *Fitting) error {
	var molecules []Candidate
	var ions [][]*isopeak.Molecule
	for _, c := range f.Candidates {
		// A list may give each of a molecule's ions a row of its own.
		k := slices.IndexFunc(molecules, func(other Candidate) bool { return other.Text == c.Text && other.Name == c.Name })
		if k < 0 {
			k, molecules, ions = len(molecules), append(molecules, c), append(ions, nil)
		}
		ions[k] = append(ions[k], c.Ion)
	}
	m, err := isopeak.FitMolecules(f.Spectrum, ions, j.matchOptions())
	if err != nil {
		return err
	}
	for k := range molecules {
		molecules[k].Ion = molecules[k].Molecule
		for _, ion := range ions[k] {
			molecules[k].seen = append(molecules[k].seen, ion.Ion())
		}
	}
	f.Candidates = molecules
	j.addMixture(f, m)
	return nil
}

// ComponentName is D3 or 13C3 for a labelled species, and else the molecule and its ion.
func (j *Job) ComponentName(f *Fitting, i int) string {
	if j.Label == "" {
		c := f.Candidates[i]
		name := syntax.Clip(c.Text)
		if c.Name != "" && len(j.Series.Names()) == 0 { // a series' members have one name
			name = syntax.Clip(c.Name)
		}
		if c.Ion == c.Molecule {
			return name
		}
		return name + " " + c.Ion.Ion()
	}
	symbol, massNumber := element.ParseNuclide(j.Label)
	if symbol == "H" && massNumber == 2 {
		return fmt.Sprint("D", i)
	}
	return fmt.Sprintf("%d%s%d", massNumber, symbol, i)
}
