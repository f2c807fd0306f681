package multinomial

import (
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/machine/portable"
)

// A cell is one site at one count. In a table of floors it has only a depth.
type cell struct{ depth, weight, mass float64 }

// A table is the cells for the offsets from low to high. That of offset 0 is
// Walker.cells[zero].
type table struct{ zero, low, high int }

// The directions in which a table grows from offset 0.
const (
	down = -1
	up   = 1
)

// Tabulate prepares a group for lists within a depth.
func (w *Walker) Tabulate(g Group, bound float64) {
	members := w.Members[g.From:g.To]
	w.tabulateRarer(members, bound)
	first := &w.Sites[members[0]]
	first.own = w.ownTable(first, bound, -first.Mode, first.atoms-first.Mode)
	w.tabulateFloors(members, bound)
}

// tabulateWhole is Tabulate for a total offset of 0 alone. The first site then only
// makes up for the others, and nobody asks for the floor of the whole group.
func (w *Walker) tabulateWhole(g Group, bound float64) {
	members := w.Members[g.From:g.To]
	low, high := w.tabulateRarer(members, bound)
	first := &w.Sites[members[0]]
	first.own = w.ownTable(first, bound, max(-high, -first.Mode), min(-low, first.atoms-first.Mode))
	w.tabulateFloors(members[:len(members)-1], bound)
}

// tabulateRarer makes the own table of each site but the first, and returns the
// range of their total offset.
func (w *Walker) tabulateRarer(members []int32, bound float64) (low, high int) {
	for _, i := range members[1:] {
		s := &w.Sites[i]
		s.own = w.ownTable(s, bound, -s.Mode, s.atoms-s.Mode)
		low += s.own.low
		high += s.own.high
	}
	return low, high
}

func (w *Walker) tabulateFloors(members []int32, bound float64) {
	previous := &w.Sites[members[0]]
	previous.floor = previous.own
	for _, i := range members[1:] {
		s := &w.Sites[i]
		s.floor = w.floorTable(previous.floor, s.own, bound)
		previous = s
	}
}

// ownTable tabulates a site within a depth, at offsets between low and high.
func (w *Walker) ownTable(s *Site, bound float64, low, high int) (t table) {
	start := len(w.cells)
	t.low = -w.appendOwn(s, bound, down, -low)
	slices.Reverse(w.cells[start:])
	t.zero = len(w.cells)
	w.cells = append(w.cells, cell{depth: 0, weight: 1, mass: w.massOf(s, s.Mode)})
	t.high = w.appendOwn(s, bound, up, high)
	return t
}

// appendOwn appends up to limit cells in one direction from a site's mode, and
// returns how many. A Poisson count of k is rate/k times as likely as one of k-1.
func (w *Walker) appendOwn(s *Site, bound float64, direction, limit int) int {
	unrounded, weight := 0.0, 1.0
	count := s.Mode
	for n := range limit {
		k := max(count, count+direction)
		count += direction
		ratio := s.rate / float64(k)
		var deeper float64
		if isSmall(k) {
			deeper = smallLogs[k] - s.logRate
		} else {
			deeper = -portable.Log(ratio)
		}
		if direction == down {
			ratio = float64(k) / s.rate
			deeper = -deeper
		}
		unrounded += deeper
		depth := roundDepth(unrounded)
		if depth > bound {
			return n
		}
		if depth > 0 {
			weight *= ratio
		} else { // a second mode, which must tie with the first
			depth, unrounded = 0, 0
		}
		w.cells = append(w.cells, cell{depth, weight, w.massOf(s, count)})
	}
	return max(limit, 0)
}

// floorTable returns the least depth of two tables for each total offset.
func (w *Walker) floorTable(a, b table, bound float64) (t table) {
	start := len(w.cells)
	t.low = -w.appendFloors(a, b, bound, down)
	slices.Reverse(w.cells[start:])
	t.zero = len(w.cells)
	w.cells = append(w.cells, cell{})
	t.high = w.appendFloors(a, b, bound, up)
	return t
}

// appendFloors appends the cells of a floorTable in one direction, and returns how
// many. Both tables are convex, so each step takes the cheaper of their next steps.
func (w *Walker) appendFloors(a, b table, bound float64, direction int) (n int) {
	aEnd, bEnd := a.zero+a.high, b.zero+b.high
	if direction == down {
		aEnd, bEnd = a.zero+a.low, b.zero+b.low
	}
	for i, j := a.zero, b.zero; i != aEnd || j != bEnd; n++ {
		viaA, viaB := math.Inf(1), math.Inf(1)
		if i != aEnd {
			viaA = w.cells[i+direction].depth + w.cells[j].depth
		}
		if j != bEnd {
			viaB = w.cells[i].depth + w.cells[j+direction].depth
		}
		var depth float64
		if viaA <= viaB {
			i += direction
			depth = lowerBound(viaA)
		} else {
			j += direction
			depth = lowerBound(viaB)
		}
		if depth > bound {
			break
		}
		w.cells = append(w.cells, cell{depth: depth})
	}
	return n
}

// Offsets returns the range of a tabulated group's total offsets.
func (w *Walker) Offsets(g Group) (low, high int) {
	t := w.Sites[w.Members[g.To-1]].floor
	return t.low, t.high
}

// Floor returns a tabulated group's least depth at a total offset in its range.
func (w *Walker) Floor(g Group, offset int) float64 {
	t := w.Sites[w.Members[g.To-1]].floor
	return w.cells[t.zero+offset].depth
}

// Weight returns prob times the weights of a tabulated group's sites at the given
// counts, multiplied in the same order as in its lists.
func (w *Walker) Weight(g Group, counts []int32, prob float64) float64 {
	for _, i := range slices.Backward(w.Members[g.From:g.To]) {
		s := &w.Sites[i]
		offset := int(counts[i]) - s.Mode
		prob *= w.cells[s.own.zero+offset].weight
	}
	return prob
}
