package measured

import "math"

// subtractBaseline lowers each stretch of a profile by its lowest point, if that is low
// enough to be a baseline and not a valley of a broad pattern.
func subtractBaseline(points []Peak) {
	const highest = 0.3 // of the stretch's top
	for len(points) > 0 {
		end := stretchLength(points)
		low, top := math.Inf(1), 0.0
		for _, p := range points[:end] {
			low, top = min(low, p.Height), max(top, p.Height)
		}
		if low <= highest*top {
			for i := range points[:end] {
				points[i].Height -= low
			}
		}
		points = points[end:]
	}
}
