package main

import (
	"image/color"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
)

var colours = []color.Color{color.RGBA{213, 94, 0, 255}, color.RGBA{0, 114, 178, 255}, color.RGBA{0, 158, 115, 255}}

func newPlot() *plot.Plot {
	plot.DefaultFont = font.Font{Typeface: "Liberation", Variant: "Sans"}
	return plot.New()
}

// logarithmic gives an axis a tick at each power of a base.
func logarithmic(axis *plot.Axis, base float64) {
	axis.Scale = plot.LogScale{}
	axis.Tick.Marker = plot.TickerFunc(func(low, high float64) (ticks []plot.Tick) {
		for power := math.Ceil(math.Log(low)/math.Log(base) - 1e-9); math.Pow(base, power) <= high; power++ {
			ticks = append(ticks, plot.Tick{Value: math.Pow(base, power), Label: strconv.FormatFloat(math.Pow(base, power), 'f', -1, 32)})
		}
		return ticks
	})
}

func save(p *plot.Plot, name string, width, height vg.Length) {
	if *plots != "" {
		canvas := vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(120))
		p.Draw(draw.Crop(draw.New(canvas), 6, -8, 6, -6))
		file := must(os.Create(filepath.Join(*plots, name)))
		must(vgimg.PngCanvas{Canvas: canvas}.WriteTo(file))
		check(file.Close())
	}
}

func drawLines(name, x, y string, names []string, series []plotter.XYs) {
	p := newPlot()
	p.X.Label.Text, p.Y.Label.Text, p.Legend.Top, p.Legend.Left = x, y, true, true
	logarithmic(&p.X, 2)
	logarithmic(&p.Y, 10)
	for i, points := range series {
		line, dots, err := plotter.NewLinePoints(points)
		check(err)
		line.Color, dots.Color, dots.Shape = colours[i], colours[i], draw.CircleGlyph{}
		p.Add(line, dots)
		p.Legend.Add(names[i], line, dots)
	}
	save(p, name, 290, 220)
}

// drawRatios draws a line from 1 to each case's ratio, the first on top.
func drawRatios(name, axis string, titles []string, ratios []float64) {
	p := newPlot()
	p.X.Label.Text, p.X.Min, p.X.Max = axis, 1, 2*slices.Max(ratios)
	logarithmic(&p.X, 10)
	labels := plotter.XYLabels{}
	for i, x := range ratios {
		y := float64(len(ratios) - 1 - i)
		line := must(plotter.NewLine(plotter.XYs{{X: 1, Y: y}, {X: x, Y: y}}))
		line.Color, line.Width = colours[1], 8
		p.Add(line)
		labels.XYs, labels.Labels = append(labels.XYs, plotter.XY{X: max(1, x), Y: y}), append(labels.Labels, ratio(x))
	}
	written := must(plotter.NewLabels(labels))
	written.Offset = vg.Point{X: 4, Y: -3}
	p.Add(written)
	titles = slices.Clone(titles)
	slices.Reverse(titles)
	p.NominalY(titles...)
	p.Y.Padding, p.Y.Tick.Length = 6, 0
	p.Y.Min, p.Y.Max = -0.7, float64(len(ratios))
	save(p, name, 520, 50+13*vg.Length(len(ratios)))
}
