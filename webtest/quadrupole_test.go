package webtest

import (
	"fmt"
	"math"
	"testing"
)

// bromides is a profile of CH3Br+ and CH2Br+, three to one, with peaks 0.5 wide that lie 0.1 too high.
func bromides() []byte {
	var text []byte
	for mz := 85.0; mz < 105; mz += 0.05 {
		height := 0.0
		for lightest, share := range map[float64]float64{93.9413: 0.75, 92.9334: 0.25} {
			for shift, abundance := range []float64{0.5015, 0.0056, 0.4878, 0.0055} {
				widths := (mz - 0.1 - lightest - float64(shift)) / 0.5
				height += share * abundance * math.Exp2(-4*widths*widths)
			}
		}
		text = fmt.Appendf(text, "%.2f %.0f\n", mz, 1e6*height)
	}
	return text
}

func TestAWidthThatWasNotChosenBindsNothing(t *testing.T) {
	p := open(t, "")
	p.shows("#legend", "resolving power is 60k")
	p.enter("molecule", "CH3Br+")
	p.drop(p.file("quadrupole.txt", bromides()))
	p.shows("#legend", "peak width is 0.5")
	again := open(t, value[string](p, "location.search"))
	again.shows("#legend", "until a spectrum")

	p = open(t, "?molecule=CH3Br+&resolution=60k")
	p.drop(p.file("quadrupole.txt", bromides()))
	p.shows("#notes", "write auto there")
}
