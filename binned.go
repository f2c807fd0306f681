package isopeak

import (
	"fmt"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/pattern/peaklist"
)

// Binned adds up the peaks of [Fine] in bins centred on the multiples of width,
// each at its mean m/z. A width of 0 merges equal masses. The cut-offs select the
// isotopologues; with none, Cover is 0.9999.
func Binned(m *Molecule, width float64, q Query) (*Pattern, error) {
	return once(func(c *Calculator, p *Pattern) error { return c.Binned(p, m, width, q) })
}

// Binned is [Binned] into p, whose arrays it reuses.
func (c *Calculator) Binned(p *Pattern, m *Molecule, width float64, q Query) error {
	if !(width >= 0 && width <= math.MaxFloat64) {
		return fmt.Errorf("a bin's width must be 0 or more, not %v", width)
	}
	if !q.hasCutOff() {
		q.Cover = 0.9999
	}
	if _, err := startMerged(p, m, &q); err != nil {
		return err
	}
	// A first pass finds whether the bins are few enough for an array.
	fine := q
	fine.Order, fine.Ions, fine.LogProbability = Unordered, 0, false
	low, high, least, n := math.Inf(1), math.Inf(-1), 1.0, 0
	err := c.Stream(m, fine, func(part *Pattern, total int) error {
		for i, mz := range part.MZ {
			if mz < low || mz > high || part.Probability[i] < least {
				low, high, least = min(low, mz), max(high, mz), min(least, part.Probability[i])
			}
		}
		n = total
		return nil
	})
	if first, last := math.Round(low/width), math.Round(high/width); err == nil && n > 0 && last-first < float64(n) && least > tiny {
		err = c.binInArray(m, fine, width, first, int(last-first)+1)
	} else if err == nil {
		err = c.binInOrder(m, fine, width)
	}
	if err != nil {
		return err
	}
	var tallest peaklist.Peak
	if len(c.passed) > 0 {
		tallest = slices.MinFunc(c.passed, peaklist.Taller)
	}
	return c.writeMerged(p, tallest, &q)
}

func (c *Calculator) binInArray(m *Molecule, q Query, width, first float64, n int) error {
	bins := append(c.passed[:0], make([]peaklist.Peak, n)...)
	// MZ is a bin's first m/z, and Log its moment about that.
	err := c.Stream(m, q, func(part *Pattern, _ int) error {
		for i, mz := range part.MZ {
			bin := &bins[int(math.Round(mz/width)-first)]
			if bin.MZ == 0 {
				bin.MZ = mz
			}
			bin.Probability, bin.Log = bin.Probability+part.Probability[i], bin.Log+float64(part.Probability[i]*(mz-bin.MZ))
		}
		return nil
	})
	c.passed = slices.DeleteFunc(bins, func(bin peaklist.Peak) bool { return bin.Probability == 0 })
	for i, bin := range c.passed {
		c.passed[i].MZ += bin.Log / bin.Probability
	}
	return err
}

func (c *Calculator) binInOrder(m *Molecule, q Query, width float64) error {
	const rounding = 2e-15
	q.Order, q.LogProbability, c.passed = ByMZ, true, c.passed[:0]
	previous := math.Inf(-1)
	return c.Stream(m, q, func(part *Pattern, _ int) error {
		for i, mz := range part.MZ {
			next := peaklist.Peak{MZ: mz, Probability: part.Probability[i], Log: part.LogProbability[i]}
			if mz-previous <= rounding*mz && width <= rounding*mz || mz-previous <= width && math.Round(mz/width) == math.Round(previous/width) {
				bin := &c.passed[len(c.passed)-1]
				log := max(bin.Log, next.Log) + math.Log1p(math.Exp(-math.Abs(bin.Log-next.Log)))
				*bin = peaklist.Peak{MZ: bin.MZ + float64((mz-bin.MZ)*math.Exp(next.Log-log)), Probability: bin.Probability + next.Probability, Log: log}
			} else {
				c.passed = append(c.passed, next)
			}
			previous = mz
		}
		return nil
	})
}
