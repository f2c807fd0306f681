package score

import (
	"math"

	"github.com/isopeak/isopeak/internal/measured"
)

// Every real ion has a 13C peak above it, and more beyond. So a candidate that lands on
// some other ion finds partners too, and they are no evidence for it. The score is
// therefore divided by how well an ordinary organic ion of any mass would explain the
// peaks above the anchor. That is the same for all the candidates at one anchor, so it
// changes no ranking among them.

// otherIonAt is the evidence that the peaks above an anchor are the isotope peaks of an
// ion of some charge, against chance. It is never below 0.
func (c *Scorer) otherIonAt(anchor int, charge float64) float64 {
	const recordedShare = 0.3 // of unrelated peaks, which have their next isotope peak recorded
	use := &c.uses[anchor]
	if use.otherCharge == charge {
		return use.otherIon
	}
	use.otherCharge, use.otherIon = charge, 0
	steps, longest := 0, measured.SeriesLength(c.probe.Peaks[anchor].MZ*charge)
	for step := range c.probe.Walk(anchor, charge, measured.Up) {
		use.otherIon += math.Log(1-recordedShare+recordedShare*step.Odds) * c.model().supportWeight(steps)
		if steps++; steps == longest {
			break
		}
	}
	return use.otherIon
}
