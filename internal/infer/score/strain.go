package score

import (
	"math"

	"github.com/isopeak/isopeak/internal/measured"
)

// A time-of-flight detector is true only over a narrow range of ion currents. Above it
// the tallest peak saturates, and below it single ions are lost under the threshold.
// Either way a peak's height and its m/z both move with its height, smoothly, and the
// calibration suffers too. Such a strained pattern does not look noisy. It looks like the
// perfect pattern of another formula, with fewer carbons and more nitrogen, and among
// dozens of rivals one fits. In the plain sum over instruments that rival then earns the
// odds of a flawless Orbitrap, which the truth cannot. Those odds are right on average
// over all instruments, but too high for whoever has this one, and a few peaks do not
// tell which it is.
//
// So the evidence is the mean of two logarithms: that of the plain sum, and that of a
// sum in which the spectrum is a strained one. A lead must then hold under both. The
// geometric mean of two likelihood ratios gives chance no better odds than either does.

// How a strained time-of-flight instrument differs from its class. Its heights are Poor.
const (
	// strainedDrift multiplies the calibration's spread. It brings the better class to the
	// spread of both classes together, since a true spacing is no sign of a true calibration.
	strainedDrift = 2

	// strainedWalk is the spread of what a peak's m/z moves for each unit of log height,
	// as a share of the class's calibration. strainedSpacing is what is then left of the
	// class's spacing. Both are round values near the likeliest for the fitting sets.
	strainedWalk, strainedSpacing = 0.3, 0.5
)

const (
	// The resolving power of a time-of-flight instrument of accurate mass lies between these.
	bluntestFlight, sharpestFlight = 8e3, 250e3

	// leastStrained is the least that the strained sum counts for, as a share of the
	// plain one, so that peaks which no such instrument could give lose at most 2 in score.
	leastStrained = 1e-4
)

// A strainedSum is the sum over strained trials, for one pattern and spectrum.
type strainedSum struct {
	mz, ppm  float64 // the ion's, and the user's window
	weight   float64 // gives the time-of-flight settings the shares of all that they stand in for
	model    *Model
	twin     setting // of the setting that is being tried
	evidence float64

	isNamedFourier bool // the file says that it is no time of flight
}

func (sum *strainedSum) start(settings []setting, mz, ppm float64, analyzer string) {
	*sum = strainedSum{mz: mz, ppm: ppm, model: settings[0].model, evidence: math.Inf(-1)}
	sum.isNamedFourier = analyzer == measured.Orbitrap || analyzer == measured.FTICR
	var doubted, flight float64
	for i := range settings {
		g := &settings[i]
		if !sum.isUnmistakable(g) {
			doubted += g.share
		}
		if sum.isFlight(g) {
			flight += g.share
		}
	}
	if flight > 0 {
		sum.weight = doubted / flight
	}
}

// isUnmistakable reports whether a setting's peaks are too wide or too narrow for a
// time-of-flight instrument. Its trials count alike in both sums.
func (sum *strainedSum) isUnmistakable(g *setting) bool {
	resolution := sum.mz / g.width
	return sum.isNamedFourier || g.isCoarse || resolution < bluntestFlight || resolution > sharpestFlight
}

func (sum *strainedSum) isFlight(g *setting) bool { return !g.isFourier && !sum.isUnmistakable(g) }

// twinOf returns a time-of-flight setting as it is under strain, until the next call.
func (sum *strainedSum) twinOf(g *setting) *setting {
	twin := &sum.twin
	*twin = *g
	twin.share *= sum.weight
	twin.walk = strainedWalk * g.spacing / sum.model.Spacing // a user's window may have narrowed g.calibration
	twin.spacing *= strainedSpacing
	twin.calibration *= strainedDrift
	if sum.ppm > 0 {
		twin.calibration = min(twin.calibration, sum.ppm*1e-6*sum.mz/measured.ErrorsPerTolerance)
	}
	return twin
}

func (sum *strainedSum) add(evidence float64) { sum.evidence = LogSum(sum.evidence, evidence) }

// meanWith returns the evidence, from that of the plain sum.
func (sum *strainedSum) meanWith(plain float64) float64 {
	if math.IsInf(plain, -1) {
		return plain
	}
	// The strained sum may gain what comes of taking poor heights for granted, and no more,
	// lest a chance match at a far m/z be raised.
	least, most := plain+math.Log(leastStrained), plain-math.Log(sum.model.PoorShare)
	return plain + sum.model.Caution*(min(max(sum.evidence, least), most)-plain)
}
