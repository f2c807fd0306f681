package figure

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/isopeak/isopeak/internal/write/thin"
)

// drawPeaks draws patterns, with any measured spectrum mirrored beneath.
func drawPeaks(p *pen, picture *thin.Picture) {
	tallest := picture.Tallest()
	p.heights = span{0, headroom * tallest}
	var keys []key
	if picture.Measured != nil {
		p.heights.low = -min(2*tallest, 1.05*max(tallest, picture.Measured.Tallest())) // a far taller neighbour is cut off
		p.series(picture.Measured, grey, -1)
		p.StrokeLine2(axisLine, p.Min.X, p.y(0), p.Max.X, p.y(0))
		keys = append(keys, key{"expected", draw.LineStyle{Color: colours[0], Width: 1}}, measuredKey)
	}
	for i := range picture.Series {
		p.series(&picture.Series[i], colours[i%len(colours)], 1)
	}
	for _, point := range picture.Missing { // where the measured peak should have ended
		p.DrawGlyph(missingMark, vg.Point{X: p.x(point.MZ), Y: max(p.Min.Y, p.y(-point.Height))})
	}
	if len(picture.Missing) > 0 {
		keys = append(keys, key{name: "missing"})
	}
	p.drawHeightAxis(p.heights)
	p.drawLegend(keys)
	if len(picture.Series) == 1 {
		labelPeaks(p, picture.Series[0].Sticks, tallest)
	} else {
		labelIons(p, picture.Series)
	}
}

func byHeight(a, b thin.Point) int { return cmp.Compare(b.Height, a.Height) }

// labelPeaks labels as many of the tallest peaks as fit.
func labelPeaks(p *pen, sticks []thin.Point, tallest float64) {
	const (
		mostLabels = 10
		mostTried  = 40
		leastShare = 1.0 / 200 // of the tallest; a lower peak cannot be seen
	)
	labels := 0
	for i, point := range slices.SortedStableFunc(slices.Values(sticks), byHeight) {
		if i == mostTried || labels == mostLabels || point.Height < leastShare*tallest {
			return
		}
		if labelPeak(p, point) {
			labels++
		}
	}
}

// labelIons names each ion at its tallest peak.
func labelIons(p *pen, ions []thin.Series) {
	for _, ion := range ions {
		if len(ion.Sticks) > 0 {
			top := slices.MinFunc(ion.Sticks, byHeight)
			top.Label = shortName(ion.Name)
			labelPeak(p, top)
		}
	}
}

// labelPeak writes a peak's m/z under its label, and reports whether there was room.
func labelPeak(p *pen, point thin.Point) bool {
	const longestLabel = 20 // characters
	words := strconv.FormatFloat(point.MZ, 'f', labelDecimals(p.masses), 64)
	if point.Label != "" && len(point.Label) <= longestLabel {
		words = point.Label + "\n" + words
	}
	return p.label(lettering(labelSize, text.XCenter), point, words)
}

// labelDecimals is four, falling to two for a wide view or a large mass, and rising for a view too narrow for those.
func labelDecimals(view span) int {
	width := math.Log10(view.high - view.low)
	usual := min(4, 5.3-width, 4-math.Log10(view.high/1000))
	return int(max(2, usual, 3-width))
}

// shortName is 12+ for [M+12H]12+, since the ions of a charge series lie close.
func shortName(ion string) string {
	if _, charge, _ := strings.Cut(ion, "]"); len(charge) > 1 && ion == "[M"+charge[len(charge)-1:]+charge[:len(charge)-1]+"H]"+charge {
		return charge
	}
	return ion
}
