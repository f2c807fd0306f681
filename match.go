package isopeak

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/isopeak/isopeak/internal/infer/score"
	"github.com/isopeak/isopeak/internal/machine/stop"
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

const (
	// maxPPM is a tenth of the m/z, far beyond any instrument's error.
	maxPPM = 1e5

	// maxValue lets a spectrum's values be added up without overflow.
	maxValue = 1e300
)

// A matcher is what Match reuses from call to call.
type matcher struct {
	score.Scorer
	pattern score.Pattern
}

var matchers = sync.Pool{New: func() any { return new(matcher) }}

// Match scores ions against a spectrum, and returns the best first. A profile is
// centroided. One ion's score does not depend on the others. Peaks that belong to
// something else lower it only by making a chance match likelier. docs/match.md gives
// the model.
func Match(s Spectrum, candidates []*Molecule, o MatchOptions) ([]Fit, error) {
	charges, err := o.check(candidates)
	if err != nil {
		return nil, err
	}
	measured, err := s.centroids(o.Context, charges)
	if err != nil {
		return nil, err
	}
	m := matchers.Get().(*matcher)
	defer matchers.Put(m)
	defer m.Release()
	fits := make([]Fit, len(candidates))
	for i, ion := range candidates {
		if fits[i], _, err = m.fit(measured, ion, o); err != nil {
			return nil, err
		}
	}
	return ranked(fits), nil
}

// fit also returns the logarithm of the likelihood ratio that suits a prior over formulas.
func (m *matcher) fit(measured *score.Spectrum, ion *Molecule, o MatchOptions) (fit Fit, evidence float64, err error) {
	known, err := o.load(&m.Scorer, &m.pattern, ion)
	if err != nil {
		return Fit{}, 0, err
	}
	if evidence, err = m.Evidence(&m.pattern, measured, known); err != nil {
		return Fit{}, 0, err
	}
	fit = fitOf(m.Describe())
	fit.Score = score.Score(evidence)
	return fit, m.PlainEvidence(), nil
}

// ranked numbers fits that are in the candidates' order, and sorts them.
func ranked(fits []Fit) []Fit {
	for i := range fits {
		fits[i].Candidate = i
	}
	slices.SortStableFunc(fits, func(a, b Fit) int { return cmp.Compare(b.Score, a.Score) })
	return fits
}

// check validates the options and the candidates, and returns their different charges.
func (o MatchOptions) check(candidates []*Molecule) (charges []int, err error) {
	if !(o.PPM >= 0 && o.PPM <= maxPPM) {
		return nil, fmt.Errorf("ppm must lie above 0 and at most at 100,000, not %v", o.PPM)
	}
	if o.Instrument.IsSet() {
		if err := o.Instrument.Validate(); err != nil {
			return nil, err
		}
	}
	for _, ion := range candidates {
		data, err := contentOf(ion)
		if err != nil {
			return nil, err
		}
		if !slices.Contains(charges, data.Charge) {
			charges = append(charges, data.Charge)
		}
	}
	return charges, nil
}

// load fills a pattern, and returns what is known of the instrument at that ion.
func (o MatchOptions) load(scorer *score.Scorer, p *score.Pattern, ion *Molecule) (score.Options, error) {
	known := score.Options{PPM: o.PPM, Context: o.Context}
	data, err := contentOf(ion)
	if err != nil {
		return known, err
	}
	if o.Instrument.IsSet() {
		known.Width = o.Instrument.FWHM(data.Average())
	}
	return known, scorer.Load(p, data, known)
}

// fitOf leaves the score to its caller.
func fitOf(f score.Fit) Fit {
	fit := Fit{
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

var errNoPeaks = errors.New("the spectrum has no peaks")

// centroids checks the spectrum and returns its peaks.
func (s Spectrum) centroids(ctx context.Context, charges []int) (*score.Spectrum, error) {
	points, isProfile, err := s.sorted(ctx, charges)
	if err != nil {
		return nil, err
	}
	measured := score.NewSpectrum(points, isProfile)
	if measured.Len() == 0 {
		return nil, errNoPeaks
	}
	return measured, stop.Err(ctx)
}

// sorted checks the spectrum and returns its points by m/z. The candidates' charges help
// to tell a profile from the centroids of a large ion.
func (s Spectrum) sorted(ctx context.Context, charges []int) (points []score.Peak, isProfile bool, err error) {
	if len(s.MZ) != len(s.Intensity) {
		return nil, false, fmt.Errorf("the spectrum has %d m/z values, but %d intensities", len(s.MZ), len(s.Intensity))
	}
	for i, mz := range s.MZ {
		if !(mz >= 0 && mz < maxValue && math.Abs(s.Intensity[i]) < maxValue) {
			return nil, false, fmt.Errorf("point %d of the spectrum (counted from 0) has the m/z %v and the intensity %v", i, mz, s.Intensity[i])
		}
	}
	if points, err = score.SortedContext(ctx, s.MZ, s.Intensity); err != nil {
		return nil, false, err
	}
	return points, s.IsProfile || !s.IsCentroided && score.IsProfile(points, charges), nil
}
