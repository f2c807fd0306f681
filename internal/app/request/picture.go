package request

import (
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/infer/score"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/syntax"
	"github.com/isopeak/isopeak/internal/write/thin"
)

func (o *Options) setPlotRange(text string) error {
	from, to, _ := strings.Cut(text, "..")
	var errs [2]error
	o.low, errs[0] = number.Float(from)
	o.high, errs[1] = number.Float(to)
	if errs != [2]error{} || o.low < 0 || o.high <= o.low*(1+1e-12) || o.high > 1e12 {
		return errors.New("write the least and the greatest m/z, as in 152.04..152.08")
	}
	return nil
}

func (j *Job) newPicture(m *isopeak.Molecule, ions []*isopeak.Molecule) *thin.Picture {
	p := &thin.Picture{Title: Title(m, ions[0]), Axis: "m/z", Low: j.low, High: j.high}
	if len(ions) > 1 {
		p.Title += map[bool]string{true: " and ", false: " to "}[len(ions) == 2] + ions[len(ions)-1].Ion()
	}
	if !slices.ContainsFunc(ions, func(ion *isopeak.Molecule) bool { return ion.Charge() != 0 }) {
		p.Axis = "Mass (Da)"
	}
	p.Title = syntax.Clip(p.Title)
	return p
}

// Picture draws the job's peaks as sticks. With a resolution it draws the
// centroids under the profile.
func (j *Job) Picture(w *Worker, m *isopeak.Molecule, ions []*isopeak.Molecule) (*thin.Picture, error) {
	picture, err := j.Sticks(w, m, ions)
	if err == nil {
		err = j.AddCurves(w, picture, ions)
	}
	picture.Frame()
	return picture, err
}

// Sticks starts a picture with the job's peaks.
func (j *Job) Sticks(w *Worker, m *isopeak.Molecule, ions []*isopeak.Molecule) (*thin.Picture, error) {
	picture := j.newPicture(m, ions)
	sticks := *j
	sticks.profile, sticks.query.Order, sticks.query.Ions = false, isopeak.Unordered, 0
	sticks.query.Isotopes, sticks.query.Shift, sticks.query.LogProbability = j.IsFine(), false, false
	return picture, sticks.Stream(w, ions, func(part Part, _ int) error {
		if part.Before == 0 {
			picture.Series = append(picture.Series, thin.Series{Name: part.Ion.Ion(), Peaks: part.Total, Covered: part.Covered})
		}
		s := &picture.Series[len(picture.Series)-1]
		for i, mz := range part.MZ {
			if point := (thin.Point{MZ: mz, Height: part.Relative(i), Probability: part.Probability[i]}); j.high == 0 || mz >= j.low && mz <= j.high {
				if j.IsFine() {
					point.Label = part.Isotopes[i]
				}
				s.AddStick(point)
			}
		}
		return nil
	})
}

// AddCurves adds each ion's profile to its sticks, if the job has a resolution.
func (j *Job) AddCurves(w *Worker, picture *thin.Picture, ions []*isopeak.Molecule) (err error) {
	for i := 0; i < len(ions) && err == nil && j.instrument.Resolution > 0; i++ {
		picture.Series[i].Curve, err = j.curve(w, ions[i])
		if err == nil && len(ions) > 1 { // so that memory does not grow with them
			picture.Series[i].ThinCurve(j.low, j.high)
		}
	}
	return err
}

// curve is an ion's profile, which drops to 0 at each gap.
func (j *Job) curve(w *Worker, ion *isopeak.Molecule) (curve []thin.Point, err error) {
	in, p := j.instrument, new(isopeak.Pattern)
	if !j.profile || in.Step == 0 {
		in.Step = in.FWHM(ion.Average()) / 16
		if j.high > 0 { // smooth in a close view too
			in.Step = max(in.Step/4, min(in.Step, (j.high-j.low)/100))
		}
	}
	q := isopeak.Query{Threshold: isopeak.DefaultThreshold, MaxPeaks: j.query.MaxPeaks}
	if j.query.Threshold > 0 {
		q.Threshold = min(q.Threshold, j.query.Threshold)
	}
	if j.high > 0 && in.Shape == isopeak.Gaussian { // a close view may hold only small peaks
		q.Threshold /= 100
	}
	if err := w.stopped(); err != nil {
		return nil, err
	}
	if err := w.calculator.Profile(p, ion, in, q); err != nil {
		return nil, err
	}
	for i, mz := range p.MZ {
		if i == 0 || mz > p.MZ[i-1]+1.5*in.Step {
			curve = append(curve, thin.Point{MZ: mz - in.Step})
		}
		if curve = append(curve, thin.Point{MZ: mz, Height: p.Relative(i)}); i+1 == p.Len() || p.MZ[i+1] > mz+1.5*in.Step {
			curve = append(curve, thin.Point{MZ: mz + in.Step})
		}
	}
	return curve, nil
}

// MatchPicture mirrors a spectrum against the candidate of a fit.
func (j *Job) MatchPicture(s isopeak.Spectrum, c Candidate, fit isopeak.Fit) *thin.Picture {
	picture := j.newPicture(c.Molecule, []*isopeak.Molecule{c.Ion})
	picture.Series = []thin.Series{{Name: c.Ion.Ion()}}
	for i, mz := range fit.Expected.MZ {
		picture.Series[0].AddStick(thin.Point{MZ: mz, Height: fit.Expected.Relative(i)})
	}
	picture.Frame()
	Mirror(picture, s, c, fit)
	return picture
}

// Mirror adds a spectrum to a framed picture. It is scaled to the tallest expected
// peak if that was found, and else to its own tallest in view.
func Mirror(picture *thin.Picture, s isopeak.Spectrum, c Candidate, fit isopeak.Fit) {
	points := score.Sorted(s.MZ, s.Intensity)
	found, nearest, unit := fit.Expected.MZ[0]*(1+fit.PPM/1e6), math.Inf(1), 0.0
	for _, p := range points {
		if away := math.Abs(p.MZ - found); away < nearest && p.Height > 0 {
			nearest, unit = away, p.Height
		} else if fit.Found == 0 && p.MZ >= picture.Low && p.MZ <= picture.High {
			unit = max(unit, p.Height)
		}
	}
	picture.Measured = &thin.Series{Name: "measured"}
	into := &picture.Measured.Sticks
	if isProfile(s, c.Ion) {
		into = &picture.Measured.Curve
	}
	for _, p := range points {
		if unit > 0 {
			*into = append(*into, thin.Point{MZ: p.MZ, Height: min(1e9, 100*p.Height/unit)})
		}
	}
	picture.Frame()
}
