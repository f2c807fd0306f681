package score

import (
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/measured"
)

// A trial starts from one expected peak and its partner, the anchor. That is the tallest
// expected peak, unless the scan left it out, or the caller has pinned another.

// A Pin says that a measured peak is the ion's peak at about an m/z.
type Pin struct {
	Peak int // its place in the spectrum
	MZ   float64
}

// major is the share of the tallest peak from which one is hardly ever lost, and can stand for its ion.
const major = 0.2

// IsCoveredBy reports whether a scan's windows hold a major peak of the ion.
func (p *Pattern) IsCoveredBy(scan *measured.Scan) bool {
	for _, s := range p.sticks {
		if s.Height < major*p.sticks[0].Height {
			break
		}
		if scan.Covers(s.MZ) {
			return true
		}
	}
	return false
}

// sought returns the centroids of a setting that the scan could show. The anchor's comes first,
// and the shares are of that. There are none if the scan does not cover the ion.
func (c *Scorer) sought(g *setting) []expected {
	all, scan := &g.centroids, c.probe.Scan
	peaks := all.peaks
	isLeftOut := func(p expected) bool { return !scan.Covers(p.MZ) }
	first := 0
	if c.pin != nil {
		first = nearestPinned(peaks, c.pin.MZ, g.width, c.pattern.ion.Divisor())
	}
	if first == 0 && (scan.CoversAll(all.firstMZ, all.lastMZ) || !slices.ContainsFunc(peaks, isLeftOut)) {
		return peaks
	}
	c.part = append(append(append(c.part[:0], peaks[first]), peaks[:first]...), peaks[first+1:]...)
	c.part = slices.DeleteFunc(c.part, isLeftOut)
	if len(c.part) == 0 || c.pin == nil && !c.pattern.IsCoveredBy(scan) {
		return nil
	}
	anchor := c.part[0]
	for i := range c.part {
		c.part[i].share /= anchor.share
		c.part[i].logShare -= anchor.logShare
	}
	return c.part
}

// nearestPinned returns the tallest centroid that may be the one at an m/z, or else the nearest.
func nearestPinned(tallestFirst []expected, mz, width, charge float64) (nearest int) {
	const leeway = 0.003 // in Da; the caller's m/z is that of a cluster's main isotopologue, or of its mean
	for i, p := range tallestFirst {
		distance := math.Abs(p.MZ - mz)
		if distance <= width/2+leeway/charge {
			return i
		}
		if distance < math.Abs(tallestFirst[nearest].MZ-mz) {
			nearest = i
		}
	}
	return nearest
}

// isOutOfReach is a quick test that a setting has no anchor, as the accurate ones seldom have.
func (c *Scorer) isOutOfReach(g *setting) bool {
	peaks, top := c.probe.Peaks, g.centroids.peaks[0].MZ
	i := c.firstFromNear(top, 0)
	isClear := (i == 0 || peaks[i-1].MZ < top-g.below) && (i == len(peaks) || peaks[i].MZ > top+g.above)
	return isClear && c.pin == nil && c.probe.Scan.Covers(top)
}

// setAnchors lists the measured peaks that may be an expected one: of those in the
// setting's window, the nearest few and the tallest.
func (c *Scorer) setAnchors(first *expected, setting *setting) {
	const nearest = 2 // on each side
	peaks := c.probe.Peaks
	middle := c.firstFromNear(first.MZ, first.rank)
	from, to := middle, middle
	for from > 0 && peaks[from-1].MZ >= first.MZ-setting.below {
		from--
	}
	for to < len(peaks) && peaks[to].MZ <= first.MZ+setting.above {
		to++
	}
	c.anchors = c.anchors[:0]
	if c.pin != nil {
		if c.pin.Peak >= from && c.pin.Peak < to {
			c.anchors = append(c.anchors, c.pin.Peak)
		}
		return
	}
	for i := max(from, middle-nearest); i < min(to, middle+nearest); i++ {
		c.anchors = append(c.anchors, i)
	}
	if tallest := from + peaks[from:to].Tallest(); from < to && !slices.Contains(c.anchors, tallest) {
		c.anchors = append(c.anchors, tallest)
	}
}

// Reach is where the anchor is looked for. With no peak in that range of m/z, the evidence is sure to
// be -Inf, in this spectrum and in any that is measured like it.
func (p *Pattern) Reach(s *measured.Spectrum, o *Options) (low, high float64) {
	if s.Profile != nil { // each has its own
		return math.Inf(-1), math.Inf(1)
	}
	g := p.guessesFor(s, o)
	if !s.Scan.Covers(g.low) || !s.Scan.Covers(g.high) { // another peak may be the anchor
		return math.Inf(-1), math.Inf(1)
	}
	return g.low, g.high
}
