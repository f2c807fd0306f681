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

// MatchPicture mirrors a spectrum against the best candidate.
func MatchPicture(j *job.Job, r *job.Ranking) *thin.Picture {
	c, fit := r.Best()
	picture := newPicture(j, job.Subject{Molecule: c.Molecule, Ions: []*isopeak.Molecule{c.Ion}})
	picture.Series = []thin.Series{{Name: c.Ion.Ion()}}
	for i, mz := range fit.Expected.MZ {
		picture.Series[0].AddStick(thin.Point{MZ: mz, Height: fit.Expected.Relative(i)})
	}
	if fit.Found > 0 && isProfile(fit.Measured) {
		picture.Series[0].Curve = expectedCurve(j, c.Ion, fit.Expected.MZ[0]/fit.Resolution)
	}
	picture.Frame()
	Mirror(picture, r)
	return picture
}

func isProfile(s *isopeak.Spectrum) bool {
	return (*measured.Scan)(s).HasProfile(measured.Sorted(s.MZ, s.Intensity))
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

// Mirror adds the measured spectrum to a framed picture of the best candidate, and marks
// the peaks that it lacks.
func Mirror(picture *thin.Picture, r *job.Ranking) {
	const tallestDrawn = 1e9 // percent; it keeps a plot's arithmetic finite
	_, fit := r.Best()
	missing := fit.MissingMZ()
	for i, mz := range fit.Expected.MZ {
		if slices.Contains(missing, mz) && mz >= picture.Low && mz <= picture.High {
			picture.Missing = append(picture.Missing, thin.Point{MZ: mz, Height: fit.Expected.Relative(i)})
		}
	}
	s := cmp.Or(fit.Measured, new(isopeak.Spectrum))
	points := measured.Sorted(s.MZ, s.Intensity)
	picture.Measured = &thin.Series{Name: "measured"}
	into := &picture.Measured.Sticks
	full := fullHeight(picture, points, fit)
	if isProfile(s) {
		into = &picture.Measured.Curve
		full = max(full, topOfCurve(points, fit))
	}
	if full > 0 {
		for _, p := range points {
			*into = append(*into, thin.Point{MZ: p.MZ, Height: min(tallestDrawn, 100*p.Height/full)})
		}
	}
	picture.Frame()
}

// fullHeight is the intensity that is drawn at 100%: that of the tallest expected peak
// if it was found, and else the greatest in view.
func fullHeight(picture *thin.Picture, points []measured.Peak, fit isopeak.Fit) (height float64) {
	found := fit.Expected.MZ[0] * (1 + fit.PPM/1e6)
	nearest := math.Inf(1)
	for _, p := range points {
		if away := math.Abs(p.MZ - found); away < nearest && p.Height > 0 {
			nearest, height = away, p.Height
		} else if fit.Found == 0 && p.MZ >= picture.Low && p.MZ <= picture.High {
			height = max(height, p.Height)
		}
	}
	return height
}

// topOfCurve is the greatest intensity within half a width of where the tallest peak was found, or 0 if it was not.
func topOfCurve(points []measured.Peak, fit isopeak.Fit) (height float64) {
	found := fit.Expected.MZ[0] * (1 + fit.PPM/1e6)
	for _, p := range points {
		if math.Abs(p.MZ-found) <= found/fit.Resolution/2 {
			height = max(height, p.Height)
		}
	}
	return height
}
