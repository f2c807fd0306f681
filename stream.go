package isopeak

import (
	"iter"
	"math"
)

// Stream passes the peaks of [Fine] to yield in parts, so that memory stays level
// however many there are. total is the number in all. A part is valid only
// during the call, and its Covered is that of the whole result. yield is called
// at least once, and must not use c. Stream stops at yield's first error and
// returns it.
//
// In m/z order the peaks have to be computed all at once, at 16 bytes each.
func (c *Calculator) Stream(m *Molecule, q Query, yield func(part *Pattern, total int) error) error {
	if q.Order == ByMZ {
		q.MaxPeaks = min(q.MaxPeaks, math.MaxInt32)
	}
	if err := c.selectPeaks(m, &q); err != nil {
		return err
	}
	const size = 1 << 17
	total := c.engine.Count()
	if q.Order == ByMZ {
		c.writePeaks(&c.whole, total, &q)
	}
	for done := 0; ; {
		part, n := &c.part, min(total-done, size)
		if q.Order == ByMZ {
			c.window = c.whole.slice(done, done+n)
			part = &c.window
		} else {
			c.writePeaks(part, n, &q)
		}
		part.Covered = c.engine.Covered()
		if err := yield(part, total); err != nil {
			return err
		}
		if done += n; done == total {
			return nil
		}
	}
}

// Tallest yields the peaks of m, tallest first, and does little more work than
// the peaks taken need. With no cut-off in q it goes on to the last isotopologue.
// q's Order, MaxPeaks and Ions do not apply. An error ends the sequence.
func Tallest(m *Molecule, q Query) iter.Seq2[Peak, error] {
	return func(yield func(Peak, error) bool) {
		if err := q.Validate(); err != nil {
			yield(Peak{}, err)
			return
		}
		c := calculators.Get().(*Calculator)
		defer calculators.Put(c)
		// Each round selects four times as many peaks, and skips those yielded.
		round, p := q, &c.part
		round.Order, round.MaxPeaks, round.LogProbability, round.Ions = ByProbability, math.MaxInt, true, 0
		var last Peak
		for taken := 0; ; {
			if round.Top = max(64, 4*taken); q.Top > 0 {
				round.Top = min(round.Top, q.Top)
			}
			if err := c.selectPeaks(m, &round); err != nil {
				yield(Peak{}, err)
				return
			}
			if taken >= c.engine.Count() {
				return
			}
			if taken > 0 {
				c.engine.Skip(taken, last.Probability)
			}
			for taken < c.engine.Count() {
				c.writePeaks(p, min(c.engine.Count()-taken, 1<<15), &round)
				for i := range p.MZ {
					if last = p.peak(i); !yield(last, nil) {
						return
					}
				}
				taken += p.Len()
			}
			if taken < round.Top || taken == q.Top {
				return
			}
		}
	}
}
