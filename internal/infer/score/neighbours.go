package score

import "math"

// facts are what a peak's neighbours say about it. They are 0 until they are needed.
type facts struct {
	logHeight float64
	chance    float64             // unrelated peaks like it, in one m/z and one unit of log height
	limits    [limitRanks]float64 // the heights of the weakest peaks near it, weakest first

	otherIon    float64 // the evidence that it is any ion of otherCharge
	otherCharge float64

	takenIn int // the last trial in which it was a partner; none has it twice
}

const (
	// neighbours is how many peaks on each side speak for a peak's surroundings.
	neighbours = 64

	// limitRanks is how many of the weakest peaks are tried as the detection limit.
	limitRanks = 3

	// logHeightRange is what a spectrum's heights span: about four decades.
	logHeightRange = 10
)

// about returns the facts on a peak.
func (s *Spectrum) about(i int) *facts {
	f := &s.facts[i]
	if f.chance == 0 {
		near := s.peaks[max(0, i-neighbours):min(len(s.peaks), i+neighbours+1)]
		f.logHeight = math.Log(s.peaks[i].Height)
		f.chance = chanceAmong(near, s.peaks[i])
		f.limits = weakestAmong(near)
	}
	return f
}

// chanceAmong is the density of peaks like p: those within a factor of e in height. It
// is taken close by too, because real ions crowd at a few mass defects.
func chanceAmong(near []Peak, p Peak) float64 {
	const (
		wide, close = 20.0, 0.05 // distances in m/z
		alikeRange  = 2          // in log height
	)
	reach := wide
	if len(near) > neighbours { // they may end before the wide range does
		reach = min(wide, max(close, p.MZ-near[0].MZ, near[len(near)-1].MZ-p.MZ))
	}
	// p counts in the wide range, so that no density is 0. Close by, neither it nor one
	// other does, so that a single stray peak is no crowd.
	inWide, inClose := 0, -2
	for _, other := range near {
		if other.Height > p.Height*math.E || other.Height < p.Height/math.E {
			continue
		}
		distance := math.Abs(other.MZ - p.MZ)
		if distance <= reach {
			inWide++
		}
		if distance <= close {
			inClose++
		}
	}
	return max(float64(inWide)/(2*reach), float64(inClose)/(2*close)) / alikeRange
}

func weakestAmong(near []Peak) (heights [limitRanks]float64) {
	for i := range heights {
		heights[i] = math.Inf(1)
	}
	for _, p := range near {
		height := p.Height
		if height >= heights[limitRanks-1] {
			continue
		}
		for i := range heights {
			heights[i], height = min(heights[i], height), max(heights[i], height)
		}
	}
	return heights
}
