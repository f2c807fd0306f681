package job

import (
	"cmp"
	"math"
	"slices"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/chem"
	"github.com/isopeak/isopeak/internal/text/remark"
)

// A Candidate is one ion of a molecule.
type Candidate struct {
	Text          string
	Molecule, Ion *isopeak.Molecule
}

// A Ranking is candidates, and their fits, best first.
type Ranking struct {
	Candidates []Candidate
	Fits       []isopeak.Fit
	Remarks    []chem.Remark
}

// Best returns the first fit, and its candidate.
func (r Ranking) Best() (Candidate, isopeak.Fit) {
	return r.Candidates[r.Fits[0].Candidate], r.Fits[0]
}

// Match scores the job's ions of each molecule.
func (j *Job) Match(s isopeak.Spectrum, texts []string) (r Ranking, err error) {
	var ions []*isopeak.Molecule
	for _, text := range texts {
		subject, err := j.Read(text)
		if err != nil {
			return r, err
		}
		for _, ion := range subject.Ions {
			r.Candidates = append(r.Candidates, Candidate{text, subject.Molecule, ion})
		}
		r.Remarks = append(r.Remarks, subject.Remarks...)
		ions = append(ions, subject.Ions...)
	}
	ppm := cmp.Or(j.PPM, isopeak.DefaultPPM)
	r.Fits, err = isopeak.Match(s, ions, isopeak.MatchOptions{PPM: ppm, Instrument: j.Instrument, Context: j.Query.Context})
	if err != nil || len(ions) == 0 {
		return r, err
	}
	r.Remarks = append(r.Remarks, doubts(s, ions, r.Fits[0], ppm)...)
	return r, nil
}

// poorCosine is where two patterns stop looking alike to the eye.
const poorCosine = 0.9

// doubts warns where even the best fit should not be trusted.
func doubts(s isopeak.Spectrum, ions []*isopeak.Molecule, best isopeak.Fit, ppm float64) (warnings []chem.Remark) {
	if rounding := 1e6 * halfStep(s.MZ) / ions[best.Candidate].Monoisotopic(); rounding > ppm {
		warnings = append(warnings, remark.Warnf("the m/z values are rounded by up to %.0f ppm, so --ppm should be larger than that", math.Ceil(rounding)))
	}
	switch {
	case best.Found == 0:
		advice := "--ppm widens that"
		if AreNeutral(ions) {
			advice = "the molecules are neutral, so name an adduct or a charge"
		}
		warnings = append(warnings, remark.Warnf("nothing matches: no candidate's tallest peak is within %v ppm of a measured one; %s", ppm, advice))
	case best.Found == 1 || best.Cosine < poorCosine:
		warnings = append(warnings, remark.Warnf("no candidate matches well: the best has the mass, but its isotope pattern is not seen"))
	}
	return warnings
}

// halfStep is the most that rounding has moved some values, if they have three
// decimals or fewer.
func halfStep(values []float64) float64 {
	const noise = 1e-9 // of a decimal held in binary
	for _, step := range []float64{1, 0.1, 0.01, 0.001} {
		isOffStep := func(x float64) bool { return math.Abs(math.Remainder(x, step)) > noise }
		if len(values) > 1 && !slices.ContainsFunc(values, isOffStep) {
			return step / 2
		}
	}
	return 0
}
