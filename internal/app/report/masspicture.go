package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/write/thin"
)

// DeconvolutionPicture marks each mass's peaks and charges in the spectrum, or for a run shows when
// each elutes. Below that are the masses. A range of m/z leaves out those that have no peak in it.
func DeconvolutionPicture(j *job.Job, d *job.Deconvolution) *thin.Picture {
	masses := slices.DeleteFunc(slices.Clone(d.Masses), func(m isopeak.NeutralMass) bool {
		isInView := func(p isopeak.MassPeak) bool { return p.MZ >= j.PlotLow && p.MZ <= j.PlotHigh }
		return j.PlotHigh > j.PlotLow && !slices.ContainsFunc(m.Peaks, isInView)
	})
	var picture *thin.Picture
	if d.IsRun() {
		picture = elutionPicture(masses)
	} else {
		picture = markedSpectrum(j, d, masses)
	}
	picture.Title, picture.IsPlain = deconvolutionTitle(masses, d.IsRun()), true
	if len(masses) > 0 {
		picture.Below = massPicture(masses)
	}
	applyStyle(j, picture)
	return picture
}

func deconvolutionTitle(masses []isopeak.NeutralMass, isRun bool) string {
	switch {
	case len(masses) == 0:
		return "No mass is found"
	case len(masses) == 1:
		return massText(masses[0]) + " Da"
	case isRun:
		return number.Grouped(len(masses)) + " elution peaks, each at its apex"
	}
	return fmt.Sprintf("%s Da and %s more", massText(masses[0]), number.Grouped(len(masses)-1))
}

func isResolvedMass(m isopeak.NeutralMass) bool { return !math.IsNaN(m.Monoisotopic) }

// quotedMass is monoisotopic where that is known.
func quotedMass(m isopeak.NeutralMass) float64 {
	if isResolvedMass(m) {
		return m.Monoisotopic
	}
	return m.Average
}

// massDecimals end at about a ppm, or for a hump at a tenth of a dalton.
func massDecimals(m isopeak.NeutralMass) int {
	const figures = 7
	most := 4.0
	if !isResolvedMass(m) {
		most = 1
	}
	return int(max(0, min(most, figures-math.Ceil(math.Log10(m.Average)))))
}

func massText(m isopeak.NeutralMass) string {
	return strconv.FormatFloat(quotedMass(m), 'f', massDecimals(m), 64)
}

// distanceText compares like with like: average masses, unless both are resolved.
func distanceText(m, from isopeak.NeutralMass) string {
	distance := m.Monoisotopic - from.Monoisotopic
	if math.IsNaN(distance) {
		distance = m.Average - from.Average
	}
	sign := "+"
	if distance < 0 {
		sign = "−"
	}
	return sign + strconv.FormatFloat(math.Abs(distance), 'f', min(massDecimals(m), massDecimals(from)), 64)
}

// colourMasses gives a series to each of the most intense masses, and the last colour to all the
// rest. It calls draw with each mass, its rank and its series.
func colourMasses(picture *thin.Picture, masses []isopeak.NeutralMass, draw func(*thin.Series, int, isopeak.NeutralMass)) {
	picture.Series = make([]thin.Series, min(len(masses), thin.Palette))
	for rank, m := range masses {
		s := &picture.Series[min(rank, thin.Palette-1)]
		s.Name, s.IsPlain = massText(m), true
		if rank >= thin.Palette {
			s.Name = number.Grouped(rank+2-thin.Palette) + " others"
		}
		draw(s, rank, m)
	}
}

// markedSpectrum draws the masses' peaks in colour on the spectrum.
func markedSpectrum(j *job.Job, d *job.Deconvolution, masses []isopeak.NeutralMass) *thin.Picture {
	picture := &thin.Picture{Axis: "m/z", Low: j.PlotLow, High: j.PlotHigh, Layout: thin.Overlaid, SeriesName: "assigned"}
	t := traceOf(d.Spectrum)
	if picture.High <= picture.Low {
		picture.Low, picture.High = rangeOfPeaks(t, masses)
	}
	full := 0.0
	for _, p := range t.points[t.points.FirstFrom(picture.Low):t.points.FirstFrom(picture.High)] {
		full = max(full, p.Height)
	}
	var labelled []isopeak.MassPeak
	colourMasses(picture, masses, func(s *thin.Series, rank int, m isopeak.NeutralMass) {
		least := float64(leastNamed)
		if s.IsLabelledInFull = rank < thin.Palette; !s.IsLabelledInFull {
			least = leastNamedAmongOthers
		}
		peaks := slices.DeleteFunc(slices.Clone(m.Peaks), func(p isopeak.MassPeak) bool { return p.MZ < picture.Low || p.MZ > picture.High })
		slices.SortStableFunc(peaks, func(a, b isopeak.MassPeak) int { return cmp.Compare(b.Intensity, a.Intensity) })
		for _, p := range peaks {
			height := 100 * p.Intensity / cmp.Or(full, p.Intensity)
			s.AddStick(thin.Point{MZ: p.MZ, Height: height})
			s.InLegend = true
			hasRoom := s.IsLabelledInFull || len(s.Labels) < 2*thin.MostLabels
			if hasRoom && height >= least && !isChargeNamed(picture, labelled, p) {
				labelled = append(labelled, p)
				s.Labels = append(s.Labels, thin.Label{MZ: p.MZ, Height: height, Text: chargeText(p.Charge, d.Polarity)})
			}
		}
	})
	t.addTo(picture, full)
	return picture
}

// Heights in percent of the tallest.
const (
	leastNamed            = 2  // lower peaks get no label, and do not widen the view
	leastNamedAmongOthers = 20 // for the charges of the masses that share a colour
)

// rangeOfPeaks takes in the masses' peaks that show, or failing those the whole spectrum.
func rangeOfPeaks(t trace, masses []isopeak.NeutralMass) (low, high float64) {
	var peaks []isopeak.MassPeak
	tallest := 0.0
	for _, m := range masses {
		for _, p := range m.Peaks {
			peaks, tallest = append(peaks, p), max(tallest, p.Intensity)
		}
	}
	var places []float64
	for _, p := range peaks {
		if 100*p.Intensity >= leastNamed*tallest {
			places = append(places, p.MZ)
		}
	}
	if places == nil && len(t.points) > 0 {
		places = []float64{t.points[0].MZ, t.points[len(t.points)-1].MZ}
	}
	return rangeAround(places, 1)
}

// rangeAround leaves room for a label at each end.
func rangeAround(places []float64, leastMargin float64) (low, high float64) {
	if places == nil {
		return 0, leastMargin
	}
	low, high = slices.Min(places), slices.Max(places)
	margin := max(leastMargin, 0.08*(high-low))
	return max(0, low-margin), high + margin
}

// isChargeNamed lets one label serve a cluster's isotopes, and the forms of a protein beside it.
func isChargeNamed(picture *thin.Picture, labelled []isopeak.MassPeak, p isopeak.MassPeak) bool {
	const (
		nearby       = 0.06  // of the view
		related      = 0.015 // of the mass; farther off is another molecule
		clusterWidth = 8     // Da to each side of its top, however close the view
	)
	reach := max(min(nearby*(picture.High-picture.Low), related*p.MZ), clusterWidth/float64(p.Charge))
	return slices.ContainsFunc(labelled, func(old isopeak.MassPeak) bool {
		return old.Charge == p.Charge && math.Abs(old.MZ-p.MZ) <= reach
	})
}

func chargeText(charge, polarity int) string {
	if polarity < 0 {
		return strconv.Itoa(charge) + "−"
	}
	return strconv.Itoa(charge) + "+"
}

// elutionPicture stands each row of a run at the time of its apex.
func elutionPicture(masses []isopeak.NeutralMass) *thin.Picture {
	const minute = 60 // seconds
	picture := &thin.Picture{Axis: "Retention time (min)"}
	var times []float64
	colourMasses(picture, masses, func(s *thin.Series, _ int, m isopeak.NeutralMass) {
		if !math.IsNaN(m.RT) {
			times = append(times, m.RT/minute)
			addNamedStick(s, m.RT/minute, 100*m.Intensity/masses[0].Intensity, massText(m))
		}
	})
	picture.Low, picture.High = rangeAround(times, 0.1)
	picture.Frame()
	return picture
}

func addNamedStick(s *thin.Series, place, height float64, text string) {
	s.AddStick(thin.Point{MZ: place, Height: height})
	if height >= leastNamed && len(s.Labels) < 2*thin.MostLabels {
		s.Labels = append(s.Labels, thin.Label{MZ: place, Height: height, Text: text})
	}
}

// massPicture labels the tallest mass with its value, and the others with their distance from it too.
func massPicture(masses []isopeak.NeutralMass) *thin.Picture {
	const leastMargin = 20 // Da
	picture := &thin.Picture{Axis: "Mass (Da)", HeightAxis: "Summed intensity (%)"}
	var places []float64
	colourMasses(picture, masses, func(s *thin.Series, rank int, m isopeak.NeutralMass) {
		text, height := massText(m), 100*m.Intensity/masses[0].Intensity
		if rank > 0 {
			text += "\n" + distanceText(m, masses[0])
		}
		if height >= leastNamed {
			places = append(places, quotedMass(m))
		}
		addNamedStick(s, quotedMass(m), height, text)
	})
	picture.Low, picture.High = rangeAround(places, leastMargin)
	picture.Frame()
	shown := map[bool]bool{} // by whether they are resolved
	for _, m := range masses {
		if mass := quotedMass(m); mass >= picture.Low && mass <= picture.High {
			shown[isResolvedMass(m)] = true
		}
	}
	switch {
	case !shown[true]:
		picture.Axis = "Average mass (Da)"
	case !shown[false]:
		picture.Axis = "Monoisotopic mass (Da)"
	}
	return picture
}
