package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/measured"
	"github.com/isopeak/isopeak/internal/write/thin"
)

// MatchPicture sets a spectrum against the best candidate.
func MatchPicture(j *job.Job, r *job.Ranking) *thin.Picture {
	c, fit := r.Best()
	picture := newPicture(j, job.Subject{Molecule: c.Molecule, Ions: []*isopeak.Molecule{c.Ion}})
	picture.Series = []thin.Series{{Name: c.Ion.Ion()}}
	calculated, t := &picture.Series[0], traceOf(fit.Measured)
	for i, mz := range fit.Expected.MZ {
		calculated.AddStick(thin.Point{MZ: mz, Height: fit.Expected.Relative(i)})
	}
	if fit.Found > 0 && t.isProfile {
		calculated.Curve = expectedCurve(j, c.Ion, widthOf(fit))
	}
	picture.Frame()
	mirror(picture, c.Ion, fit, t)

	l := labeller{picture, calculated, widthOf(fit), trace{}.decimals(fit.MZ, isAccurate(c.Ion, fit))}
	for _, peak := range quotedFirst(c.Ion, fit) {
		l.add(peak.MZ, thin.LeastLabelled)
	}
	applyStyle(j, picture)
	return picture
}

// widthOf is the FWHM of a fit's peaks, or 0 if none was found.
func widthOf(fit isopeak.Fit) float64 {
	if fit.Found == 0 {
		return 0
	}
	return fit.MZ / fit.Resolution
}

// isResolved reports whether peaks of some width show an ion's isotopes apart, and not as one hump.
func isResolved(ion *isopeak.Molecule, width float64) bool {
	return width*math.Abs(float64(cmp.Or(ion.Charge(), 1))) < 1
}

// isAccurate reports whether the isotope peaks have accurate masses. Where none was found, they may.
func isAccurate(ion *isopeak.Molecule, fit isopeak.Fit) bool {
	return fit.Found == 0 || isResolved(ion, widthOf(fit)) && !measured.Assumed(fit.MZ, fit.Accuracy, fit.Resolution).IsUnitMass()
}

// quotedFirst lists the peaks that a paper quotes, the tallest and the monoisotopic, and then the rest by height.
// A hump has only the first.
func quotedFirst(ion *isopeak.Molecule, fit isopeak.Fit) []isopeak.FitPeak {
	quoted := []isopeak.FitPeak{{MZ: fit.MZ, MeasuredMZ: fit.MeasuredMZ}}
	if !isResolved(ion, widthOf(fit)) {
		return quoted
	}
	peaks, _ := fit.Peaks() // an error concerns only the isotopes' names
	slices.SortStableFunc(peaks, func(a, b isopeak.FitPeak) int { return cmp.Compare(b.Relative, a.Relative) })
	if fit.MonoMeasuredMZ > 0 {
		quoted = append(quoted, isopeak.FitPeak{MZ: fit.MonoMZ, MeasuredMZ: fit.MonoMeasuredMZ})
	}
	return append(quoted, peaks...)
}

// expectedCurve is an ion's profile at a width. One that is too long to compute is left out, as the sticks say enough.
func expectedCurve(j *job.Job, ion *isopeak.Molecule, width float64) []thin.Point {
	in := isopeak.Instrument{Width: width, Step: width / pointsPerWidth}
	profile, err := isopeak.Profile(ion, in, isopeak.Query{Context: j.Query.Context})
	if err != nil {
		return nil
	}
	return curveOf(profile, in.Step)
}

// Mirror adds the measured spectrum to a framed picture of the best candidate, labels its peaks, and marks
// those that it lacks.
func Mirror(picture *thin.Picture, r *job.Ranking) {
	c, fit := r.Best()
	mirror(picture, c.Ion, fit, traceOf(fit.Measured))
}

func mirror(picture *thin.Picture, ion *isopeak.Molecule, fit isopeak.Fit, t trace) {
	const leastCrossed = 0.02 // of the tallest in view; a lower peak would be hidden by its own cross
	missing, least := fit.MissingMZ(), leastCrossed*picture.Tallest()
	for i, mz := range fit.Expected.MZ {
		if height := fit.Expected.Relative(i); height >= least && slices.Contains(missing, mz) && mz >= picture.Low && mz <= picture.High {
			picture.Missing = append(picture.Missing, thin.Point{MZ: mz, Height: height})
		}
	}
	t.addTo(picture, fullHeight(picture, t, fit))

	l := labeller{picture, picture.Measured, widthOf(fit), t.decimals(fit.MZ, isAccurate(ion, fit))}
	for _, peak := range quotedFirst(ion, fit) {
		l.add(peak.MeasuredMZ, thin.LeastLabelled)
	}
	l.addTallest(t.peaks)
}

// fullHeight is the intensity that is drawn at 100%: that of the tallest expected peak
// if it was found, and else the greatest in view.
func fullHeight(picture *thin.Picture, t trace, fit isopeak.Fit) (height float64) {
	if fit.Found > 0 {
		return t.topAt(fit.MeasuredMZ, widthOf(fit))
	}
	for _, p := range t.points {
		if p.MZ >= picture.Low && p.MZ <= picture.High {
			height = max(height, p.Height)
		}
	}
	return height
}
