package tracer

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/infer/label"
	"github.com/isopeak/isopeak/internal/notation/adduct"
)

// A Feed is an isotope that was fed.
type Feed struct {
	Isotope string  // such as 13C
	Purity  float64 // its share at a labelled position; 0 means 1
}

// An Experiment is how a compound was labelled and measured. The public CorrectOptions describe the fields.
type Experiment struct {
	Feeds       []Feed
	FWHM        func(mz float64) float64 // nil for nominal masses
	KeepNatural bool
	Adduct      string
	Derivative  *molecule.Data
	Charge      int
	Context     context.Context
}

// An UnresolvedError is the error for two tracers that the peaks are too wide to tell apart.
type UnresolvedError struct {
	MZ   float64 // the ion's
	FWHM float64 // the widest that would do there, in m/z
}

func (e *UnresolvedError) Error() string {
	return fmt.Sprintf("the tracers are told apart only by peaks narrower than %.2g at m/z %.0f", e.FWHM, e.MZ)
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
func (e *Experiment) labelsOf(data *molecule.Data) (labels []label.Label, err error) {
	if len(e.Feeds) < 1 || len(e.Feeds) > len(Labels{}) {
		return nil, fmt.Errorf("there must be one tracer or two, not %d", len(e.Feeds))
	}
	for _, t := range e.Feeds {
		l, err := label.Named(t.Isotope, data.Table)
		switch {
		case err != nil:
			return nil, err
		case !(t.Purity >= 0 && t.Purity <= 1):
			return nil, fmt.Errorf("a purity lies above 0 and at most at 1, not at %v", t.Purity)
		case len(labels) > 0 && labels[0].Natural == l.Natural:
			return nil, fmt.Errorf("the two tracers are both of %s", l.Natural.Symbol)
		}
		labels = append(labels, l)
	}
	return labels, nil
}

// measuredIon adds the derivative and the adduct.
func (e *Experiment) measuredIon(ion *molecule.Data) (*molecule.Data, error) {
	if d := e.Derivative; d != nil {
		draft := molecule.Draft{Table: ion.Table, Parts: slices.Concat(ion.Parts, d.Parts), Charge: ion.Charge + d.Charge, Extra: ion.Extra + d.Extra}
		whole, err := draft.Finish()
		if err != nil {
			return nil, err
		}
		ion = molecule.Of(whole)
	}
	if e.Adduct != "" {
		a, err := adduct.Parse(e.Adduct, ion.Table)
		if err != nil {
			return nil, err
		}
		whole, err := a.Apply(ion)
		if err != nil {
			return nil, err
		}
		ion = molecule.Of(whole)
	}
	if label.MoleculesIn(ion) > 1 {
		return nil, fmt.Errorf("the labels of %s belong to several molecules, and cannot be corrected", ion.Adduct)
	}
	return ion, nil
}

// model counts in nucleons, if the peaks are so wide that a nominal peak is measured as one.
func (e *Experiment) model(own, ion *molecule.Data, labels []label.Label) (model Model, isNominal bool, err error) {
	charge := math.Abs(float64(cmp.Or(ion.Charge, e.Charge, 1)))
	mz := ion.Monoisotopic * ion.Divisor() / charge
	model.Window = nominalWindow
	if e.FWHM != nil {
		model.Window = min(nominalWindow, separatingWidths*e.FWHM(mz)*charge)
	}
	exact := model
	for k, l := range labels {
		from, to := l.Natural.Mono, l.Isotope.Mono
		positions := min(label.Count(own, l.Natural), label.Count(ion, l.Natural))
		exact.Tracers[k] = Tracer{Positions: positions, Step: to.Mass - from.Mass, Purity: cmp.Or(e.Feeds[k].Purity, 1)}
		model.Tracers[k] = exact.Tracers[k]
		model.Tracers[k].Step = float64(to.MassNumber - from.MassNumber)
	}
	if species := (model.Tracers[0].Positions + 1) * (model.Tracers[1].Positions + 1); species > maxSpecies {
		return model, false, fmt.Errorf("%d isotopologues are more than the limit of %d", species, maxSpecies)
	}
	if closest := exact.Closest(); closest <= exact.Window {
		return model, false, &UnresolvedError{MZ: mz, FWHM: closest / charge / separatingWidths}
	}
	if model.Window == nominalWindow {
		return model, true, nil
	}
	return exact, false, nil
}
