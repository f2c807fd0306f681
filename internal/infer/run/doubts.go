package run

import (
	"fmt"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/infer/score"
	"github.com/isopeak/isopeak/internal/measured"
)

// A Doubt is a sign that a hit is false. It has the fields of the public one.
type Doubt struct {
	Code, Text string
	MZ         float64
	Rival      int
}

// The codes of doubts.
const (
	MassError   = "mass-error"
	IsotopePeak = "isotope-peak" // of the peak at MZ
	SharedPeak  = "shared-peak"  // with the candidate Rival
)

// addDoubts looks at what the score cannot see. That judges each ion alone, and so allows each
// a calibration of its own, and a peak that something else explains better. The hits come best first.
func addDoubts(hits []Hit, known measured.Known) {
	type peak struct {
		scan     string
		polarity int
		mz       float64
	}
	byIsNegative := map[bool]calibration{true: calibrationOf(hits, true), false: calibrationOf(hits, false)}
	owners := map[peak]*Hit{}
	for i := range hits {
		h := &hits[i]
		if score.Score(h.Evidence) < score.PossibleScore || h.IsUnitMass() {
			continue
		}
		doubt := func(d Doubt, format string, args ...any) {
			d.Text = fmt.Sprintf(format, args...)
			h.Doubts = append(h.Doubts, d)
		}
		if c := byIsNegative[h.ion.Charge < 0]; c.excludes(h.PPM) {
			doubt(Doubt{Code: MassError}, "it is %+.1f ppm off, and the surest ions lie at %+.1f ± %.1f", h.PPM, c.centre, c.spread)
		} else if !c.isKnown && known.PPM == 0 && math.Abs(h.PPM) > score.PoorPPM {
			doubt(Doubt{Code: MassError}, "it is %+.1f ppm off", h.PPM)
		}
		if h.parentMZ > 0 {
			doubt(Doubt{Code: IsotopePeak, MZ: h.parentMZ}, "its peak fits the 13C peak of the taller one at m/z %.4f", h.parentMZ)
		}
		anchor := peak{h.Scan.ID, h.Scan.Polarity, h.Anchor.MZ}
		if owner := owners[anchor]; owner == nil {
			owners[anchor] = h
		} else if owner.ion.Formula() != h.ion.Formula() {
			doubt(Doubt{Code: SharedPeak, Rival: owner.Candidate}, "%s has the same peak, and a higher score", owner.ion.Formula())
		}
	}
}

// A calibration is where the errors of a run's surest ions lie, in ppm. The zero one is unknown.
type calibration struct {
	centre, spread float64
	isKnown        bool
}

// calibrationOf is that of the ions of one sign, or of all if those are too few.
func calibrationOf(hits []Hit, isNegative bool) calibration {
	const (
		leastIons   = 5
		madToSpread = 1.4826 // for normal errors
	)
	var all, ofSign []float64
	isCounted := map[float64]bool{} // by m/z, as isomers count once
	for _, h := range hits {
		if !score.IsFound(score.Score(h.Evidence), h.Found) || isCounted[h.Expected[0].MZ] {
			continue
		}
		isCounted[h.Expected[0].MZ] = true
		all = append(all, h.PPM)
		if h.ion.Charge < 0 == isNegative {
			ofSign = append(ofSign, h.PPM)
		}
	}
	errors := ofSign
	if len(errors) < leastIons {
		errors = all
	}
	if len(errors) < leastIons {
		return calibration{}
	}
	errors = errors[:max(leastIons, len(errors)/2)] // false hits gather among the lower scores
	centre := median(errors)
	for i := range errors {
		errors[i] = math.Abs(errors[i] - centre)
	}
	return calibration{centre, madToSpread * median(errors), true}
}

func (c calibration) excludes(ppm float64) bool {
	const (
		spreads  = 5
		leastPPM = 4 // a few ions may agree by chance, and weak ones stray farther
	)
	return c.isKnown && math.Abs(ppm-c.centre) > max(leastPPM, spreads*c.spread)
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

// parentOf returns the m/z of a taller peak whose first 13C peak would be a fit's anchor, and
// which the fit's own pattern does not explain. It is 0 if there is none.
func parentOf(f *score.Fit, probe *measured.Probe, charge float64) float64 {
	const leastExcess = 3 // over what the pattern itself expects there
	place, isFound := probe.Parent(probe.Peaks.Nearest(f.Anchor.MZ), charge)
	if !isFound {
		return 0
	}
	parent, expected := probe.Peaks[place], 0.0
	for _, p := range f.Expected {
		if math.Abs(p.MZ-parent.MZ) < 0.5/charge {
			expected += p.Height / f.Expected[0].Height
		}
	}
	if parent.Height < max(1, leastExcess*expected)*f.Anchor.Height {
		return 0
	}
	return parent.MZ
}
