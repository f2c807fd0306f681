package isopeak

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/interp"
	"gonum.org/v1/gonum/stat"

	"github.com/isopeak/isopeak/internal/text/fault"
)

// An Analyzer says how resolving power changes with m/z.
type Analyzer int

// The analyzers.
const (
	TOF      Analyzer = iota // it is constant
	Orbitrap                 // it falls as the square root of m/z
	FTICR                    // it falls as m/z
)

// A Shape is that of one peak in a profile.
type Shape int

// The shapes.
const (
	Gaussian Shape = iota
	Lorentzian
)

// defaultAt is the m/z at which makers of Orbitraps quote the resolving power.
const defaultAt = 200

// An Instrument says how wide peaks are. A pattern has one width: that at its
// average m/z. Set one of Resolution, Width and Table.
type Instrument struct {
	Resolution float64 // m/z ÷ FWHM, from 1 to 1e10
	At         float64 // the m/z at which it holds; 200 by default
	Analyzer   Analyzer

	// Only [Profile] uses these.
	Shape Shape
	Step  float64 // between points; FWHM ÷ 10 by default

	Width float64          // a FWHM that is the same at every m/z, as on a quadrupole or an ion trap
	Table *ResolutionTable // measured resolving powers
}

// maxMZ is far beyond any molecule's.
const maxMZ = 1e9

// IsSet reports whether it says how wide peaks are.
func (in Instrument) IsSet() bool { return in.Resolution != 0 || in.Width != 0 || in.Table != nil }

func checkResolution(r float64) error {
	if !(r >= 1 && r <= 1e10) {
		return fault.New("out-of-range", "{resolution} must lie between 1 and 1e10, not %v", r)
	}
	return nil
}

func (in Instrument) checkWidth() error {
	switch {
	case in.Width != 0 && in.Table != nil, in.Resolution != 0 && (in.Width != 0 || in.Table != nil):
		return errors.New("a resolution, a width and a table of resolutions do not go together; give one")
	case in.Table != nil:
		return checkResolution(in.Table.At(defaultAt))
	case in.Width == 0:
		return checkResolution(in.Resolution)
	case !(in.Width >= 1e-9 && in.Width <= maxMZ):
		return fmt.Errorf("a peak's width must lie between 1e-9 and 1e9, not %v", in.Width)
	}
	return nil
}

// Validate reports the first field that is out of range. Every call that takes an
// Instrument checks it too.
func (in Instrument) Validate() error {
	if err := in.checkWidth(); err != nil {
		return err
	}
	switch {
	case in.At != 0 && !(in.At >= 1 && in.At <= 1e9):
		return fmt.Errorf("the m/z of a resolution must lie between 1 and 1e9, not %v", in.At)
	case in.Analyzer < TOF || in.Analyzer > FTICR:
		return fmt.Errorf("there is no analyzer %d", in.Analyzer)
	case in.Shape < Gaussian || in.Shape > Lorentzian:
		return fmt.Errorf("there is no shape %d", in.Shape)
	case !(in.Step >= 0 && in.Step <= 1e9):
		return fmt.Errorf("step must lie between 0 and 1e9, not %v", in.Step)
	}
	return nil
}

// FWHM is the full width at half the height of a peak at an m/z.
func (in Instrument) FWHM(mz float64) float64 {
	if in.Width > 0 {
		return in.Width
	}
	if in.Table != nil {
		return mz / in.Table.At(mz)
	}
	exponent := float64(in.Analyzer) / 2 // 0, ½ or 1
	return mz / in.Resolution * math.Pow(mz/cmp.Or(in.At, defaultAt), exponent)
}

// A ResolutionTable is an instrument's measured resolving power at several m/z. It is
// immutable.
type ResolutionTable struct {
	low, high float64
	curve     interp.Predictor
}

// NewResolutionTable takes measurements in any order, and averages those of one m/z.
// Between them it follows a smooth curve that never overshoots (Fritsch and Butland, 1984).
func NewResolutionTable(mz, resolution []float64) (*ResolutionTable, error) {
	if len(mz) != len(resolution) || len(mz) == 0 {
		return nil, errors.New("a table of resolutions needs an m/z and a resolving power in each of its rows, and one row or more")
	}
	measured := map[float64][]float64{}
	for i, x := range mz {
		if !(x > 0 && x <= maxMZ) {
			return nil, fmt.Errorf("the m/z of a resolution must lie above 0 and at most at 1e9, not %v", x)
		}
		if err := checkResolution(resolution[i]); err != nil {
			return nil, fmt.Errorf("at m/z %v: %w", x, err)
		}
		measured[x] = append(measured[x], resolution[i])
	}
	xs := slices.Sorted(maps.Keys(measured))
	ys := make([]float64, len(xs))
	for i, x := range xs {
		ys[i] = stat.Mean(measured[x], nil)
	}
	t := &ResolutionTable{low: xs[0], high: xs[len(xs)-1], curve: interp.Constant(ys[0])}
	if len(xs) == 1 {
		return t, nil
	}
	curve := new(interp.FritschButland)
	t.curve = curve
	return t, curve.Fit(xs, ys)
}

// Range returns the least and the greatest m/z that were measured.
func (t *ResolutionTable) Range() (low, high float64) { return t.low, t.high }

// At is the resolving power at an m/z. Outside the range, the nearer end's holds.
func (t *ResolutionTable) At(mz float64) float64 {
	if t.curve == nil {
		return 0
	}
	return t.curve.Predict(max(t.low, min(t.high, mz)))
}
