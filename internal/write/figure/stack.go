package figure

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/isopeak/isopeak/internal/write/thin"
)

// A stack draws fitted components on top of one another, the measured spectrum over them, and beneath, what is left.
type stack struct {
	*thin.Picture
	raster bool
}

// reach is the farthest that what is left lies from its own axis.
func (s stack) reach() float64 {
	reach := 8.0 // percent
	for _, p := range s.Left.Sticks {
		reach = max(reach, 1.2*math.Abs(p.Height))
	}
	return reach
}

// hasLegend is false of many components, which are named above their peaks.
func (s stack) hasLegend() bool { return len(s.Series) <= len(colours) }

func (s stack) addTo(p *plot.Plot) {
	p.Y.Min, p.Y.Max = -2*s.reach(), 1.16*max(100, min(200, s.Measured.Tallest()))
	p.Y.Tick.Marker = plot.TickerFunc(func(_, high float64) []plot.Tick { return ticks(0, high) })
	p.Legend.Add("measured", &plotter.Line{LineStyle: draw.LineStyle{Color: grey, Width: 1}})
	for i, series := range s.Series {
		if s.hasLegend() {
			p.Legend.Add(series.Name, &plotter.Line{LineStyle: draw.LineStyle{Color: colours[i], Width: 4}})
		}
	}
	p.Add(s)
}

func (s stack) Plot(c draw.Canvas, plt *plot.Plot) {
	p := &pen{Canvas: c, raster: s.raster}
	p.x, p.y = plt.Transforms(&c)
	thickness := vg.Length(max(1.5, min(6, 150/float64(1+len(s.Left.Sticks)))))
	tops := map[float64]float64{}
	for i, series := range s.Series {
		for _, point := range series.Sticks {
			x, foot := p.x(point.MZ), tops[point.MZ]
			tops[point.MZ] += point.Height
			p.StrokeLine2(draw.LineStyle{Color: colours[i%len(colours)], Width: thickness}, x, p.y(foot), x, p.y(foot+point.Height))
		}
	}
	p.series(s.Measured, grey, 1)
	style := text.Style{Color: color.Black, Font: sans(7.5), XAlign: draw.XCenter, Handler: plt.TextHandler}
	for i, series := range s.Series {
		for _, point := range series.Sticks {
			if !s.hasLegend() && point.Height == series.Tallest() && point.Height > 1 {
				style.Color = colours[i%len(colours)]
				p.FillText(style, vg.Point{X: p.x(point.MZ), Y: p.y(tops[point.MZ]) + 8}, series.Name)
			}
		}
	}
	axis := -s.reach()
	p.StrokeLine2(draw.LineStyle{Color: grey, Width: 0.4}, c.Min.X, p.y(axis), c.Max.X, p.y(axis))
	for _, point := range s.Left.Sticks {
		p.StrokeLine2(draw.LineStyle{Color: grey, Width: thickness}, p.x(point.MZ), p.y(axis), p.x(point.MZ), p.y(axis+point.Height))
	}
	style.Color, style.XAlign = grey, draw.XLeft
	p.FillText(style, vg.Point{X: c.Min.X + 4, Y: p.y(axis) - 10}, s.Left.Name)
}
