package isopeak

import (
	"errors"
	"iter"
	"math"

	"github.com/isopeak/isopeak/internal/machine/stop"
)

var errNoYield = errors.New("the function that takes the peaks is nil")

// Stream passes the peaks of [Fine] to yield in parts, so that memory stays level
// however many there are. total is the number in all. A part is valid only
// during the call, and its Covered is that of the whole result. Unless there is an
// error, yield is called at least once. It must not use c. Stream stops at yield's
// first error and returns it.
//
// In m/z order the peaks have to be computed all at once, at 16 bytes each.
func (c *Calculator) Stream(m *Molecule, q Query, yield func(part *Pattern, total int) error) error {
	// A part of 2 MB is long enough to share among threads, and is still in the cache
	// when yield reads it.
	const partSize = 1 << 17

	if yield == nil {
		return errNoYield
	}
	if q.Order == ByMZ {
		q.MaxPeaks = min(q.MaxPeaks, maxPeaksAtOnce)
	}
	if err := c.selectPeaks(m, &q); err != nil {
		return err
	}
	total := c.engine.Count()
	if q.Order == ByMZ {
		if err := c.writePeaks(&c.whole, total, &q); err != nil {
			return err
		}
	}
	for from := 0; from == 0 || from < total; from += partSize {
		part, err := c.nextPart(from, min(from+partSize, total), &q)
		if err != nil {
			return err
		}
		if err := yield(part, total); err != nil {
			return err
		}
	}
	return nil
}

// nextPart returns the peaks of a stream from one place up to another.
func (c *Calculator) nextPart(from, to int, q *Query) (*Pattern, error) {
	if err := stop.Err(q.Context); err != nil {
		return nil, err
	}
	if q.Order == ByMZ {
		c.window = c.whole.slice(from, to)
		return &c.window, nil
	}
	return &c.part, c.writePeaks(&c.part, to-from, q)
}

// Tallest yields the peaks of m, tallest first, and does little more work than
// the peaks taken need. With no cut-off in q it goes on to the last isotopologue.
// q's Order, MaxPeaks and Ions do not apply. An error ends the sequence.
func Tallest(m *Molecule, q Query) iter.Seq2[Peak, error] {
	return func(yield func(Peak, error) bool) {
		if yield == nil {
			return // there is nowhere to report it
		}
		c := calculators.Get().(*Calculator)
		defer calculators.Put(c)
		if err := c.yieldTallest(m, q, yield); err != nil {
			yield(Peak{}, err)
		}
	}
}

// yieldTallest selects more and more peaks, in rounds. The top k are the first k of
// any more, so each round skips those that have been yielded.
func (c *Calculator) yieldTallest(m *Molecule, q Query, yield func(Peak, error) bool) error {
	const (
		firstRound  = 64      // fewer peaks would take hardly less time
		roundGrowth = 4       // all earlier rounds then select a third as many as the last
		partSize    = 1 << 15 // the most peaks that are written before they are taken
	)
	if err := q.Validate(); err != nil {
		return err
	}
	round := q
	round.Order = ByProbability
	round.MaxPeaks = math.MaxInt
	round.LogProbability = true
	round.Ions = 0

	var last Peak
	taken := 0
	for {
		round.Top = max(firstRound, roundGrowth*taken)
		if q.Top > 0 {
			round.Top = min(round.Top, q.Top)
		}
		if err := c.selectPeaks(m, &round); err != nil {
			return err
		}
		selected := c.engine.Count()
		if taken > 0 && taken < selected {
			c.engine.Skip(taken, last.Probability)
		}
		for taken < selected {
			if err := c.writePeaks(&c.part, min(selected-taken, partSize), &round); err != nil {
				return err
			}
			for i := range c.part.MZ {
				// The caller may spend long on each peak.
				if err := stop.Err(q.Context); err != nil {
					return err
				}
				last = c.part.peak(i)
				if !yield(last, nil) {
					return nil
				}
			}
			taken += c.part.Len()
		}
		if selected < round.Top || selected == q.Top {
			return nil // a cut-off, or the last isotopologue, ended this round
		}
	}
}
