package mixture

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/infer/fit"
	"github.com/isopeak/isopeak/internal/pattern/instrument"
	"github.com/isopeak/isopeak/internal/pattern/nominal"
	"github.com/isopeak/isopeak/internal/pattern/peaklist"
)

// A Spectrum is measured points, by m/z.
type Spectrum struct {
	Points    []fit.Peak
	IsProfile bool
}

// nearIons returns the part of a spectrum where the ions would be.
func nearIons(s Spectrum, ions []*molecule.Molecule, o Options) (*fit.Spectrum, error) {
	const visible = 1e-3 // of an ion's tallest peak
	known := fit.Known{PPM: o.PPM, Width: o.FWHM}
	engine := nominal.Engine{Context: o.Context}
	var expected []fit.Peak
	for _, ion := range ions {
		data := molecule.Of(ion)
		peaks, err := engine.Above(data, visible)
		if err != nil {
			return nil, err
		}
		expected = append(expected, heightsOf(peaks)...)
		known.Charge = max(known.Charge, data.Charge, -data.Charge)
	}
	slices.SortFunc(expected, byMZ)
	return fit.NewSpectrum(s.Points, s.IsProfile, expected, known)
}

// patternsOf returns each ion's peaks by m/z, in more detail than a spectrum of some FWHM shows.
func patternsOf(ctx context.Context, ions []*molecule.Molecule, fwhm func(mz float64) float64) ([][]fit.Peak, error) {
	const (
		weakest        = 1e-5 // of a component's tallest peak
		finerBy        = 4    // than the spectrum: merging at that width loses nothing that it shows
		widestStick    = 0.25 // of the distance between isotope peaks, which stay apart
		pointsPerWidth = 10   // they draw a peak smoothly
	)
	var renderer instrument.Renderer
	patterns := make([][]fit.Peak, len(ions))
	for j, ion := range ions {
		data := molecule.Of(ion)
		width := min(fwhm(data.Average())/finerBy, widestStick/data.Divisor())
		curve := instrument.Curve{Width: width, Step: width / pointsPerWidth, Threshold: weakest, MaxPeaks: math.MaxInt32, Context: ctx}
		centroids, err := renderer.Centroids(nil, data, curve)
		if err != nil {
			return nil, err
		}
		passed, _, _ := peaklist.CutOffs{Threshold: weakest}.Apply(nil, centroids)
		patterns[j] = heightsOf(passed)
		slices.SortStableFunc(patterns[j], byMZ)
	}
	return patterns, nil
}

func byMZ(a, b fit.Peak) int { return cmp.Compare(a.MZ, b.MZ) }

func heightsOf(peaks []peaklist.Peak) []fit.Peak {
	heights := make([]fit.Peak, len(peaks))
	for i, p := range peaks {
		heights[i] = fit.Peak{MZ: p.MZ, Height: p.Probability}
	}
	return heights
}
