package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/measured"
	"github.com/isopeak/isopeak/internal/text/syntax"
	"github.com/isopeak/isopeak/internal/write/thin"
)

// formulaOf names a candidate as a title does, since the text that was typed may have digits that are no counts.
func formulaOf(c job.Candidate) string { return syntax.Clip(Title(c.Molecule, c.Ion)) }

func fitTitle(j *job.Job, f *job.Fitting) string {
	const roomFor = 70 // characters
	first := formulaOf(f.Candidates[0])
	if j.Label != "" {
		return fmt.Sprintf("%s: %.1f%% %s", first, 100*f.Mixtures[0].Enrichment, j.Label)
	}
	switch others := f.Candidates[1:]; {
	case len(others) == 0:
		return "Fit of " + first
	case len(others) == 1 && len(first+formulaOf(others[0])) <= roomFor:
		return "Fit of " + first + " and " + formulaOf(others[0])
	default:
		return fmt.Sprintf("Fit of %s and %d more", first, len(others))
	}
}

// legendName gives a component's share, if it has one of its own.
func legendName(j *job.Job, f *job.Fitting, k int) string {
	name := j.ComponentName(f, k)
	if j.Label == "" {
		name = formulaOf(f.Candidates[k])
	}
	if share := f.Mixtures[0].Components[k].Share; !math.IsNaN(share) {
		return fmt.Sprintf("%s: %.1f%%", name, 100*share)
	}
	return name
}

// FitPicture stacks the first mixture's components under the spectrum, with what is left.
func FitPicture(j *job.Job, f *job.Fitting) *thin.Picture {
	m := f.Mixtures[0]
	picture := &thin.Picture{Title: fitTitle(j, f), Axis: "m/z", Low: j.PlotLow, High: j.PlotHigh, Left: &thin.Series{Name: "unexplained"}}
	percent := 100 / slices.Max(m.Measured)
	left := slices.Clone(m.Measured)
	for k := m.MinLabels; k < len(m.Components); k++ {
		series := thin.Series{Name: legendName(j, f, k)}
		for i, height := range m.Components[k].Fitted {
			left[i] -= height
			if height*percent > 0.05 { // less would not show
				series.AddStick(thin.Point{MZ: m.MZ[i], Height: height * percent})
			}
		}
		picture.Series = append(picture.Series, series)
	}
	picture.Frame()
	for i, mz := range m.MZ {
		if mz >= picture.Low && mz <= picture.High {
			picture.Left.AddStick(thin.Point{MZ: mz, Height: left[i] * percent})
		}
	}
	s := f.Spectrum
	points := measured.Sorted(s.MZ, s.Intensity)
	picture.Measured = &thin.Series{Name: "measured"}
	into := &picture.Measured.Sticks
	if (*measured.Scan)(&s).HasProfile(points) {
		into = &picture.Measured.Curve
		percent = 100 / curveTop(points, m)
	}
	for _, p := range points {
		*into = append(*into, thin.Point{MZ: p.MZ, Height: p.Height * percent})
	}
	picture.Frame()
	return picture
}

// curveTop is the height of a profile at the fit's tallest place. Where peaks run together, the
// fit's own heights take in their neighbours, and on one scale would stand above the curve.
func curveTop(points []measured.Peak, m *isopeak.Mixture) float64 {
	tallest := slices.Max(m.Measured)
	mz, top := m.MZ[slices.Index(m.Measured, tallest)], 0.0
	for _, p := range points {
		if math.Abs(p.MZ-mz) <= m.FWHM/2 {
			top = max(top, p.Height)
		}
	}
	return cmp.Or(top, tallest)
}
