// Package multinomial lists the ways to share an element's atoms among its
// isotopes, from the likeliest down, visiting little else.
//
// A multinomial is a set of independent Poisson counts held to a fixed total.
// Their rates can be scaled so that every count peaks at the multinomial's
// mode. An entry's depth is then a sum of one convex, non-negative term for each
// isotope, over offsets from the mode that add up to 0. That gives exact bounds
// for a depth-first walk, and lets the isotopes be split into two groups that
// are independent once the offset between them is fixed.
//
// The top of walk.go goes through an example.
//
// # Words
//
//   - A part is all of a molecule's atoms of one element or label.
//   - A site is one isotope of one part.
//   - An entry is a count for each site of a part, or of a group of its sites.
//   - The mode is the likeliest entry, and an offset is a count less the mode's.
//   - An entry's weight is its probability over the mode's, and its depth is
//     -log(weight).
//   - A list with origins can give the counts of its entries.
package multinomial

import (
	"context"
	"math"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/machine/scratch"
	"github.com/isopeak/isopeak/internal/machine/stop"
	"github.com/isopeak/isopeak/internal/pattern/layer"
	"github.com/isopeak/isopeak/internal/sums/bucketsort"
)

// A Site is one isotope of one part of a molecule.
type Site struct {
	Mode     int     // its count in the likeliest isotopologue
	Variance float64 // of its count
	Width    float64 // about how many counts matter

	atoms         int     // of the whole part
	rate, logRate float64 // of its Poisson count
	massPerAtom   float64 // the m/z that each atom adds to the monoisotopic

	own   table // the depth of each offset from Mode
	floor table // the least depth of this and the earlier sites of its group, by total offset
}

// deviationsInWidth is the span of a [Site.Width] in standard deviations, which
// holds about 98% of a count's probability. Widths only balance the caller's tree.
const deviationsInWidth = 4.5

// A Group is a stretch of Walker.Members: some or all sites of one part, the
// commonest first.
type Group struct{ From, To int }

// A Walker lists the entries of one molecule's parts, and keeps its memory for
// the next.
type Walker struct {
	Sites   []Site
	Members []int32 // indices of Sites, by group

	// Context, if it is not nil, cuts long lists short when it ends.
	Context context.Context

	// Overrun is set, until Reset, once a list is incomplete: either Context ended,
	// which stop.Err tells, or there were too many ties at the cut to look at all.
	Overrun bool

	massRounder float64 // see massOf
	cells       []cell  // of all tables
	records     []int32 // for entries with origins: (site, count) pairs, and then endOfRecord
	unpolled    int     // entries looked at since Context was last asked

	walk
	found, kept layer.List
	sorter      bucketsort.Sorter
}

// Reset starts a molecule. reach bounds how far any isotopologue's m/z lies from
// the monoisotopic.
func (w *Walker) Reset(reach float64) {
	fillSmallLogs()
	w.Sites = w.Sites[:0]
	w.Members = w.Members[:0]
	w.massRounder = reachesInRounder * reach
	w.Overrun = false
}

// Rewind forgets the tables and the records of earlier lists.
func (w *Walker) Rewind() {
	w.cells = w.cells[:0]
	w.records = w.records[:0]
}

// Add adds a site for each isotope of e, which has two or more. perCharge turns
// mass into m/z. The mode's probability is factor × exp(logPart).
func (w *Walker) Add(e *element.Element, atoms int, perCharge float64) (g Group, factor, logPart float64) {
	g = Group{len(w.Sites), len(w.Sites) + len(e.Isotopes)}
	w.Sites = scratch.Extend(w.Sites, g.To)
	w.Members = scratch.Extend(w.Members, g.To)
	sites := w.Sites[g.From:]
	last := findMode(sites, e.Isotopes, atoms)

	// A Poisson count peaks at k if its rate lies between k and k+1. That holds for
	// every site once the one that took the last atom has its count as its rate.
	lastRate := float64(sites[last].Mode)
	logLastRate := logOfCount(sites[last].Mode)
	lastAbundance := e.Isotopes[last].Abundance
	scale := lastRate / lastAbundance
	rootOfAtoms := math.Sqrt(float64(atoms))
	for i := range sites {
		s, isotope := &sites[i], &e.Isotopes[i]
		s.atoms = atoms
		s.rate = isotope.Abundance * scale
		if isotope.Abundance == lastAbundance {
			s.rate = lastRate // free of rounding, so that equal shares tie
		}
		s.logRate = logLastRate + (e.Logs[i] - e.Logs[last])
		s.massPerAtom = (isotope.Mass - e.Mono.Mass) * perCharge
		s.Variance = float64(atoms) * isotope.Abundance * (1 - isotope.Abundance)
		s.Width = 1 + float64(deviationsInWidth*rootOfAtoms*e.Roots[i])
		w.Members[g.From+i] = int32(g.From + i)
	}
	factor, logPart = modeProbability(sites, e, atoms)
	return g, factor, logPart
}

// pollEvery is how many entries are looked at between two polls of Context. They
// take some tens of microseconds, beside which a poll costs nothing.
const pollEvery = 1 << 12

// stopped counts n entries of work, and reports whether to give up.
func (w *Walker) stopped(n int) bool {
	w.unpolled += n
	if w.unpolled >= pollEvery {
		w.poll()
	}
	return w.Overrun
}

func (w *Walker) poll() {
	w.unpolled = 0
	if stop.Err(w.Context) != nil {
		w.Overrun = true
	}
}
