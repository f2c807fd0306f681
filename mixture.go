package isopeak

import (
	"errors"
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/infer/mixture"
	"github.com/isopeak/isopeak/internal/measured"
)

// A Mixture is how much of each of some ions a spectrum holds.
type Mixture struct {
	Components []Component // in the order given

	// Alike are the groups of components that the spectrum cannot tell apart.
	Alike []AlikeGroup

	// MZ are the places that the spectrum resolves, and Measured its heights there, less any baseline.
	MZ, Measured []float64

	// The calibration that was found.
	PPM        float64 // the measured m/z less the expected, in parts per million
	Offset     float64 // the same in m/z, at the tallest peak
	FWHM       float64 // the width of the peaks, as given or as it was found
	IsUnitMass bool    // the instrument seems to be a quadrupole or an ion trap

	// Rival is the fit under another calibration, if one fits about as well and gives other shares.
	Rival *Mixture
	// Doubts are the signs that the peaks are some other ion's, each as a sentence.
	Doubts []string

	// These are set by [FitLabel].
	Enrichment, EnrichmentError float64 // Σ labels × share ÷ the most labels, and its standard error
	Uptake, UptakeError         float64 // the mean number of labels in the ion, and its standard error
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

// FitMixture finds how much of each ion a spectrum holds, where their patterns overlap.
// docs/fit.md gives the method.
func FitMixture(s Spectrum, ions []*Molecule, o MatchOptions) (*Mixture, error) {
	known, err := o.forMixture(ions...)
	if err != nil {
		return nil, err
	}
	m, err := mixture.Fit((*measured.Scan)(&s), innerIons(ions), known)
	return mixtureOf(m), err
}

// FitMolecules is [FitMixture] with one component for each molecule, over all its ions. It takes the ions of
// each molecule. A component's Ion is the most abundant of them, and its Error allows for their overlap.
func FitMolecules(s Spectrum, ions [][]*Molecule, o MatchOptions) (*Mixture, error) {
	known, err := o.forMixture(slices.Concat(ions...)...)
	if err != nil {
		return nil, err
	}
	molecules := make([][]*molecule.Molecule, len(ions))
	for k, own := range ions {
		molecules[k] = innerIons(own)
	}
	m, err := mixture.FitMolecules((*measured.Scan)(&s), molecules, known)
	return mixtureOf(m), err
}

func innerIons(ions []*Molecule) []*molecule.Molecule {
	inner := make([]*molecule.Molecule, len(ions))
	for j, ion := range ions {
		inner[j] = (*molecule.Molecule)(ion)
	}
	return inner
}

// LabelOptions say which label [FitLabel] looks for, and how the spectrum was measured.
type LabelOptions struct {
	MatchOptions

	Label string // an isotope, such as 2H or 13C

	// MinLabels is the fewest that a species may have. If it is nil, it comes from the spectrum,
	// or with Sites or Amides, it is 0.
	MinLabels *int

	// Sites is how many of the molecule's atoms can carry the label, those written as labels among them.
	// A dimer has twice as many.
	Sites int
	// Amides, in place of Sites, takes a peptide's backbone amides: each chain's residues after the first, less
	// the prolines among them. Labels that are written in the peptide are then in every species, and are not counted.
	Amides bool
}

// FitLabel finds the distribution of a label in one ion of a molecule. Component j is the ion with j labels,
// up to the sites. Unless the options give them, they are the labels written in the molecule's formula,
// or with none written, all its atoms of that element. The adduct's atoms are never labelled.
func FitLabel(s Spectrum, m, ion *Molecule, o LabelOptions) (*Mixture, error) {
	own, ownErr := contentOf(m)
	whole, err := contentOf(ion)
	if err := errors.Join(ownErr, err); err != nil {
		return nil, err
	}
	known, err := o.forMixture(ion)
	if err != nil {
		return nil, err
	}
	labelling := mixture.Labelling{Molecule: own, Ion: whole, Isotope: o.Label, MinLabels: o.MinLabels, Sites: o.Sites, Amides: o.Amides}
	distribution, err := mixture.FitLabel((*measured.Scan)(&s), labelling, known)
	return mixtureOf(distribution), err
}

// forMixture checks the options and the ions.
func (o MatchOptions) forMixture(ions ...*Molecule) (mixture.Options, error) {
	_, checked, err := o.check(ions)
	return mixture.Options{Known: checked.Known, Context: o.Context}, err
}

// mixtureOf gives nil for nil.
func mixtureOf(m *mixture.Mixture) *Mixture {
	if m == nil {
		return nil
	}
	public := &Mixture{
		MZ: m.MZ, Measured: m.Measured,
		PPM: m.OffsetPPM, Offset: m.OffsetMZ, FWHM: m.FWHM, IsUnitMass: m.IsUnitMass,
		Rival: mixtureOf(m.Rival), Doubts: m.Doubts,
		Enrichment: m.Enrichment, EnrichmentError: m.EnrichmentError, MinLabels: m.MinLabels, LeftOut: m.LeftOut,
		Uptake: m.Uptake, UptakeError: m.UptakeError,
	}
	for _, c := range m.Components {
		component := Component{Ion: (*Molecule)(c.Ion), Share: c.Share, Error: c.Error, Unexplained: c.Unexplained, Fitted: c.Fitted}
		public.Components = append(public.Components, component)
	}
	for _, group := range m.Alike {
		public.Alike = append(public.Alike, AlikeGroup(group))
	}
	return public
}
