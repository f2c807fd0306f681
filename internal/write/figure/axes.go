package figure

import (
	"image/color"
	"math"
	"strconv"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Sizes in points.
const (
	tickLength   = 4
	tickSize     = 9  // of a tick's number, and of the legend
	axisNameSize = 10 // of "m/z"

	// The margins hold the ticks, their numbers and the axes' names. The right one holds half of the last number.
	leftMargin, rightMargin, bottomMargin = 46, 22, 36
)

var axisLine = draw.LineStyle{Color: color.Black, Width: 0.5}

// A span is the range of an axis, in the data's units.
type span struct{ low, high float64 }

// place maps a value to a position between two ends.
func (s span) place(value float64, from, to vg.Length) vg.Length {
	return from + (to-from)*vg.Length((value-s.low)/(s.high-s.low))
}

// ticks lie 1, 2 or 5 times a power of ten apart, and are written with so many decimals.
func (s span) ticks() (values []float64, decimals int) {
	const fewest, most = 4, 8 // steps
	step := math.Pow(10, math.Floor(math.Log10((s.high-s.low)/fewest)))
	for _, factor := range []float64{2, 2.5, 2} {
		if (s.high-s.low)/step > most {
			step *= factor
		}
	}
	for i := range most + 2 {
		if value := (math.Ceil(s.low/step) + float64(i)) * step; value <= s.high {
			values = append(values, value)
		}
	}
	return values, int(max(0, -math.Floor(math.Log10(step)+1e-9)))
}

// drawMassAxis draws the bottom axis.
func (p *pen) drawMassAxis(name string) {
	p.StrokeLine2(axisLine, p.Min.X, p.Min.Y, p.Max.X, p.Min.Y)
	values, decimals := p.masses.ticks()
	for _, value := range values {
		x := p.x(value)
		p.StrokeLine2(axisLine, x, p.Min.Y, x, p.Min.Y-tickLength)
		number := strconv.FormatFloat(value, 'f', decimals, 64)
		p.FillText(midLettering(tickSize, text.XCenter), vg.Point{X: x, Y: p.Min.Y - tickLength - 6}, number)
	}
	p.FillText(lettering(axisNameSize, text.XCenter), vg.Point{X: p.Center().X, Y: p.Min.Y - bottomMargin + 8}, name)
}

// drawHeightAxis draws the left axis, with ticks over a part of it. A mirrored height has no sign.
func (p *pen) drawHeightAxis(ticked span) {
	p.StrokeLine2(axisLine, p.Min.X, p.Min.Y, p.Min.X, p.Max.Y)
	values, decimals := ticked.ticks()
	for _, value := range values {
		y := p.y(value)
		p.StrokeLine2(axisLine, p.Min.X, y, p.Min.X-tickLength, y)
		number := strconv.FormatFloat(math.Abs(value), 'f', decimals, 64)
		p.FillText(midLettering(tickSize, text.XRight), vg.Point{X: p.Min.X - tickLength - 2, Y: y}, number)
	}
	upright := midLettering(axisNameSize, text.XCenter)
	upright.Rotation = math.Pi / 2
	p.FillText(upright, vg.Point{X: p.Min.X - leftMargin + 13, Y: p.Center().Y}, "Relative intensity (%)")
}

// A key is a row of the legend: a name, and its line or, where that has no width, the mark of a missing peak.
type key struct {
	name string
	line draw.LineStyle
}

// drawLegend fills the top right corner, which labels then avoid.
func (p *pen) drawLegend(keys []key) {
	p.drawLegendAs(keys, func(name string) []piece { return []piece{{name, onLine}} })
}

// drawLegendAs lets the caller typeset the names.
func (p *pen) drawLegendAs(keys []key, set func(name string) []piece) {
	const (
		rowHeight = 12
		keyWidth  = 12
	)
	style := midLettering(tickSize, text.XRight)
	for i, k := range keys {
		y := p.Max.Y - rowHeight*(vg.Length(i)+0.5)
		if k.line.Width == 0 {
			p.DrawGlyph(missingMark, vg.Point{X: p.Max.X - keyWidth/2, Y: y})
		} else {
			p.StrokeLine2(k.line, p.Max.X-keyWidth, y, p.Max.X, y)
		}
		nameEnd := p.Max.X - keyWidth - 3
		start := fillPieces(p.Canvas, style, vg.Point{X: nameEnd, Y: y}, set(k.name))
		p.taken = append(p.taken, vg.Rectangle{Min: vg.Point{X: start, Y: y - rowHeight/2}, Max: p.Max})
	}
}
