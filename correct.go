package isopeak

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/infer/nnls"
	"github.com/isopeak/isopeak/internal/infer/tracer"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/number"
)

// A Tracer is the isotope that was fed.
type Tracer struct {
	Isotope string  // such as 13C
	Purity  float64 // its share at a labelled position; 0 means 1
}

// CorrectOptions say how a compound was labelled and measured.
type CorrectOptions struct {
	Tracers    []Tracer   // one or two
	Instrument Instrument // nominal masses, unless it IsSet

	// KeepNatural leaves in the natural abundance of a tracer's element at unlabelled positions.
	KeepNatural bool

	// The atoms of an adduct and a derivative are natural, and never labelled. Either may be absent.
	Adduct     string
	Derivative *Molecule

	// Charge is the ion's, where neither the formula nor an adduct gives one. It adds no atoms.
	Charge int

	Context context.Context // as in [Query]
}

// ErrUnresolved is in the error for two tracers that the resolution cannot tell apart.
var ErrUnresolved = errors.New("the resolution cannot tell the tracers apart")

// A Corrector removes natural abundance from one compound's areas, in any number of samples.
// Goroutines may share one. docs/correct.md gives the model.
type Corrector struct {
	species   []tracer.Labels
	tracers   int
	positions int
	problem   *nnls.Problem
}

// A Correction has a value for each isotopologue. Where all the areas are 0, every value is NaN.
type Correction struct {
	Corrected  []float64 // the amount of the species with that many labelled positions
	Fraction   []float64 // its share
	Residual   []float64 // the area less the fitted one, as a share of all the areas
	Enrichment float64   // the share of all positions that are labelled; NaN if there are none
}

const (
	// separatingWidths is how many FWHM apart two peaks are measured separately, as in AccuCor and IsoCor.
	separatingWidths = 1.66

	// nominalWindow is the one, in Da, from which a whole nominal peak is measured as one.
	nominalWindow = 0.5

	// maxSpecies keeps the matrix, which has their square, to some seconds' work.
	maxSpecies = 2000
)

// labelsOf checks the tracers.
func (o *CorrectOptions) labelsOf(data *molecule.Data) (labels []isotopeLabel, err error) {
	if len(o.Tracers) < 1 || len(o.Tracers) > len(tracer.Labels{}) {
		return nil, fmt.Errorf("there must be one tracer or two, not %d", len(o.Tracers))
	}
	for _, t := range o.Tracers {
		label, err := labelNamed(t.Isotope, data.Table)
		switch {
		case err != nil:
			return nil, err
		case !(t.Purity >= 0 && t.Purity <= 1):
			return nil, fmt.Errorf("a purity lies above 0 and at most at 1, not at %v", t.Purity)
		case len(labels) > 0 && labels[0].natural == label.natural:
			return nil, fmt.Errorf("the two tracers are both of %s", label.natural.Symbol)
		}
		labels = append(labels, label)
	}
	return labels, nil
}

// measuredIon adds the derivative and the adduct.
func (o *CorrectOptions) measuredIon(m *Molecule, own *molecule.Data) (*molecule.Data, error) {
	if o.Derivative != nil {
		derivative, err := contentOf(o.Derivative)
		if err != nil {
			return nil, err
		}
		d := molecule.Draft{Table: own.Table, Parts: slices.Concat(own.Parts, derivative.Parts), Charge: own.Charge + derivative.Charge, Extra: own.Extra + derivative.Extra}
		whole, err := d.Finish()
		if err != nil {
			return nil, err
		}
		m = (*Molecule)(whole)
	}
	if o.Adduct != "" {
		var err error
		if m, err = m.WithAdduct(o.Adduct); err != nil {
			return nil, err
		}
	}
	ion, err := contentOf(m)
	if err == nil && moleculesIn(ion) > 1 {
		return nil, fmt.Errorf("the labels of %s belong to several molecules, and cannot be corrected", ion.Adduct)
	}
	return ion, err
}

// NewCorrector prepares for a compound, whose formula is used as it is written.
func NewCorrector(m *Molecule, o CorrectOptions) (*Corrector, error) {
	own, err := contentOf(m)
	if err != nil {
		return nil, err
	}
	labels, err := o.labelsOf(own)
	if err != nil {
		return nil, err
	}
	ion, err := o.measuredIon(m, own)
	if err != nil {
		return nil, err
	}
	model, isNominal, err := o.model(own, ion, labels)
	if err != nil {
		return nil, err
	}
	c := &Corrector{species: model.Species(), tracers: len(labels), positions: model.Tracers[0].Positions + model.Tracers[1].Positions}
	columns := make([][]float64, len(c.species))
	var pattern unlabelledPattern
	for j, species := range c.species {
		if j == 0 || !o.KeepNatural { // or else it is the same for all
			rest := molecule.Draft{Table: ion.Table, Parts: slices.Clone(ion.Parts)}
			for k, label := range labels {
				absent := species[k]
				if o.KeepNatural {
					absent = model.Tracers[k].Positions
				}
				rest.Parts = append(rest.Parts, molecule.Part{Element: label.natural, Count: -absent})
			}
			if err := pattern.compute(o.Context, &rest, isNominal); err != nil {
				return nil, err
			}
		}
		columns[j] = model.Column(species, pattern.offsets, pattern.probabilities)
	}
	c.problem = nnls.New(columns)
	return c, nil
}

func (o *CorrectOptions) model(own, ion *molecule.Data, labels []isotopeLabel) (model tracer.Model, isNominal bool, err error) {
	charge := math.Abs(float64(cmp.Or(ion.Charge, o.Charge, 1)))
	mz := ion.Monoisotopic * ion.Divisor() / charge
	model.Window = nominalWindow
	if o.Instrument.IsSet() {
		if err := o.Instrument.Validate(); err != nil {
			return model, false, err
		}
		model.Window = min(nominalWindow, separatingWidths*o.Instrument.FWHM(mz)*charge)
	}
	exact := model
	for k, label := range labels {
		from, to := label.natural.Mono, label.isotope.Mono
		positions := min(countOf(own, label.natural), countOf(ion, label.natural))
		exact.Tracers[k] = tracer.Tracer{Positions: positions, Step: to.Mass - from.Mass, Purity: cmp.Or(o.Tracers[k].Purity, 1)}
		model.Tracers[k] = exact.Tracers[k]
		model.Tracers[k].Step = float64(to.MassNumber - from.MassNumber)
	}
	if species := (model.Tracers[0].Positions + 1) * (model.Tracers[1].Positions + 1); species > maxSpecies {
		return model, false, fmt.Errorf("%d isotopologues are more than the limit of %d", species, maxSpecies)
	}
	if closest := exact.Closest(); closest <= exact.Window {
		return model, false, o.unresolved(mz, closest/charge/separatingWidths)
	}
	if model.Window == nominalWindow {
		return model, true, nil
	}
	return exact, false, nil
}

// unresolved names the resolving power that gives a width at an m/z, also as the instrument states it.
func (o *CorrectOptions) unresolved(mz, width float64) error {
	const rounding = 1000
	roundedUp := func(resolution float64) string { return number.Grouped(rounding * int(resolution/rounding+1)) }
	needed := fmt.Sprintf("%s at m/z %.0f", roundedUp(mz/width), mz)
	if in := o.Instrument; in.Resolution != 0 && in.Analyzer != TOF {
		needed += fmt.Sprintf(", which is %s at m/z %.0f", roundedUp(in.Resolution*in.FWHM(mz)/width), cmp.Or(in.At, 200))
	}
	return fault.Errorf(ErrUnresolved, "%s and %s cannot be told apart; that takes a resolution of %s", o.Tracers[0].Isotope, o.Tracers[1].Isotope, needed)
}

// An unlabelledPattern is that of the atoms at no labelled position, as offsets from their monoisotopic mass.
type unlabelledPattern struct {
	offsets, probabilities []float64

	calculator Calculator
	pattern    Pattern
}

func (u *unlabelledPattern) compute(ctx context.Context, atoms *molecule.Draft, isNominal bool) (err error) {
	const (
		negligible = 1e-12 // of the tallest peak; what is left out moves no fraction by 1e-9
		mostPeaks  = 5_000_000
	)
	if atoms.Parts, err = molecule.Merge(atoms.Parts); err != nil {
		return err
	}
	if len(atoms.Parts) == 0 {
		u.offsets, u.probabilities = []float64{0}, []float64{1}
		return nil
	}
	m, err := atoms.Finish()
	if err != nil {
		return err
	}
	q := Query{Threshold: negligible, Order: Unordered, Shift: isNominal, Threads: 1, MaxPeaks: mostPeaks, Context: ctx}
	compute := u.calculator.Fine
	if isNominal {
		compute = u.calculator.Nominal
	}
	if err := compute(&u.pattern, (*Molecule)(m), q); err != nil {
		return err
	}
	u.offsets, u.probabilities = u.pattern.MZ, u.pattern.Probability
	for i := range u.offsets {
		if isNominal {
			u.offsets[i] = float64(u.pattern.Shift[i])
		} else {
			u.offsets[i] -= molecule.Of(m).Monoisotopic
		}
	}
	return nil
}

// Isotopologues lists the labels of each tracer in every one, in the order of the areas. The first tracer's change fastest.
func (c *Corrector) Isotopologues() [][]int {
	all := make([][]int, len(c.species))
	for j, species := range c.species {
		all[j] = species[:c.tracers]
	}
	return all
}

// Correct takes one sample's area for each of [Corrector.Isotopologues].
func (c *Corrector) Correct(areas []float64) (Correction, error) {
	n := len(c.species)
	if len(areas) != n {
		return Correction{}, fmt.Errorf("there are %d areas for %d isotopologues", len(areas), n)
	}
	var measured, corrected, labels float64
	for _, area := range areas {
		if !(area >= 0 && area < maxValue) {
			return Correction{}, fmt.Errorf("an area is %v", area)
		}
		measured += area
	}
	shares := make([]float64, n) // so that their squares cannot overflow
	for i, area := range areas {
		shares[i] = area / cmp.Or(measured, 1)
	}
	amounts := c.problem.Solve(shares)
	for j, amount := range amounts {
		corrected += amount
		labels += float64(amount * float64(c.species[j][0]+c.species[j][1]))
	}
	r := Correction{make([]float64, n), make([]float64, n), c.problem.Fitted(amounts), labels / corrected / float64(c.positions)}
	for j, amount := range amounts {
		r.Corrected[j] = amount * measured
		r.Fraction[j] = amount / corrected
		r.Residual[j] = shares[j] - r.Residual[j]
		if measured == 0 {
			r.Corrected[j], r.Residual[j] = math.NaN(), math.NaN()
		}
	}
	return r, nil
}
