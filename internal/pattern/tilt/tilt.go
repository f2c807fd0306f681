// Package tilt moves the bulk of a pattern into one of its tails.
//
// To tilt a molecule is to weigh each isotope by exp(steepness × shift). Every
// isotopologue of one nucleon count gains the same factor, so a cluster keeps its shape,
// and its true probability is easily had back:
//
//	true = tilted × exp(logScale - steepness × shift)
//
// A cluster that would underflow, or lie under billions of taller peaks, is then as easy
// as a central one.
package tilt

import (
	"math"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/machine/portable"
)

// Steepest outweighs any ratio of two abundances, which is at most e^745.
const Steepest = 1500

// A Tilt is by nucleons, or by mass in Da, which suits a continuous profile.
type Tilt struct {
	Steepness float64
	ByMass    bool
}

// An Element has its shares tilted, and scaled to add up to 1.
type Element struct {
	*element.Element
	tilt     Tilt
	LogTotal float64 // of the tilted shares before that scaling
}

// Element tilts one.
func (t Tilt) Element(e *element.Element) Element {
	tilted := Element{Element: e, tilt: t}
	if t.Steepness == 0 {
		return tilted
	}
	largest := math.Inf(-1) // is taken out of the sum, which might overflow
	for i := range e.Isotopes {
		largest = max(largest, tilted.logWeight(i))
	}
	// A total near 1 must keep its digits, as its logarithm is multiplied by the atom count.
	const nearOne = 0.5
	total, excess := 0.0, 0.0
	for i, isotope := range e.Isotopes {
		total += portable.Exp(tilted.logWeight(i) - largest)
		excess += float64(isotope.Abundance * (portable.Exp(float64(t.Steepness*tilted.offset(i))) - 1))
	}
	tilted.LogTotal = largest + portable.Log(total)
	if math.Abs(excess) < nearOne {
		tilted.LogTotal = portable.Log1p(excess)
	}
	return tilted
}

// Shift is how many nucleons isotope i has more than the monoisotopic one.
func (e Element) Shift(i int) int { return e.Isotopes[i].MassNumber - e.Mono.MassNumber }

func (e Element) offset(i int) float64 {
	if e.tilt.ByMass {
		return e.Isotopes[i].Mass - e.Mono.Mass
	}
	return float64(e.Shift(i))
}

func (e Element) logWeight(i int) float64 { return e.Logs[i] + float64(e.tilt.Steepness*e.offset(i)) }

// Share is isotope i's tilted abundance.
func (e Element) Share(i int) float64 {
	if e.tilt.Steepness == 0 {
		return e.Isotopes[i].Abundance
	}
	return portable.Exp(e.logWeight(i) - e.LogTotal)
}

// Moments returns the mean and the variance of the tilted molecule's shift, or of its
// mass above the monoisotopic.
func (t Tilt) Moments(m *molecule.Data) (mean, variance float64) {
	for _, part := range m.Parts {
		tilted := t.Element(part.Element)
		var first, second float64 // the moments of one atom
		for i := range tilted.Isotopes {
			share, offset := tilted.Share(i), tilted.offset(i)
			first += float64(share * offset)
			second += float64(share * float64(offset*offset))
		}
		atoms := float64(part.Count)
		mean += float64(atoms * first)
		variance += float64(atoms * (second - float64(first*first)))
	}
	return mean, variance
}

// Molecule returns a tilted copy, which lacks any isotope whose share underflows.
func (t Tilt) Molecule(m *molecule.Data) (tilted *molecule.Data, logScale float64) {
	if t.Steepness == 0 {
		return m, 0
	}
	copied := *m
	copied.Parts = make([]molecule.Part, len(m.Parts))
	for i, part := range m.Parts {
		e := t.Element(part.Element)
		copied.Parts[i] = molecule.Part{Element: part.Element.WithShares(e.Share), Count: part.Count}
		logScale += float64(float64(part.Count) * e.LogTotal)
	}
	return &copied, logScale
}

// Solve returns the steepness from which suffices holds, starting from a guess that has
// its sign. It is right to a millionth or so, which moves no mean by much of a spread.
func Solve(guess float64, suffices func(steepness float64) bool) float64 {
	const bisections = 20
	gentle, steep := 0.0, guess
	for !suffices(steep) && math.Abs(steep) < Steepest {
		gentle, steep = steep, 2*steep
	}
	for range bisections {
		middle := float64((gentle + steep) / 2)
		if suffices(middle) {
			steep = middle
		} else {
			gentle = middle
		}
	}
	return steep
}

// ShiftsOf returns the least and the greatest shift of one atom.
func ShiftsOf(e *element.Element) (low, high int) {
	low, high = math.MaxInt, math.MinInt
	for _, isotope := range e.Isotopes {
		shift := isotope.MassNumber - e.Mono.MassNumber
		low, high = min(low, shift), max(high, shift)
	}
	return low, high
}

// Shifts returns the least and the greatest shift of a molecule.
func Shifts(m *molecule.Data) (low, high int) {
	for _, part := range m.Parts {
		lightest, heaviest := ShiftsOf(part.Element)
		low += part.Count * lightest
		high += part.Count * heaviest
	}
	return low, high
}
