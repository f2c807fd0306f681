package mixture

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/infer/fit"
	"github.com/isopeak/isopeak/internal/measured"
	"github.com/isopeak/isopeak/internal/pattern/instrument"
	"github.com/isopeak/isopeak/internal/pattern/nominal"
	"github.com/isopeak/isopeak/internal/pattern/peaklist"
)

// nearIons returns the part of a spectrum where the ions would be.
func nearIons(scan *measured.Scan, ions []*molecule.Molecule, o Options) (*fit.Spectrum, error) {
	const visible = 1e-3 // of an ion's tallest peak
	whole, err := measured.Prepare(o.Context, scan)
	if errors.Is(err, measured.ErrNoPeaks) {
		return nil, fit.ErrNoSignal
	}
	if err != nil {
		return nil, err
	}
	charge := 1.0
	engine := nominal.Engine{Context: o.Context}
	var expected []fit.Peak
	for _, ion := range ions {
		data := molecule.Of(ion)
		peaks, err := engine.Above(data, visible)
		if err != nil {
			return nil, err
		}
		expected = append(expected, heightsOf(peaks)...)
		charge = max(charge, data.Divisor())
	}
	slices.SortFunc(expected, measured.ByMZ)
	return fit.NewSpectrum(whole, o.Known, expected, charge)
}

// patternsOf returns each ion's peaks by m/z, in more detail than a spectrum of some FWHM shows.
func patternsOf(ctx context.Context, ions []*molecule.Molecule, fwhm func(mz float64) float64) ([]fit.Peaks, error) {
	const (
		weakest        = 1e-5 // of a component's tallest peak
		finerBy        = 4    // than the spectrum: merging at that width loses nothing that it shows
		widestStick    = 0.25 // of the distance between isotope peaks, which stay apart
		pointsPerWidth = 10   // they draw a peak smoothly
	)
	var renderer instrument.Renderer
	patterns := make([]fit.Peaks, len(ions))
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
		slices.SortStableFunc(patterns[j], measured.ByMZ)
	}
	return patterns, nil
}

// carbonSpread is the standard deviation of a sample's share of 13C about NIST's 1.07%. Nature has about
// 1.05% to 1.13%, so two of them reach the farther end.
const carbonSpread = 0.0003

// carbonOf returns the ions' patterns with less 13C and with more. Only NIST's carbon varies: that whose
// abundances the user set stays as it is, and so do labels.
func carbonOf(ctx context.Context, ions []*molecule.Molecule, fwhm func(mz float64) float64) (carbon fit.Carbon, err error) {
	if !slices.ContainsFunc(ions, func(ion *molecule.Molecule) bool { return slices.ContainsFunc(molecule.Of(ion).Parts, isNaturalCarbon) }) {
		return carbon, nil
	}
	patternsWith := func(more float64) ([]fit.Peaks, error) {
		changed, err := withMore13C(ions, more)
		if err != nil {
			return nil, err
		}
		return patternsOf(ctx, changed, fwhm)
	}
	if carbon.Lighter, err = patternsWith(-fit.CarbonReach * carbonSpread); err != nil {
		return carbon, err
	}
	carbon.Heavier, err = patternsWith(fit.CarbonReach * carbonSpread)
	return carbon, err
}

func isNaturalCarbon(p molecule.Part) bool { return p.Element == element.NIST().Element("C") }

// withMore13C adds to the share of 13C in the ions' natural carbon.
func withMore13C(ions []*molecule.Molecule, more float64) (changed []*molecule.Molecule, err error) {
	natural := element.NIST().Element("C")
	shares := []float64{natural.Isotopes[0].Abundance - more, natural.Isotopes[1].Abundance + more}
	carbon := natural.WithShares(func(isotope int) float64 { return shares[isotope] })
	changed = make([]*molecule.Molecule, len(ions))
	for j, ion := range ions {
		draft := molecule.Draft(*molecule.Of(ion))
		draft.Parts = slices.Clone(draft.Parts)
		if i := slices.IndexFunc(draft.Parts, isNaturalCarbon); i >= 0 {
			draft.Parts[i].Element = carbon
		}
		if changed[j], err = draft.Finish(); err != nil {
			return nil, err
		}
	}
	return changed, nil
}

func heightsOf(peaks []peaklist.Peak) []fit.Peak {
	heights := make([]fit.Peak, len(peaks))
	for i, p := range peaks {
		heights[i] = fit.Peak{MZ: p.MZ, Height: p.Probability}
	}
	return heights
}
