package job

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/chem"
	"github.com/isopeak/isopeak/internal/text/remark"
)

// warnOfDoubtfulHits looks at what the score cannot see. That judges each ion alone, and so
// allows each a calibration of its own, and a peak that something else explains better.
func (j *Job) warnOfDoubtfulHits(r *Ranking) {
	calibrations := map[bool]calibration{true: r.calibration(true), false: r.calibration(false)}
	owners := map[measuredPeak]Candidate{}
	var warnings []chem.Remark
	for _, f := range r.Fits {
		if f.Score < possibleScore {
			continue
		}
		if f.Found == 1 {
			r.note(f, "one peak only")
		}
		if isUnitMass(f) {
			continue
		}
		c := r.Candidates[f.Candidate]
		var doubts, briefs []string
		doubt := func(brief, format string, args ...any) {
			briefs = append(briefs, brief)
			doubts = append(doubts, fmt.Sprintf(format, args...))
		}
		offset := fmt.Sprintf("%+.1f ppm off", f.PPM)
		if run := calibrations[c.Ion.Charge() < 0]; run.excludes(f) {
			doubt(offset, "it is %s, and the surest ions lie at %+.1f ± %.1f", offset, run.centre, run.spread)
		} else if !run.isKnown && j.PPM == 0 && math.Abs(f.PPM) > poorPPM {
			doubt(offset, "it is %s", offset)
		}
		if mz, isIsotope := lighterParent(f, c.Ion.Charge()); isIsotope {
			doubt(fmt.Sprintf("13C peak of %.4f", mz), "its peak fits the 13C peak of the taller one at m/z %.4f", mz)
		}
		peak := measuredPeak{f.Measured.ID, float32(measuredMZ(f))}
		if owner, isTaken := owners[peak]; !isTaken {
			owners[peak] = c
		} else if !maps.Equal(owner.Ion.Composition(), c.Ion.Composition()) {
			doubt("same peak as "+owner.suspectName(), "%s has the same peak, and a higher score", owner.suspectName())
		}
		if doubts != nil {
			r.note(f, "may be a false hit: "+strings.Join(briefs, ", "))
			warnings = append(warnings, remark.Warnf("false-hit", "%s may be a false hit: %s", c.suspectName(), strings.Join(doubts, "; ")))
		}
	}
	r.remarkOnIons(warnings, "%s more hits of lower scores may be false, for such reasons")
}

type measuredPeak struct {
	scan string
	mz   float32 // which drops the rounding of measuredMZ
}

// A calibration is where the errors of a run's surest ions lie, in ppm. The zero one is unknown.
type calibration struct {
	centre, spread float64
	isKnown        bool
}

// calibration is that of the ions of one sign, or of all if those are too few.
func (r *Ranking) calibration(isNegative bool) calibration {
	const (
		leastIons   = 5
		madToSpread = 1.4826 // for normal errors
	)
	var all, ofSign []float64
	isCounted := map[float64]bool{} // by m/z, as isomers are one witness
	for _, f := range r.Fits {
		if !isFound(f) || isCounted[f.Expected.MZ[0]] {
			continue
		}
		isCounted[f.Expected.MZ[0]] = true
		all = append(all, f.PPM)
		if r.Candidates[f.Candidate].Ion.Charge() < 0 == isNegative {
			ofSign = append(ofSign, f.PPM)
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

func (c calibration) excludes(f isopeak.Fit) bool {
	const (
		spreads  = 5
		leastPPM = 4 // a few ions may agree by chance, and weak ones stray farther
	)
	return c.isKnown && math.Abs(f.PPM-c.centre) > max(leastPPM, spreads*c.spread)
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

const (
	carbonStep = 1.003355 // 13C less 12C, in Da

	// The height of the 13C peak for each Da lies between a sugar phosphate's and pure carbon's.
	leastShare, mostShare = 1.5e-4, 9e-4
)

// lighterParent finds a measured peak whose first 13C peak would be a fit's tallest, by its
// m/z and its height, and which the fit's own pattern does not explain.
func lighterParent(f isopeak.Fit, charge int) (mz float64, isFound bool) {
	const (
		window = 5e-6 // of the m/z; two peaks of one spectrum share their calibration

		leastExcess = 3 // over what the pattern itself expects there
	)
	z := float64(max(1, charge, -charge))
	own := measuredMZ(f)
	tallestAt := func(mz float64) (at, height float64) {
		for i, x := range f.Measured.MZ {
			if math.Abs(x-mz) <= window*mz && f.Measured.Intensity[i] > height {
				at, height = x, f.Measured.Intensity[i]
			}
		}
		return at, height
	}
	_, height := tallestAt(own)
	mz, parentHeight := tallestAt(own - carbonStep/z)
	if parentHeight == 0 {
		return 0, false
	}
	share, expected := height/parentHeight, 0.0
	for i, x := range f.Expected.MZ {
		if math.Abs(x-mz) < 0.5/z {
			expected += f.Expected.Probability[i] / f.Expected.Probability[0]
		}
	}
	isCarbon := share >= leastShare*mz*z && share <= min(1, mostShare*mz*z)
	return mz, isCarbon && 1/share > leastExcess*expected
}
