package mixture

import (
	"fmt"
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/infer/fit"
	"github.com/isopeak/isopeak/internal/infer/label"
	"github.com/isopeak/isopeak/internal/measured"
)

// A Labelling is the label that is looked for in one ion of a molecule.
type Labelling struct {
	Molecule, Ion *molecule.Data
	Isotope       string // such as 2H
	MinLabels     *int   // the fewest that a species may have; nil leaves that to the spectrum
}

// series returns the ion with each number of labels, from 0 up.
func (l Labelling) series() ([]*molecule.Molecule, error) {
	isotope, err := label.Named(l.Isotope, l.Ion.Table)
	if err != nil {
		return nil, err
	}
	sites, err := isotope.SitesIn(l.Molecule, l.Ion)
	switch {
	case err != nil:
		return nil, err
	case sites.Count >= maxComponents:
		return nil, fmt.Errorf("%d labels are more than the limit of %d; write the most that there can be into the formula", sites.Count, maxComponents-1)
	case l.MinLabels != nil && (*l.MinLabels < 0 || *l.MinLabels > sites.Count):
		return nil, fmt.Errorf("the fewest labels must lie from 0 to %d, not at %d", sites.Count, *l.MinLabels)
	}
	return sites.Series()
}

// FitLabel finds the distribution of a label. Component j is the ion with j labels.
func FitLabel(s *measured.Scan, l Labelling, o Options) (*Mixture, error) {
	series, err := l.series()
	if err != nil {
		return nil, err
	}
	results, err := solve(s, series, o)
	if err != nil {
		return nil, err
	}
	mixture, err := distributionOf(results[0], series, l.MinLabels)
	if err != nil {
		return nil, err
	}
	for _, result := range results[1:] {
		other, err := distributionOf(result, series, l.MinLabels)
		if err == nil && mixture.Rival == nil && differs(mixture.Enrichment, mixture.EnrichmentError, other.Enrichment) {
			mixture.Rival = other
		}
	}
	return mixture, nil
}

func distributionOf(result *fit.Result, series []*molecule.Molecule, minLabels *int) (*Mixture, error) {
	first, most := result.FirstLabelled(), len(series)-1
	if minLabels != nil {
		first = *minLabels
	}
	if slices.Max(result.Amounts[first:]) == 0 {
		return nil, fmt.Errorf("%w, with %d labels or more", fit.ErrNoSignal, first)
	}
	mixture := newMixture(result, series)
	mixture.MinLabels = first
	mixture.setShares(result, first)
	mixture.setDoubts(result)
	mixture.doubtCutSeries(result, minLabels != nil)
	if !result.IsEnvelope() { // which does not show single species
		mixture.doubtLoneSpecies()
	}

	labelled, isLeftOut := make([]float64, most+1), make([]float64, most+1)
	unexplained := result.Unexplained(first, most+1)
	for j := range series {
		labelled[j] = float64(j) / float64(most)
		if j < first {
			isLeftOut[j] = 1
		}
		mixture.Components[j].Unexplained = unexplained
	}
	mixture.Enrichment, mixture.EnrichmentError = result.EstimateOverSeries(first, labelled)
	mixture.LeftOut, _ = result.Estimate(0, isLeftOut)
	return mixture, nil
}
