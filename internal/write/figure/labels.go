package figure

import (
	"image/color"
	"slices"
	"strings"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/isopeak/isopeak/internal/write/thin"
)

// Sizes in points.
const (
	labelSize = 7.5
	labelLine = 9
	legendRow = 13
	keyLength = 12 // of the line before a name
	keyGap    = 10
)

// A leader joins a label to a peak that it does not stand on. It is faint, so that it is not taken for the peak.
var leader = draw.LineStyle{Color: color.Gray{120}, Width: 0.35}

// drawLabels writes each layer's first label, then each one's second, and so on. Among equals the tallest goes first.
func (p *pen) drawLabels(layers []layer) {
	type entry struct {
		thin.Label
		rank, layer int
	}
	var queue []entry
	for i, l := range layers {
		for rank, label := range l.Labels {
			queue = append(queue, entry{label, rank, i})
		}
	}
	slices.SortStableFunc(queue, func(a, b entry) int {
		if a.rank != b.rank {
			return a.rank - b.rank
		}
		return thin.TallestFirst(thin.Point{Height: a.Height}, thin.Point{Height: b.Height})
	})
	written := make([]int, len(layers))
	for _, e := range queue {
		style := midLettering(labelSize, text.XCenter)
		if len(layers) > 1 && layers[e.layer].colour != grey { // darker, since text is thin
			c := layers[e.layer].colour
			style.Color = color.NRGBA{c.R / 5 * 4, c.G / 5 * 4, c.B / 5 * 4, 255}
		}
		hasRoom := written[e.layer] < thin.MostLabels || layers[e.layer].IsLabelledInFull
		if hasRoom && p.label(style, e.Label, e.rank < 2) {
			written[e.layer]++
		}
	}
}

// label writes beyond a peak's tip where it covers nothing, or failing that to one side. One that matters
// may also move far out. It reports whether there was room.
func (p *pen) label(style text.Style, label thin.Label, matters bool) bool {
	const clearance, aside, step, farthest = 2, 3, 4, 44 // points
	var lines [][]piece
	var size vg.Point
	for line := range strings.SplitSeq(label.Text, "\n") {
		lines = append(lines, set(line, label.IsFormula))
		size = vg.Point{X: max(size.X, widthOf(style, lines[len(lines)-1])+3), Y: size.Y + labelLine}
	}
	tip, out := p.at(thin.Point{MZ: label.MZ, Height: label.Height}), p.outwards()
	for lift := vg.Length(0); lift <= step || matters && lift <= farthest; lift += step {
		for _, side := range []vg.Length{0, 1, -1} {
			foot := tip.Add(vg.Point{X: aside * side, Y: out * (clearance + lift + aside*side*side)})
			corner := vg.Point{X: foot.X + (side-1)*size.X/2, Y: foot.Y + (out-1)*size.Y/2}
			box := vg.Rectangle{Min: corner, Max: corner.Add(size)}
			start := tip.Add(vg.Point{Y: out * clearance / 2})
			hasLeader := side != 0 || lift > step
			if !p.isFree(box) || hasLeader && overlaps(p.written, between(start, foot)) {
				continue
			}
			if hasLeader {
				p.StrokeLine2(leader, start.X, start.Y, foot.X, foot.Y)
				p.taken = append(p.taken, between(start, foot))
			}
			for i, line := range lines {
				fillPieces(p.Canvas, style, vg.Point{X: corner.X + size.X/2, Y: box.Max.Y - labelLine*(vg.Length(i)+0.42)}, line)
			}
			p.written = append(p.written, box)
			return true
		}
	}
	return false
}

func (p *pen) isFree(box vg.Rectangle) bool {
	isInside := box.Min.X > p.Min.X && box.Max.X <= p.Max.X+rightMargin/2 && box.Min.Y >= p.Min.Y && box.Max.Y <= p.Max.Y
	return isInside && !overlaps(p.written, box) && !overlaps(p.taken, box)
}

func overlaps(boxes []vg.Rectangle, box vg.Rectangle) bool {
	return slices.ContainsFunc(boxes, func(r vg.Rectangle) bool {
		return r.Max.X >= box.Min.X && r.Min.X <= box.Max.X && r.Max.Y > box.Min.Y && r.Min.Y < box.Max.Y
	})
}

// between is the box that has two points as corners.
func between(a, b vg.Point) vg.Rectangle {
	return vg.Rectangle{Min: vg.Point{X: min(a.X, b.X), Y: min(a.Y, b.Y)}, Max: vg.Point{X: max(a.X, b.X), Y: max(a.Y, b.Y)}}
}

// A key is an entry of a legend. One with no colour stands for the mark of a missing peak.
type key struct {
	name             []piece
	colour           color.Color
	isHeading, isBar bool
}

func (k key) width() vg.Length {
	width := widthOf(midLettering(tickSize, text.XLeft), k.name) + keyGap
	if !k.isHeading {
		width += keyLength + 3
	}
	return width
}

func inRows(keys []key, room vg.Length) (rows [][]key) {
	var used vg.Length
	for _, k := range keys {
		if used += k.width(); rows == nil || used > room {
			rows, used = append(rows, nil), k.width()
		}
		rows[len(rows)-1] = append(rows[len(rows)-1], k)
	}
	return rows
}

// drawLegend writes along the edge that is farthest from the baseline.
func (p *pen) drawLegend(rows [][]key) {
	top := p.Max.Y
	if p.outwards() < 0 {
		top = p.Min.Y + legendRow*vg.Length(len(rows)) + 2
	}
	for i, row := range rows {
		x, y := p.Min.X+6, top-legendRow*(vg.Length(i)+0.5)
		for _, k := range row {
			style, start := midLettering(tickSize, text.XLeft), x+keyLength+3
			switch {
			case k.isHeading:
				start = x
			case k.colour == nil:
				p.DrawGlyph(missingMark, vg.Point{X: x + keyLength - missingMark.Radius, Y: y})
			case k.isBar:
				fillBox(p.Canvas, k.colour, x, y, keyLength, 5)
			default:
				fillBox(p.Canvas, k.colour, x, y, keyLength, 1)
			}
			fillPieces(p.Canvas, style, vg.Point{X: start, Y: y}, k.name)
			x += k.width()
		}
		p.written = append(p.written, between(vg.Point{X: p.Min.X, Y: y - legendRow/2}, vg.Point{X: x, Y: y + legendRow/2}))
	}
}
