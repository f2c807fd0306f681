// Package tracer removes natural abundance from a tracer experiment's areas. It builds the matrix
// that turns a compound's labelled species into the areas that are measured, and solves it for
// each sample. docs/correct.md gives the model.
//
// A species is its unlabelled atoms, whose pattern is computed, and its labelled positions,
// which only move that pattern by whole steps of the tracer. So each pattern is first summed
// in a window around every whole step, and then spread by the tracers' purity.
package tracer

import "math"

// A Tracer is one of at most two. The zero Tracer has no positions.
type Tracer struct {
	Positions int
	Step      float64 // its isotope less the monoisotopic one, in Da or, for nominal masses, in nucleons
	Purity    float64
}

// A Model is how one compound was labelled and measured.
type Model struct {
	Tracers [2]Tracer
	Window  float64 // how far from an isotopologue's mass its area reaches, in the unit of the steps
}

// Labels are counts for each tracer.
type Labels [2]int

// Species lists every count of labels. The first tracer's changes fastest.
func (m *Model) Species() (all []Labels) {
	for second := range m.Tracers[1].Positions + 1 {
		for first := range m.Tracers[0].Positions + 1 {
			all = append(all, Labels{first, second})
		}
	}
	return all
}

// Closest is the least distance between two species that differ in both tracers, or +Inf.
func (m *Model) Closest() float64 {
	a, b := m.Tracers[0], m.Tracers[1]
	closest := math.Inf(1)
	for first := 1; first <= a.Positions; first++ {
		for second := 1; second <= b.Positions; second++ {
			closest = min(closest, math.Abs(math.Abs(float64(first)*a.Step)-math.Abs(float64(second)*b.Step)))
		}
	}
	return closest
}

// Column returns the areas of one species, in the order of Species. The offsets are those of its
// unlabelled atoms' isotopologues from their monoisotopic mass.
func (m *Model) Column(species Labels, offsets, probabilities []float64) []float64 {
	a, b := m.Tracers[0], m.Tracers[1]
	column := make([]float64, (a.Positions+1)*(b.Positions+1))
	firstTaken, secondTaken := binomial(species[0], a.Purity), binomial(species[1], b.Purity)
	for second := -species[1]; second <= b.Positions; second++ {
		for i, share := range m.windows(float64(second)*b.Step, species[0], offsets, probabilities) {
			if share == 0 {
				continue
			}
			first := i - species[0]
			for k := max(0, -second); k <= min(species[1], b.Positions-second); k++ {
				row := column[(second+k)*(a.Positions+1):]
				for j := max(0, -first); j <= min(species[0], a.Positions-first); j++ {
					row[first+j] += float64(share * firstTaken[j] * secondTaken[k])
				}
			}
		}
	}
	return column
}

// windows adds up the probability around each step of the first tracer from an origin, starting some steps below it.
func (m *Model) windows(origin float64, below int, offsets, probabilities []float64) []float64 {
	a := m.Tracers[0]
	sums := make([]float64, below+a.Positions+1)
	for i, offset := range offsets {
		steps := math.Round((offset - origin) / a.Step)
		at := int(steps) + below
		if at >= 0 && at < len(sums) && math.Abs(offset-origin-float64(steps*a.Step)) <= m.Window {
			sums[at] += probabilities[i]
		}
	}
	return sums
}

// binomial gives the chance that each number of n labelled positions holds the tracer.
func binomial(n int, purity float64) []float64 {
	chances := make([]float64, n+1)
	chances[0] = 1
	for position := 1; position <= n; position++ {
		for k := position; k > 0; k-- {
			chances[k] = float64(chances[k]*(1-purity)) + float64(chances[k-1]*purity)
		}
		chances[0] *= 1 - purity
	}
	return chances
}
