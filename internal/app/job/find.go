package job

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/chem"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/notation/adduct"
	"github.com/isopeak/isopeak/internal/read/spectrum"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A Search is a peak whose formulas are wanted.
type Search struct {
	MZ       float64
	Spectrum *isopeak.Spectrum // or nil
	Remarks  []chem.Remark

	step float64 // of the last digit that was typed
}

// NewSearch reads the peak's m/z.
func NewSearch(text string) (*Search, error) {
	mz, err := number.Float(text)
	if err != nil || mz <= 0 {
		return nil, options.Usagef("%q is not an m/z, such as 195.0877", syntax.Clip(text))
	}
	return &Search{MZ: mz, step: lastDigit(text)}, nil
}

// lastDigit is the place value of a number's last digit: 0.001 for 301.000 and for 3.01000e2.
func lastDigit(text string) float64 {
	digits, exponent, _ := strings.Cut(strings.ToLower(strings.TrimSpace(text)), "e")
	power, _ := strconv.Atoi(exponent) // 0 if there is none
	if point := strings.LastIndexAny(digits, ".,"); point >= 0 {
		power -= len(digits) - point - 1
	}
	return math.Pow10(power)
}

func (j *Job) adducts() (texts []string) {
	for _, ion := range j.Ions {
		if ion.Adduct == "" {
			ion.Adduct = adduct.Protons(ion.Charge)
		}
		texts = append(texts, ion.Adduct)
	}
	return texts
}

// ProbeIons shows the signs of the job's adducts, on a molecule that can bear the usual losses.
func (j *Job) ProbeIons() []*isopeak.Molecule {
	probe, _ := j.Read("C100H200N20O40") // with no ions, no sign is checked
	return probe.Ions
}

// ReadSpectrumFor gives a search the spectrum that the job picks from a file. Of a whole
// run, or of a time's two polarities, that is the one in which the peak is tallest.
func (j *Job) ReadSpectrumFor(s *Search, file io.Reader) error {
	polarity := PolarityOf(j.ProbeIons())
	best, err := j.readTallest(file, polarity, s.step/2, s.MZ)
	if err != nil {
		return err
	}
	if best.isRun && !best.hasPeak {
		kind := "spectra"
		if polarity != 0 {
			kind = spectrum.SignName(polarity) + " spectra"
		}
		return fmt.Errorf("none of the %d %s has a peak at m/z %v", best.spectra, kind, s.MZ)
	}
	s.Spectrum, s.Remarks = &best.spectrum, append(s.Remarks, best.remarks...)
	return nil
}

func (j *Job) findOptions(s *Search) isopeak.FindOptions {
	o := isopeak.FindOptions{Adducts: j.adducts(), Atoms: j.Atoms, Table: j.Table, Top: j.Query.Top, MatchOptions: j.matchOptions()}
	if s.Spectrum != nil {
		told := j.asTold(*s.Spectrum)
		o.Spectrum = &told
	}
	if len(j.Ions) == 0 {
		ion := "[M+H]+"
		if s.Spectrum != nil && s.Spectrum.Polarity < 0 {
			ion = "[M-H]-"
		}
		s.Remarks = append(s.Remarks, remark.Notef("ion-assumed", "the peak is taken for %s; {adduct} names other ions, and {charge=0} a neutral mass", ion))
	}
	return o
}

// Find returns the likeliest formulas, and adds to the search's remarks how far to trust them.
func (j *Job) Find(s *Search) ([]isopeak.Finding, error) {
	o := j.findOptions(s)
	findings, err := isopeak.Find(s.MZ, o)
	if err != nil {
		return nil, err
	}
	s.Remarks = append(s.Remarks, j.findVerdicts(s, findings)...)
	s.Remarks = append(s.Remarks, j.doubtIon(s, o)...)
	return findings, j.Stopped()
}

func (j *Job) findVerdicts(s *Search, findings []isopeak.Finding) (remarks []chem.Remark) {
	const (
		widen  = "try another {adduct} or more {atoms}; a wider {ppm} may also help"
		likely = 0.1 // the probability from which another peak than the monoisotopic is spoken of
		poor   = 1   // a score that chance often gives
	)
	if s.Spectrum == nil && s.step/2 > 5e-6*s.MZ && j.PPM == 0 {
		remarks = append(remarks, remark.Warnf(CoarseMZ, "the m/z is given only to %v, which is %.0f ppm; give more digits; a wider {ppm} also allows for it", s.step, 1e6*s.step/s.MZ))
	}
	switch {
	case len(findings) == 0:
		return append(remarks, remark.Warnf("nothing-plausible", "nothing plausible lies in the window; "+widen))
	case !slices.ContainsFunc(findings, func(f isopeak.Finding) bool { return f.IsPlausible }):
		remarks = append(remarks, remark.Warnf("nothing-plausible", "nothing plausible lies in the window, as these formulas are unlike known compounds'; "+widen))
	}
	if best := findings[0]; s.Spectrum == nil {
		remarks = append(remarks, remark.Notef("mass-alone", "mass alone seldom decides; give a spectrum, so that its isotope peaks count"))
	} else if best.Fit.Found == 1 || best.Fit.Score < poor {
		remarks = append(remarks, remark.Warnf("no-isotope-pattern", "the spectrum shows no isotope pattern of the best formula, so the ranking rests on the mass and the prior"))
	}
	measured := findings[0].MZ * (1 + findings[0].PPM*1e-6)
	if s.Spectrum != nil && math.Abs(measured-s.MZ) > max(s.step, leastWindow, accurateWindow*s.MZ) {
		remarks = append(remarks, remark.Warnf("other-peak", "the spectrum has no peak at that m/z, so these are the formulas of the one at %.4f", measured))
	}
	for i, f := range findings {
		if f.Shift != 0 && (i == 0 || f.Probability >= likely) {
			remarks = append(remarks, remark.Warnf("not-monoisotopic", "for %s, the peak is M%+d and not the monoisotopic one, which is at %.4f", f.Molecule, f.Shift, f.Ion.Monoisotopic()))
		}
	}
	return remarks
}

// Compose passes yield every composition, with its score if the search has a spectrum.
func (j *Job) Compose(s *Search, yield func(part *isopeak.Compositions, scores []float64) error) error {
	o := j.findOptions(s)
	return isopeak.Compose(s.MZ, o, func(part *isopeak.Compositions) error {
		if o.Spectrum == nil {
			return yield(part, nil)
		}
		scores, err := j.scoresOf(part, *o.Spectrum)
		if err != nil {
			return err
		}
		return yield(part, scores)
	})
}

func (j *Job) scoresOf(part *isopeak.Compositions, s isopeak.Spectrum) ([]float64, error) {
	ions := make([]*isopeak.Molecule, len(part.MZ))
	for i := range ions {
		counts := map[string]int{}
		for kind, name := range part.Atoms {
			counts[name] = int(part.Counts[i*len(part.Atoms)+kind])
		}
		m, err := j.Table.FromComposition(counts, 0)
		if err == nil {
			ions[i], err = m.WithAdduct(part.Ion)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", part.Formula(i), err)
		}
	}
	fits, err := isopeak.Match(s, ions, j.matchOptions())
	scores := slices.Repeat([]float64{math.NaN()}, len(ions))
	for _, fit := range fits {
		scores[fit.Candidate] = fit.Score
	}
	return scores, err
}
