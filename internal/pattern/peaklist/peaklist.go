// Package peaklist holds merged peaks, and applies cut-offs to them.
package peaklist

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/machine/stop"
)

// A Peak stands for one isotopologue or more.
type Peak struct {
	MZ, Probability float64
	Log             float64 // of Probability, where that is below Tiny; else it may be 0
	Shift           int
}

// Tiny is a probability that is close to underflow.
const Tiny = 1e-290

// LogProbability is finite even where the probability underflows.
func (p Peak) LogProbability() float64 {
	if p.Probability < Tiny {
		return p.Log
	}
	return math.Log(p.Probability)
}

// Taller orders peaks by probability, and equal ones lightest first.
func Taller(a, b Peak) int {
	switch {
	case a.Probability < Tiny && b.Probability < Tiny:
		return cmp.Or(cmp.Compare(b.Log, a.Log), Lighter(a, b))
	case a.Probability > b.Probability:
		return -1
	case a.Probability < b.Probability:
		return 1
	}
	return Lighter(a, b)
}

// Lighter orders peaks by m/z.
func Lighter(a, b Peak) int { return cmp.Compare(a.MZ, b.MZ) }

// CutOffs say which peaks are wanted. A zero field is unset.
type CutOffs struct {
	Top                              int
	Cover, Threshold, MinProbability float64

	// Context may be nil. Once it has ended, what Apply returns is meaningless.
	Context context.Context
}

// Least is the least probability that passes, beside a tallest.
func (c CutOffs) Least(tallest float64) float64 {
	const rounding = 1e-13
	return max(c.MinProbability, c.Threshold*tallest) * (1 - rounding)
}

// Apply appends to dst, in their order, the peaks that pass. met is whether Top or
// Cover was reached, so that no smaller peak could pass.
func (c CutOffs) Apply(dst, peaks []Peak) (passed []Peak, tallest Peak, met bool) {
	if len(peaks) == 0 {
		return dst, tallest, false
	}
	tallest = slices.MinFunc(peaks, Taller)
	least := c.Least(tallest.Probability)
	keep := func(passes func(Peak) bool) []Peak {
		kept := dst
		for _, p := range peaks {
			if passes(p) {
				kept = append(kept, p)
			}
		}
		return kept
	}
	passed = keep(func(p Peak) bool { return p.Probability >= least })
	if c.Cover >= 1 {
		c.Cover = 0
	}
	if c.Cover == 0 && (c.Top == 0 || c.Top >= len(passed)) {
		return passed, tallest, c.Top > 0 && c.Top == len(passed)
	}
	slices.SortFunc(passed, stop.Comparing(c.Context, len(passed), Taller))
	var last Peak
	covered := 0.0
	for i := 0; i < len(passed) && !met; i++ {
		last, covered = passed[i], covered+passed[i].Probability
		met = i+1 == c.Top || c.Cover > 0 && covered >= c.Cover*(1-1e-15)
	}
	dst, n := passed[:0], len(passed)
	return keep(func(p Peak) bool { return n > 0 && Taller(p, last) <= 0 }), tallest, met
}
