package isopeak

import (
	"fmt"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/machine/portable"
	"github.com/isopeak/isopeak/internal/machine/scratch"
	"github.com/isopeak/isopeak/internal/machine/stop"
	"github.com/isopeak/isopeak/internal/pattern/peaklist"
)

// Binned adds up the peaks of [Fine] in bins centred on the multiples of width,
// each at its mean m/z. A width of 0 merges equal masses. The cut-offs select the
// isotopologues; with none, Cover is 0.9999.
func Binned(m *Molecule, width float64, q Query) (*Pattern, error) {
	return once(func(c *Calculator, p *Pattern) error { return c.Binned(p, m, width, q) })
}

// defaultBinnedCover leaves out no more than the default threshold's share in all.
// A threshold would leave out most of a large molecule.
const defaultBinnedCover = 0.9999

// Binned is [Binned] into p, whose arrays it reuses.
func (c *Calculator) Binned(p *Pattern, m *Molecule, width float64, q Query) error {
	if !(width >= 0 && width <= math.MaxFloat64) {
		return fmt.Errorf("a bin's width must be 0 or more, not %v", width)
	}
	if q.Isotopes {
		return errNoIsotopes
	}
	if !q.hasCutOff() {
		q.Cover = defaultBinnedCover
	}
	if _, err := c.startMerged(p, m, &q); err != nil {
		return err
	}
	if err := c.fillBins(m, width, q); err != nil {
		return err
	}
	var tallest peaklist.Peak
	if len(c.passed) > 0 {
		tallest = slices.MinFunc(c.passed, peaklist.Taller)
	}
	return c.writeMerged(p, tallest, &q)
}

// fillBins sets c.passed to the bins that are not empty, by m/z. A first pass finds
// whether an array of all bins will do, which needs neither a sort nor logarithms.
func (c *Calculator) fillBins(m *Molecule, width float64, q Query) error {
	q.Order = Unordered
	q.Ions = 0
	q.LogProbability = false
	low, high := math.Inf(1), math.Inf(-1)
	least := 1.0
	peaks := 0
	err := c.Stream(m, q, func(part *Pattern, total int) error {
		for i, mz := range part.MZ {
			// The test is quicker than min and max, and seldom passes.
			if mz < low || mz > high || part.Probability[i] < least {
				low = min(low, mz)
				high = max(high, mz)
				least = min(least, part.Probability[i])
			}
		}
		peaks = total
		return stop.Err(q.Context)
	})
	if err != nil {
		return err
	}
	first := math.Round(low / width)
	last := math.Round(high / width)
	fewBins := peaks > 0 && last-first < float64(peaks) // false for a width of 0, which gives NaN
	if fewBins && least > tiny {
		return c.binInArray(m, q, width, first, int(last-first)+1)
	}
	return c.binInOrder(m, q, width)
}

// binInArray adds up peaks in any order, in n bins from the one at first × width.
func (c *Calculator) binInArray(m *Molecule, q Query, width, first float64, n int) error {
	// Until all peaks are in, MZ is a bin's first m/z, and Log its moment about that.
	bins := scratch.Resize(c.passed, n)
	clear(bins)
	err := c.Stream(m, q, func(part *Pattern, _ int) error {
		for i, mz := range part.MZ {
			bin := &bins[int(math.Round(mz/width)-first)]
			if bin.MZ == 0 {
				bin.MZ = mz
			}
			bin.Probability += part.Probability[i]
			bin.Log += float64(part.Probability[i] * (mz - bin.MZ))
		}
		return stop.Err(q.Context)
	})
	if err != nil {
		return err
	}
	c.passed = slices.DeleteFunc(bins, func(bin peaklist.Peak) bool { return bin.Probability == 0 })
	for i, bin := range c.passed {
		c.passed[i].MZ += bin.Log / bin.Probability
	}
	return nil
}

// binInOrder takes the peaks by m/z, and joins each to the last bin or starts a new one.
func (c *Calculator) binInOrder(m *Molecule, q Query, width float64) error {
	q.Order = ByMZ
	q.LogProbability = true
	c.passed = c.passed[:0]
	previous := math.Inf(-1)
	return c.Stream(m, q, func(part *Pattern, _ int) error {
		for i, mz := range part.MZ {
			next := peaklist.Peak{MZ: mz, Probability: part.Probability[i], Log: part.LogProbability[i]}
			if sameBin(previous, mz, width) {
				last := &c.passed[len(c.passed)-1]
				*last = joined(*last, next)
			} else {
				c.passed = append(c.passed, next)
			}
			previous = mz
		}
		return stop.Err(q.Context)
	})
}

// sameBin reports whether an m/z shares a bin with the next lighter one.
func sameBin(lighter, mz, width float64) bool {
	// Equal masses that were summed in different orders differ by some units in the
	// last place.
	const rounding = 2e-15
	gap := mz - lighter
	if width <= rounding*mz && gap <= rounding*mz {
		return true
	}
	return gap <= width && math.Round(mz/width) == math.Round(lighter/width)
}

// joined is two peaks as one. It weighs them by their logarithms, which do not underflow.
func joined(a, b peaklist.Peak) peaklist.Peak {
	log := logSum(a.Log, b.Log)
	shareOfB := portable.Exp(b.Log - log)
	return peaklist.Peak{MZ: a.MZ + float64((b.MZ-a.MZ)*shareOfB), Probability: a.Probability + b.Probability, Log: log}
}

// logSum is log(exp(a) + exp(b)), with no overflow or underflow.
func logSum(a, b float64) float64 {
	return max(a, b) + portable.Log1p(portable.Exp(-math.Abs(a-b)))
}
