package mixture

import (
	"errors"
	"fmt"
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/infer/fit"
	"github.com/isopeak/isopeak/internal/infer/label"
	"github.com/isopeak/isopeak/internal/machine/stop"
	"github.com/isopeak/isopeak/internal/measured"
	"github.com/isopeak/isopeak/internal/text/fault"
)

// A Labelling is the label that is looked for in one ion of a molecule.
type Labelling struct {
	Molecule, Ion *molecule.Data
	Isotope       string // such as 2H
	MinLabels     *int   // the fewest that a species may have; nil leaves that to the spectrum, unless the sites are given
	Sites         int    // in each molecule; 0 leaves them to the formula
	Amides        bool   // the sites are the backbone amides
}

func (l Labelling) hasGivenSites() bool { return l.Sites != 0 || l.Amides }

func (l Labelling) findSites() (label.Sites, error) {
	isotope, err := label.Named(l.Isotope, l.Ion.Table)
	switch {
	case err != nil:
		return label.Sites{}, err
	case l.Sites < 0:
		return label.Sites{}, errors.New("the number of sites cannot be negative")
	case l.Sites > 0 && l.Amides:
		return label.Sites{}, errors.New("the sites are a number or the amides, and not both")
	case l.Sites > 0:
		return isotope.GivenSites(l.Molecule, l.Ion, l.Sites)
	case l.Amides:
		return isotope.AmideSites(l.Molecule, l.Ion)
	}
	return isotope.SitesIn(l.Molecule, l.Ion)
}

// FitLabel finds the distribution of a label. Component j is the ion with j labels.
func FitLabel(s *measured.Scan, l Labelling, o Options) (*Mixture, error) {
	sites, err := l.findSites()
	switch {
	case err != nil:
		return nil, err
	case sites.Count >= maxComponents:
		return nil, fault.New("too-many-sites", "%d labels are more than the limit of %d; give the most that there can be as {sites}", sites.Count, maxComponents-1)
	case l.MinLabels != nil && (*l.MinLabels < 0 || *l.MinLabels > sites.Count):
		return nil, fmt.Errorf("the fewest labels must lie from 0 to %d, not at %d", sites.Count, *l.MinLabels)
	}
	if l.hasGivenSites() && l.MinLabels == nil {
		l.MinLabels = new(0) // a hump of few labels is a population, and no background
	}
	mixture, err := fitSites(s, sites, l.MinLabels, o)
	if err != nil {
		return nil, err
	}
	if l.hasGivenSites() {
		if err := mixture.doubtTooFewSites(s, sites, o); err != nil {
			return nil, err
		}
	}
	return mixture, nil
}

// doubtTooFewSites notes a distribution that goes on beyond the last site, as it does where side chains keep
// their labels. It fits again with more sites.
func (m *Mixture) doubtTooFewSites(s *measured.Scan, sites label.Sites, o Options) error {
	const (
		reached = 0.02 // the last species' share; with less, what lies beyond is some other ion
		spare   = 5    // sites, enough to show a slope
		matters = 0.03 // of the sites; two ways of measuring an uptake differ by as much
	)
	wider := sites.Widened(min(spare, maxComponents-1-sites.Count))
	if m.Components[sites.Count].Share < reached || wider.Count == sites.Count {
		return nil
	}
	other, err := fitSites(s, wider, &m.MinLabels, o)
	if err != nil {
		return stop.Err(o.Context) // any other failure leaves the first fit standing
	}
	if other.Uptake-m.Uptake > max(2*other.UptakeError, matters*float64(sites.Count)) {
		m.doubt("the peaks go on beyond %d labels, so the sites may be too few; with %d, the uptake would be %.2f", sites.Count, wider.Count, other.Uptake)
	}
	return nil
}

func fitSites(s *measured.Scan, sites label.Sites, minLabels *int, o Options) (*Mixture, error) {
	series, err := sites.Series()
	if err != nil {
		return nil, err
	}
	results, err := solve(s, series, o)
	if err != nil {
		return nil, err
	}
	mixture, err := distributionOf(results[0], series, minLabels)
	if err != nil {
		return nil, err
	}
	for _, result := range results[1:] {
		other, err := distributionOf(result, series, minLabels)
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
	mixture.Uptake, mixture.UptakeError = float64(most)*mixture.Enrichment, float64(most)*mixture.EnrichmentError
	mixture.LeftOut, _ = result.Estimate(0, isLeftOut)
	return mixture, nil
}
