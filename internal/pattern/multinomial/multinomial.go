// Package multinomial lists the ways to share an element's atoms among its
// isotopes, from the likeliest down, visiting little else.
//
// A multinomial is a set of independent Poisson counts held to a fixed total.
// Their rates can be scaled so that every count peaks at the multinomial's
// mode. An entry's depth is then a sum of one convex, non-negative term for each
// isotope, over offsets from the mode that add up to 0. That gives exact bounds
// for a depth-first walk, and lets the isotopes be split into two groups that
// are independent once the offset between them is fixed.
package multinomial

import (
	"context"
	"math"
	"sync"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/machine/scratch"
	"github.com/isopeak/isopeak/internal/machine/stop"
	"github.com/isopeak/isopeak/internal/pattern/layer"
	"github.com/isopeak/isopeak/internal/sums/bucketsort"
	"github.com/isopeak/isopeak/internal/sums/staircase"
)

// A Site is one isotope of one part of a molecule.
type Site struct {
	Mode     int     // its count in the likeliest isotopologue
	Variance float64 // of its count
	Width    float64 // about how many counts matter

	atoms         int
	rate, logRate float64 // of its Poisson count
	step          float64 // m/z that each atom adds to the monoisotopic

	own   table // the depth of each offset from Mode
	floor table // the least depth of this and the earlier sites of its group, by total offset
}

// A Group is a stretch of Walker.Members: some or all sites of one part, the
// commonest first.
type Group struct{ From, To int }

// A Walker lists the entries of one molecule's parts, and keeps its memory for
// the next.
type Walker struct {
	Sites   []Site
	Members []int32 // indices of Sites, by group
	Sorter  bucketsort.Sorter

	// Context, if it is not nil, cuts long lists short when it ends.
	Context context.Context

	// Overrun is set, until Reset, once a list is incomplete: either Context ended,
	// which stop.Err tells, or there were too many ties at the cut to look at all.
	Overrun bool

	unpolled int // entries looked at since Context was last asked

	grid    float64
	cells   []cell
	records []int32 // for traced entries: (site, count) pairs, ended by -1

	walk
	found, kept layer.List
}

// logs holds the logarithms of small counts.
var (
	logs     [1024]float64
	fillLogs sync.Once
)

// Reset starts a molecule. reach bounds how far any isotopologue's m/z lies from
// the monoisotopic.
func (w *Walker) Reset(reach float64) {
	fillLogs.Do(func() {
		for k := range logs {
			logs[k] = math.Log(float64(k))
		}
	})
	w.Sites, w.Members, w.grid, w.Overrun = w.Sites[:0], w.Members[:0], 4*reach, false
}

// pollEvery is how many entries are looked at between two polls of Context. They
// take some tens of microseconds, beside which a poll costs nothing.
const pollEvery = 1 << 12

// stopped counts n entries of work, and reports whether to give up.
func (w *Walker) stopped(n int) bool {
	w.unpolled += n
	if w.unpolled >= pollEvery {
		w.unpolled = 0
		w.Overrun = w.Overrun || stop.Err(w.Context) != nil
	}
	return w.Overrun
}

// Rewind forgets the tables and the records of earlier lists.
func (w *Walker) Rewind() { w.cells, w.records = w.cells[:0], w.records[:0] }

// Add adds a site for each isotope of e, which has two or more. perCharge turns
// mass into m/z. The mode's probability is factor × exp(logPart).
func (w *Walker) Add(e *element.Element, atoms int, perCharge float64) (g Group, factor, logPart float64) {
	g = Group{len(w.Sites), len(w.Sites) + len(e.Isotopes)}
	w.Sites, w.Members = scratch.Extend(w.Sites, g.To), scratch.Extend(w.Members, g.To)
	sites := w.Sites[g.From:]
	last := findMode(sites, e.Isotopes, atoms)
	// Scaling so that the last atom placed sits exactly at its site's rate
	// makes the mode's every count a Poisson mode.
	top := float64(sites[last].Mode)
	scale, logTop, root := top/e.Isotopes[last].Abundance, logOf(sites[last].Mode), math.Sqrt(float64(atoms))
	for i := range sites {
		s, isotope := &sites[i], &e.Isotopes[i]
		s.atoms, s.rate, s.logRate = atoms, isotope.Abundance*scale, logTop+(e.Logs[i]-e.Logs[last])
		if isotope.Abundance == e.Isotopes[last].Abundance {
			s.rate = top
		}
		s.step = (isotope.Mass - e.Mono.Mass) * perCharge
		s.Variance = float64(atoms) * isotope.Abundance * (1 - isotope.Abundance)
		s.Width = 1 + float64(4.5*root*e.Roots[i])
		w.Members[g.From+i] = int32(g.From + i)
	}
	factor, logPart = modeProbability(sites, e, atoms)
	return g, factor, logPart
}

func logOf(k int) float64 {
	if k < len(logs) {
		return logs[k]
	}
	return math.Log(float64(k))
}

// onGrid rounds a depth to a multiple of 2^-46, whose sums below 128 are exact.
func onGrid(depth float64) float64 { return (depth + 64) - 64 }

func (w *Walker) mass(s *Site, count int) float64 {
	return (float64(float64(count)*s.step) + w.grid) - w.grid
}

// record notes the counts of the entry last added to dst, as (site, count) pairs.
func (w *Walker) record(dst *layer.List, pairs ...int32) {
	dst.Origin[dst.N-1] = staircase.Pair{A: -1, B: int32(len(w.records))}
	w.records = append(append(w.records, pairs...), -1)
}

// Unit appends the one entry of a list over no atoms.
func (w *Walker) Unit(dst *layer.List, prob float64) {
	dst.Reserve(1)
	if dst.Push(0, prob, 0); dst.Traced {
		w.record(dst)
	}
}

// Counts sets, in counts, the sites of an entry of a traced list.
func (w *Walker) Counts(counts []int32, list *layer.List, entry int32) {
	origin := list.Origin[entry]
	for ; origin.A >= 0; origin = list.Origin[origin.B] {
		w.Counts(counts, list, origin.A)
	}
	for record := w.records[origin.B:]; record[0] >= 0; record = record[2:] {
		counts[record[0]] = record[1]
	}
}

// Record notes every site's count for the entry last added to dst.
func (w *Walker) Record(dst *layer.List, counts []int32) {
	w.path = w.path[:0]
	for site, count := range counts {
		w.path = append(w.path, int32(site), count)
	}
	w.record(dst, w.path...)
}
