package job

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/chem"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/infer/identify"
	"github.com/isopeak/isopeak/internal/infer/score"
	"github.com/isopeak/isopeak/internal/infer/verdict"
	"github.com/isopeak/isopeak/internal/measured"
	"github.com/isopeak/isopeak/internal/notation/adduct"
	"github.com/isopeak/isopeak/internal/read/spectrum"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A Search is a peak whose formulas are wanted.
type Search struct {
	MZ       float64
	Spectrum *isopeak.Spectrum // or nil
	Remarks  []chem.Remark

	Measured float64 // the m/z of the spectrum's peak that MZ is taken to mean, or NaN

	step  float64         // of the last digit that was typed
	probe *measured.Probe // of the spectrum, once it is located
	peak  int
}

// NewSearch reads the peak's m/z.
func NewSearch(text string) (*Search, error) {
	mz, err := number.Float(text)
	if err != nil || mz <= 0 {
		return nil, options.Usagef("%q is not an m/z, such as 195.0877", syntax.Clip(text))
	}
	return &Search{MZ: mz, Measured: math.NaN(), step: lastDigit(text)}, nil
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
	} else {
		s.Remarks = append(s.Remarks, j.Unused(options.Matching|options.Resolving, "without a spectrum", "ppm", "threads")...)
	}
	if len(j.Ions) == 0 {
		ion := identify.AssumedIon((*measured.Scan)(s.Spectrum))
		s.Remarks = append(s.Remarks, remark.Notef("ion-assumed", "the peak is taken for %s; {adduct} names other ions, and {charge=0} a neutral mass", ion))
	}
	return o
}

// locate finds the peak that is meant. Only the typed text shows how far its m/z was rounded.
func (j *Job) locate(s *Search, spectrum *isopeak.Spectrum) error {
	prepared, err := j.prepare(spectrum)
	if err != nil {
		return err
	}
	if s.peak, err = identify.Meant(prepared, s.MZ, s.step/2, j.known()); err != nil {
		return err
	}
	s.probe, s.Measured = measured.NewProbe(prepared, j.known()), prepared.Peaks[s.peak].MZ
	if math.Abs(s.Measured-s.MZ) > s.step/2+prepared.InstrumentAt(s.MZ, j.known()).UsualError() {
		s.Remarks = append(s.Remarks, remark.Warnf("other-peak", "the spectrum has no peak at that m/z, so these are the formulas of the one at %.4f", s.Measured))
	}
	return nil
}

// Find returns the likeliest formulas, and adds to the search's remarks how far to trust them.
func (j *Job) Find(s *Search) ([]isopeak.Finding, error) {
	o := j.findOptions(s)
	mz := s.MZ
	if o.Spectrum != nil {
		if err := j.locate(s, o.Spectrum); err != nil {
			return nil, err
		}
		mz = s.Measured
	}
	findings, err := isopeak.Find(mz, o)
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
	)
	if s.Spectrum == nil && s.step/2 > measured.UsualPPM*1e-6*s.MZ && j.PPM == 0 {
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
	} else if best.Fit.Found == 1 || best.Fit.Score < verdict.PossibleScore {
		remarks = append(remarks, remark.Warnf("no-isotope-pattern", "the spectrum shows no isotope pattern of the best formula, so the ranking rests on the mass and the prior"))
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
	if o.Spectrum == nil {
		return isopeak.Compose(s.MZ, o, func(part *isopeak.Compositions) error { return yield(part, nil) })
	}
	matcher := score.Borrow(score.Options{Known: j.known(), Context: j.Query.Context})
	defer matcher.Return()
	switch err := j.locate(s, o.Spectrum); {
	case err == nil:
		matcher.Look(s.probe.Spectrum)
	case errors.Is(err, identify.ErrNoSuchPeak):
		s.Remarks = append(s.Remarks, remark.Warnf(fault.CodeOf(err), "%v, so every score is 0", err))
	default:
		return err
	}
	return isopeak.Compose(s.MZ, o, func(part *isopeak.Compositions) (err error) {
		scores := make([]float64, len(part.MZ))
		for i := 0; i < len(scores) && s.probe != nil; i++ {
			if scores[i], err = j.scoreOf(matcher, part, i, s.peak); err != nil {
				return fmt.Errorf("%s: %w", part.Formula(i), err)
			}
		}
		return yield(part, scores)
	})
}

// scoreOf scores a composition whose monoisotopic peak is a measured one.
func (j *Job) scoreOf(matcher *score.Matcher, part *isopeak.Compositions, i, peak int) (float64, error) {
	counts := map[string]int{}
	for kind, name := range part.Atoms {
		counts[name] = int(part.Counts[i*len(part.Atoms)+kind])
	}
	m, err := j.Table.FromComposition(counts, 0)
	if err != nil {
		return 0, err
	}
	ion, err := m.WithAdduct(part.Ion)
	if err != nil {
		return 0, err
	}
	fit, _, err := matcher.FitPinned(molecule.Of((*molecule.Molecule)(ion)), score.Pin{Peak: peak, MZ: part.MZ[i]})
	return score.Score(fit.Evidence), err
}
