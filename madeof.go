package isopeak

import (
	"math"
	"slices"
	"sort"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/machine/portable"
	"github.com/isopeak/isopeak/internal/machine/stop"
	"github.com/isopeak/isopeak/internal/pattern/cluster"
	"github.com/isopeak/isopeak/internal/pattern/fine"
	"github.com/isopeak/isopeak/internal/pattern/peaklist"
)

// A merged peak's tallest isotopologue is a small query on its cluster. These bound the
// work to a second or so; what lies beyond them is left unnamed.
const (
	mostQueries   = 1000    // for the clusters with the tallest peaks
	deepestSought = 1 << 12 // the rank within its cluster
)

// A merger's peak holds the isotopologues of some clusters that lie in a stretch of m/z.
type extent struct {
	peak     int // its place in the pattern
	shifts   ShiftRange
	from, to float64
}

// nameNominal fills p's Isotopes and Share for nominal peaks, which are still in c.passed.
func (c *Calculator) nameNominal(p *Pattern, data *molecule.Data, choice cluster.Choice, q *Query) error {
	extents := make([]extent, p.Len())
	for i, peak := range c.passed {
		extents[i] = extent{i, ShiftRange{peak.Shift, peak.Shift}, 0, math.Inf(1)}
	}
	return c.name(p, data, choice, extents, q)
}

// nameCentroids does so for centroids. Each is of the clusters whose means lie between its
// minima, or else of the nearest.
func (c *Calculator) nameCentroids(p *Pattern, data *molecule.Data, choice cluster.Choice, q *Query) error {
	if p.Len() == 0 {
		return nil
	}
	if _, err := c.narrow(choice, data, q); err != nil {
		return err
	}
	clusters := slices.Clone(c.weigher.Peaks)
	firstFrom := func(mz float64) int {
		return sort.Search(len(clusters), func(i int) bool { return clusters[i].MZ >= mz })
	}
	extents := make([]extent, 0, p.Len())
	for i, mz := range p.MZ {
		from, to := c.renderer.Stretch(mz)
		first, end := firstFrom(from), firstFrom(to)
		if first < end {
			shifts := ShiftRange{clusters[first].Shift, clusters[end-1].Shift}
			// A wide centroid may also hold clusters that the range leaves out.
			if wide := (to-from)*data.Divisor() > 1; wide && q.Clusters != nil {
				shifts = ShiftRange{shiftNear(clusters[first], from, data), shiftNear(clusters[end-1], to, data)}
			}
			extents = append(extents, extent{i, shifts, from, to})
			continue
		}
		nearest := clusters[min(first, len(clusters)-1)]
		if first > 0 && mz-clusters[first-1].MZ < math.Abs(nearest.MZ-mz) {
			nearest = clusters[first-1]
		}
		shift := shiftNear(nearest, mz, data)
		extents = append(extents, extent{i, ShiftRange{shift, shift}, from, to})
	}
	return c.name(p, data, choice, extents, q)
}

// shiftNear is the shift at an m/z that lies a few nucleons at most from a known cluster.
func shiftNear(known peaklist.Peak, mz float64, data *molecule.Data) int {
	return known.Shift + int(math.Round((mz-known.MZ)*data.Divisor()))
}

// name asks once for each range of clusters, those of the tallest peaks first.
func (c *Calculator) name(p *Pattern, data *molecule.Data, choice cluster.Choice, extents []extent, q *Query) error {
	slices.SortStableFunc(extents, func(a, b extent) int { return peaklist.Taller(c.passed[a.peak], c.passed[b.peak]) })
	var ranges []ShiftRange
	byRange := map[ShiftRange][]extent{}
	for _, e := range extents {
		if byRange[e.shifts] == nil {
			ranges = append(ranges, e.shifts)
		}
		byRange[e.shifts] = append(byRange[e.shifts], e)
	}
	for _, shifts := range ranges[:min(len(ranges), mostQueries)] {
		some := choice.Within(shifts.Low, shifts.High)
		// The peaks are selected by their number alone, so any total near the true one serves.
		some.LogTotal = c.passed[byRange[shifts][0].peak].LogProbability()
		if err := c.nameWithin(p, data, some, byRange[shifts], q); err != nil && err != fine.ErrTies && err != fine.ErrTooMany {
			return err
		}
	}
	return stop.Err(q.Context)
}

// nameWithin lists more and more of some clusters' isotopologues, until each extent has its first.
func (c *Calculator) nameWithin(p *Pattern, data *molecule.Data, some cluster.Choice, unnamed []extent, q *Query) error {
	const growth = 8
	if err := c.engine.LoadClusters(q.Context, data, some); err != nil {
		return err
	}
	listing := Query{Order: ByProbability, Threads: 1, LogProbability: true, Context: q.Context}
	for top := len(unnamed); len(unnamed) > 0 && top < growth*deepestSought; top *= growth {
		request := fine.Request{Top: min(top, deepestSought), MaxPeaks: deepestSought, KeepOrigins: true, Context: q.Context}
		if err := c.engine.Select(request); err != nil {
			return err
		}
		c.describer.Reset(&c.engine)
		if err := c.writePeaks(&c.part, c.engine.Count(), &listing); err != nil {
			return err
		}
		unnamed = slices.DeleteFunc(unnamed, func(e extent) bool {
			i := slices.IndexFunc(c.part.MZ, func(mz float64) bool { return mz >= e.from && mz < e.to })
			if i >= 0 {
				c.describer.Describe(c.pairs[i:i+1], nil, p.Isotopes[e.peak:e.peak+1])
				p.Share[e.peak] = min(1, portable.Exp(c.part.LogProbability[i]-c.passed[e.peak].LogProbability()))
			}
			return i >= 0
		})
		if c.engine.Count() < request.Top {
			break
		}
	}
	return nil
}
