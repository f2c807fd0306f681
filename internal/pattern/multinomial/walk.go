// The walk, step by step.
//
// Take 4 atoms with isotopes a, b and c, whose shares are 0.6, 0.3 and 0.1. Of the
// 15 ways to share them out, we want those within a depth of 1: the ones that are
// at least 1/e as likely as the likeliest.
//
// 1. Find the mode (mode.go). It is a₃b₁c₀, with a probability of 0.2592.
//
// 2. Give each site a Poisson rate (Walker.Add). Any multiple of the shares gives
// the same multinomial. Five times them is 3, 1.5 and 0.5, and at those rates each
// site, taken alone, is likeliest at its count in the mode.
//
// 3. Tabulate each site's own depth by its offset (table.go). A count of k is rate/k
// times as likely as one of k-1. No depth is negative, so a table can end where it
// passes the bound:
//
//	offset   -2     -1    0    +1     +2
//	a       0.41   0      0   0.29
//	b              0.41   0   0.29   0.98
//	c                     0   0.69
//
// An entry takes one cell from each row, at offsets that add up to 0. Its depth is
// the sum of theirs.
//
// 4. Tabulate the floors: the least depth that the first sites can have together,
// for each total of their offsets. For a and b it is 0 at a total of 0, and 0 again
// at -1, where a gives up an atom for nothing.
//
// 5. Walk from the rarest site to the commonest (descend). An offset is tried only
// if the depth so far, plus the floor of the sites that must make up for it, is
// within the bound. A floor is a depth that some entry has, so no branch is barren.
// The second site's offset fixes the first's, so the two are one loop (listLastTwo):
//
//	c  0, floor 0:   b -1  a +1   0.69   a₄
//	                 b  0  a  0   0      a₃b
//	                 b +1  a -1   0.29   a₂b₂
//	                 b +2  a -2   1.39   too deep
//	c +1, floor 0:   b -1  a  0   1.10   too deep
//	                 b  0  a -1   0.69   a₂bc
//	                 b +1  a -2   1.39   too deep
//
// 6. Sort the four by depth, and then by mass. An entry's probability is the mode's
// times its cells' weights, so none takes an exponential.
//
// If only the first few entries are wanted, the walk now and then drops the others
// and lowers its bound to the last one kept (tighten). Two isotopes need none of
// this (binomial.go), and a long list of three is made in order (bands.go).

package multinomial

import (
	"github.com/isopeak/isopeak/internal/pattern/layer"
)

// walk is the state of one depth-first walk.
type walk struct {
	members   []int32 // the sites, by level
	bound     float64 // the greatest depth that may still be wanted
	limit     int     // how many entries are wanted
	dropsLeft int     // how many more may be found and dropped again
	path      []int32 // the (site, count) pairs chosen so far, if origins are kept
	rows      []row   // for a list in bands
}

// Entries that tie at the bound cannot be pruned, and equal abundances can make
// astronomically many. A walk gives up once it has dropped more entries than these
// allow. Both are guesses, meant to be far above what a walk without ties drops.
const (
	dropsAllowed         = 1 << 24 // a second or so of work
	dropsAllowedPerEntry = 64
)

// A walk tightens when it holds twice its limit, so that each sort is paid for by as
// many new entries as it keeps. tightenSlack more spare a short list many tiny sorts.
const tightenSlack = 64

// Unit appends the one entry of a list over no atoms.
func (w *Walker) Unit(dst *layer.List, prob float64) {
	dst.Reserve(1)
	dst.Push(0, prob, 0)
	if dst.HasOrigins {
		w.record(dst)
	}
}

// Whole appends to dst the first entries of a whole part, by depth and then mass:
// at most limit, and none deeper than bound. The mode has the probability prob.
func (w *Walker) Whole(dst *layer.List, g Group, bound float64, limit int, prob float64) {
	if g.To-g.From == 2 {
		w.binomial(dst, g, bound, limit, prob)
		return
	}
	w.tabulateWhole(g, bound)
	w.List(dst, g, 0, bound, limit, prob)
}

// List is Whole for a tabulated group whose offsets add up to a total. The group's
// Floor at that total must be within the bound.
func (w *Walker) List(dst *layer.List, g Group, total int, bound float64, limit int, prob float64) {
	if g.To-g.From == 1 {
		w.listOneSite(dst, w.Members[g.From], total, prob)
		return
	}
	w.members = w.Members[g.From:g.To]
	w.bound = bound
	w.limit = limit
	w.dropsLeft = dropsAllowed + dropsAllowedPerEntry*limit
	w.path = w.path[:0]
	if size := w.bandedSize(); size >= minBanded {
		w.listInBands(dst, total, size, prob)
		return
	}
	w.found.Reset(dst.HasOrigins)
	w.descend(len(w.members)-1, total, cell{weight: prob})
	if w.Overrun {
		w.found.N = min(w.found.N, 1) // the rest is not worth sorting
	}
	dst.AppendSorted(w.Context, &w.found, &w.sorter, 0, bound, limit)
}

func (w *Walker) listOneSite(dst *layer.List, site int32, offset int, prob float64) {
	s := &w.Sites[site]
	c := w.cells[s.own.zero+offset]
	dst.Reserve(1)
	dst.Push(c.depth, prob*c.weight, c.mass)
	if dst.HasOrigins {
		w.record(dst, site, int32(s.Mode+offset))
	}
}

// plus is the cell of two sites together.
func (c cell) plus(other *cell) cell {
	return cell{c.depth + other.depth, c.weight * other.weight, c.mass + other.mass}
}

// descend tries each offset of one level's site that the lower levels can complete
// within the bound. The offsets of this level and the lower ones must add up to
// total, and chosen holds the higher levels.
func (w *Walker) descend(level, total int, chosen cell) {
	own := w.Sites[w.members[level]].own
	floor := w.Sites[w.members[level-1]].floor
	low := max(own.low, total-floor.high)
	high := min(own.high, total-floor.low)
	if low > high || w.stopped(high-low+1) {
		return
	}
	// As this site's offset rises from low, the total of the lower levels falls.
	cells := w.cells[own.zero+low : own.zero+high+1]
	opposite := floor.zero + total - low
	if level == 1 {
		w.listLastTwo(cells, opposite, low, total, chosen)
		return
	}
	for i := range cells {
		least := lowerBound(chosen.depth + cells[i].depth + w.cells[opposite-i].depth)
		if least > w.bound {
			continue
		}
		if w.found.HasOrigins {
			w.choose(level, low+i)
		}
		w.descend(level-1, total-low-i, chosen.plus(&cells[i]))
	}
}

// listLastTwo finishes the entries that start with chosen. Level 1 takes cells, from
// the offset low up, and level 0 those from the index opposite down.
func (w *Walker) listLastTwo(cells []cell, opposite, low, total int, chosen cell) {
	found := &w.found
	found.Reserve(len(cells))
	for i := range cells {
		second, first := &cells[i], &w.cells[opposite-i]
		depth := chosen.depth + second.depth + first.depth
		if depth > w.bound {
			continue
		}
		found.Push(depth, chosen.weight*second.weight*first.weight, chosen.mass+second.mass+first.mass)
		if found.HasOrigins {
			w.choose(1, low+i)
			w.choose(0, total-low-i)
			w.record(found, w.path...)
		}
	}
	if found.N > 2*w.limit+tightenSlack {
		w.tighten()
	}
}

// choose ends the path with an offset at a level.
func (w *Walker) choose(level, offset int) {
	site := w.members[level]
	higherLevels := len(w.members) - 1 - level
	w.path = append(w.path[:2*higherLevels], site, int32(w.Sites[site].Mode+offset))
}

// tighten keeps only the best entries so far, and bounds the walk by the last.
func (w *Walker) tighten() {
	w.dropsLeft -= w.found.N - w.limit
	if w.dropsLeft < 0 {
		w.Overrun = true
	}
	w.kept.Reset(w.found.HasOrigins)
	w.kept.AppendSorted(w.Context, &w.found, &w.sorter, 0, w.bound, w.limit)
	w.found, w.kept = w.kept, w.found
	w.bound = w.found.Depth[w.found.N-1]
}
