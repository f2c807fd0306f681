package isopeak

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	lcms "github.com/isopeak/isopeak/internal/infer/run"
	"github.com/isopeak/isopeak/internal/infer/score"
	"github.com/isopeak/isopeak/internal/measured"
)

// A Spectrum is measured points, in any order.
type Spectrum struct {
	MZ, Intensity []float64

	// If neither is set, [Match] tells from the points which they are.
	IsProfile, IsCentroided bool

	// These say where in a run the spectrum is from, if that is known.
	ID       string  // the file's name for it
	RT       float64 // the retention time in seconds; NaN if a file names its spectra and has no times
	Polarity int     // the sign of its ions, or 0

	// These say how it was scanned, if that is known. A peak outside the windows is not
	// missed, and a run's spectra are compared only with those that were scanned alike.
	Windows             [][2]float64 // the ranges of m/z, lowest first
	MassAnalyzer        string       // "orbitrap", "fticr", "tof", "ion trap" or "quadrupole"
	CompensationVoltage float64      // of FAIMS, in volts
}

// MatchOptions say how a spectrum was measured. What they leave unset comes from the
// spectrum.
type MatchOptions struct {
	PPM        float64    // a hard window: the tallest peak is found only within it
	Instrument Instrument // used only if it IsSet

	Context context.Context // as in [Query]
}

// A Fit is how well one candidate explains a spectrum.
type Fit struct {
	Candidate int // its index

	// Score is log10(1 + L), where L is how much likelier the peaks are with the
	// candidate than by chance or from some other ion. It is 0 if the tallest expected
	// peak is not found; PPM and Wasserstein are then NaN.
	Score float64

	PPM         float64 // the tallest peak's measured m/z less its expected, in parts per million
	Cosine      float64 // between the expected and the measured heights
	Wasserstein float64 // the mean m/z by which the one must move to become the other
	Found       int     // expected peaks that were measured
	Missing     int     // those that were not, though expected at over 1.5 times the weakest measured peak nearby

	Expected *Pattern // the centroids that were looked for, tallest first

	missing *[]float64 // a pointer, so that fits stay comparable

	// The score sums over the instruments that the options allow. These are of the
	// likeliest: the spread of its calibration in ppm, and m/z ÷ FWHM at the ion. They
	// are 0 if nothing is found.
	Accuracy, Resolution float64

	// Measured is set by [MatchRun] if it finds the ion: the spectrum at its apex,
	// cut to the points around it.
	Measured *Spectrum
}

// MissingMZ lists the expected m/z of the peaks that Missing counts.
func (f Fit) MissingMZ() []float64 {
	if f.missing == nil {
		return nil
	}
	return slices.Clone(*f.missing)
}

// maxPPM is a tenth of the m/z, far beyond any instrument's error.
const maxPPM = 1e5

// Match scores ions against a spectrum, and returns the best first. A profile is
// centroided. One ion's score does not depend on the others. Peaks that belong to
// something else lower it only by making a chance match likelier. docs/match.md gives
// the model.
func Match(s Spectrum, candidates []*Molecule, o MatchOptions) ([]Fit, error) {
	ions, options, err := o.check(candidates)
	if err != nil {
		return nil, err
	}
	scored, err := score.Each((*measured.Scan)(&s), ions, options)
	if err != nil {
		return nil, err
	}
	fits := make([]Fit, len(scored))
	for i := range scored {
		fits[i] = fitOf(i, scored[i])
	}
	slices.SortStableFunc(fits, byScore)
	return fits, nil
}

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

	// Doubts are the signs that a hit is false, which its score cannot show.
	Doubts []Doubt
}

// A Doubt is one sign of a false hit. Its Code is one of these:
//
//   - "mass-error": its error is unlike that of the run's surest ions, or is large.
//   - "isotope-peak": its peak fits the 13C peak of a taller one, at MZ.
//   - "shared-peak": the candidate Rival has the same peak, and a higher score.
type Doubt struct {
	Code, Text string
	MZ         float64
	Rival      int
}

// MatchRun looks for ions in all the spectra of a run, which come in the order of time, and
// returns the best first. An ion is looked for only in spectra that may have its sign and
// cover its m/z. The memory does not grow with the run.
func MatchRun(run iter.Seq2[Spectrum, error], candidates []*Molecule, o MatchOptions) ([]RunFit, error) {
	if run == nil {
		return nil, errors.New("the run is nil")
	}
	ions, options, err := o.check(candidates)
	if err != nil {
		return nil, err
	}
	hits, err := lcms.Search(scansOf(run), ions, options)
	if err != nil {
		return nil, err
	}
	fits := make([]RunFit, len(hits))
	for i, hit := range hits {
		fits[i] = RunFit{Fit: fitOf(hit.Candidate, hit.Fit), OtherTimes: hit.OtherTimes}
		fits[i].Measured = (*Spectrum)(hit.Scan)
		for _, doubt := range hit.Doubts {
			fits[i].Doubts = append(fits[i].Doubts, Doubt(doubt))
		}
	}
	return fits, nil
}

func scansOf(run iter.Seq2[Spectrum, error]) iter.Seq2[*measured.Scan, error] {
	return func(yield func(*measured.Scan, error) bool) {
		run(func(s Spectrum, err error) bool { return yield((*measured.Scan)(&s), err) })
	}
}

// check validates the options and the candidates, and returns their inner forms.
func (o MatchOptions) check(candidates []*Molecule) ([]*molecule.Data, score.Options, error) {
	options := score.Options{Known: measured.Known{PPM: o.PPM}, Context: o.Context}
	if !(o.PPM >= 0 && o.PPM <= maxPPM) {
		return nil, options, fmt.Errorf("ppm must lie above 0 and at most at 100,000, not %v", o.PPM)
	}
	if o.Instrument.IsSet() {
		if err := o.Instrument.Validate(); err != nil {
			return nil, options, err
		}
		options.Width = o.Instrument.FWHM
	}
	ions := make([]*molecule.Data, len(candidates))
	for i, ion := range candidates {
		var err error
		if ions[i], err = contentOf(ion); err != nil {
			return nil, options, err
		}
	}
	return ions, options, nil
}

func byScore(a, b Fit) int { return cmp.Compare(b.Score, a.Score) }

func fitOf(candidate int, f score.Fit) Fit {
	fit := Fit{
		Candidate:   candidate,
		Score:       score.Score(f.Evidence),
		PPM:         f.PPM,
		Cosine:      f.Cosine,
		Wasserstein: f.Wasserstein,
		Found:       f.Found,
		Missing:     len(f.Missing),
		Expected:    patternOf(f.Expected),
		Accuracy:    f.Accuracy,
		Resolution:  f.Resolution,
	}
	if fit.Missing > 0 {
		fit.missing = &f.Missing
	}
	return fit
}

func patternOf(tallestFirst []score.Peak) *Pattern {
	p := &Pattern{Tallest: tallestFirst[0].Height, LogTallest: math.Log(tallestFirst[0].Height)}
	p.resize(len(tallestFirst), &Query{})
	for i, peak := range tallestFirst {
		p.MZ[i], p.Probability[i] = peak.MZ, peak.Height
		p.Covered = min(1, p.Covered+peak.Height)
	}
	return p
}
