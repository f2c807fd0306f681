package figure

import (
	"cmp"
	"image/color"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/isopeak/isopeak/internal/write/thin"
)

// peaks draws a picture's data, and labels as many of the tallest peaks as fit.
type peaks struct {
	*thin.Picture
	raster bool
}

// A pen draws in the data's units, and remembers where it has been.
type pen struct {
	draw.Canvas
	x, y   func(float64) vg.Length
	taken  []vg.Rectangle
	raster bool
}

// stroke gives the rasteriser a path in overlapping pieces, since its time grows with the
// square of a path's length.
func (p *pen) stroke(path vg.Path) {
	const piece = 16 // even, as a stick is two steps
	for ; p.raster && len(path) > piece+2; path = path[piece:] {
		p.Stroke(path[:piece+2])
		path[piece].Type = vg.MoveComp
	}
	p.Stroke(path)
}

func (p *pen) at(point thin.Point, sign float64) vg.Point {
	at := vg.Point{X: p.x(point.MZ), Y: max(p.Min.Y, p.y(sign*point.Height))}
	p.taken = append(p.taken, vg.Rectangle{Min: vg.Point{X: at.X, Y: p.Min.Y}, Max: at})
	return at
}

func (p *pen) series(s *thin.Series, colour color.NRGBA, sign float64) {
	var curve, sticks vg.Path
	for i, point := range s.Curve {
		if i == 0 {
			curve.Move(p.at(point, sign))
		} else {
			curve.Line(p.at(point, sign))
		}
	}
	for _, point := range s.Sticks {
		sticks.Move(vg.Point{X: p.x(point.MZ), Y: p.y(0)})
		sticks.Line(p.at(point, sign))
	}
	if len(curve) > 0 {
		p.SetLineStyle(draw.LineStyle{Color: color.NRGBA{colour.R/2 + 100, colour.G/2 + 100, colour.B/2 + 100, 255}, Width: 0.7})
		if len(sticks) > 0 {
			p.stroke(sticks)
		}
		sticks = curve
	}
	if p.SetLineStyle(draw.LineStyle{Color: colour, Width: 1}); len(sticks) > 0 {
		p.stroke(sticks)
	}
}

// label writes above a point where it covers nothing, or failing that to one side,
// at the end of a short line.
func (p *pen) label(style text.Style, point thin.Point, words string) bool {
	size, top := vg.Point{X: style.Width(words) + 2, Y: style.Height(words)}, vg.Point{X: p.x(point.MZ), Y: p.y(point.Height)}
	for _, side := range []vg.Length{0, 1, -1} {
		foot := top.Add(vg.Point{X: 4 * side, Y: 2.5 + 3*side*side})
		corner := vg.Point{X: foot.X + (side-1)*size.X/2, Y: foot.Y}
		box := vg.Rectangle{Min: corner, Max: corner.Add(size)}
		if box.Min.X < p.Min.X || box.Max.X > p.Max.X+12 || slices.ContainsFunc(p.taken, func(r vg.Rectangle) bool {
			return r.Max.X >= box.Min.X && r.Min.X <= box.Max.X && r.Max.Y > box.Min.Y && r.Min.Y < box.Max.Y
		}) {
			continue
		}
		if side != 0 {
			p.StrokeLine2(draw.LineStyle{Color: grey, Width: 0.4}, top.X+side/2, top.Y+1, foot.X+side/2, foot.Y+1)
		}
		p.FillText(style, vg.Point{X: corner.X + size.X/2, Y: corner.Y}, words)
		p.taken = append(p.taken, box)
		return true
	}
	return false
}

// shortName is 12+ for [M+12H]12+, since the ions of a charge series lie close.
func shortName(ion string) string {
	if _, charge, _ := strings.Cut(ion, "]"); len(charge) > 1 && ion == "[M"+charge[len(charge)-1:]+charge[:len(charge)-1]+"H]"+charge {
		return charge
	}
	return ion
}

func (k peaks) Plot(c draw.Canvas, plt *plot.Plot) {
	p := &pen{Canvas: c, raster: k.raster}
	p.x, p.y = plt.Transforms(&c)
	if k.Measured != nil {
		p.series(k.Measured, grey, -1)
		p.StrokeLine2(plt.X.LineStyle, c.Min.X, p.y(0), c.Max.X, p.y(0))
		p.taken = append(p.taken, vg.Rectangle{Min: c.Max.Sub(vg.Point{X: 60, Y: 36}), Max: c.Max}) // the legend
	}
	for i := range k.Series {
		p.series(&k.Series[i], colours[i%len(colours)], 1)
	}
	for _, point := range k.Missing { // where the measured peak should have ended
		p.DrawGlyph(missingMark, vg.Point{X: p.x(point.MZ), Y: max(p.Min.Y, p.y(-point.Height))})
	}
	style := text.Style{Color: color.Black, Font: sans(7.5), XAlign: draw.XCenter, Handler: plt.TextHandler}
	decimals := int(max(2, min(4, 5.3-math.Log10(k.High-k.Low), 4-math.Log10(k.High/1000)), 3-math.Log10(k.High-k.Low)))
	left := 10
	for _, s := range k.Series {
		tallest := slices.SortedStableFunc(slices.Values(s.Sticks), func(a, b thin.Point) int { return cmp.Compare(b.Height, a.Height) })
		for i, point := range tallest[:min(len(tallest), 40)] {
			words := strconv.FormatFloat(point.MZ, 'f', decimals, 64)
			if len(k.Series) > 1 {
				point.Label = shortName(s.Name)
			}
			if point.Label != "" && len(point.Label) <= 20 {
				words = point.Label + "\n" + words
			}
			if len(k.Series) > 1 && i > 0 || len(k.Series) == 1 && (left == 0 || point.Height < k.Tallest()/200) {
				break
			}
			if p.label(style, point, words) {
				left--
			}
		}
	}
}
