package deconvolve

import (
	"math"

	"github.com/isopeak/isopeak/internal/measured"
)

// reachInSpreads is how far from its expected m/z a peak is looked for.
const reachInSpreads = 4.5

// An accuracy is how well one peak's m/z agrees with its neighbours'. It is learnt from the sure
// clusters. As those are taken tallest first, it follows the weaker peaks' greater errors too.
type accuracy struct {
	share, floor float64 // the spread is this share of the m/z, with this much in m/z beside it
	least, most  float64 // of the share
}

func newAccuracy(in measured.Instrument) accuracy {
	const (
		usual       = 2.5e-6       // between an Orbitrap's and a time of flight's
		least, most = 0.7e-6, 2e-5 // ions that are not average set the first, and a poor time of flight the second
		floor       = 1.5e-4       // in m/z: errors no longer shrink with the m/z of a light ion
	)
	a := accuracy{share: usual, floor: math.Hypot(floor, in.Step/math.Sqrt(12)), least: least, most: most}
	if in.PPM > 0 {
		a.most = max(least, in.PPM*1e-6/measured.ErrorsPerTolerance)
		a.share = min(a.most, max(usual, a.most/2))
	}
	if in.IsUnitMass() {
		a.floor = max(a.floor, measured.UnitWidth/measured.ErrorsPerWidth/2)
	}
	return a
}

func (a *accuracy) at(mz float64) float64 { return a.share*mz + a.floor }

// learn takes the partners of a sure cluster.
func (a *accuracy) learn(partners []partner) {
	const (
		rate    = 0.04 // so that it remembers some 25 peaks
		typical = 0.85 // the mean size of a residual, in spreads, once outliers are cut
		outlier = 2.5
	)
	for _, p := range partners[1:] {
		a.share *= 1 + rate*(min(math.Abs(p.residual), outlier)/typical-1)
	}
	a.share = min(a.most, max(a.least, a.share))
}
