package multinomial

import (
	"math"
	"slices"
)

// A cell is one site at one count.
type cell struct{ depth, weight, mass float64 }

// A table is the cells for the offsets from low to high.
type table struct{ zero, low, high int }

// Tabulate prepares a group for lists within a depth.
func (w *Walker) Tabulate(g Group, bound float64) { w.tabulate(g, bound, false) }

// tabulate can spare work on a whole part, whose first site only makes up for
// the others.
func (w *Walker) tabulate(g Group, bound float64, whole bool) {
	members := w.Members[g.From:g.To]
	low, high := 0, 0
	for _, i := range members[1:] {
		s := &w.Sites[i]
		s.own = w.ownTable(s, bound, -s.Mode, s.atoms-s.Mode)
		low, high = low-s.own.high, high-s.own.low
	}
	first := &w.Sites[members[0]]
	if !whole {
		low, high = -first.atoms, first.atoms
	}
	first.own = w.ownTable(first, bound, max(low, -first.Mode), min(high, first.atoms-first.Mode))
	first.floor = first.own
	if whole {
		members = members[:len(members)-1]
	}
	for k := 1; k < len(members); k++ {
		s := &w.Sites[members[k]]
		s.floor = w.merge(w.Sites[members[k-1]].floor, s.own, bound)
	}
}

// ownTable steps away from a site's mode by ratios, both ways.
func (w *Walker) ownTable(s *Site, bound float64, low, high int) (t table) {
	start := len(w.cells)
	t.low = -w.slope(s, bound, -1, -low)
	slices.Reverse(w.cells[start:])
	t.zero = len(w.cells)
	w.cells = append(w.cells, cell{0, 1, w.mass(s, s.Mode)})
	t.high = w.slope(s, bound, 1, high)
	return t
}

// slope appends up to most cells in one direction, and returns how many.
func (w *Walker) slope(s *Site, bound float64, direction, most int) int {
	exact, weight, count := 0.0, 1.0, s.Mode
	for n := range most {
		k := max(count, count+direction)
		count += direction
		ratio := s.rate / float64(k)
		var rise float64
		if k < len(logs) {
			rise = logs[k] - s.logRate
		} else {
			rise = -math.Log(ratio)
		}
		if direction < 0 {
			ratio, rise = float64(k)/s.rate, -rise
		}
		exact += rise
		depth := onGrid(exact)
		if depth > bound {
			return n
		}
		if depth > 0 {
			weight *= ratio
		} else { // a second mode
			depth, exact = 0, 0
		}
		w.cells = append(w.cells, cell{depth, weight, w.mass(s, count)})
	}
	return max(most, 0)
}

// merge returns the least depth of two tables for each total offset. Both are
// convex, so each step out takes the cheaper of their next steps.
func (w *Walker) merge(a, b table, bound float64) (t table) {
	side := func(direction, aEnd, bEnd int) (n int) {
		for i, j := 0, 0; i != aEnd || j != bEnd; n++ {
			viaA, viaB := math.Inf(1), math.Inf(1)
			if i != aEnd {
				viaA = w.cells[a.zero+i+direction].depth + w.cells[b.zero+j].depth
			}
			if j != bEnd {
				viaB = w.cells[a.zero+i].depth + w.cells[b.zero+j+direction].depth
			}
			depth := viaA
			if viaA <= viaB {
				i += direction
			} else {
				j, depth = j+direction, viaB
			}
			if depth = deflate(depth); depth > bound {
				break
			}
			w.cells = append(w.cells, cell{depth: depth})
		}
		return n
	}
	start := len(w.cells)
	t.low = -side(-1, a.low, b.low)
	slices.Reverse(w.cells[start:])
	t.zero = len(w.cells)
	w.cells = append(w.cells, cell{})
	t.high = side(1, a.high, b.high)
	return t
}

// deflate keeps a lower bound true at depths whose sums are rounded.
func deflate(depth float64) float64 {
	if depth >= 128 {
		return depth * (1 - 1e-14)
	}
	return depth
}

// Offsets returns the range of a tabulated group's total offsets.
func (w *Walker) Offsets(g Group) (low, high int) {
	t := w.Sites[w.Members[g.To-1]].floor
	return t.low, t.high
}

// Floor returns a tabulated group's least depth at a total offset in its range.
func (w *Walker) Floor(g Group, offset int) float64 {
	return w.cells[w.Sites[w.Members[g.To-1]].floor.zero+offset].depth
}

// Weight returns prob times the weights of a tabulated group's sites at the given
// counts, multiplied in the same order as in its lists.
func (w *Walker) Weight(g Group, counts []int32, prob float64) float64 {
	for k := g.To - 1; k >= g.From; k-- {
		s := &w.Sites[w.Members[k]]
		prob *= w.cells[s.own.zero+int(counts[w.Members[k]])-s.Mode].weight
	}
	return prob
}
