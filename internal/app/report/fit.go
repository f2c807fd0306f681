package report

import (
	"fmt"
	"slices"

	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/infer/score"
	"github.com/isopeak/isopeak/internal/text/syntax"
	"github.com/isopeak/isopeak/internal/write/tabular"
	"github.com/isopeak/isopeak/internal/write/thin"
)

// Shares returns a row for each component.
func Shares(j *job.Job, f *job.Fitting) tabular.Block {
	b := tabular.Block{
		{Name: "molecule", Kind: tabular.Text},
		{Name: "ion", Kind: tabular.Text},
		{Name: "share", Style: "%.4f", Optional: true},
		{Name: "error", Style: "%.4f", Optional: true},
		{Name: "unexplained", Style: "%.3f"},
	}
	if j.Label != "" {
		b = append(b, tabular.Column{Name: "labels", Kind: tabular.Int}, tabular.Column{Name: "enrichment", Style: "%.4f"})
	}
	for k, m := range f.Mixtures {
		for i, c := range m.Components {
			if j.Label == "" {
				b.Add(f.Candidates[i].Text, c.Ion.Ion(), c.Share, c.Error, c.Unexplained)
			} else {
				b.Add(f.Candidates[k].Text, c.Ion.Ion(), c.Share, c.Error, c.Unexplained, i, m.Enrichment)
			}
		}
	}
	return b
}

// FitPicture stacks the first mixture's components under the spectrum, with what is left.
func FitPicture(j *job.Job, f *job.Fitting) *thin.Picture {
	m, first := f.Mixtures[0], f.Candidates[0]
	picture := &thin.Picture{Title: "Fitted components", Axis: "m/z", Low: j.PlotLow, High: j.PlotHigh, Left: &thin.Series{Name: "left over"}}
	if j.Label != "" {
		picture.Title = fmt.Sprintf("%s: %.1f%% %s", syntax.Clip(Title(first.Molecule, first.Ion)), 100*m.Enrichment, j.Label)
	}
	percent := 100 / slices.Max(m.Measured)
	left := slices.Clone(m.Measured)
	for k := m.MinLabels; k < len(m.Components); k++ {
		series := thin.Series{Name: j.ComponentName(f, k)}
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
	points := score.Sorted(s.MZ, s.Intensity)
	picture.Measured = &thin.Series{Name: "measured"}
	into := &picture.Measured.Sticks
	if s.IsProfile || !s.IsCentroided && score.IsProfile(points, []int{first.Ion.Charge()}) {
		into = &picture.Measured.Curve
	}
	for _, p := range points {
		*into = append(*into, thin.Point{MZ: p.MZ, Height: p.Height * percent})
	}
	picture.Frame()
	return picture
}
