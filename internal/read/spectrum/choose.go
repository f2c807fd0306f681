package spectrum

import (
	"cmp"
	"slices"

	"github.com/isopeak/isopeak/internal/measured"
)

// A selection is the scans of one experiment that a time has picked, or those of several
// windows that are stitched together.
type selection struct {
	frames []frame
	scans  []measured.Scan // one for each frame
}

func (s *selection) covers(mz float64) bool { return s.scans[0].Covers(mz) }

// width is that of its windows together, or 0 if they are not known.
func (s *selection) width() (width float64) {
	for _, w := range s.scans[0].Windows {
		width += w[1] - w[0]
	}
	return width
}

// holds reports whether the selection has scanned all that another has.
func (s *selection) holds(other *selection) bool {
	own, others := s.scans[0].Windows, other.scans[0].Windows
	if len(own) == 0 || len(others) == 0 {
		return len(own) == 0
	}
	return !slices.ContainsFunc(others, func(inner [2]float64) bool {
		return !slices.ContainsFunc(own, func(w [2]float64) bool { return w[0] <= inner[0] && inner[1] <= w[1] })
	})
}

func (s *selection) isUnitMass() bool { return measured.IsUnitMassAnalyzer(s.scans[0].MassAnalyzer) }

// choose returns the selections to use, of some that have one polarity and voltage and
// come nearest first. It returns none if none covers a wanted ion.
func (f *File) choose(all []*selection, isRange bool) []*selection {
	if len(all) == 1 && all[0].scans[0].CompensationVoltage == 0 {
		return all
	}
	if isRange { // all are as near, so a full scan comes before a narrow one
		slices.SortStableFunc(all, func(a, b *selection) int { return cmp.Compare(b.width(), a.width()) })
	}
	if f.pick.Ions == nil {
		if all = sharpest(all); isRange {
			return []*selection{stitched(all)}
		}
		return all[:1]
	}
	covered := func(mz float64) bool {
		return slices.ContainsFunc(all, func(s *selection) bool { return s.covers(mz) })
	}
	ions := slices.DeleteFunc(slices.Clone(f.pick.Ions()), func(mz float64) bool { return !covered(mz) })
	if len(ions) == 0 {
		return nil
	}
	useful, whole := f.covering(all, ions...)
	switch {
	case whole != nil:
		return []*selection{whole}
	case !f.pick.AreIonsApart:
		return []*selection{stitched(useful)}
	}
	var chosen []*selection
	for _, mz := range ions {
		useful, best := f.covering(all, mz)
		if best == nil {
			best = useful[slices.IndexFunc(useful, func(s *selection) bool { return s.covers(mz) })]
		}
		if !slices.Contains(chosen, best) {
			chosen = append(chosen, best)
		}
	}
	return chosen
}

// covering returns the selections of one analyzer that show any part of some ions' patterns, and the
// first that shows all that any does, or nil. Each ion is covered by one of them at least.
func (f *File) covering(all []*selection, ions ...float64) (useful []*selection, whole *selection) {
	const patternReach = 3 // in m/z, to either side of the tallest peak
	showing := func(places []float64) []*selection {
		return slices.DeleteFunc(slices.Clone(all), func(s *selection) bool { return !slices.ContainsFunc(places, s.covers) })
	}
	analyzer := sharpest(showing(ions))[0].scans[0].MassAnalyzer
	var places []float64
	for _, mz := range ions {
		places = append(places, mz-patternReach, mz, mz+patternReach, mz+max(patternReach, f.pick.LabelReach))
	}
	useful = slices.DeleteFunc(showing(places), func(s *selection) bool { return s.scans[0].MassAnalyzer != analyzer })
	places = slices.DeleteFunc(places, func(mz float64) bool {
		isCovered := slices.ContainsFunc(useful, func(s *selection) bool { return s.covers(mz) })
		return !isCovered && !slices.Contains(ions, mz) // an ion that only another analyzer covers leaves no selection whole
	})
	for _, s := range useful {
		if !slices.ContainsFunc(places, func(mz float64) bool { return !s.covers(mz) }) {
			return useful, s
		}
	}
	return useful, nil
}

// sharpest keeps the selections of one analyzer: the first accurate one, if there is any.
func sharpest(all []*selection) []*selection {
	best := all[max(0, slices.IndexFunc(all, func(s *selection) bool { return !s.isUnitMass() }))]
	return slices.DeleteFunc(slices.Clone(all), func(s *selection) bool { return s.scans[0].MassAnalyzer != best.scans[0].MassAnalyzer })
}

// stitched joins windows that lie side by side. One that lies within another adds no m/z, and is left out.
func stitched(all []*selection) *selection {
	type member struct {
		frame frame
		scan  measured.Scan
	}
	var members []member
	for _, s := range all {
		if slices.ContainsFunc(all, func(other *selection) bool { return other.holds(s) && !s.holds(other) }) {
			continue
		}
		for i := range s.scans {
			members = append(members, member{s.frames[i], s.scans[i]})
		}
	}
	slices.SortStableFunc(members, func(a, b member) int { return cmp.Compare(a.scan.RT, b.scan.RT) })
	joined := new(selection)
	for _, m := range members {
		joined.frames, joined.scans = append(joined.frames, m.frame), append(joined.scans, m.scan)
	}
	return joined
}

// groupBy parts a list by a key, and keeps its order.
func groupBy[T any, K comparable](list []T, key func(T) K) (groups [][]T) {
	indices := map[K]int{}
	for _, item := range list {
		i, isKnown := indices[key(item)]
		if !isKnown {
			i, groups = len(groups), append(groups, nil)
			indices[key(item)] = i
		}
		groups[i] = append(groups[i], item)
	}
	return groups
}
