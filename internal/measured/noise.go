package measured

import (
	"math"

	"github.com/isopeak/isopeak/internal/machine/scratch"
)

// Surroundings are what a peak's neighbours say about it.
type Surroundings struct {
	LogHeight float64
	Chance    float64             // unrelated peaks like it, in one m/z and one unit of log height
	Crowd     float64             // the same within a few m/z, where a large ion's own peaks raise it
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
		around.LogHeight, around.Limits = math.Log(p.Peaks[i].Height), weakestAmong(near)
		around.Chance, around.Crowd = chanceAmong(near, p.Peaks[i])
	}
	return around
}

// DetectionLimit is the height below which peaks around an m/z may have gone unrecorded.
func (p *Probe) DetectionLimit(mz float64) float64 { return p.Around(p.Peaks.Nearest(mz)).Limits[0] }

// IsNoise reports whether a peak is a mere ripple of a profile. Most peaks of one that shows its
// noise are, so a real one must stand well above its median neighbour.
func (s *Spectrum) IsNoise(peak int) bool {
	const clear = 2.5
	if !s.hasNoise || len(s.Tops) < neighbours {
		return false
	}
	near, rivals := s.Tops[max(0, peak-neighbours):min(len(s.Tops), peak+neighbours+1)], 0
	for _, other := range near {
		if clear*other.Height > s.Tops[peak].Height {
			rivals++
		}
	}
	return 2*rivals > len(near)
}

// ChanceWithin is a peak's Chance over a reach that the caller sets, for peaks that are too wide and
// too few for its neighbours to tell.
func (s *Spectrum) ChanceWithin(peak int, reach float64) float64 {
	alike := countAlike(s.Peaks.Within(s.Peaks[peak].MZ, reach), s.Peaks[peak])
	return float64(alike) / (2 * reach) / alikeRange
}

// alikeRange is that of the log heights of peaks that are alike.
const alikeRange = 2

func countAlike(peaks Peaks, p Peak) (count int) {
	// Positive numbers are in the order of their bits, so one comparison tests both ends, with no branch.
	low := math.Float64bits(p.Height / math.E)
	span := math.Float64bits(p.Height*math.E) - low
	for _, other := range peaks {
		if math.Float64bits(other.Height)-low <= span {
			count++
		}
	}
	return count
}

// chanceAmong is the density of peaks like p: those within a factor of e in height. It
// is taken close by too, because real ions crowd at a few mass defects.
func chanceAmong(near Peaks, p Peak) (chance, crowd float64) {
	const wide, few, close = 20.0, 2.5, 0.05 // distances in m/z
	reach := wide
	if len(near) > neighbours { // they may end before the wide range does
		reach = min(wide, max(close, p.MZ-near[0].MZ, near[len(near)-1].MZ-p.MZ))
	}
	// p counts in the wide range, so that no density is 0. Close by, neither it nor one
	// other does, so that a single stray peak is no crowd.
	inWide := countAlike(near.Within(p.MZ, reach), p)
	near = near.Within(p.MZ, few)
	inFew, inClose := countAlike(near, p)-2, countAlike(near.Within(p.MZ, close), p)-2
	chance = max(float64(inWide)/(2*reach), float64(inClose)/(2*close)) / alikeRange
	return chance, max(chance, float64(inFew)/(2*few)/alikeRange)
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
