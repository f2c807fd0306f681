package isopeak

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/infer/score"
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

// Match scores ions against a spectrum, and returns the best first. Peaks that
// belong to something else do not lower a score. A profile is centroided.
func Match(s Spectrum, candidates []*Molecule, o MatchOptions) ([]Fit, error) {
	if o.PPM = cmp.Or(o.PPM, DefaultPPM); !(o.PPM > 0 && o.PPM <= 1e5) {
		return nil, fmt.Errorf("ppm must lie above 0 and at most at 100,000, not %v", o.PPM)
	}
	measured, err := s.centroids(candidates)
	if err != nil {
		return nil, err
	}
	instruments := []Instrument{o.Instrument}
	if o.Instrument.Resolution == 0 {
		instruments = nil
		for power := 3750.0; power < 1e6; power *= 2 {
			instruments = append(instruments, Instrument{Resolution: power})
		}
	}
	fits := make([]Fit, len(candidates))
	for i, ion := range candidates {
		for k, in := range instruments {
			fit, err := fitOne(measured, ion, in, o.PPM)
			if err != nil {
				return nil, err
			}
			if fit.Candidate = i; k == 0 || fit.Score > fits[i].Score {
				fits[i] = fit
			}
		}
	}
	slices.SortStableFunc(fits, func(a, b Fit) int { return cmp.Compare(b.Score, a.Score) })
	return fits, nil
}

func fitOne(measured *score.Spectrum, ion *Molecule, in Instrument, ppm float64) (Fit, error) {
	p, err := Centroids(ion, in, Query{Threshold: DefaultThreshold, Top: 5000, Order: ByProbability})
	if err != nil {
		return Fit{}, err
	}
	expected := make([]score.Peak, p.Len())
	for i := range expected {
		expected[i] = score.Peak{MZ: p.MZ[i], Height: p.Probability[i]}
	}
	f := measured.Fit(expected, ppm)
	odds := max(0, f.Evidence) + math.Log1p(math.Exp(-math.Abs(f.Evidence)))
	return Fit{Score: odds / math.Ln10, PPM: f.PPM, Cosine: f.Cosine, Wasserstein: f.Wasserstein, Found: f.Found, Missing: f.Missing, Expected: p}, nil
}

func (s Spectrum) centroids(candidates []*Molecule) (*score.Spectrum, error) {
	if len(s.MZ) != len(s.Intensity) {
		return nil, fmt.Errorf("the spectrum has %d m/z values, but %d intensities", len(s.MZ), len(s.Intensity))
	}
	for i, mz := range s.MZ {
		if !(mz >= 0 && mz < 1e300 && math.Abs(s.Intensity[i]) < 1e300) {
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
	peaks := score.Sorted(s.MZ, s.Intensity)
	if s.IsProfile || !s.IsCentroided && score.IsProfile(peaks, charges) {
		peaks = score.Centroid(peaks)
	}
	if peaks = slices.DeleteFunc(peaks, func(p score.Peak) bool { return p.Height == 0 }); len(peaks) == 0 {
		return nil, errors.New("the spectrum has no peaks")
	}
	return score.NewSpectrum(peaks), nil
}
