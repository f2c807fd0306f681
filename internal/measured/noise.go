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
	weakest      []weakest      // by block of peaks; 0 until it is needed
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
	p.weakest = scratch.Resize(p.weakest, len(s.Peaks)/blockSize)
	clear(p.weakest)
}

// Around returns a peak's surroundings.
func (p *Probe) Around(i int) *Surroundings {
	around := &p.surroundings[i]
	if around.Chance == 0 {
		from, to := max(0, i-neighbours), min(len(p.Peaks), i+neighbours+1)
		around.LogHeight, around.Limits = math.Log(p.Peaks[i].Height), p.weakestAmong(from, to)
		around.Chance, around.Crowd = chanceAmong(p.Peaks[from:to], i-from)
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

const (
	// wide is the farthest that peaks are counted for a Chance, in m/z.
	wide = 20.0

	// leastChance is that of a peak with none like it.
	leastChance = 1 / (2 * wide) / alikeRange
)

// chanceAmong is the density of peaks like one of them: those within a factor of e in height. It
// is taken close by too, because real ions crowd at a few mass defects.
func chanceAmong(near Peaks, place int) (chance, crowd float64) {
	const few, close = 2.5, 0.05 // distances in m/z
	p, reach := near[place], wide
	if len(near) > neighbours { // they may end before the wide range does
		reach = min(wide, max(close, p.MZ-near[0].MZ, near[len(near)-1].MZ-p.MZ))
	}
	// p counts in the wide range, so that no density is 0. Close by, neither it nor one
	// other does, so that a single stray peak is no crowd.
	inWide := countAlike(near.beside(place, reach), p)
	inFew := countAlike(near.beside(place, few), p) - 2
	inClose := countAlike(near.beside(place, close), p) - 2
	chance = max(float64(inWide)/(2*reach), float64(inClose)/(2*close)) / alikeRange
	return chance, max(chance, float64(inFew)/(2*few)/alikeRange)
}

// beside is Within, for a peak's own m/z. Its neighbours are few, so stepping beats a search.
func (p Peaks) beside(place int, distance float64) Peaks {
	low, high := p[place].MZ-distance, p[place].MZ+distance
	from, to := place, place+1
	for from > 0 && p[from-1].MZ >= low {
		from--
	}
	for to < len(p) && p[to].MZ <= high {
		to++
	}
	return p[from:to]
}

// weakest is the lowest heights of some peaks, lowest first.
type weakest [LimitRanks]float64

func noWeakest() weakest { return weakest{math.Inf(1), math.Inf(1), math.Inf(1)} }

func (w *weakest) add(height float64) {
	for rank := LimitRanks - 1; rank >= 0 && height < w[rank]; rank-- {
		if rank+1 < LimitRanks {
			w[rank+1] = w[rank]
		}
		w[rank] = height
	}
}

// blockSize is how many peaks are summed up at once. Neighbours share most of their blocks.
const blockSize = 16

// weakestAmong is of the peaks from one place to before another.
func (p *Probe) weakestAmong(from, to int) weakest {
	all := noWeakest()
	firstBlock := (from + blockSize - 1) / blockSize
	endBlock := max(firstBlock, to/blockSize)
	for block := firstBlock; block < endBlock; block++ {
		for _, height := range p.weakestOf(block) {
			all.add(height)
		}
	}
	for i := from; i < min(to, firstBlock*blockSize); i++ {
		all.add(p.Peaks[i].Height)
	}
	for i := endBlock * blockSize; i < to; i++ {
		all.add(p.Peaks[i].Height)
	}
	return all
}

func (p *Probe) weakestOf(block int) *weakest {
	own := &p.weakest[block]
	if own[0] == 0 {
		*own = noWeakest()
		for _, peak := range p.Peaks[block*blockSize:][:blockSize] {
			own.add(peak.Height)
		}
	}
	return own
}
