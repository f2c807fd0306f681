package report

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/app/job"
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

// A part is the components that are drawn in one colour.
type part struct {
	name       string
	isPlain    bool
	components []isopeak.Component
}

// share is NaN if the spectrum cannot tell one of the components from another.
func (p part) share() (sum float64) {
	for _, c := range p.components {
		sum += c.Share
	}
	return sum
}

// caption adds the share to the name, if there is one.
func (p part) caption(separator string) string {
	if math.IsNaN(p.share()) {
		return p.name
	}
	return fmt.Sprintf("%s%s%.1f%%", p.name, separator, 100*p.share())
}

// partsOf gives each component a colour. If they are too many for that, a molecule's ions share one, and so do a label's species.
func partsOf(j *job.Job, f *job.Fitting) (parts []part) {
	m := f.Mixtures[0]
	components := m.Components[m.MinLabels:]
	areMany := len(components) > thin.Palette
	if j.Label != "" && areMany {
		return []part{{"fitted", true, components}}
	}
	for k, component := range components {
		if j.Label != "" {
			parts = append(parts, part{j.ComponentName(f, m.MinLabels+k), false, components[k : k+1]})
			continue
		}
		c := f.Candidates[k]
		p := part{formulaOf(c), false, []isopeak.Component{component}}
		if areMany {
			p.name, p.isPlain = moleculeName(j, c)
		}
		if areMany && k > 0 && c.Molecule == f.Candidates[k-1].Molecule {
			last := &parts[len(parts)-1]
			last.components = append(last.components, component)
		} else {
			parts = append(parts, p)
		}
	}
	return parts
}

// moleculeName is short: a list's name and a series' values, or failing those the formula.
func moleculeName(j *job.Job, c job.Candidate) (name string, isPlain bool) {
	var words []string
	if c.Name != "" {
		words = append(words, syntax.Clip(c.Name))
	}
	for i, value := range c.Values {
		if !math.IsNaN(value) {
			words = append(words, fmt.Sprintf("%s=%.0f", j.Series.Names()[i], value))
		}
	}
	if words == nil {
		return syntax.Clip(c.Molecule.String()), false
	}
	return strings.Join(words, " "), true
}

// FitPicture piles up the first mixture's components under the spectrum, with what is left.
func FitPicture(j *job.Job, f *job.Fitting) *thin.Picture {
	m, parts := f.Mixtures[0], partsOf(j, f)
	picture := &thin.Picture{Title: fitTitle(j, f), Axis: "m/z", Low: j.PlotLow, High: j.PlotHigh, Layout: thin.Overlaid, IsPiled: true}
	if j.Label == "" && len(m.Components) > thin.Palette { // the spectrum would hide so many thin bars
		picture.Layout = thin.Mirrored
	}
	tallest := slices.Max(m.Measured)
	left := slices.Clone(m.Measured)
	for _, p := range parts {
		series := thin.Series{Name: p.caption(": "), IsPlain: p.isPlain, InLegend: len(parts) <= thin.Palette}
		for i, mz := range m.MZ {
			height := 0.0
			for _, c := range p.components {
				height += c.Fitted[i]
			}
			if left[i] -= height; height > tallest/2000 { // less would not show
				series.AddStick(thin.Point{MZ: mz, Height: 100 * height / tallest})
			}
		}
		picture.Series = append(picture.Series, series)
	}
	picture.Frame()
	if len(parts) > 1 && areBarsHidden(picture, m.FWHM) {
		picture.Layout = thin.Mirrored
	}
	applyStyle(j, picture)
	picture.Left = &thin.Series{Name: "unexplained"}
	for i, mz := range m.MZ {
		if mz >= picture.Low && mz <= picture.High {
			picture.Left.AddStick(thin.Point{MZ: mz, Height: 100 * left[i] / tallest})
		}
	}

	// Where peaks run together, the fit's own heights take in their neighbours, and on one scale would stand above a profile.
	t, mz, full := traceOf(&f.Spectrum), m.MZ[slices.Index(m.Measured, tallest)], tallest
	if t.isProfile {
		full = cmp.Or(t.topAt(mz, m.FWHM), tallest)
	}
	t.addTo(picture, full)
	picture.Measured.InLegend = picture.Layout == thin.Overlaid
	if len(parts) > thin.Palette {
		labelParts(picture, parts)
	}
	if len(parts) <= thin.Palette || picture.Layout != thin.Overlaid {
		isAccurate := !m.IsUnitMass && isResolved(m.Components[0].Ion, m.FWHM)
		labeller{picture, picture.Measured, m.FWHM, t.decimals(mz, isAccurate)}.addTallest(t.peaks)
	}
	if j.Label != "" && len(m.Components)-m.MinLabels > thin.Palette {
		picture.Series[0].Name = parts[0].name
		picture.Below = speciesPicture(j.Label, m)
	}
	return picture
}

// areBarsHidden reports whether a spectrum drawn over a framed picture would cover its bars, as it
// does where both they and the peaks are as thin as its line.
func areBarsHidden(picture *thin.Picture, peakWidth float64) bool {
	const hairline = 1.0 / 200 // of the view: 2 points
	places := slices.Sorted(maps.Keys(picture.Piles()))
	least, crowded := hairline*(picture.High-picture.Low), 0
	for i := 1; i < len(places); i++ {
		if places[i]-places[i-1] < least {
			crowded++
		}
	}
	return peakWidth < least && 2*crowded > len(places)
}

// labelParts names each part at its tallest peak, since colours that repeat are no use in a legend.
func labelParts(picture *thin.Picture, parts []part) {
	const least = 1 // percent of the tallest peak
	piles := picture.Piles()
	for i, p := range parts {
		if s := &picture.Series[i]; s.Tallest() >= least {
			top := slices.MinFunc(s.Sticks, thin.TallestFirst)
			s.Labels = []thin.Label{{MZ: top.MZ, Height: piles[top.MZ], Text: p.caption("\n"), IsFormula: !p.isPlain}}
		}
	}
}

// speciesPicture shows the shares by the number of labels, where two populations are two humps.
func speciesPicture(label string, m *isopeak.Mixture) *thin.Picture {
	const (
		leastShare = 0.001 // the axis ends past the last species that has as much
		margin     = 0.7   // labels
	)
	var shares thin.Series
	last := thin.Palette // a shorter axis would have ticks between whole numbers
	for labels, c := range m.Components {
		if c.Share >= leastShare {
			shares.AddStick(thin.Point{MZ: float64(labels), Height: 100 * c.Share})
			last = max(last, labels)
		}
	}
	return &thin.Picture{
		Axis: "Number of " + label + " atoms", HeightAxis: "Share (%)", Low: -margin, High: float64(last) + margin,
		Series: []thin.Series{shares}, IsPiled: true,
	}
}
