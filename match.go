package isopeak

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/infer/score"
	"github.com/isopeak/isopeak/internal/machine/stop"
)

// A Spectrum is measured points, in any order.
type Spectrum struct {
	MZ, Intensity []float64

	// If neither is set, [Match] tells from the points which they are.
	IsProfile, IsCentroided bool
}

// DefaultPPM is the tolerance of a match where [MatchOptions] give none.
const DefaultPPM = 10

// MatchOptions say how a spectrum was measured.
type MatchOptions struct {
	PPM float64 // how far from its m/z a peak is found; DefaultPPM by default

	// With no Resolution, each candidate gets the one that suits it best.
	Instrument Instrument

	Context context.Context // as in [Query]
}

// A Fit is how well one candidate explains a spectrum.
type Fit struct {
	Candidate int // its index

	// Score is log10(1 + L), where L is how much likelier the peaks are with the
	// candidate than by chance. It is 0 if the tallest expected peak is not found;
	// PPM and Wasserstein are then NaN.
	Score float64

	PPM         float64 // the tallest peak's measured m/z less its expected, in parts per million
	Cosine      float64 // between the expected and the measured heights
	Wasserstein float64 // the mean m/z by which the one must move to become the other
	Found       int     // expected peaks that were measured
	Missing     int     // those that were not, though expected at over twice the weakest measured peak

	Expected *Pattern // the centroids that were looked for, tallest first
}

const (
	// maxPPM is a tenth of the m/z, far beyond any instrument's error.
	maxPPM = 1e5

	// maxExpected bounds the work for one candidate. A protein has more centroids only
	// where its fine structure is resolved.
	maxExpected = 5000

	// maxValue lets a spectrum's values be added up without overflow.
	maxValue = 1e300
)

// trialInstruments are tried where no resolution is given: from a modest time of
// flight to an FT-ICR, by doubling, through the Orbitraps' usual settings.
var trialInstruments = []Instrument{
	{Resolution: 3750}, {Resolution: 7500}, {Resolution: 15_000}, {Resolution: 30_000}, {Resolution: 60_000},
	{Resolution: 120_000}, {Resolution: 240_000}, {Resolution: 480_000}, {Resolution: 960_000},
}

// Match scores ions against a spectrum, and returns the best first. Peaks that
// belong to something else do not lower a score. A profile is centroided.
func Match(s Spectrum, candidates []*Molecule, o MatchOptions) ([]Fit, error) {
	o.PPM = cmp.Or(o.PPM, DefaultPPM)
	if !(o.PPM > 0 && o.PPM <= maxPPM) {
		return nil, fmt.Errorf("ppm must lie above 0 and at most at 100,000, not %v", o.PPM)
	}
	measured, err := s.centroids(o.Context, candidates)
	if err != nil {
		return nil, err
	}
	instruments := []Instrument{o.Instrument}
	if o.Instrument.Resolution == 0 {
		instruments = trialInstruments
	}
	fits := make([]Fit, len(candidates))
	for i, ion := range candidates {
		for k, in := range instruments {
			fit, err := fitOne(o.Context, measured, ion, in, o.PPM)
			if err != nil {
				return nil, err
			}
			if k == 0 || fit.Score > fits[i].Score {
				fits[i] = fit
			}
		}
		fits[i].Candidate = i
	}
	slices.SortStableFunc(fits, func(a, b Fit) int { return cmp.Compare(b.Score, a.Score) })
	return fits, nil
}

func fitOne(ctx context.Context, measured *score.Spectrum, ion *Molecule, in Instrument, ppm float64) (Fit, error) {
	p, err := Centroids(ion, in, Query{Threshold: DefaultThreshold, Top: maxExpected, Order: ByProbability, Context: ctx})
	if err != nil {
		return Fit{}, err
	}
	expected := make([]score.Peak, p.Len())
	for i := range expected {
		expected[i] = score.Peak{MZ: p.MZ[i], Height: p.Probability[i]}
	}
	f, err := measured.Fit(ctx, expected, ppm)
	if err != nil {
		return Fit{}, err
	}
	return Fit{
		Score:       logSum(0, f.Evidence) / math.Ln10,
		PPM:         f.PPM,
		Cosine:      f.Cosine,
		Wasserstein: f.Wasserstein,
		Found:       f.Found,
		Missing:     f.Missing,
		Expected:    p,
	}, nil
}

// centroids checks the spectrum and returns its peaks. The candidates' charges help
// to tell a profile from the centroids of a large ion.
func (s Spectrum) centroids(ctx context.Context, candidates []*Molecule) (*score.Spectrum, error) {
	if len(s.MZ) != len(s.Intensity) {
		return nil, fmt.Errorf("the spectrum has %d m/z values, but %d intensities", len(s.MZ), len(s.Intensity))
	}
	for i, mz := range s.MZ {
		if !(mz >= 0 && mz < maxValue && math.Abs(s.Intensity[i]) < maxValue) {
			return nil, fmt.Errorf("point %d of the spectrum (counted from 0) has the m/z %v and the intensity %v", i, mz, s.Intensity[i])
		}
	}
	var charges []int
	for _, ion := range candidates {
		data, err := contentOf(ion)
		if err != nil {
			return nil, err
		}
		charges = append(charges, data.Charge)
	}
	peaks, err := score.SortedContext(ctx, s.MZ, s.Intensity)
	if err != nil {
		return nil, err
	}
	if s.IsProfile || !s.IsCentroided && score.IsProfile(peaks, charges) {
		peaks = score.Centroid(peaks)
	}
	peaks = slices.DeleteFunc(peaks, func(p score.Peak) bool { return p.Height == 0 })
	if len(peaks) == 0 {
		return nil, errors.New("the spectrum has no peaks")
	}
	return score.NewSpectrum(peaks), stop.Err(ctx)
}
