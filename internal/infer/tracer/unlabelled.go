package tracer

import (
	"context"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/machine/scratch"
	"github.com/isopeak/isopeak/internal/pattern/fine"
	"github.com/isopeak/isopeak/internal/pattern/nominal"
)

const (
	// negligible is a share of the tallest peak. What is left out moves no fraction by 1e-9.
	negligible = 1e-12

	// MaxPeaks bounds the unlabelled atoms' fine structure. The error for more is [fine.ErrTooMany].
	MaxPeaks = 5_000_000
)

// An unlabelledPattern is that of the atoms at no labelled position, as offsets from their monoisotopic mass.
type unlabelledPattern struct {
	offsets, probabilities []float64

	fine    fine.Engine
	nominal nominal.Engine
}

func (u *unlabelledPattern) compute(ctx context.Context, atoms *molecule.Draft, isNominal bool) (err error) {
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
	if isNominal {
		return u.computeNominal(ctx, molecule.Of(m))
	}
	return u.computeFine(ctx, molecule.Of(m))
}

// computeNominal gives offsets in nucleons.
func (u *unlabelledPattern) computeNominal(ctx context.Context, atoms *molecule.Data) error {
	u.nominal.Context = ctx
	peaks, err := u.nominal.Above(atoms, negligible)
	u.resize(len(peaks))
	for i, peak := range peaks {
		u.offsets[i], u.probabilities[i] = float64(peak.Shift), peak.Probability
	}
	return err
}

// computeFine gives offsets in Da.
func (u *unlabelledPattern) computeFine(ctx context.Context, atoms *molecule.Data) error {
	u.fine.Load(atoms)
	if err := u.fine.Select(fine.Request{Threshold: negligible, MaxPeaks: MaxPeaks, Context: ctx}); err != nil {
		return err
	}
	u.resize(u.fine.Count())
	if err := u.fine.Unordered(fine.Peaks{MZ: u.offsets, Probability: u.probabilities}, 1); err != nil {
		return err
	}
	for i := range u.offsets {
		u.offsets[i] -= atoms.Monoisotopic
	}
	return nil
}

func (u *unlabelledPattern) resize(peaks int) {
	u.offsets = scratch.Resize(u.offsets, peaks)
	u.probabilities = scratch.Resize(u.probabilities, peaks)
}
