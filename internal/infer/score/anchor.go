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

// sought returns the centroids at a width that the scan could show. The anchor's comes first,
// and the shares are of that. There are none if the scan does not cover the ion.
func (c *Scorer) sought(width float64) []expected {
	peaks, scan := c.pattern.at(width), c.probe.Scan
	isLeftOut := func(p expected) bool { return !scan.Covers(p.MZ) }
	first := 0
	if c.pin != nil {
		first = nearestPinned(peaks, c.pin.MZ, width, c.pattern.ion.Divisor())
	}
	if first == 0 && (scan.Windows == nil || !slices.ContainsFunc(peaks, isLeftOut)) {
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

// setAnchors lists the measured peaks that may be an expected one: of those in the
// setting's window, the nearest few and the tallest.
func (c *Scorer) setAnchors(first *expected, setting *setting) {
	const nearest = 2 // on each side
	peaks := c.probe.Peaks
	middle := c.firstFromNear(first.MZ, &first.near)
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

// A Reach is where a pattern's anchor is looked for, in any spectrum of one kind. In most
// scans of a run nothing lies there, and it tells that in a tenth of the time that
// Evidence takes. The zero Reach is ready, and serves one pattern.
type Reach struct {
	low, high  float64
	instrument measured.Instrument // the kind of spectrum
}

// IsEmpty reports whether the pattern's evidence is sure to be -Inf.
func (c *Scorer) IsEmpty(r *Reach, p *Pattern) bool {
	if c.probe.Profile != nil { // each has its own
		return false
	}
	if in := c.probe.InstrumentAt(p.tallestMZ(), c.Known); in != r.instrument {
		*r = Reach{low: math.Inf(1), instrument: in}
		c.setSettings(p)
		for _, setting := range c.settings {
			top := p.at(setting.width)[0].MZ
			r.low, r.high = min(r.low, top-setting.below), max(r.high, top+setting.above)
		}
	}
	if !c.probe.Scan.Covers(r.low) || !c.probe.Scan.Covers(r.high) { // another peak may be the anchor
		return false
	}
	first := c.probe.Peaks.FirstFrom(r.low)
	return first == len(c.probe.Peaks) || c.probe.Peaks[first].MZ > r.high
}
