package measured

import (
	"math"

	"github.com/isopeak/isopeak/internal/machine/scratch"
)

// Surroundings are what a peak's neighbours say about it.
type Surroundings struct {
	LogHeight float64
	Chance    float64             // unrelated peaks like it, in one m/z and one unit of log height
	Limits    [LimitRanks]float64 // the heights of the weakest peaks near it, weakest first
}

const (
	// neighbours is how many peaks on each side speak for a peak's surroundings.
	neighbours = 64

	// LimitRanks is how many of the weakest peaks may be the detection limit. The very weakest may be strays.
	LimitRanks = 3

	// LogHeightRange is what a spectrum's heights span: about four decades.
	LogHeightRange = 10
)

// A Probe asks a spectrum about single peaks, and remembers the answers. Most peaks are
// never asked about. It serves one goroutine, and keeps its memory from spectrum to spectrum.
type Probe struct {
	*Spectrum
	Known Known

	surroundings []Surroundings // by peak; Chance is 0 until it is needed
}

// NewProbe returns a probe of one spectrum.
func NewProbe(s *Spectrum, known Known) *Probe {
	p := new(Probe)
	p.Reset(s, known)
	return p
}

// Reset turns the probe to another spectrum.
func (p *Probe) Reset(s *Spectrum, known Known) {
	p.Spectrum, p.Known = s, known
	p.surroundings = scratch.Resize(p.surroundings, len(s.Peaks))
	clear(p.surroundings)
}

// Around returns a peak's surroundings.
func (p *Probe) Around(i int) *Surroundings {
	around := &p.surroundings[i]
	if around.Chance == 0 {
		near := p.Peaks[max(0, i-neighbours):min(len(p.Peaks), i+neighbours+1)]
		*around = Surroundings{math.Log(p.Peaks[i].Height), chanceAmong(near, p.Peaks[i]), weakestAmong(near)}
	}
	return around
}

// DetectionLimit is the height below which peaks around an m/z may have gone unrecorded.
func (p *Probe) DetectionLimit(mz float64) float64 { return p.Around(p.Peaks.Nearest(mz)).Limits[0] }

// ChanceWithin is a peak's Chance over a reach that the caller sets, for peaks that are too wide and
// too few for its neighbours to tell.
func (s *Spectrum) ChanceWithin(peak int, reach float64) float64 {
	alike := 0
	for _, other := range s.Peaks.Within(s.Peaks[peak].MZ, reach) {
		if areAlike(other, s.Peaks[peak]) {
			alike++
		}
	}
	return float64(alike) / (2 * reach) / alikeRange
}

// alikeRange is that of the log heights of peaks that are alike.
const alikeRange = 2

func areAlike(a, b Peak) bool { return a.Height <= b.Height*math.E && a.Height >= b.Height/math.E }

// chanceAmong is the density of peaks like p: those within a factor of e in height. It
// is taken close by too, because real ions crowd at a few mass defects.
func chanceAmong(near []Peak, p Peak) float64 {
	const wide, close = 20.0, 0.05 // distances in m/z
	reach := wide
	if len(near) > neighbours { // they may end before the wide range does
		reach = min(wide, max(close, p.MZ-near[0].MZ, near[len(near)-1].MZ-p.MZ))
	}
	// p counts in the wide range, so that no density is 0. Close by, neither it nor one
	// other does, so that a single stray peak is no crowd.
	inWide, inClose := 0, -2
	for _, other := range near {
		if !areAlike(other, p) {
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

func weakestAmong(near []Peak) (heights [LimitRanks]float64) {
	for i := range heights {
		heights[i] = math.Inf(1)
	}
	for _, p := range near {
		height := p.Height
		if height >= heights[LimitRanks-1] {
			continue
		}
		for i := range heights {
			heights[i], height = min(heights[i], height), max(heights[i], height)
		}
	}
	return heights
}
