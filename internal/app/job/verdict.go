package job

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/chem"
	"github.com/isopeak/isopeak/internal/infer/verdict"
	"github.com/isopeak/isopeak/internal/measured"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// What makes a best fit doubtful.
const (
	poorCosine = 0.9 // where two patterns stop looking alike to the eye
	poorScore  = 2   // absent compounds reach it in a dense spectrum

	// poorUnitScore is for unit-mass peaks, which always score low.
	poorUnitScore = 1
)

// remarksOnBest says what was assumed, and where the best fit should not be trusted.
func (j *Job) remarksOnBest(r *Ranking) (remarks []chem.Remark) {
	if len(r.Fits) == 0 {
		return nil
	}
	candidate, best := r.Best()
	if best.Measured != nil && j.PPM > 0 {
		if rounding := 1e6 * halfStep(best.Measured) / candidate.Ion.Monoisotopic(); rounding > j.PPM {
			remarks = append(remarks, remark.Warnf("rounded-mz", "the m/z values are rounded by up to %.0f ppm; {ppm} should be larger than that, or left out", math.Ceil(rounding)))
		}
	}
	if best.Found == 0 {
		return append(remarks, j.noMatch(r.ions()))
	}
	if j.PPM == 0 || !j.Instrument.IsSet() {
		remarks = append(remarks, j.assumed(best))
	}
	if doubt := j.doubt(best); doubt != "" {
		remarks = append(remarks, remark.Warnf("poor-match", "no candidate matches well: %s"+j.adviceOnPoorMatch(r), doubt))
	} else if offset, isFar := farOffset(candidate, best); isFar {
		remarks = append(remarks, remark.Warnf("far-offset", "the peaks lie %+.2f from the best one's m/z, so an ion with one H %s fits nearly as well; check the calibration",
			offset, map[bool]string{true: "more", false: "less"}[offset > 0]))
	}
	if rival, lead := r.closestRival(); lead < verdict.ClearLead {
		remarks = append(remarks, remark.Warnf("small-lead", "the spectrum cannot tell %s from %s: the lead is only %.2f", candidate.name(), rival.name(), lead))
	}
	return remarks
}

// adviceOnPoorMatch ends a format.
func (j *Job) adviceOnPoorMatch(r *Ranking) string {
	candidate, best := r.Best()
	isOtherIon := func(f isopeak.Fit) bool {
		return f.Found > 0 && r.Candidates[f.Candidate].Molecule == candidate.Molecule
	}
	scan := (*measured.Scan)(best.Measured)
	switch {
	case AreNeutral(r.ions()):
		return neutralAdvice
	case slices.ContainsFunc(r.Fits[1:], isOtherIon):
		return "; {by-molecule} weighs a molecule's ions together"
	case isUnitMass(best) && max(candidate.Ion.Charge(), -candidate.Ion.Charge()) > 1 && !scan.HasProfile(measured.Sorted(scan.MZ, scan.Intensity)):
		return "; if wide peaks have merged its isotopes, match the profile and not its centroids"
	}
	return ""
}

// AreRivals reports whether two fits claim the same peaks. Ions elsewhere in the spectrum may all be there.
func (r *Ranking) AreRivals(a, b isopeak.Fit) bool {
	const sameCluster = 0.5 // in m/z
	apart := min(
		math.Abs(a.MZ-b.MZ),
		math.Abs(a.MeasuredMZ-b.MeasuredMZ),
		math.Abs(r.Candidates[a.Candidate].Ion.Monoisotopic()-r.Candidates[b.Candidate].Ion.Monoisotopic()))
	return a.Found > 0 && b.Found > 0 && apart < sameCluster
}

// closestRival is the best of the best one's rivals. With none, the lead is infinite.
func (r *Ranking) closestRival() (rival Candidate, lead float64) {
	_, best := r.Best()
	for _, fit := range r.Fits[1:] {
		if r.AreRivals(best, fit) {
			return r.Candidates[fit.Candidate], best.Score - fit.Score
		}
	}
	return Candidate{}, math.Inf(1)
}

// farOffset gives a unit-mass fit's error in m/z, and reports whether that is well on the
// way to the next nominal mass. Rounding to whole numbers is no error of calibration.
func farOffset(c Candidate, f isopeak.Fit) (offset float64, isFar bool) {
	const far = 0.35 // nucleons
	offset = f.MeasuredMZ - f.MZ
	isRounded := f.Measured != nil && halfStep(f.Measured) == 0.5
	return offset, isUnitMass(f) && !isRounded && math.Abs(offset*float64(c.Ion.Charge())) > far
}

func (c Candidate) name() string {
	if c.Ion == c.Molecule || c.Ion.Ion() == "M" {
		return syntax.Clip(c.Text)
	}
	return syntax.Clip(c.Text) + " " + c.Ion.Ion()
}

const neutralAdvice = "; the molecules are neutral, so name an adduct or a charge"

func (j *Job) noMatch(ions []*isopeak.Molecule) chem.Remark {
	where, advice := "near", ""
	if j.PPM > 0 {
		where, advice = fmt.Sprintf("within %v ppm of", j.PPM), "; {ppm} widens that"
	}
	if AreNeutral(ions) {
		advice = neutralAdvice
	}
	return remark.Warnf("no-match", "nothing matches: no candidate's tallest peak is %s a measured one"+advice, where)
}

func isUnitMass(f isopeak.Fit) bool {
	return measured.Assumed(f.MZ, f.Accuracy, f.Resolution).IsUnitMass()
}

func (j *Job) assumed(best isopeak.Fit) chem.Remark {
	var parts []string
	if j.PPM == 0 && isUnitMass(best) {
		parts = append(parts, fmt.Sprintf("m/z errors of about %.1g", best.Accuracy*1e-6*best.MZ))
	} else if j.PPM == 0 {
		parts = append(parts, fmt.Sprintf("mass errors of about %v ppm", roughly(best.Accuracy)))
	}
	if !j.Instrument.IsSet() && isUnitMass(best) {
		parts = append(parts, fmt.Sprintf("peaks %v wide", roughly(best.MZ/best.Resolution)))
	} else if !j.Instrument.IsSet() {
		parts = append(parts, "a resolving power of about "+number.Grouped(int(roughly(best.Resolution))))
	}
	return remark.Notef(Assumed, "from the spectrum, the best fit assumes %s", strings.Join(parts, " and "))
}

// roughly rounds to two digits.
func roughly(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 2, 64), 64) // it reads what it wrote
	return rounded
}

// doubt says what is wrong with a best fit, or is empty.
func (j *Job) doubt(best isopeak.Fit) string {
	switch {
	case best.Verdict == verdict.Found:
		return ""
	case best.Found == 1 || best.Cosine < poorCosine:
		return "there is a peak at the best one's m/z, but its isotope pattern is not seen"
	case isUnitMass(best) && best.Score >= poorUnitScore:
		return ""
	case best.Score < poorScore:
		return "the best could be a chance match"
	}
	return ""
}

// halfStep is the most that rounding has moved a spectrum's m/z values, if they have three decimals or fewer.
func halfStep(s *isopeak.Spectrum) float64 {
	if len(s.MZ) < 2 {
		return 0
	}
	return measured.Sorted(s.MZ, s.Intensity).RoundingStep() / 2
}
