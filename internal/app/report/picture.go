package report

import (
	"math"
	"slices"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/text/syntax"
	"github.com/isopeak/isopeak/internal/write/thin"
)

// Title names an ion of a molecule.
func Title(m, ion *isopeak.Molecule) string {
	if ion == m || ion.Ion() == "M" {
		return ion.String()
	}
	return m.String() + " " + ion.Ion()
}

func newPicture(j *job.Job, s job.Subject) *thin.Picture {
	title := Title(s.Molecule, s.Ions[0])
	last := s.Ions[len(s.Ions)-1]
	if len(s.Ions) == 2 {
		title += " and " + last.Ion()
	} else if len(s.Ions) > 2 {
		title += " to " + last.Ion()
	}
	p := &thin.Picture{Title: syntax.Clip(title), Axis: "m/z", Low: j.PlotLow, High: j.PlotHigh}
	if job.AreNeutral(s.Ions) {
		p.Axis = "Mass (Da)"
	}
	return p
}

// Picture draws a job's peaks as sticks. With a resolution it draws the centroids
// under the profile, or the nominal peaks where those run into each other.
func Picture(j *job.Job, w *job.Worker, s job.Subject) (*thin.Picture, error) {
	sticks := *j
	if j.Instrument.IsSet() && nominalPeaksOverlap(j.Instrument, s.Ions[0]) {
		sticks.Nominal, sticks.Instrument = true, isopeak.Instrument{}
	}
	picture, err := Sticks(&sticks, w, s)
	if err != nil {
		return nil, err
	}
	if err := AddCurves(j, w, picture, s.Ions); err != nil {
		return nil, err
	}
	picture.Frame()
	picture.LabelSticks()
	return picture, nil
}

// nominalPeaksOverlap reports whether neighbours pull a centroid off its peak's top, as on a
// quadrupole. Far wider peaks make one smooth hump, whose centroid is the number to show.
func nominalPeaksOverlap(in isopeak.Instrument, ion *isopeak.Molecule) bool {
	const least, most = 0.45, 2 // widths in nucleons
	width := in.FWHM(ion.Average()) * float64(max(1, ion.Charge(), -ion.Charge()))
	return width >= least && width <= most
}

// mostNamedIons is for merged peaks. A longer series is labelled by its charges alone.
const mostNamedIons = 3

// Sticks starts a picture with a job's peaks.
func Sticks(j *job.Job, w *job.Worker, s job.Subject) (*thin.Picture, error) {
	sticks := *j
	sticks.Profile = false
	q := &sticks.Query
	q.Order, q.Ions = isopeak.Unordered, 0
	q.Isotopes, q.Shift, q.LogProbability = sticks.NamesIsotopes() && len(s.Ions) <= mostNamedIons || j.IsFine(), false, false

	picture := newPicture(j, s)
	return picture, sticks.Stream(w, s.Ions, func(part job.Part, _ int) error {
		if part.Before == 0 {
			picture.Series = append(picture.Series, thin.Series{Name: part.Ion.Ion(), Peaks: part.Total, Covered: part.Covered})
		}
		series := &picture.Series[len(picture.Series)-1]
		for i, mz := range part.MZ {
			if j.PlotHigh > 0 && (mz < j.PlotLow || mz > j.PlotHigh) {
				continue
			}
			point := thin.Point{MZ: mz, Height: part.Relative(i), Probability: part.Probability[i]}
			if q.Isotopes {
				point.Label = part.Isotopes[i]
			}
			if len(part.Share) > 0 && !math.IsNaN(part.Share[i]) {
				point.Share = part.Share[i]
			}
			series.AddStick(point)
		}
		return nil
	})
}

// AddCurves adds each ion's profile to its sticks, if the job has a resolution.
func AddCurves(j *job.Job, w *job.Worker, picture *thin.Picture, ions []*isopeak.Molecule) error {
	return addCurves(j, w, picture, ions, false)
}

// AddCurvesToScale also puts the sticks on their curve's scale: each is as tall as the
// peak that its ions would give alone, so that a lone stick reaches the curve.
func AddCurvesToScale(j *job.Job, w *job.Worker, picture *thin.Picture, ions []*isopeak.Molecule) error {
	return addCurves(j, w, picture, ions, true)
}

func addCurves(j *job.Job, w *job.Worker, picture *thin.Picture, ions []*isopeak.Molecule, scalesSticks bool) error {
	if !j.Instrument.IsSet() {
		return nil
	}
	for i, ion := range ions {
		in := j.Instrument
		in.Step = curveStep(j, ion)
		var profile isopeak.Pattern
		if err := w.Calculator.Profile(&profile, ion, in, curveQuery(j)); err != nil {
			return err
		}
		picture.Series[i].Curve = curveOf(&profile, in.Step)
		if scalesSticks && profile.Len() > 0 {
			scaleSticks(picture.Series[i].Sticks, in, ion, slices.Max(profile.Probability)/in.Step)
		}
		if len(ions) > 1 { // so that memory does not grow with them
			picture.Series[i].ThinCurve(j.PlotLow, j.PlotHigh)
		}
	}
	return nil
}

// scaleSticks draws a curve's height of full, in probability per m/z, at 100%.
func scaleSticks(sticks []thin.Point, in isopeak.Instrument, ion *isopeak.Molecule, full float64) {
	area := math.Sqrt(math.Pi / (4 * math.Ln2)) // of a peak whose height and FWHM are 1
	if in.Shape == isopeak.Lorentzian {
		area = math.Pi / 2
	}
	area *= in.FWHM(ion.Average()) // a profile has one width throughout
	for i, stick := range sticks {
		sticks[i].Height = 100 * stick.Probability / (area * full)
	}
}

// pointsPerWidth make a curve look smooth.
const pointsPerWidth = 16

// curveStep is the user's step, or one at which the curve looks smooth.
func curveStep(j *job.Job, ion *isopeak.Molecule) float64 {
	const (
		pointsPerView  = 100 // in a close view, which may hold only part of a peak
		mostRefinement = 4   // since the whole curve is computed, however close the view
	)
	if j.Profile && j.Instrument.Step > 0 {
		return j.Instrument.Step
	}
	step := j.Instrument.FWHM(ion.Average()) / pointsPerWidth
	if j.PlotHigh > 0 {
		step = max(step/mostRefinement, min(step, (j.PlotHigh-j.PlotLow)/pointsPerView))
	}
	return step
}

func curveQuery(j *job.Job) isopeak.Query {
	const closeViewDepth = 100 // times the usual, since a close view may hold only small peaks
	q := isopeak.Query{Threshold: isopeak.DefaultThreshold, MaxPeaks: j.Query.MaxPeaks, Context: j.Query.Context}
	q.Clusters, q.Isolation = j.Query.Clusters, j.Query.Isolation
	if j.Query.Threshold > 0 {
		q.Threshold = min(q.Threshold, j.Query.Threshold)
	}
	if j.PlotHigh > 0 && j.Instrument.Shape == isopeak.Gaussian {
		q.Threshold /= closeViewDepth
	}
	return q
}

// curveOf joins a profile's points, and drops to 0 at each gap between them.
func curveOf(p *isopeak.Pattern, step float64) (curve []thin.Point) {
	gap := 1.5 * step // between one step and two
	for i, mz := range p.MZ {
		if i == 0 || mz > p.MZ[i-1]+gap {
			curve = append(curve, thin.Point{MZ: mz - step})
		}
		curve = append(curve, thin.Point{MZ: mz, Height: p.Relative(i)})
		if i+1 == p.Len() || p.MZ[i+1] > mz+gap {
			curve = append(curve, thin.Point{MZ: mz + step})
		}
	}
	return curve
}
