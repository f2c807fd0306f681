package figure

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/isopeak/isopeak/internal/write/thin"
)

// A pen draws within a plot's axes, in the data's units, and remembers where it has been.
type pen struct {
	draw.Canvas
	masses, heights span
	taken           []vg.Rectangle
	isRaster        bool
}

func (p *pen) x(mz float64) vg.Length { return p.masses.place(mz, p.Min.X, p.Max.X) }

func (p *pen) y(height float64) vg.Length { return p.heights.place(height, p.Min.Y, p.Max.Y) }

// stroke gives the rasteriser a path in overlapping pieces, since its time grows with the
// square of a path's length.
func (p *pen) stroke(path vg.Path) {
	const piece = 16 // even, as a stick is two steps
	for ; p.isRaster && len(path) > piece+2; path = path[piece:] {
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
