package measured

import (
	"slices"
	"sort"
)

// none stands for an index where there is no such point.
const none = -1

// centroid returns the area, mean, top and width of each peak of a profile. A peak ends at a
// gap, or at a dip of a tenth, since shallower ones are mostly noise.
func centroid(raw []Peak) (peaks, tops []Peak, widths []float64) {
	const dip = 0.9
	points := smoothed(raw)
	subtractBaseline(points, raw)
	add := func(points []Peak) {
		if peak, width := measure(points); peak.Height > 0 {
			peaks = append(peaks, peak)
			tops = append(tops, topOf(points))
			widths = append(widths, width)
		}
	}
	// The current peak's first point, its highest, and the lowest since it dipped.
	start, top, valley := 0, 0, none
	for i, p := range points {
		switch {
		case followsGap(points, start, i):
			add(points[start:i])
			start, top, valley = i, i, none
		case valley == none && p.Height < dip*points[top].Height:
			valley = i
		case valley == none:
			if p.Height > points[top].Height {
				top = i
			}
		case points[valley].Height < dip*p.Height:
			// Both peaks share the valley's point, each with half its width.
			add(points[start : valley+1])
			start, top, valley = valley, i, none
		case p.Height <= points[valley].Height:
			valley = i
		}
	}
	add(points[start:])
	return peaks, tops, widths
}

// topOf is the middle and the height of a peak's summit. Adducts give a large ion's peak a
// tail, which moves its mean and not its top.
func topOf(points Peaks) Peak {
	const summit = 0.75 // of the top
	top := points.Tallest()
	level := summit * points[top].Height
	first, last := top, top
	for first > 0 && points[first-1].Height > level {
		first--
	}
	for last+1 < len(points) && points[last+1].Height > level {
		last++
	}
	var weight, moment float64
	for _, p := range points[first : last+1] {
		weight += p.Height - level
		moment += (p.Height - level) * (p.MZ - points[top].MZ)
	}
	return Peak{points[top].MZ + moment/weight, points[top].Height}
}

// followsGap reports whether points were left out before point i, as instruments do
// where there is no signal. The current peak begins at start.
func followsGap(points []Peak, start, i int) bool {
	const wider = 3 // than a neighbouring gap; one lost point does not end a peak
	if i == 0 {
		return false
	}
	gapBefore := func(i int) float64 { return points[i].MZ - points[i-1].MZ }
	widerThanLast := i > start+1 && gapBefore(i) > wider*gapBefore(i-1)
	widerThanNext := i+1 < len(points) && gapBefore(i) > wider*gapBefore(i+1)
	return widerThanLast || widerThanNext
}

// measure takes the area by the trapezoid rule, and the mean above a twentieth
// of the top, where tails and baseline do not pull at it. The width is that of a Gaussian
// with this area and top.
func measure(points []Peak) (peak Peak, width float64) {
	const gaussianWidth = 0.9394 // FWHM × top ÷ area
	var top, area, weight, moment float64
	for _, p := range points {
		top = max(top, p.Height)
	}
	baseline := top / 20
	for i, p := range points {
		previous := points[max(i-1, 0)]
		next := points[min(i+1, len(points)-1)]
		step := (next.MZ - previous.MZ) / 2
		above := max(0, p.Height-baseline) * step
		area += p.Height * step
		weight += above
		moment += above * (p.MZ - points[0].MZ)
	}
	if !(weight > 0) {
		return Peak{}, 0
	}
	return Peak{points[0].MZ + moment/weight, area}, gaussianWidth * area / top
}

// smoothed returns the points, averaged over about a third of a peak's width. Noise would
// otherwise split a peak that has many points. A peak with few is left alone.
func smoothed(points []Peak) []Peak {
	const (
		widthsPerRadius = 7
		leastAcross     = 3 // a narrower peak is a spike of noise
	)
	result := slices.Clone(points)
	if len(points) == 0 {
		return result
	}
	widest := pointsAcross(points, Peaks(points).Tallest())
	if widest < widthsPerRadius {
		return result
	}
	for from := 0; from < len(points); {
		to := from + stretchLength(points[from:])
		// The tallest of all may be the merged peaks of a multiply charged ion, whose width would merge this stretch's.
		across := pointsAcross(points, from+Peaks(points[from:to]).Tallest())
		if across < leastAcross || across > widest {
			across = widest
		}
		smooth(result, points, from, to, across/widthsPerRadius)
		from = to
	}
	return result
}

// smooth averages the points from one place to another, over neighbours that no gap parts from them.
func smooth(dst, src []Peak, from, to, radius int) {
	start, last := max(0, from-radius), min(len(src), to+radius)
	for end := start + 1; end <= last; end++ {
		if end < last && !followsGap(src, start, end) {
			continue
		}
		means := movingMeans(src[start:end], radius)
		for i := max(start, from); i < min(end, to); i++ {
			dst[i].Height = means[i-start]
		}
		start = end
	}
}

// pointsAcross counts the points of a peak above half the height of its top.
func pointsAcross(points []Peak, top int) int {
	half := points[top].Height / 2
	first, last := top, top
	for first > 0 && points[first-1].Height > half && !followsGap(points, 0, first) {
		first--
	}
	for last+1 < len(points) && points[last+1].Height > half && !followsGap(points, 0, last+1) {
		last++
	}
	return last - first + 1
}

// movingMeans gives for each point the mean height of those within a radius.
func movingMeans(points []Peak, radius int) []float64 {
	sums := make([]float64, len(points)+1) // of the heights before each point
	for i, p := range points {
		sums[i+1] = sums[i] + p.Height
	}
	means := make([]float64, len(points))
	for i := range means {
		from, to := max(0, i-radius), min(len(points), i+radius+1)
		means[i] = (sums[to] - sums[from]) / float64(to-from)
	}
	return means
}

// stretchLength counts the first points that are treated alike.
func stretchLength(points []Peak) int {
	const stretch = 25.0 // in m/z; wider than nearly any ion's pattern
	return sort.Search(len(points), func(i int) bool { return points[i].MZ > points[0].MZ+stretch })
}
