package measured

import (
	"cmp"
	"math"
	"slices"
)

// A Baseline is what a profile shows where no ion is.
type Baseline struct {
	Level float64 // its height
	Noise float64 // the median distance of a point from that
}

// BaselineOf measures a stretch of a profile. The caller says with isSignal where it expects
// its ions. The other points still hold tails and background ions,
// so the level is that of their quietest parts.
func BaselineOf(points Peaks, isSignal func(mz float64) bool) Baseline {
	background := slices.DeleteFunc(slices.Clone(points), func(p Peak) bool { return isSignal(p.MZ) })
	if len(background) == 0 {
		return Baseline{}
	}
	level := baselineLevel(points, background)
	distances := make([]float64, len(background))
	for i, p := range background {
		distances[i] = math.Abs(p.Height - level)
	}
	slices.Sort(distances)
	return Baseline{Level: level, Noise: distances[len(distances)/2]}
}

// baselineLevel is the height of a stretch's baseline, from those of its points that may show it.
func baselineLevel(points, background Peaks) float64 {
	const highest = 0.3 // of the tallest point; a higher level is a broad signal, and no baseline
	if isThresholded(points) && !isClippedNoise(background) {
		return 0
	}
	if level := quietLevel(background); level < highest*points[points.Tallest()].Height {
		return level
	}
	return 0
}

// quietLevel averages points in blocks, and returns one of the lowest means, or 0 if there are too few.
func quietLevel(points Peaks) float64 {
	const (
		blockPoints = 20  // over which noise averages out
		quiet       = 0.1 // the share of the blocks that lie below the baseline
	)
	blocks := slices.Collect(slices.Chunk(points[:len(points)-len(points)%blockPoints], blockPoints))
	if len(blocks) == 0 {
		return 0
	}
	slices.SortFunc(blocks, func(a, b Peaks) int { return cmp.Compare(a.Height(), b.Height()) })
	return flatLevel(blocks[int(quiet*float64(len(blocks)))])
}

// flatLevel is a block's mean, if that lies within its noise of its lowest point. In a profile that
// was cut close to its peaks, even the quietest block holds one, and only its valleys show the baseline.
func flatLevel(block Peaks) float64 {
	const (
		deepest        = 4 // standard deviations of the noise
		bendsPerSpread = 6 // the variance of a second difference of white noise, in that of a point
	)
	lowest, squares := block[0].Height, 0.0
	for i := 1; i < len(block); i++ {
		lowest = min(lowest, block[i].Height)
		if i+1 < len(block) {
			bend := block[i-1].Height - 2*block[i].Height + block[i+1].Height
			squares += bend * bend
		}
	}
	noise := math.Sqrt(squares / float64(len(block)-2) / bendsPerSpread)
	return min(block.Height()/float64(len(block)), lowest+deepest*noise)
}

// isThresholded reports whether the instrument has taken off the baseline already. It then
// writes zeros where there is no signal, or leaves those points out.
func isThresholded(points Peaks) bool {
	const leastEmpty = 0.25 // of the range of m/z; fewer zeros are noise on a baseline, cut off at 0
	empty := 0.0
	for i := 1; i < len(points); i++ {
		if points[i].Height == 0 || followsGap(points, 0, i) {
			empty += points[i].MZ - points[i-1].MZ
		}
	}
	return empty > leastEmpty*(points[len(points)-1].MZ-points[0].MZ)
}

// subtractBaseline lowers each stretch of a smoothed profile to its baseline, but no point below 0.
func subtractBaseline(smooth, raw Peaks) {
	for from := 0; from < len(raw); {
		to := from + stretchLength(raw[from:])
		level := baselineLevel(raw[from:to], raw[from:to])
		for i := from; i < to; i++ {
			smooth[i].Height = max(0, smooth[i].Height-level)
		}
		from = to
	}
}

// isClippedNoise reports whether the zeros are the lower half of noise that was cut off at 0. The upper
// half then stands as a baseline. Each point is 0 or not as by a coin, whereas a threshold leaves long runs of both.
func isClippedNoise(points Peaks) bool {
	const (
		fewest = 100 // points, for the shares to be told
		slack  = 0.12
	)
	var zeros, changes float64
	for i := 1; i < len(points); i++ {
		if points[i].Height == 0 {
			zeros++
		}
		if (points[i].Height == 0) != (points[i-1].Height == 0) {
			changes++
		}
	}
	n := float64(len(points))
	return n >= fewest && math.Abs(zeros/n-0.5) < slack && math.Abs(changes/n-0.5) < slack
}
