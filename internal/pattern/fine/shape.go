package fine

import (
	"math"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/machine/portable"
	"github.com/isopeak/isopeak/internal/pattern/multinomial"
)

// A leaf is a part of the molecule with more than one isotope.
type leaf struct {
	group multinomial.Group
	size  float64 // about the binary logarithm of its number of entries, so sizes add
}

// A shape is the tree for one molecule. It never depends on the query, so the
// same isotopologue gets the same bits whatever is asked. For the same reason, a
// change to any constant in this file may change the last bits of results.
//
// The leaves are in tree order. A node is a range of them, and is divided at
// the place that forks holds for it.
type shape struct {
	leaves   []leaf
	forks    []int  // in the order of a depth-first descent
	unplaced []leaf // scratch memory for balance

	// If split, the last leaf is too large for one side of the root. Its isotopes
	// are divided into left, which joins all the other leaves, and right.
	split       bool
	left, right multinomial.Group

	total               float64 // the number of isotopologues
	tallest, logTallest float64 // the likeliest one's probability
}

// set gives w the sites of m, and shapes the tree over them.
func (s *shape) set(w *multinomial.Walker, m *molecule.Data) {
	totalSize := s.makeLeaves(w, m)
	whole := len(s.leaves) // the leaves that are not split
	s.split = false
	if whole > 0 {
		largest := s.leaves[whole-1]
		othersSize := totalSize - largest.size
		if worthSplitting(largest, othersSize) {
			s.split = true
			s.divideIsotopes(w, largest.group, othersSize)
			whole--
		}
	}
	s.forks = s.forks[:0]
	s.divide(0, whole)
}

// makeLeaves sets the leaves, in ascending size, and what follows from them alone.
// It returns the sum of their sizes.
func (s *shape) makeLeaves(w *multinomial.Walker, m *molecule.Data) (totalSize float64) {
	// A product this small moves into the logarithm, well before it could underflow.
	const leastFactor = 1e-200

	perCharge := 1 / m.Divisor()
	reach := 0.0
	for _, part := range m.Parts {
		reach += float64(float64(part.Count) * part.Element.Reach)
	}
	w.Reset(reach * perCharge)

	s.leaves = s.leaves[:0]
	s.total = 1
	factor, logPart := 1.0, 0.0 // the tallest probability is factor × exp(logPart)
	for _, part := range m.Parts {
		if len(part.Element.Isotopes) == 1 {
			continue
		}
		group, ownFactor, ownLogPart := w.Add(part.Element, part.Count, perCharge)
		factor *= ownFactor
		logPart += ownLogPart
		if factor < leastFactor {
			logPart += portable.Log(factor)
			factor = 1
		}
		all, likely := 1.0, 1.0 // numbers of entries
		for k := 1; k < group.To-group.From; k++ {
			all = all * float64(part.Count+k) / float64(k)
			likely *= w.Sites[group.From+k].Width
		}
		s.total *= all
		size := roughLog2(min(all, likely))
		totalSize += size
		s.insertLeaf(leaf{group, size})
	}
	s.tallest = factor * portable.Exp(logPart)
	s.logTallest = logPart + portable.Log(factor)
	return totalSize
}

// insertLeaf adds a leaf after all that are no larger.
func (s *shape) insertLeaf(next leaf) {
	i := len(s.leaves)
	s.leaves = append(s.leaves, next)
	for ; i > 0 && s.leaves[i-1].size > next.size; i-- {
		s.leaves[i] = s.leaves[i-1]
	}
	s.leaves[i] = next
}

// roughLog2 is the binary logarithm at powers of 2, and linear between them. It
// reads a number's exponent and fraction as one fixed-point number.
func roughLog2(x float64) float64 {
	const fractionBits, exponentBias = 52, 1023
	return float64(float64(int64(math.Float64bits(x)))/(1<<fractionBits)) - exponentBias
}

// worthSplitting reports whether the largest leaf would unbalance the root.
func worthSplitting(largest leaf, othersSize float64) bool {
	const (
		leastIsotopes = 4  // a group needs two to have a free count
		leastSize     = 12 // a list of 4096 entries is cheap as it is
		leastExcess   = 3  // so is one of up to 8 times the other side
	)
	isotopes := largest.group.To - largest.group.From
	return isotopes >= leastIsotopes && largest.size > max(leastSize, othersSize+leastExcess)
}

// divide shares a range of leaves, which is in ascending size, between two
// sides of about equal size, and then each side in turn.
func (s *shape) divide(from, to int) {
	if to-from < 2 {
		return
	}
	fork := from + 1
	if to-from > 2 {
		fork = s.balance(from, to)
	}
	s.forks = append(s.forks, fork)
	s.divide(from, fork)
	s.divide(fork, to)
}

// balance gives each leaf of a range, from the largest down, to the side that is
// smaller so far. Each side is left in ascending size, and the right starts at fork.
func (s *shape) balance(from, to int) (fork int) {
	s.unplaced = append(s.unplaced[:0], s.leaves[from:to]...)
	var leftSize, rightSize float64
	leftEnd, rightStart := from, to
	for i := len(s.unplaced) - 1; i >= 0; i-- {
		next := s.unplaced[i]
		if rightSize <= leftSize {
			rightStart--
			s.leaves[rightStart] = next
			rightSize += next.size
		} else {
			copy(s.leaves[from+1:leftEnd+1], s.leaves[from:leftEnd])
			leftEnd++
			s.leaves[from] = next
			leftSize += next.size
		}
	}
	return leftEnd
}

// divideIsotopes shares one part's isotopes between the sides of the root. The
// left side starts with the size of all the other leaves.
func (s *shape) divideIsotopes(w *multinomial.Walker, g multinomial.Group, leftSize float64) {
	// The two commonest go to opposite sides. Each only makes up its group's total,
	// and adds no size.
	var onLeft [element.MaxIsotopes]bool
	onLeft[1] = true
	rightSize := 0.0
	for k := 2; k < g.To-g.From; k++ {
		size := roughLog2(w.Sites[g.From+k].Width)
		onLeft[k] = leftSize < rightSize
		if onLeft[k] {
			leftSize += size
		} else {
			rightSize += size
		}
	}
	addGroup := func(left bool) multinomial.Group {
		from := len(w.Members)
		for k := range g.To - g.From {
			if onLeft[k] == left {
				w.Members = append(w.Members, int32(g.From+k))
			}
		}
		return multinomial.Group{From: from, To: len(w.Members)}
	}
	s.left = addGroup(true)
	s.right = addGroup(false)
}
