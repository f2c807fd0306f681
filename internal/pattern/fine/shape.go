package fine

import (
	"math"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/pattern/multinomial"
)

// A leaf is a part of the molecule with more than one isotope.
type leaf struct {
	element *element.Element
	group   multinomial.Group
	size    float64 // about the binary logarithm of its number of entries
}

// A shape is the tree for one molecule. It never depends on the query, so the
// same isotopologue gets the same bits whatever is asked.
//
// The leaves are in tree order. A node is a range of them, and is divided at
// the place that forks holds for it.
type shape struct {
	leaves []leaf
	forks  []int // in the order of a depth-first descent
	spare  []leaf

	// If split, the last leaf is too large for one side of the root. Its isotopes
	// are divided into left, which joins all the other leaves, and right.
	split       bool
	left, right multinomial.Group

	total               float64 // the number of isotopologues
	tallest, logTallest float64 // the likeliest one's probability
}

func (s *shape) set(w *multinomial.Walker, m *molecule.Data) {
	perCharge, reach := 1/m.Divisor(), 0.0
	for _, part := range m.Parts {
		reach += float64(float64(part.Count) * part.Element.Reach)
	}
	w.Reset(reach * perCharge)
	s.leaves, s.forks, s.total = s.leaves[:0], s.forks[:0], 1
	factor, logPart, allSize := 1.0, 0.0, 0.0
	for _, part := range m.Parts {
		if len(part.Element.Isotopes) == 1 {
			continue
		}
		group, f, l := w.Add(part.Element, part.Count, perCharge)
		if factor, logPart = factor*f, logPart+l; factor < 1e-200 {
			factor, logPart = 1, logPart+math.Log(factor)
		}
		ways, width := 1.0, 1.0
		for k := 1; k < group.To-group.From; k++ {
			ways = ways * float64(part.Count+k) / float64(k)
			width *= w.Sites[group.From+k].Width
		}
		s.total *= ways
		next := leaf{part.Element, group, log2(min(ways, width))}
		allSize += next.size
		i := len(s.leaves)
		for s.leaves = append(s.leaves, next); i > 0 && s.leaves[i-1].size > next.size; i-- {
			s.leaves[i], s.leaves[i-1] = s.leaves[i-1], next
		}
	}
	s.tallest, s.logTallest = factor*math.Exp(logPart), logPart+math.Log(factor)

	n := len(s.leaves)
	s.split = false
	if n > 0 {
		largest := s.leaves[n-1]
		others := allSize - largest.size
		if s.split = largest.group.To-largest.group.From >= 4 && largest.size > max(12, others+3); s.split {
			s.divideIsotopes(w, largest.group, others)
			n--
		}
	}
	s.divide(0, n)
}

// log2 is a piecewise linear binary logarithm, the same on every processor.
func log2(x float64) float64 { return float64(int64(math.Float64bits(x)))/(1<<52) - 1023 }

// divide shares a range of leaves, which is in ascending size, between two
// sides of about equal size, and then each side in turn.
func (s *shape) divide(from, to int) {
	if to-from < 2 {
		return
	}
	fork := to - 1
	if to-from > 2 {
		s.spare = append(s.spare[:0], s.leaves[from:to]...)
		var leftSize, rightSize float64
		fork = from
		for i, right := len(s.spare)-1, to; i >= 0; i-- {
			if next := s.spare[i]; rightSize <= leftSize {
				right--
				s.leaves[right], rightSize = next, rightSize+next.size
			} else {
				copy(s.leaves[from+1:fork+1], s.leaves[from:fork])
				s.leaves[from], leftSize = next, leftSize+next.size
				fork++
			}
		}
	}
	s.forks = append(s.forks, fork)
	s.divide(from, fork)
	s.divide(fork, to)
}

// divideIsotopes shares one part's isotopes between the sides of the root. The
// left side starts with the size of all the other leaves.
func (s *shape) divideIsotopes(w *multinomial.Walker, g multinomial.Group, leftSize float64) {
	// A group's commonest isotope only makes up the total, and adds no size.
	var onLeft [element.MaxIsotopes]bool
	onLeft[1] = true
	rightSize := 0.0
	for k := 2; k < g.To-g.From; k++ {
		size := log2(w.Sites[g.From+k].Width)
		if onLeft[k] = leftSize < rightSize; onLeft[k] {
			leftSize += size
		} else {
			rightSize += size
		}
	}
	side := func(left bool) multinomial.Group {
		from := len(w.Members)
		for k := range g.To - g.From {
			if onLeft[k] == left {
				w.Members = append(w.Members, int32(g.From+k))
			}
		}
		return multinomial.Group{From: from, To: len(w.Members)}
	}
	s.left, s.right = side(true), side(false)
}
