// Package cluster chooses among a molecule's clusters: its isotopologues of one nucleon
// count. A range of shifts gives each cluster a weight of 1 or 0, and an isolated
// precursor gives each of a fragment's clusters some other weight (fragment.go).
package cluster

import (
	"context"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/machine/portable"
	"github.com/isopeak/isopeak/internal/pattern/nominal"
	"github.com/isopeak/isopeak/internal/pattern/peaklist"
	"github.com/isopeak/isopeak/internal/pattern/tilt"
)

// A Choice multiplies the probabilities of each cluster from Low to High by a weight,
// and drops the others.
type Choice struct {
	Low, High  int
	LogWeights []float64 // from Low on; nil for weights of 1
	LogTotal   float64   // of all that is chosen; -Inf if nothing is
}

// All is the choice of a molecule's whole pattern.
func All(m *molecule.Data) Choice {
	low, high := tilt.Shifts(m)
	return Choice{Low: low, High: high}
}

// IsEmpty reports whether no isotopologue is chosen.
func (c *Choice) IsEmpty() bool { return c.Low > c.High || math.IsInf(c.LogTotal, -1) }

// LogWeight is that of a shift from Low to High.
func (c *Choice) LogWeight(shift int) float64 {
	if c.LogWeights == nil {
		return 0
	}
	return c.LogWeights[shift-c.Low]
}

// Within drops the clusters outside a range. It leaves LogTotal to be set anew.
func (c Choice) Within(low, high int) Choice {
	low, high = max(low, c.Low), min(high, c.High)
	if c.LogWeights != nil && low <= high {
		c.LogWeights = c.LogWeights[low-c.Low : high-c.Low+1]
	}
	c.Low, c.High = low, high
	return c
}

// Favoured returns the shift that gains most when a tilt is undone and the weights are
// applied, and the logarithm of that gain.
func (c *Choice) Favoured(steepness float64) (shift int, logGain float64) {
	gain := func(shift int) float64 { return c.LogWeight(shift) - float64(steepness*float64(shift)) }
	shift = c.High
	if steepness > 0 {
		shift = c.Low
	}
	for i := range c.LogWeights {
		if gain(c.Low+i) > gain(shift) {
			shift = c.Low + i
		}
	}
	return shift, gain(shift)
}

// Steepness is that of the tilt whose mean is the favoured shift. The tallest of the
// chosen isotopologues then lie among the tallest of the tilted molecule.
func (c *Choice) Steepness(m *molecule.Data) float64 {
	const negligible = 0.25 // spreads; a tilt that moves the mean less is not worth its time
	_, variance := tilt.Tilt{}.Moments(m)
	if !(variance > 0) {
		return 0
	}
	lightest, heaviest := tilt.Shifts(m)
	suffices := func(steepness float64) bool {
		mean, _ := tilt.Tilt{Steepness: steepness}.Moments(m)
		shift, _ := c.Favoured(steepness)
		// No mean reaches the last cluster itself.
		if steepness > 0 {
			return mean >= min(float64(shift), float64(heaviest)-0.5)
		}
		return mean <= max(float64(shift), float64(lightest)+0.5)
	}
	gentlest := min(1, negligible/math.Sqrt(variance))
	for _, guess := range []float64{gentlest, -gentlest} {
		if !suffices(guess) {
			return tilt.Solve(2*guess, suffices)
		}
	}
	return 0
}

// A Weigher gives the nominal peaks of a choice, and keeps its memory for the next.
type Weigher struct {
	engine nominal.Engine
	choice *Choice

	// Peaks are by shift, with their shares of the choice's total as their probabilities.
	// They are all of those above Floor, which is a logarithm.
	Peaks []peaklist.Peak
	Floor float64
}

// Weigh sets a choice's LogTotal, and as many of its peaks as count towards that.
func (w *Weigher) Weigh(ctx context.Context, m *molecule.Data, c *Choice) error {
	const logNegligible = -40 // all that lie below this share together leave the 12th digit alone
	w.choice, w.Peaks, w.Floor = c, w.Peaks[:0], math.Inf(-1)
	c.LogTotal = math.Inf(-1)
	if c.Low > c.High {
		return nil
	}
	w.engine.Context = ctx
	w.engine.LoadRange(m, c.Low, c.High, (&Choice{Low: c.Low, High: c.High}).Steepness(m))
	for {
		peaks, floor, err := w.engine.Deepen()
		if err != nil {
			return err
		}
		c.LogTotal = logSum(len(peaks), func(i int) float64 { return peaks[i].LogProbability() + c.LogWeight(peaks[i].Shift) })
		// A weight may lift any peak, so with weights all are needed.
		if math.IsInf(floor, -1) || c.LogWeights == nil && floor < c.LogTotal+logNegligible {
			w.setPeaks(peaks, floor)
			return nil
		}
	}
}

// Deepen lowers the Floor.
func (w *Weigher) Deepen() error {
	peaks, floor, err := w.engine.Deepen()
	w.setPeaks(peaks, floor)
	return err
}

func (w *Weigher) setPeaks(peaks []peaklist.Peak, floor float64) {
	c := w.choice
	w.Peaks, w.Floor = w.Peaks[:0], floor
	if !math.IsInf(floor, -1) {
		w.Floor -= c.LogTotal
	}
	for _, p := range peaks {
		if logWeight := c.LogWeight(p.Shift); !math.IsInf(logWeight, -1) {
			p.Log = p.LogProbability() + logWeight - c.LogTotal
			p.Probability = portable.Exp(p.Log)
			w.Peaks = append(w.Peaks, p)
		}
	}
}

// MZOf is a cluster's mean m/z. For one that is empty or below the floor, it goes from the
// nearest of the Peaks, of which there must be some.
func (w *Weigher) MZOf(m *molecule.Data, shift int) float64 {
	const nucleon = 1.002 // in Da: the usual step between clusters
	i, _ := slices.BinarySearchFunc(w.Peaks, shift, func(p peaklist.Peak, shift int) int { return p.Shift - shift })
	nearest := w.Peaks[min(i, len(w.Peaks)-1)]
	return nearest.MZ + nucleon*float64(shift-nearest.Shift)/m.Divisor()
}

// logSum is the logarithm of the sum of n numbers that are given by their logarithms.
func logSum(n int, logOf func(i int) float64) float64 {
	largest := math.Inf(-1)
	for i := range n {
		largest = max(largest, logOf(i))
	}
	if math.IsInf(largest, -1) {
		return largest
	}
	sum := 0.0
	for i := range n {
		sum += portable.Exp(logOf(i) - largest)
	}
	return largest + portable.Log(sum)
}
