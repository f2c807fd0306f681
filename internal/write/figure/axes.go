package figure

import (
	"cmp"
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
	fillPieces(p.Canvas, lettering(axisNameSize, text.XCenter), vg.Point{X: p.Center().X, Y: p.Min.Y - bottomMargin + 8}, typeset(name))
}

// drawHeightAxis draws a pane's left axis, with the ticks of the tallest pane.
func (p *pen) drawHeightAxis(tallest float64) {
	p.StrokeLine2(axisLine, p.Min.X, p.Min.Y, p.Min.X, p.Max.Y)
	const slack = 1.01 // a top of 99.9 still gets its 100
	values, decimals := span{0, slack * tallest}.ticks()
	for _, value := range values {
		if value <= slack*p.top && (value > 0 || p.outwards() > 0) { // a mirror's halves share their 0
			p.drawHeightTick(value, decimals)
		}
	}
}

func (p *pen) drawHeightTick(value float64, decimals int) {
	y := p.baseline + p.scale*vg.Length(value)
	p.StrokeLine2(axisLine, p.Min.X, y, p.Min.X-tickLength, y)
	p.FillText(midLettering(tickSize, text.XRight), vg.Point{X: p.Min.X - tickLength - 2, Y: y}, strconv.FormatFloat(value, 'f', decimals, 64))
}

func (p *pen) nameHeightAxis(name string) {
	upright := midLettering(axisNameSize, text.XCenter)
	upright.Rotation = math.Pi / 2
	p.FillText(upright, vg.Point{X: p.Min.X - leftMargin + 13, Y: p.Center().Y}, cmp.Or(name, "Relative intensity (%)"))
}
