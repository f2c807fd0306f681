package report

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strconv"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/measured"
	"github.com/isopeak/isopeak/internal/write/thin"
)

// applyStyle gives a picture of a spectrum the user's title and layout.
func applyStyle(j *job.Job, picture *thin.Picture) {
	picture.Layout = cmp.Or(thin.Layout(j.PlotLayout), picture.Layout)
	if j.PlotTitle != "" {
		picture.Title, picture.IsPlain = j.PlotTitle, true
	}
}

// A trace is a spectrum as a picture needs it.
type trace struct {
	points, peaks measured.Peaks // the same, unless it is a profile
	isProfile     bool
}

// traceOf is empty for a spectrum that is nil, or has no peaks.
func traceOf(s *isopeak.Spectrum) trace {
	if s == nil {
		return trace{}
	}
	spectrum, err := measured.Prepare(context.Background(), (*measured.Scan)(s))
	if err != nil {
		return trace{}
	}
	return trace{measured.Sorted(s.MZ, s.Intensity), spectrum.Peaks, spectrum.Profile != nil}
}

// topAt is the height of the peak of some width that was found at an m/z.
func (t trace) topAt(mz, width float64) float64 {
	switch {
	case len(t.peaks) == 0:
		return 0
	case t.isProfile:
		return t.points[t.points.TallestNear(mz, width/2)].Height
	}
	return t.peaks[t.peaks.Nearest(mz)].Height
}

// addTo draws the trace in a framed picture, with an intensity of full at 100%.
func (t trace) addTo(picture *thin.Picture, full float64) {
	const tallestDrawn = 1e9 // percent; it keeps a plot's arithmetic finite
	picture.Measured = &thin.Series{Name: "measured"}
	into := &picture.Measured.Sticks
	if t.isProfile {
		into = &picture.Measured.Curve
	}
	if full > 0 {
		for _, p := range t.points {
			*into = append(*into, thin.Point{MZ: p.MZ, Height: min(tallestDrawn, 100*p.Height/full)})
		}
	}
	picture.Frame()
}

// decimals are those of an m/z: one at unit mass or for a hump, and otherwise four, or fewer where the
// last would be far under a ppm. They are never more than the file has.
func (t trace) decimals(mz float64, isAccurate bool) int {
	const finest = 2e7 // steps of the last decimal in the m/z: four decimals up to 2,000
	decimals := 1
	if isAccurate {
		decimals = int(max(1, min(4, math.Log10(finest/mz))))
	}
	if !t.isProfile && len(t.peaks) > 0 {
		if step := t.peaks.RoundingStep(); step > 0 {
			decimals = min(decimals, int(math.Round(-math.Log10(step))))
		}
	}
	return decimals
}

// A labeller writes m/z values on the peaks of one series of a framed picture.
type labeller struct {
	picture  *thin.Picture
	series   *thin.Series
	width    float64 // of a peak
	decimals int
}

// add labels the peak at an m/z, unless it is too low, out of view, labelled already, or lost at the foot of
// another. One that is cut off says how tall it is.
func (l labeller) add(mz, leastShare float64) {
	const (
		samePlace = 1.0 / 200 // of the view: 2 points
		dwarfed   = 0.1       // of the other's height
	)
	if !(mz >= l.picture.Low && mz <= l.picture.High) || len(l.series.Labels) == 2*thin.MostLabels {
		return
	}
	label := thin.Label{MZ: mz, Height: l.series.HeightAt(mz, l.width/4), Text: strconv.FormatFloat(mz, 'f', l.decimals, 64)}
	if slices.ContainsFunc(l.series.Labels, func(old thin.Label) bool {
		away := math.Abs(old.MZ - mz)
		return away <= l.width/2 || away <= samePlace*(l.picture.High-l.picture.Low) && label.Height < dwarfed*old.Height
	}) {
		return
	}
	if label.Height > l.picture.Ceiling() {
		label.Text += "\n(" + strconv.FormatFloat(label.Height, 'f', 0, 64) + "%)"
	}
	if label.Height >= leastShare*l.picture.Tallest() {
		l.series.Labels = append(l.series.Labels, label)
	}
}

// addTallest labels the peaks that a reader would ask about, whatever they belong to.
func (l labeller) addTallest(peaks measured.Peaks) {
	const striking = 0.15 // of the tallest calculated peak
	inView := peaks[peaks.FirstFrom(l.picture.Low):peaks.FirstFrom(l.picture.High)]
	for _, i := range inView.TallestFew(min(len(inView), 2*thin.MostLabels)) {
		l.add(inView[i].MZ, striking)
	}
}
