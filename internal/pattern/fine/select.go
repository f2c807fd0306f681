// Package fine selects and writes out the likeliest isotopologues of a molecule.
// docs/method.md describes the method.
package fine

import (
	"errors"
	"math"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/machine/kernel"
	"github.com/isopeak/isopeak/internal/sums/selection"
	"github.com/isopeak/isopeak/internal/sums/staircase"
)

// Errors for requests that cannot be met.
var (
	ErrTooMany = errors.New("too many peaks")
	ErrTies    = errors.New("one element has too many equally likely isotope mixes to put in order; make its abundances differ")
)

// A Request says which isotopologues to select. Zero cut-offs are unset.
type Request struct {
	Top                              int
	Cover, Threshold, MinProbability float64

	Most   int  // refuse a selection of more peaks
	Traced bool // keep what each peak is made of
	Method selection.Method
}

// An Engine holds one selection, and keeps its memory for the next.
type Engine struct {
	tree
	base    float64 // m/z at a mass offset of 0
	growth  float64 // the power of depth by which the count grows
	done    cut     // after the peaks written so far
	ceiling float64 // the last probability written in order
	joints  []int   // where workers' shares start in the output
	workers []*worker
	byMZ    mzSorter

	runs, entries []kernel.Operands // of the root, once it is written in order
}

// Count is the number of peaks selected.
func (e *Engine) Count() int { return e.root.End.Count }

// Covered is their total probability.
func (e *Engine) Covered() float64 { return min(1, e.root.End.Weight) }

// Tallest is the greatest probability and its logarithm, selected or not.
func (e *Engine) Tallest() (probability, log float64) { return e.tallest, e.logTallest }

// Total is the number of isotopologues.
func (e *Engine) Total() float64 { return e.total }

// tolerance lets a peak pass a cut-off that it meets but for rounding.
const tolerance = 3e-14

// Load sets the molecule.
func (e *Engine) Load(m *molecule.Data) {
	e.set(&e.walker, m)
	e.base = m.Monoisotopic
	for _, part := range m.Parts {
		if isotopes := part.Element.Isotopes; len(isotopes) == 1 { // enrichment may have displaced Mono
			e.base += float64(part.Count) * (isotopes[0].Mass - part.Element.Mono.Mass) / m.Divisor()
		}
	}
}

// Select finds the peaks for a request, without writing them out.
func (e *Engine) Select(r Request) error {
	e.ceiling, e.entries = math.Inf(1), e.entries[:0]
	limit := math.MaxFloat64
	if r.Threshold > 0 {
		limit = tolerance - math.Log(r.Threshold)
	}
	if r.MinProbability > 0 {
		limit = min(limit, tolerance+e.logTallest-math.Log(r.MinProbability))
	}
	if r.Cover >= 1 {
		r.Cover = 0
	}
	// One peak past the most is enough to know that there are too many.
	want := r.Most + 1
	if r.Top > 0 && r.Top < want {
		want = r.Top
	} else if limit == math.MaxFloat64 && (r.Cover == 0 && e.total > float64(r.Most)+0.5 || r.Cover > float64(want)*e.tallest) {
		return ErrTooMany
	}
	if err := e.search(r, limit, want); err != nil {
		return err
	}
	if e.Count() > r.Most {
		return ErrTooMany
	}
	if r.Method != selection.Auto && e.Count() > 0 && len(e.leaves) > 0 {
		if err := e.reselect(r); err != nil {
			return err
		}
	}
	if len(e.root.Anchors) > 64 {
		e.root.DropEmptyRuns()
	}
	e.done.Set(&e.root.Start)
	return nil
}

// search deepens the tree until it holds the selection, and ends the root there.
func (e *Engine) search(r Request, limit float64, want int) error {
	e.growth = e.power()
	depth := max(0, limit)
	if r.Cover > 0 {
		depth = min(depth, e.depthForCover(r.Cover, e.growth))
	}
	// No more than 1/p peaks have a probability of p or more.
	if float64(want) < e.total && depth-e.logTallest > 0.69*log2(float64(want)) {
		spare := 1.1
		if want > 1e4 { // the lists grow only as the root of it
			spare = 1.35
		}
		depth = min(depth, e.depthForCount(spare*float64(want), e.growth))
	}
	most := min(want, 1<<18)
	root := &e.root
	var before attempt
	for {
		if e.build(depth, most, r.Traced); e.walker.Overrun {
			return ErrTies
		}
		if limit < 0 {
			root.End.Set(&root.Start)
			return nil
		}
		if want > r.Most && root.End.Count >= want && r.Cover == 0 {
			return ErrTooMany
		}
		short := most < want && e.horizon <= depth
		if short {
			e.seeker.Seek(root, &e.done, &root.Start, &root.End, staircase.Goal{Count: most, Power: e.growth})
			if root.CutAt(&root.End, staircase.KeyBelow(e.horizon)); root.End.Count < e.done.Count {
				root.End.Set(&e.done)
			}
		}
		now := attempt{depth: root.End.Key, count: root.End.Count}
		if e.endRoot(r.Cover, want) || !short && (depth >= limit || float64(now.count) > e.total-0.5) {
			return nil
		}
		// A cover within rounding of 1 is met when deepening adds nothing.
		if now.weight = root.End.Weight; r.Cover > 0 && now.weight > 1-1e-11 && now.weight <= before.weight && now.count > before.count {
			r.Cover = now.weight
			e.endRoot(r.Cover, want)
			return nil
		}
		if short {
			if e.hopeless(r, now, depth, want) {
				return ErrTooMany
			}
			most = min(want, 4*most)
			continue
		}
		next := e.deeper(&before, now, r.Cover, want)
		depth = min(limit, next)
	}
}

// endRoot ends the root at the cover or the count, whichever comes first, and
// reports whether it holds either. It also weighs the root.
func (e *Engine) endRoot(cover float64, want int) bool {
	root := &e.root
	full := root.End.Count >= want
	if root.End.Count > want {
		e.seeker.Seek(root, &root.End, &root.Start, &root.End, staircase.Goal{Count: want, Power: e.growth})
	}
	root.Weigh(&root.End)
	goal := cover * (1 - 1e-15)
	if cover == 0 || root.End.Weight < goal {
		return full
	}
	e.seeker.Seek(root, &root.End, &root.Start, &root.End, staircase.Goal{Weight: goal, Power: e.growth})
	return true
}

// hopeless reports whether a request is so far past the most that counting it
// out would only burn memory. That happens when one list is about as long as
// the whole answer.
func (e *Engine) hopeless(r Request, now attempt, depth float64, want int) bool {
	const large = 1 << 20
	if want <= r.Most || e.most < large || now.depth <= 0 {
		return false
	}
	e.root.CutAt(&e.done, now.depth/2)
	power := math.Log2(float64(now.count) / float64(e.done.Count))
	return float64(now.count)*math.Pow(depth/now.depth, power) > 1.05*float64(r.Most)
}

// An attempt is a depth that proved too shallow.
type attempt struct {
	depth, weight float64
	count         int
	failures      int
}

// deeper extrapolates from the attempts so far to the depth that will do.
func (e *Engine) deeper(before *attempt, now attempt, cover float64, want int) float64 {
	if near := 0.85; now.count > 1000 {
		e.root.CutAt(&e.done, near*now.depth)
		e.growth = max(0.3, math.Log(float64(e.done.Count)/float64(now.count))/math.Log(near))
	} else if before.count > 0 && now.count > 2*before.count && before.depth > 0 {
		e.growth = math.Log(float64(now.count)/float64(before.count)) / math.Log(now.depth/before.depth)
	}
	now.failures = before.failures + 1
	*before = now
	factor := min(4, math.Pow(1.15*float64(want)/float64(now.count), 1/max(1, e.growth)))
	if cover > 0 && now.weight > 0 {
		byTail := 1 + (0.3+1.3*math.Log(max(1-now.weight, 1e-16)/(1-cover)))/now.depth
		if now.weight < 0.5 {
			byTail = math.Pow(1.2*cover/now.weight, 2/max(1, e.growth))
		}
		factor = min(factor, byTail)
	}
	// Gaps between depths can defeat any model, so the steps grow regardless.
	least := 1 + min(3, 0.004*math.Exp2(float64(now.failures)))
	if now.count < 32 {
		least += 0.1
	}
	return max(1e-9, now.depth*max(factor, least))
}
