package score

import (
	"cmp"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/machine/scratch"
)

const (
	// weakest is the least share of the tallest peak that is looked for: about the
	// range of heights within one spectrum.
	weakest = 1e-4
)

// A Pattern is one ion's expected peaks, at any resolution. [Scorer.Load] fills it, and
// reuses its memory.
//
// A score tries several resolutions, and a true profile for each would take a hundred
// times as long as the rest. So each isotopologue is linked once to the taller
// neighbour that would swallow it first, with the width at which that happens. The
// centroids at a width are then the groups that its links join.
type Pattern struct {
	ion     *molecule.Data
	isLarge bool
	sticks  []stick // tallest first

	groups []int32
	merged []merged // the first mergedCount are this ion's

	guesses     guesses
	mergedCount int
}

// A stick is an isotopologue, or a large molecule's nominal peak.
type stick struct {
	Peak
	logHeight float64
	parent    int32
	joinsAt   float64 // the least width at which no valley parts it from its parent
}

// merged is the centroids at the widths from low to below high.
type merged struct {
	low, high float64
	peaks     []expected

	firstMZ, lastMZ float64 // no peak lies outside these
}

// An expected peak is a centroid that the spectrum should hold.
type expected struct {
	Peak
	share, logShare float64 // of the tallest
	rank            int     // among them all, tallest first
}

// Two Gaussians of one width have a valley between them from a distance, in FWHM, of
// about equalGap + unequalGap × √(log of the ratio of their heights).
const (
	equalGap   = 0.85
	unequalGap = 0.39
)

func (p *Pattern) link() {
	for i := range p.sticks {
		s := &p.sticks[i]
		s.logHeight, s.joinsAt = math.Log(s.Height), math.Inf(1)
		widestGap := equalGap + unequalGap*math.Sqrt(max(0, p.sticks[0].logHeight-s.logHeight))
		for k := range p.sticks[:i] {
			taller := &p.sticks[k]
			distance := math.Abs(taller.MZ - s.MZ)
			if distance >= s.joinsAt*widestGap {
				continue
			}
			width := distance / (equalGap + unequalGap*math.Sqrt(max(0, taller.logHeight-s.logHeight)))
			if width < s.joinsAt {
				s.parent, s.joinsAt = int32(k), width
			}
		}
	}
}

// Ion is the one that was loaded.
func (p *Pattern) Ion() *molecule.Data { return p.ion }

// tallestMZ is near the m/z of the tallest centroid at any resolution.
func (p *Pattern) tallestMZ() float64 { return p.sticks[0].MZ }

// at returns the centroids at a width, tallest first. They are valid until Load.
func (p *Pattern) at(width float64) []expected { return p.mergedAt(width).peaks }

func (p *Pattern) mergedAt(width float64) *merged {
	for i := range p.merged[:p.mergedCount] {
		if m := &p.merged[i]; m.low <= width && width < m.high {
			return m
		}
	}
	m := p.nextMerged(0, math.Inf(1))
	p.groups = scratch.Resize(p.groups, len(p.sticks))
	for i := range p.sticks {
		s := &p.sticks[i]
		if s.joinsAt > width {
			m.high = min(m.high, s.joinsAt)
			p.groups[i] = int32(len(m.peaks))
			m.peaks = append(m.peaks, expected{Peak: s.Peak})
			continue
		}
		m.low = max(m.low, s.joinsAt)
		p.groups[i] = p.groups[s.parent]
		group := &m.peaks[p.groups[i]]
		group.Height += s.Height
		group.MZ += (s.MZ - group.MZ) * s.Height / group.Height
	}
	m.finish()
	return m
}

func (p *Pattern) nextMerged(low, high float64) *merged {
	if p.mergedCount == len(p.merged) {
		p.merged = append(p.merged, merged{})
	}
	m := &p.merged[p.mergedCount]
	p.mergedCount++
	*m = merged{low: low, high: high, peaks: m.peaks[:0]}
	return m
}

func (m *merged) finish() {
	slices.SortStableFunc(m.peaks, func(a, b expected) int { return cmp.Compare(b.Height, a.Height) })
	m.firstMZ, m.lastMZ = math.Inf(1), math.Inf(-1)
	for i := range m.peaks {
		peak := &m.peaks[i]
		peak.rank = i
		peak.share = peak.Height / m.peaks[0].Height
		if peak.share < weakest {
			m.peaks = m.peaks[:i]
			return
		}
		peak.logShare = math.Log(peak.share)
		m.firstMZ, m.lastMZ = min(m.firstMZ, peak.MZ), max(m.lastMZ, peak.MZ)
	}
}

// massDefect is how far the ion's m/z lies above that of its nucleon count.
func (p *Pattern) massDefect() float64 {
	nucleons := math.Round(p.ion.Extra)
	for _, part := range p.ion.Parts {
		nucleons += float64(part.Count * part.Element.Mono.MassNumber)
	}
	return p.ion.Monoisotopic - nucleons/p.ion.Divisor()
}
