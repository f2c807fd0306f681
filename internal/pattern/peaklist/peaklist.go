// Package peaklist holds merged peaks, and applies cut-offs to them.
package peaklist

import (
	"cmp"
	"context"
	"slices"

	"github.com/isopeak/isopeak/internal/machine/portable"
	"github.com/isopeak/isopeak/internal/machine/stop"
)

// A Peak stands for one isotopologue or more.
type Peak struct {
	MZ, Probability float64
	Log             float64 // of Probability, where that is below Tiny; else it may be 0
	Shift           int
}

// Tiny is a probability that is close to underflow: a float64 starts to lose digits
// at 2e-308.
const Tiny = 1e-290

// LogProbability is finite even where the probability underflows.
func (p Peak) LogProbability() float64 {
	if p.Probability < Tiny {
		return p.Log
	}
	return portable.Log(p.Probability)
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

// A peak passes a cut-off that it meets but for rounding.
const (
	heightRounding = 1e-13 // a tenth of what probabilities are good to
	coverRounding  = 1e-15 // a few units in the last place of a sum
)

// Least is the least probability that passes, beside a tallest.
func (c CutOffs) Least(tallest float64) float64 {
	return max(c.MinProbability, c.Threshold*tallest) * (1 - heightRounding)
}

// Apply appends to dst, which must be empty, the peaks that pass, in their order.
// met is whether Top or Cover was reached, so that no smaller peak could pass.
func (c CutOffs) Apply(dst, peaks []Peak) (passed []Peak, tallest Peak, met bool) {
	if len(peaks) == 0 {
		return dst, tallest, false
	}
	tallest = slices.MinFunc(peaks, Taller)
	least := c.Least(tallest.Probability)
	passed = dst
	for _, p := range peaks {
		if p.Probability >= least {
			passed = append(passed, p)
		}
	}
	if len(passed) == 0 {
		return passed, tallest, false
	}
	if !c.hasCover() && (c.Top == 0 || c.Top >= len(passed)) {
		return passed, tallest, c.Top == len(passed)
	}

	// Sorting finds the last peak to keep, but loses the order, so they are taken anew.
	slices.SortFunc(passed, stop.Comparing(c.Context, len(passed), Taller))
	last, met := c.lastKept(passed)
	passed = passed[:0]
	for _, p := range peaks {
		if Taller(p, last) <= 0 {
			passed = append(passed, p)
		}
	}
	return passed, tallest, met
}

// hasCover reports whether Cover cuts anything off. A cover of 1 is every peak.
func (c CutOffs) hasCover() bool { return c.Cover > 0 && c.Cover < 1 }

// lastKept returns the peak at which Top or Cover is met, or else the last of all.
func (c CutOffs) lastKept(tallestFirst []Peak) (last Peak, met bool) {
	covered := 0.0
	for i, p := range tallestFirst {
		covered += p.Probability
		if i+1 == c.Top || c.hasCover() && covered >= c.Cover*(1-coverRounding) {
			return p, true
		}
	}
	return tallestFirst[len(tallestFirst)-1], false
}

// ForShares returns the cut-offs for peaks that are given as shares of a total.
func (c CutOffs) ForShares(logTotal float64) CutOffs {
	if c.MinProbability > 0 {
		c.MinProbability = portable.Exp(portable.Log(c.MinProbability) - logTotal)
	}
	return c
}

// Normalise turns peaks into shares of their total, and returns its logarithm.
func Normalise(peaks []Peak) (logTotal float64) {
	total := 0.0
	for _, p := range peaks {
		total += p.Probability
	}
	for i := range peaks {
		peaks[i].Probability /= total
		peaks[i].Log = portable.Log(peaks[i].Probability)
	}
	return portable.Log(total)
}

// Rescale turns shares of a total into probabilities. It does so for one more peak too.
func Rescale(peaks []Peak, other Peak, logTotal float64) Peak {
	total := portable.Exp(logTotal)
	rescale := func(p *Peak) {
		p.Log = p.LogProbability() + logTotal
		p.Probability *= total
	}
	for i := range peaks {
		rescale(&peaks[i])
	}
	rescale(&other)
	return other
}
