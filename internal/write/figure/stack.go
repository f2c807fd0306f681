package figure

import (
	"math"
	"strings"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/isopeak/isopeak/internal/write/thin"
)

// drawStack draws fitted components on top of one another, the measured spectrum over them, and beneath, what is left.
func drawStack(p *pen, picture *thin.Picture) {
	reach := reachOf(picture.Left)
	p.heights = span{-2 * reach, headroom * max(100, min(200, picture.Measured.Tallest()))}
	thickness := vg.Length(max(1.5, min(6, 150/float64(1+len(picture.Left.Sticks)))))
	tops := map[float64]float64{} // by m/z
	keys := []key{measuredKey}
	for i, series := range picture.Series {
		colour := colours[i%len(colours)]
		keys = append(keys, key{series.Name, draw.LineStyle{Color: colour, Width: 4}})
		for _, point := range series.Sticks {
			x, foot := p.x(point.MZ), tops[point.MZ]
			tops[point.MZ] += point.Height
			p.StrokeLine2(draw.LineStyle{Color: colour, Width: thickness}, x, p.y(foot), x, p.y(foot+point.Height))
		}
	}
	p.series(picture.Measured, grey, 1)
	if len(picture.Series) > len(colours) { // colours repeat, so a legend would not tell them apart
		keys = keys[:1]
		nameComponents(p, picture.Series, tops)
	}
	drawLeft(p, picture.Left, -reach, thickness)
	p.drawHeightAxis(span{0, p.heights.high})
	p.drawLegendAs(keys, typeset)
}

// reachOf is the farthest that what is left lies from its own axis.
func reachOf(left *thin.Series) float64 {
	reach := 8.0 // percent
	for _, point := range left.Sticks {
		reach = max(reach, 1.2*math.Abs(point.Height))
	}
	return reach
}

// nameComponents writes the name of each that can be seen above its tallest peak. There is no room for what follows a colon.
func nameComponents(p *pen, components []thin.Series, tops map[float64]float64) {
	style := lettering(labelSize, text.XCenter)
	for i, series := range components {
		style.Color = colours[i%len(colours)]
		tallest := series.Tallest()
		name, _, _ := strings.Cut(series.Name, ": ")
		for _, point := range series.Sticks {
			if point.Height == tallest && tallest > 1 {
				fillPieces(p.Canvas, style, vg.Point{X: p.x(point.MZ), Y: p.y(tops[point.MZ]) + 8}, typeset(name))
			}
		}
	}
}

// drawLeft draws the residuals about a line at some height.
func drawLeft(p *pen, left *thin.Series, zero float64, thickness vg.Length) {
	p.StrokeLine2(draw.LineStyle{Color: grey, Width: 0.4}, p.Min.X, p.y(zero), p.Max.X, p.y(zero))
	for _, point := range left.Sticks {
		x := p.x(point.MZ)
		p.StrokeLine2(draw.LineStyle{Color: grey, Width: thickness}, x, p.y(zero), x, p.y(zero+point.Height))
	}
	style := lettering(labelSize, text.XLeft)
	style.Color = grey
	p.FillText(style, vg.Point{X: p.Min.X + 4, Y: p.y(zero) - 10}, left.Name)
}
