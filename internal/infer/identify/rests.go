package identify

import (
	"cmp"
	"container/heap"
	"iter"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/infer/prior"
	"github.com/isopeak/isopeak/internal/notation/ranges"
)

// A rest is a formula's atoms beyond its core. Every rest is reached once, from the
// fewest atoms, by adding them kind after kind.
type rest struct {
	counts  []int
	mass    float64
	last    int     // the kind that was last added to
	promise float64 // about the greatest prior of a formula with these atoms or more
	picks   []pick  // set when it is tried, unless it has the pattern of the rest that it came from
}

// A factor is what one count of a kind multiplies each class by, and that count or more.
type factor struct{ exactly, atLeast prior.Vector }

// rests is a heap of those that are still to be tried, with the greatest promise on top.
type rests struct {
	waiting  []*rest
	kinds    []ranges.Range
	factors  [][]*factor // by kind, and count above the least
	shares   prior.Vector
	heaviest float64
	bound    func(coreMass float64) *prior.Vector
}

func (h *rests) Len() int           { return len(h.waiting) }
func (h *rests) Less(i, j int) bool { return h.waiting[i].promise > h.waiting[j].promise }
func (h *rests) Swap(i, j int)      { h.waiting[i], h.waiting[j] = h.waiting[j], h.waiting[i] }
func (h *rests) Push(r any)         { h.waiting = append(h.waiting, r.(*rest)) }
func (h *rests) Pop() any {
	last := h.waiting[len(h.waiting)-1]
	h.waiting = h.waiting[:len(h.waiting)-1]
	return last
}

func (h *rests) start(kinds []ranges.Range, heaviest float64, bound func(float64) *prior.Vector) {
	*h = rests{kinds: kinds, factors: make([][]*factor, len(kinds)), shares: prior.Shares(), heaviest: heaviest, bound: bound}
	fewest := &rest{counts: make([]int, len(kinds))}
	for i, k := range kinds {
		fewest.counts[i] = k.Min
		fewest.mass += float64(k.Min) * k.Element.Mono.Mass
	}
	h.add(fewest, 0)
}

// factorOf does not penalise what the user has asked for: a kind's least count, and the
// first atom, or the stated range, of a kind that the prior does not know.
func factorOf(k ranges.Range, count int) *factor {
	const perFurtherAtom = 0.3
	f := new(factor)
	if symbol := k.Element.Symbol; slices.Contains(prior.RareSymbols, symbol) && k.Element.Label == 0 {
		f.exactly, f.atLeast = prior.Rare(symbol, count, k.Min)
		return f
	}
	value := 1.0
	if k.Max == ranges.Unlimited {
		value = math.Pow(perFurtherAtom, float64(max(0, count-max(1, k.Min))))
	}
	for i := range f.exactly {
		f.exactly[i], f.atLeast[i] = value, value
	}
	return f
}

func (h *rests) factor(kind, count int) *factor {
	k, known := h.kinds[kind], &h.factors[kind]
	for len(*known) <= count-k.Min {
		*known = append(*known, factorOf(k, k.Min+len(*known)))
	}
	return (*known)[count-k.Min]
}

func multiply(v, by *prior.Vector) {
	for k := range v {
		v[k] *= by[k]
	}
}

func dot(a, b *prior.Vector) (sum float64) {
	for k := range a {
		sum += a[k] * b[k]
	}
	return sum
}

// probability is each class's share, times its probability of exactly this rest.
func (h *rests) probability(r *rest) prior.Vector {
	v := h.shares
	for kind, count := range r.counts {
		multiply(&v, &h.factor(kind, count).exactly)
	}
	return v
}

func (h *rests) parts(r *rest) (parts []molecule.Part) {
	for kind, count := range r.counts {
		if count > 0 {
			parts = append(parts, molecule.Part{Element: h.kinds[kind].Element, Count: count})
		}
	}
	return parts
}

// add lets a rest wait, unless it is too heavy or its promise too small.
func (h *rests) add(r *rest, cutOff float64) {
	// More atoms leave a smaller core, which for a large molecule is likelier.
	const lookAhead = 0.6
	if r.mass > h.heaviest {
		return
	}
	v := h.shares
	for kind, count := range r.counts {
		if f := h.factor(kind, count); kind < r.last { // no more of it will be added
			multiply(&v, &f.exactly)
		} else {
			multiply(&v, &f.atLeast)
		}
	}
	core := h.heaviest - r.mass
	r.promise = max(dot(&v, h.bound(core)), dot(&v, h.bound(lookAhead*core)))
	if r.picks != nil {
		best := slices.MaxFunc(r.picks, func(a, b pick) int { return cmp.Compare(a.weight*a.allowed, b.weight*b.allowed) })
		r.promise *= best.weight * best.allowed
	}
	if r.promise > cutOff {
		heap.Push(h, r)
	}
}

// likeliest yields the rests until none promises more than a cut-off, which may rise meanwhile.
// The kinds from shaping on leave the pattern as it is.
func (h *rests) likeliest(shaping int, cutOff func() float64) iter.Seq[*rest] {
	return func(yield func(*rest) bool) {
		for h.Len() > 0 && h.waiting[0].promise > cutOff() {
			r := heap.Pop(h).(*rest)
			if !yield(r) {
				return
			}
			for kind := r.last; kind < len(h.kinds); kind++ {
				if k := h.kinds[kind]; r.counts[kind] < k.Max {
					next := &rest{counts: slices.Clone(r.counts), mass: r.mass + k.Element.Mono.Mass, last: kind}
					next.counts[kind]++
					if kind >= shaping {
						next.picks = r.picks
					}
					h.add(next, cutOff())
				}
			}
		}
	}
}
