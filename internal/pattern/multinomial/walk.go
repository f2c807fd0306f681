package multinomial

import (
	"github.com/isopeak/isopeak/internal/pattern/layer"
)

// walk is the state of one depth-first walk.
type walk struct {
	members []int32
	bound   float64
	most    int
	spare   int     // how many more entries may be found and thrown away
	path    []int32 // (site, count) pairs, if traced
}

// Whole appends to dst the first entries of a whole part, in order: at most
// most, and none deeper than bound. The mode has the probability prob.
func (w *Walker) Whole(dst *layer.List, g Group, bound float64, most int, prob float64) {
	if g.To-g.From == 2 {
		w.binomial(dst, g, bound, most, prob)
		return
	}
	w.tabulate(g, bound, true)
	w.List(dst, g, 0, bound, most, prob)
}

// List is Whole for a tabulated group whose offsets add up to a total.
func (w *Walker) List(dst *layer.List, g Group, total int, bound float64, most int, prob float64) {
	const patience = 1 << 24
	w.members, w.bound, w.most, w.spare = w.Members[g.From:g.To], bound, most, patience+64*most
	w.found.Reset(dst.Traced)
	w.path = w.path[:0]
	if len(w.members) == 1 {
		s := &w.Sites[w.members[0]]
		c := w.cells[s.own.zero+total]
		dst.Reserve(1)
		if dst.Push(c.depth, prob*c.weight, c.mass); dst.Traced {
			w.record(dst, w.members[0], int32(s.Mode+total))
		}
		return
	}
	w.descend(len(w.members)-1, total, 0, prob, 0)
	if w.Overrun {
		w.found.N = min(w.found.N, 1) // the rest is not worth sorting
	}
	dst.AppendSorted(&w.found, &w.Sorter, 0, bound, most)
}

// descend tries each count of one site that the earlier sites can complete
// within the bound. total is the offset that they all must add up to.
func (w *Walker) descend(level, total int, depth, prob, mass float64) {
	s, rest := &w.Sites[w.members[level]], w.Sites[w.members[level-1]].floor
	low, high := max(s.own.low, total-rest.high), min(s.own.high, total-rest.low)
	if low > high || w.stopped(high-low+1) {
		return
	}
	cells, opposite := w.cells[s.own.zero+low:s.own.zero+high+1], rest.zero+total-low
	if level == 1 {
		w.finish(cells, opposite, low, total, depth, prob, mass)
		return
	}
	for i := range cells {
		c := &cells[i]
		if deflate(depth+c.depth+w.cells[opposite-i].depth) > w.bound || w.Overrun {
			continue
		}
		if w.found.Traced {
			w.path = append(w.path[:2*(len(w.members)-1-level)], w.members[level], int32(s.Mode+low+i))
		}
		w.descend(level-1, total-low-i, depth+c.depth, prob*c.weight, mass+c.mass)
	}
}

// finish lists the counts of the last two sites: cells for the second, from the
// offset low up, and the cells from opposite down for the first.
func (w *Walker) finish(cells []cell, opposite, low, total int, depth, prob, mass float64) {
	found := &w.found
	found.Reserve(len(cells))
	for i := range cells {
		a, b := &cells[i], &w.cells[opposite-i]
		if d := depth + a.depth + b.depth; d <= w.bound {
			found.Push(d, prob*a.weight*b.weight, mass+a.mass+b.mass)
			if found.Traced {
				first, second := w.members[0], w.members[1]
				w.path = append(w.path[:2*(len(w.members)-2)],
					second, int32(w.Sites[second].Mode+low+i), first, int32(w.Sites[first].Mode+total-low-i))
				w.record(found, w.path...)
			}
		}
	}
	if found.N > 2*w.most+64 {
		w.tighten()
	}
}

// tighten keeps only the best entries so far, and bounds the walk by the last.
func (w *Walker) tighten() {
	w.spare -= w.found.N - w.most
	w.Overrun = w.Overrun || w.spare < 0
	w.kept.Reset(w.found.Traced)
	w.kept.AppendSorted(&w.found, &w.Sorter, 0, w.bound, w.most)
	w.found, w.kept = w.kept, w.found
	w.bound = w.found.Depth[w.found.N-1]
}
