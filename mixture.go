package isopeak

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/infer/fit"
	"github.com/isopeak/isopeak/internal/infer/score"
)

// A Mixture is how much of each of some ions a spectrum holds.
type Mixture struct {
	Components []Component // in the order given

	// Alike are the groups of components that the spectrum cannot tell apart.
	Alike []AlikeGroup

	// MZ are the places that the spectrum resolves, and Measured its heights there, less any baseline.
	MZ, Measured []float64

	// The calibration that was found: the measured m/z less the expected, in parts per million, and in m/z at the tallest peak.
	PPM, Offset float64
	FWHM        float64 // the width of the peaks, as given or as it was found
	IsUnitMass  bool    // the instrument seems to be a quadrupole or an ion trap

	// Rival is the fit under another calibration, if one fits about as well and gives other shares.
	Rival *Mixture
	// Doubts are the signs that the peaks are some other ion's, each as a sentence.
	Doubts []string

	// These are set by [FitLabel].
	Enrichment, EnrichmentError float64 // Σ labels × share ÷ the most labels, and its standard error
	MinLabels                   int     // species with fewer are taken for background, and have a share of 0
	LeftOut                     float64 // their part of all that was fitted
}

// A Component is one ion of a [Mixture].
type Component struct {
	Ion *Molecule

	// Share is its part of all the components' ions, and Error the standard error of that. [FitMixture]
	// leaves both NaN in an [AlikeGroup]. [FitLabel] keeps them, as the distribution's outline still holds.
	Share, Error float64

	Unexplained float64   // the part of the signal across its peaks that nothing fits
	Fitted      []float64 // its height at each of Mixture.MZ
}

// An AlikeGroup is components that have only a joint share.
type AlikeGroup struct {
	Components   []int // their indices
	Share, Error float64
}

// maxComponents keeps a fit, whose time grows as their cube, to some seconds.
const maxComponents = 500

// FitMixture finds how much of each ion a spectrum holds, where their patterns overlap.
// docs/fit.md gives the method.
func FitMixture(s Spectrum, ions []*Molecule, o MatchOptions) (*Mixture, error) {
	results, err := solveMixture(s, ions, o)
	if err != nil {
		return nil, err
	}
	mixture := mixtureOf(results[0], ions)
	for _, result := range results[1:] {
		if other := mixtureOf(result, ions); mixture.Rival == nil && mixture.hasOtherShares(other) {
			mixture.Rival = other
		}
	}
	return mixture, nil
}

func mixtureOf(result *fit.Result, ions []*Molecule) *Mixture {
	mixture := newMixture(result, ions)
	mixture.setShares(result, 0)
	mixture.setDoubts(result)
	for _, group := range mixture.Alike {
		for _, j := range group.Components {
			mixture.Components[j].Share, mixture.Components[j].Error = math.NaN(), math.NaN()
		}
	}
	for j := range mixture.Components {
		mixture.Components[j].Unexplained = result.Unexplained(j, j+1)
	}
	return mixture
}

// solveMixture returns the fit under each likely calibration, best first.
func solveMixture(s Spectrum, ions []*Molecule, o MatchOptions) ([]*fit.Result, error) {
	const (
		weakest     = 1e-5 // of a component's tallest peak
		finerBy     = 4    // than the spectrum: merging at that width loses nothing that it shows
		widestStick = 0.25 // of the distance between isotope peaks, which stay apart
	)
	if len(ions) == 0 {
		return nil, errors.New("there is no ion to fit")
	}
	if len(ions) > maxComponents {
		return nil, fmt.Errorf("%d components are more than the limit of %d", len(ions), maxComponents)
	}
	measured, err := s.nearIons(ions, o)
	if err != nil {
		return nil, err
	}
	components := make([][]fit.Peak, len(ions))
	for j, ion := range ions {
		width := min(measured.Width(ion.Average())/finerBy, widestStick/float64(max(1, ion.Charge(), -ion.Charge())))
		p, err := Centroids(ion, Instrument{Width: width}, Query{Threshold: weakest, Context: o.Context})
		if err != nil {
			return nil, err
		}
		components[j] = peaksOf(p)
	}
	return fit.Solve(o.Context, measured, components)
}

// newMixture leaves the shares to its caller.
func newMixture(result *fit.Result, ions []*Molecule) *Mixture {
	tallest := result.MZ[slices.Index(result.Measured, slices.Max(result.Measured))]
	mixture := &Mixture{
		MZ:         result.MZ,
		Measured:   result.Measured,
		PPM:        1e6 * result.Offset,
		Offset:     tallest * result.Offset,
		FWHM:       result.Width(tallest),
		IsUnitMass: result.IsUnitMass(),
	}
	for j, ion := range ions {
		heights := slices.Clone(result.Columns[j])
		for i := range heights {
			heights[i] *= result.Amounts[j]
		}
		mixture.Components = append(mixture.Components, Component{Ion: ion, Fitted: heights})
	}
	return mixture
}

func peaksOf(p *Pattern) []fit.Peak {
	peaks := make([]fit.Peak, len(p.MZ))
	for i, mz := range p.MZ {
		peaks[i] = fit.Peak{MZ: mz, Height: p.Probability[i]}
	}
	return peaks
}

// nearIons checks the spectrum, and returns the part of it where the ions would be.
func (s Spectrum) nearIons(ions []*Molecule, o MatchOptions) (*fit.Spectrum, error) {
	const visible = 1e-3 // of an ion's tallest peak
	charges, err := o.check(ions)
	if err != nil {
		return nil, err
	}
	points, isProfile, err := s.sorted(o.Context, charges)
	if err != nil {
		return nil, err
	}
	known := fit.Known{PPM: o.PPM, Charge: max(slices.Max(charges), -slices.Min(charges))}
	if o.Instrument.IsSet() {
		known.Width = o.Instrument.FWHM
	}
	var expected []score.Peak
	for _, ion := range ions {
		p, err := Nominal(ion, Query{Threshold: visible, Context: o.Context})
		if err != nil {
			return nil, err
		}
		expected = append(expected, peaksOf(p)...)
	}
	slices.SortFunc(expected, func(a, b score.Peak) int { return cmp.Compare(a.MZ, b.MZ) })
	return fit.NewSpectrum(points, isProfile, expected, known)
}

// setShares divides the signal among the components from a first one on.
func (m *Mixture) setShares(result *fit.Result, first int) {
	n := len(m.Components)
	shareOf := func(members ...int) (share, standardError float64) {
		weights := make([]float64, n)
		for _, j := range members {
			weights[j] = 1
		}
		return result.Estimate(first, weights)
	}
	shares, errs := make([]float64, n), make([]float64, n)
	for j := range n {
		errs[j] = math.NaN()
		if j >= first {
			shares[j], errs[j] = shareOf(j)
		}
		m.Components[j].Share, m.Components[j].Error = shares[j], errs[j]
	}
	for _, members := range result.Alike(first, shares, errs) {
		group := AlikeGroup{Components: members}
		group.Share, group.Error = shareOf(members...)
		m.Alike = append(m.Alike, group)
	}
}
