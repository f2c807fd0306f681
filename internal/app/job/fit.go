package job

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/chem"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/chemistry/element"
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

func (j *Job) namesOf(f *Fitting, group isopeak.AlikeGroup) (names []string) {
	for _, i := range group.Components {
		names = append(names, j.ComponentName(f, i))
	}
	return names
}

// offsetOf words a calibration as the instrument's users do.
func offsetOf(m *isopeak.Mixture) string {
	if m.IsUnitMass {
		return fmt.Sprintf("%+.2f m/z", m.Offset)
	}
	return fmt.Sprintf("%+.1f ppm", m.PPM)
}

// reading words a calibration and what follows from it.
func (j *Job) reading(f *Fitting, m *isopeak.Mixture) string {
	const (
		shown = 0.005 // a share that rounds to 1%
		most  = 6
	)
	if j.Label != "" {
		return fmt.Sprintf("%s gives an enrichment of %.1f%%", offsetOf(m), 100*m.Enrichment)
	}
	var shares []string
	for i, c := range m.Components {
		if c.Share >= shown {
			shares = append(shares, fmt.Sprintf("%.0f%% %s", 100*c.Share, j.ComponentName(f, i)))
		}
	}
	for _, group := range m.Alike {
		shares = append(shares, fmt.Sprintf("%.0f%% %s", 100*group.Share, strings.Join(j.namesOf(f, group), " or ")))
	}
	if len(shares) > most {
		shares = append(shares[:most], "more")
	}
	return offsetOf(m) + " gives " + strings.Join(shares, " with ")
}

func (j *Job) addMixture(f *Fitting, m *isopeak.Mixture) {
	const (
		muchLeftOut     = 0.05
		muchUnexplained = 0.3
		present         = 0.05 // a share
	)
	f.Mixtures = append(f.Mixtures, m)
	say := func(r remark.Remark) { f.Remarks = append(f.Remarks, r) }
	say(remark.About(ErrAssumed, remark.Notef("the peaks are taken to be up to %.2g wide, and to lie %s from where they are expected", m.FWHM, offsetOf(m))))
	if m.Rival != nil {
		say(remark.Warnf("two calibrations fit about as well: %s, and %s; a known peak can settle it, and --ppm then sets the limit", j.reading(f, m), j.reading(f, m.Rival)))
	}
	for _, doubt := range m.Doubts {
		say(remark.Warnf("%s", doubt))
	}
	for _, group := range m.Alike {
		if j.Label != "" {
			first, last := j.ComponentName(f, slices.Min(group.Components)), j.ComponentName(f, slices.Max(group.Components))
			say(remark.Warnf("the spectrum hardly tells neighbours apart from %s to %s; the enrichment is surer than their shares", first, last))
			continue
		}
		say(remark.Warnf("the spectrum cannot tell apart %s; together their share is %.3f ± %.3f", strings.Join(j.namesOf(f, group), " and "), group.Share, group.Error))
	}
	if slices.ContainsFunc(m.Components, func(c isopeak.Component) bool { return !(c.Share < present) && c.Unexplained > muchUnexplained }) {
		say(remark.Warnf("over %.0f%% of the signal is unexplained; an ion may be missing or wrong, and the shares with it", 100*muchUnexplained))
	}
	if j.Label == "" {
		return
	}
	say(remark.About(ErrAssumed, remark.Notef("the enrichment is %.2f%% ± %.2f, from %s up", 100*m.Enrichment, 100*m.EnrichmentError, j.ComponentName(f, m.MinLabels))))
	if m.LeftOut > muchLeftOut {
		say(remark.Warnf("%.0f%% of the signal lies below %s, and is left out as background; --min-labels 0 counts it all", 100*m.LeftOut, j.ComponentName(f, m.MinLabels)))
	}
}
