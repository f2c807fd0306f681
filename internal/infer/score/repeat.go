package score

import "slices"

// A class of instrument has a setting for each resolving power. But a weak ion shows only its
// few tallest peaks, which are often the same at all of them. The trials at an anchor would
// then repeat those of the last setting, so their sum is taken over.

// A pastSum is that of the trials at one anchor under one setting, with all the pattern's centroids.
type pastSum struct {
	anchor  int
	setting *setting
	hiding  float64 // the farthest from an expected peak that a measured one hid it
	sum     float64
}

// sumOnce is sumAt, but repeats no trials.
func (c *Scorer) sumOnce(g *setting, peaks []expected, anchor int) float64 {
	if isCut := &peaks[0] != &g.centroids.peaks[0]; isCut || c.strained.isFlight(g) {
		return c.sumAt(g, peaks, anchor)
	}
	for i := range c.sums {
		if past := &c.sums[i]; past.anchor == anchor && c.wouldRepeat(past, g) {
			return past.sum
		}
	}
	c.hiding = 0
	sum := c.sumAt(g, peaks, anchor)
	c.sums = append(c.sums, pastSum{anchor, g, c.hiding, sum})
	return sum
}

// wouldRepeat reports whether a setting differs from a past one only in what its trials would not notice.
func (c *Scorer) wouldRepeat(past *pastSum, g *setting) bool {
	old := past.setting
	if g.accuracy != old.accuracy || g.share != old.share || g.width > old.width || past.hiding >= hiddenWithin*g.width {
		return false
	}
	height, limit := c.probe.Peaks[past.anchor].Height, c.probe.Around(past.anchor).Limits[0]
	tried := func(peaks []expected) []expected {
		n := 1
		for n < len(peaks) && isTelling(height*peaks[n].share, limit) {
			n++
		}
		return peaks[:n]
	}
	return slices.Equal(tried(g.centroids.peaks), tried(old.centroids.peaks))
}
