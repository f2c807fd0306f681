package spectrum

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/isopeak/isopeak/internal/measured"
	"github.com/isopeak/isopeak/internal/read/scan"
)

// A point is of one of several spectra that are added up.
type point struct {
	measured.Peak
	source int // its spectrum, or anySource
}

const (
	anySource = -1 // for points of which one peak may have any number
	taken     = -2
)

func appendPoints(points []point, s measured.Scan, source int) []point {
	for i, mz := range s.MZ {
		points = append(points, point{measured.Peak{MZ: mz, Height: s.Intensity[i]}, source})
	}
	return points
}

func setPeaks(s *measured.Scan, peaks []measured.Peak, scale func(mz float64) float64) {
	s.MZ, s.Intensity = make([]float64, len(peaks)), make([]float64, len(peaks))
	for i, p := range peaks {
		s.MZ[i], s.Intensity[i] = p.MZ, p.Height*scale(p.MZ)
	}
}

// sumOverMobility adds up the points that one ion has left in many slices.
func sumOverMobility(s *measured.Scan) {
	const (
		peakWidth = 25e-6 // of the m/z: that of the time-of-flight analysers behind a mobility cell
		gridError = 1e-7  // the slices of a profile share their m/z values, perhaps in 32 bits
	)
	reach := peakWidth
	if s.IsProfile {
		reach = gridError
	}
	setPeaks(s, merge(appendPoints(nil, *s, anySource), func(mz float64) float64 { return reach * mz }, meanMZ), func(float64) float64 { return 1 })
}

// merge lets each point, tallest first, take in those within reach, nearest first. It
// takes only one of each spectrum, so that peaks which were resolved stay apart. place
// gives a peak's m/z from its points, of which the first is the tallest.
func merge(points []point, reach func(mz float64) float64, place func([]measured.Peak) float64) (peaks []measured.Peak) {
	const mostTried = 10_000 // for one peak; it bounds the time that odd data can take
	slices.SortFunc(points, func(a, b point) int { return cmp.Compare(a.MZ, b.MZ) })
	tallestFirst := make([]int, len(points))
	for i := range tallestFirst {
		tallestFirst[i] = i
	}
	slices.SortStableFunc(tallestFirst, func(a, b int) int { return cmp.Compare(points[b].Height, points[a].Height) })
	lastPeakOf := map[int]int{} // for each source, the number of the last peak that took a point of it
	var members []measured.Peak
	for _, top := range tallestFirst {
		if points[top].source == taken {
			continue
		}
		centre, number := points[top].MZ, len(peaks)+1
		distance := func(i int) float64 {
			if i < 0 || i >= len(points) {
				return math.Inf(1)
			}
			return math.Abs(points[i].MZ - centre)
		}
		height := 0.0
		members = members[:0]
		for below, above := top, top+1; above-below < mostTried && min(distance(below), distance(above)) <= reach(centre); {
			next := above
			if distance(below) <= distance(above) {
				next = below
				below--
			} else {
				above++
			}
			if next < 0 { // only m/z values that are no numbers lead here
				break
			}
			p := &points[next]
			if p.source == taken || p.source != anySource && lastPeakOf[p.source] == number {
				continue
			}
			lastPeakOf[p.source] = number
			height += p.Height
			members = append(members, p.Peak)
			p.source = taken
		}
		if height > 0 {
			centre = place(members)
		}
		peaks = append(peaks, measured.Peak{MZ: centre, Height: height})
	}
	slices.SortFunc(peaks, func(a, b measured.Peak) int { return cmp.Compare(a.MZ, b.MZ) })
	return peaks
}

// meanMZ weighs some points by their heights.
func meanMZ(points []measured.Peak) float64 {
	var height, moment float64
	for _, p := range points {
		height += p.Height
		moment += p.Height * (p.MZ - points[0].MZ)
	}
	if height <= 0 {
		return points[0].MZ
	}
	return points[0].MZ + moment/height
}

// mean averages the spectra of a range of time. Each m/z is divided by those that cover it.
func mean(spectra []measured.Scan) measured.Scan {
	first, last := spectra[0], spectra[len(spectra)-1]
	result := first
	result.ID = first.ID + " to " + last.ID
	result.RT = (first.RT + last.RT) / 2
	sorted := make([][]measured.Peak, len(spectra))
	for i, s := range spectra {
		sorted[i] = measured.Sorted(s.MZ, s.Intensity)
	}
	result.IsProfile = first.HasProfile(sorted[0])
	result.IsCentroided = !result.IsProfile

	var sum []measured.Peak
	if result.IsProfile {
		for _, profile := range sorted {
			sum = addProfiles(sum, profile)
		}
	} else {
		var points []point
		for i, s := range spectra {
			points = appendPoints(points, s, i)
		}
		stray := strayAmong(sorted)
		sum = merge(points, stray.reach, stray.place)
	}
	alike := groupBy(spectra, func(s measured.Scan) windowsKey { return keyOf(&s) })
	setPeaks(&result, sum, func(mz float64) float64 {
		covering := 0
		for _, group := range alike {
			if group[0].Covers(mz) {
				covering += len(group)
			}
		}
		return 1 / float64(max(1, covering))
	})
	result.Windows = windowsOf(spectra)
	return result
}

// windowsOf are those of all of some spectra, which have none if one has none.
func windowsOf(spectra []measured.Scan) (all [][2]float64) {
	for _, s := range spectra {
		if len(s.Windows) == 0 {
			return nil
		}
		all = append(all, s.Windows...)
	}
	return scan.Union(all)
}

// addProfiles adds two curves at the first's points, and at the second's where the first has a gap.
func addProfiles(first, second []measured.Peak) (sum []measured.Peak) {
	for _, p := range first {
		other, _ := heightAt(second, p.MZ)
		sum = append(sum, measured.Peak{MZ: p.MZ, Height: p.Height + other})
	}
	for _, p := range second {
		if _, isCovered := heightAt(first, p.MZ); !isCovered {
			sum = append(sum, p)
		}
	}
	slices.SortFunc(sum, func(a, b measured.Peak) int { return cmp.Compare(a.MZ, b.MZ) })
	return sum
}

// heightAt interpolates a curve. Instruments leave gaps where there is no signal.
func heightAt(curve []measured.Peak, mz float64) (height float64, isCovered bool) {
	const wider = 3 // than a neighbouring step
	i := sort.Search(len(curve), func(i int) bool { return curve[i].MZ >= mz })
	if i < len(curve) && curve[i].MZ == mz {
		return curve[i].Height, true
	}
	if i == 0 || i == len(curve) {
		return 0, false
	}
	before, after := curve[i-1], curve[i]
	step := after.MZ - before.MZ
	if i >= 2 && step > wider*(before.MZ-curve[i-2].MZ) || i+1 < len(curve) && step > wider*(curve[i+1].MZ-after.MZ) {
		return 0, false
	}
	return before.Height + (after.Height-before.Height)*(mz-before.MZ)/step, true
}
