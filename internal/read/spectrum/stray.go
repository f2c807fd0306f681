package spectrum

import (
	"cmp"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/measured"
)

// A stray is how far a strong ion's centroid usually moves from one scan to the next, in
// m/z. It is 0 where the scans do not show it.
type stray float64

// widestReach is in m/z. A quadrupole's centroids stay within it.
const widestReach = 0.3

// reach is how far apart one ion's centroids may lie.
func (s stray) reach(mz float64) float64 {
	const (
		usualStrays = 10    // weak peaks stray much farther than the tallest
		least       = 10e-6 // of the m/z
	)
	return min(widestReach, max(least*mz, usualStrays*float64(s)))
}

// place is the mean m/z of an ion's centroids, without the outliers: in a scan that lacks
// the ion, any noise within reach is taken for it.
func (s stray) place(points []measured.Peak) float64 {
	const (
		deviations = 6   // median ones, which is four of a normal spread
		leastShare = 0.2 // of the reach, for where one point outweighs the rest
	)
	if len(points) == 1 {
		return points[0].MZ
	}
	centre := weightedMedian(points, func(p measured.Peak) float64 { return p.MZ })
	distance := func(p measured.Peak) float64 { return math.Abs(p.MZ - centre) }
	window := max(deviations*weightedMedian(points, distance), leastShare*s.reach(centre))
	return meanMZ(slices.DeleteFunc(points, func(p measured.Peak) bool { return distance(p) > window }))
}

// weightedMedian is that of some value of the points, by their heights. It reorders them.
func weightedMedian(points []measured.Peak, value func(measured.Peak) float64) float64 {
	slices.SortFunc(points, func(a, b measured.Peak) int { return cmp.Compare(value(a), value(b)) })
	half := 0.0
	for _, p := range points {
		half += p.Height / 2
	}
	for _, p := range points {
		if half -= p.Height; half <= 0 {
			return value(p)
		}
	}
	return value(points[len(points)-1])
}

// strayAmong measures how far each scan's tallest peaks lie from the nearest in the next.
// Noise has a nearest too, but that is as far as the nearest in its own scan. So only
// distances count at which the next scan has many more neighbours than the same one.
func strayAmong(spectra [][]measured.Peak) stray {
	const (
		leastProbes, leastPerScan = 30, 3
		overChance                = 4    // times as many neighbours
		lastingShare              = 0.25 // of the probes; with fewer, the tallest peaks are no lasting ions
	)
	var inNext, inOwn []float64
	var probes []measured.Peak
	for i, next := range spectra[1:] {
		for _, p := range tallestOf(spectra[i], max(leastPerScan, leastProbes/(len(spectra)-1))) {
			probes = append(probes, p)
			inNext = append(inNext, distanceTo(next, p.MZ, 0))
			inOwn = append(inOwn, distanceTo(spectra[i], p.MZ, 1))
		}
	}
	slices.Sort(inNext)
	slices.Sort(inOwn)
	rounding := roundingOf(probes)
	for count := len(inNext); count > 0 && float64(count) >= lastingShare*float64(len(inNext)); count-- {
		radius := inNext[count-1]
		byChance, _ := slices.BinarySearch(inOwn, radius)
		if radius < widestReach && count >= overChance*byChance {
			return stray(max(rounding, inNext[count/2]))
		}
	}
	return stray(rounding)
}

func tallestOf(peaks []measured.Peak, n int) []measured.Peak {
	tallestFirst := slices.Clone(peaks)
	slices.SortFunc(tallestFirst, func(a, b measured.Peak) int { return cmp.Compare(b.Height, a.Height) })
	return tallestFirst[:min(n, len(peaks))]
}

// distanceTo is that from an m/z to the nearest of some sorted peaks, but for so many at that m/z.
func distanceTo(peaks []measured.Peak, mz float64, skipped int) float64 {
	i, _ := slices.BinarySearchFunc(peaks, mz, func(p measured.Peak, mz float64) int { return cmp.Compare(p.MZ, mz) })
	distance := math.Inf(1)
	if i > 0 {
		distance = mz - peaks[i-1].MZ
	}
	if i+skipped < len(peaks) {
		distance = min(distance, peaks[i+skipped].MZ-mz)
	}
	return distance
}

// roundingOf is half the step of m/z values that have one or two decimals. Most of them
// are then the same in the next scan, and the rest a whole step away.
func roundingOf(peaks []measured.Peak) float64 {
	const noise = 0.005 // of a step, in a file of 32 bits
	for _, step := range []float64{0.1, 0.01} {
		if !slices.ContainsFunc(peaks, func(p measured.Peak) bool { return math.Abs(math.Remainder(p.MZ, step)) > noise*step }) {
			return step / 2
		}
	}
	return 0
}
