package isopeak

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/isopeak/isopeak/internal/infer/tracer"
	"github.com/isopeak/isopeak/internal/pattern/fine"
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
	matrix tracer.Corrector
}

// A Correction has a value for each isotopologue. Where all the areas are 0, every value is NaN.
type Correction struct {
	Corrected  []float64 // the amount of the species with that many labelled positions
	Fraction   []float64 // its share
	Residual   []float64 // the area less the fitted one, as a share of all the areas
	Enrichment float64   // the share of all positions that are labelled; NaN if there are none
}

// NewCorrector prepares for a compound, whose formula is used as it is written.
func NewCorrector(m *Molecule, o CorrectOptions) (*Corrector, error) {
	own, err := contentOf(m)
	if err != nil {
		return nil, err
	}
	experiment, err := o.experiment()
	if err != nil {
		return nil, err
	}
	matrix, err := tracer.NewCorrector(own, experiment)
	if err != nil {
		return nil, o.explain(err)
	}
	return &Corrector{*matrix}, nil
}

// Isotopologues lists the labels of each tracer in every one, in the order of the areas. The first tracer's change fastest.
func (c *Corrector) Isotopologues() [][]int { return c.matrix.Isotopologues() }

// Correct takes one sample's area for each of [Corrector.Isotopologues].
func (c *Corrector) Correct(areas []float64) (Correction, error) {
	correction, err := c.matrix.Correct(areas)
	return Correction(correction), err
}

// experiment checks the derivative and the instrument.
func (o *CorrectOptions) experiment() (e tracer.Experiment, err error) {
	e = tracer.Experiment{KeepNatural: o.KeepNatural, Adduct: o.Adduct, Charge: o.Charge, Context: o.Context}
	for _, t := range o.Tracers {
		e.Feeds = append(e.Feeds, tracer.Feed(t))
	}
	if o.Derivative != nil {
		if e.Derivative, err = contentOf(o.Derivative); err != nil {
			return e, err
		}
	}
	if o.Instrument.IsSet() {
		e.FWHM = o.Instrument.FWHM
		return e, o.Instrument.Validate()
	}
	return e, nil
}

// explain gives an error its public sentinel.
func (o *CorrectOptions) explain(err error) error {
	var needed *tracer.UnresolvedError
	switch {
	case errors.As(err, &needed):
		return o.unresolved(needed.MZ, needed.FWHM)
	case errors.Is(err, fine.ErrTooMany):
		return (&Query{MaxPeaks: tracer.MaxPeaks}).tooMany()
	}
	return err
}

// unresolved names the resolving power that gives a width at an m/z, also as the instrument states it.
func (o *CorrectOptions) unresolved(mz, width float64) error {
	const rounding = 1000
	roundedUp := func(resolution float64) string { return number.Grouped(rounding * int(resolution/rounding+1)) }
	needed := fmt.Sprintf("%s at m/z %.0f", roundedUp(mz/width), mz)
	if in := o.Instrument; in.Resolution != 0 && in.Analyzer != TOF {
		needed += fmt.Sprintf(", which is %s at m/z %.0f", roundedUp(in.Resolution*in.FWHM(mz)/width), cmp.Or(in.At, defaultAt))
	}
	return fault.Errorf(ErrUnresolved, "%s and %s cannot be told apart; that takes a resolution of %s", o.Tracers[0].Isotope, o.Tracers[1].Isotope, needed)
}
