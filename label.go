package isopeak

import (
	"errors"
	"fmt"
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/infer/fit"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// LabelOptions say which label [FitLabel] looks for, and how the spectrum was measured.
type LabelOptions struct {
	MatchOptions

	Label string // an isotope, such as 2H or 13C

	// MinLabels is the fewest that a species may have. If it is nil, it comes from the spectrum.
	MinLabels *int
}

// FitLabel finds the distribution of a label in one ion of a molecule. Component j is the ion with j labels,
// up to the number written in the molecule's formula, or with none written, all its atoms of that element.
// The adduct's atoms are never labelled.
func FitLabel(s Spectrum, m, ion *Molecule, o LabelOptions) (*Mixture, error) {
	series, err := labelSeries(m, ion, o.Label)
	if err != nil {
		return nil, err
	}
	most := len(series) - 1
	if o.MinLabels != nil && (*o.MinLabels < 0 || *o.MinLabels > most) {
		return nil, fmt.Errorf("the fewest labels must lie from 0 to %d, not at %d", most, *o.MinLabels)
	}
	results, err := solveMixture(s, series, o.MatchOptions)
	if err != nil {
		return nil, err
	}
	mixture, err := distributionOf(results[0], series, o.MinLabels)
	if err != nil {
		return nil, err
	}
	for _, result := range results[1:] {
		other, err := distributionOf(result, series, o.MinLabels)
		if err == nil && mixture.Rival == nil && differs(mixture.Enrichment, mixture.EnrichmentError, other.Enrichment) {
			mixture.Rival = other
		}
	}
	return mixture, nil
}

func distributionOf(result *fit.Result, series []*Molecule, minLabels *int) (*Mixture, error) {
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

// An isotopeLabel is a pure isotope, and the element whose atoms it replaces.
type isotopeLabel struct{ isotope, natural *element.Element }

func labelNamed(name string, table *element.Table) (isotopeLabel, error) {
	symbol, massNumber := element.ParseNuclide(name)
	if massNumber == 0 {
		return isotopeLabel{}, fmt.Errorf("%q is no isotope; write one such as 13C or 2H", syntax.Clip(name))
	}
	isotope, err := table.Label(symbol, massNumber, 1)
	if err != nil {
		return isotopeLabel{}, err
	}
	natural := table.Element(symbol)
	if natural == nil || natural.Mono.MassNumber == massNumber {
		return isotopeLabel{}, fmt.Errorf("%s cannot be told from unlabelled %s", syntax.Clip(name), symbol)
	}
	return isotopeLabel{isotope, natural}, nil
}

// countOf counts the atoms of an element with one label, of any purity, or with none.
func countOf(d *molecule.Data, like *element.Element) (n int) {
	for _, part := range d.Parts {
		if part.Element.Symbol == like.Symbol && part.Element.Label == like.Label {
			n += part.Count
		}
	}
	return n
}

// moleculesIn is the 2 of [2M+H]+.
func moleculesIn(ion *molecule.Data) int {
	n, _ := syntax.Digits(ion.Adduct, len("["))
	return max(1, n)
}

// labelSeries returns an ion with each number of labels, from 0 up.
func labelSeries(m, ion *Molecule, name string) ([]*Molecule, error) {
	own, ownErr := contentOf(m)
	whole, err := contentOf(ion)
	if err := errors.Join(ownErr, err); err != nil {
		return nil, err
	}
	label, err := labelNamed(name, whole.Table)
	if err != nil {
		return nil, err
	}
	replaced := label.isotope
	if countOf(own, replaced) == 0 {
		replaced = label.natural
	}
	most := min(moleculesIn(whole)*countOf(own, replaced), countOf(whole, replaced))
	switch {
	case most == 0:
		return nil, fmt.Errorf("%s has no %s to label", syntax.Clip(own.Formula()), label.natural.Symbol)
	case most >= maxComponents:
		return nil, fmt.Errorf("%d labels are more than the limit of %d; write the most that there can be into the formula", most, maxComponents-1)
	}
	rest, left := slices.Clone(whole.Parts), most
	for i, part := range rest {
		if part.Element.Symbol == replaced.Symbol && part.Element.Label == replaced.Label {
			taken := min(left, part.Count)
			rest[i].Count -= taken
			left -= taken
		}
	}
	series := make([]*Molecule, most+1)
	for j := range series {
		d := molecule.Draft{Table: whole.Table, Charge: whole.Charge, Extra: whole.Extra, Adduct: whole.Adduct}
		d.Parts = append(slices.Clone(rest), molecule.Part{Element: label.isotope, Count: j}, molecule.Part{Element: label.natural, Count: most - j})
		species, err := d.Finish()
		if err != nil {
			return nil, err
		}
		series[j] = (*Molecule)(species)
	}
	return series, nil
}
