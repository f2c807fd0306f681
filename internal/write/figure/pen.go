package figure

import (
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/isopeak/isopeak/internal/write/thin"
)

// A pen draws within a pane, in the data's units, and remembers where it has been.
type pen struct {
	draw.Canvas
	masses   span
	top      float64   // a taller peak is cut off
	baseline vg.Length // where the height is 0
	scale    vg.Length // points for a unit of height; negative if the peaks hang
	barWidth vg.Length
	isRaster bool

	taken, written []vg.Rectangle // by lines, and by text
}

func (p *pen) x(mz float64) vg.Length { return p.masses.place(mz, p.Min.X, p.Max.X) }

func (p *pen) y(height float64) vg.Length { return p.baseline + p.scale*vg.Length(min(height, p.top)) }

func (p *pen) at(point thin.Point) vg.Point { return vg.Point{X: p.x(point.MZ), Y: p.y(point.Height)} }

// outwards is 1 if the peaks stand, and -1 if they hang.
func (p *pen) outwards() vg.Length {
	if p.scale < 0 {
		return -1
	}
	return 1
}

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

// curve starts afresh at each sharp turn, where a mitred corner would stick out and make a peak look taller.
func (p *pen) curve(points []thin.Point) (path vg.Path) {
	var last, lastStep vg.Point
	for i, point := range points {
		at := p.at(point)
		if i == 0 {
			path.Move(at)
		} else {
			step := at.Sub(last)
			if step.Dot(lastStep) < 0 {
				path.Move(last)
			}
			path.Line(at)
			p.taken, lastStep = append(p.taken, between(last, at)), step
		}
		last = at
	}
	return path
}

// paler mixes a share of white into a colour.
func paler(c color.NRGBA, white float64) color.NRGBA {
	mix := func(value uint8) uint8 { return value + uint8(white*float64(255-value)) }
	return color.NRGBA{mix(c.R), mix(c.G), mix(c.B), 255}
}

func (p *pen) series(s *thin.Series, colour color.NRGBA) {
	curve, sticks := p.curve(s.Curve), vg.Path(nil)
	for _, point := range s.Sticks {
		tip := p.at(point)
		foot := vg.Point{X: tip.X, Y: p.baseline}
		sticks.Move(foot)
		sticks.Line(tip)
		p.taken = append(p.taken, between(foot, tip))
	}
	if len(curve) > 0 {
		p.SetLineStyle(draw.LineStyle{Color: paler(colour, 0.45), Width: 0.7})
		if len(sticks) > 0 {
			p.stroke(sticks)
		}
		sticks = curve
	}
	if p.SetLineStyle(draw.LineStyle{Color: colour, Width: 0.9}); len(sticks) > 0 {
		p.stroke(sticks)
	}
}

// bars adds a layer's sticks to the piles.
func (p *pen) bars(l layer, piles map[float64]float64) {
	for _, point := range l.Sticks {
		x, foot := p.x(point.MZ), p.y(piles[point.MZ])
		piles[point.MZ] += point.Height
		tip := p.y(piles[point.MZ])
		p.StrokeLine2(draw.LineStyle{Color: l.colour, Width: p.barWidth}, x, foot, x, tip)
		p.taken = append(p.taken, between(vg.Point{X: x - p.barWidth/2, Y: foot}, vg.Point{X: x + p.barWidth/2, Y: tip}))
	}
}
