package figure

// A picture is panes, one above another, over one m/z axis. From its baseline outwards, a pane has
// its peaks, room for the tallest one's label, and its legend. So no legend ever covers a peak.

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/isopeak/isopeak/internal/write/thin"
)

// Sizes in points.
const (
	labelRoom      = 23 // for two lines
	paneGap        = 8
	residualHeight = 40
)

// A layer is a series as it is drawn.
type layer struct {
	*thin.Series
	colour color.NRGBA
	isBars bool // its sticks are wide, and stand on those of earlier layers
}

type pane struct {
	name    string
	layers  []layer
	missing []thin.Point
	top     float64 // the greatest height that is drawn
	hangs   bool    // from its baseline
}

// panesOf lists a picture's panes from the top.
func panesOf(picture *thin.Picture) []pane {
	calculated := pane{top: picture.Tallest()}
	for i := range picture.Series {
		calculated.layers = append(calculated.layers, layer{&picture.Series[i], colours[i%len(colours)], picture.IsPiled})
	}
	if picture.Measured == nil {
		return []pane{calculated}
	}
	measured := pane{name: picture.Measured.Name, layers: []layer{{picture.Measured, grey, false}}, missing: picture.Missing}
	measured.top = max(calculated.top, min(picture.Ceiling(), picture.Measured.Tallest()))
	switch calculated.name = cmp.Or(picture.SeriesName, "calculated"); picture.Layout {
	case thin.Stacked:
		return []pane{measured, calculated}
	case thin.Overlaid:
		measured.name = ""
		if picture.IsPiled { // the spectrum must show on its bars
			for i := range calculated.layers {
				calculated.layers[i].colour = paler(calculated.layers[i].colour, 0.35)
			}
			measured.layers = append(calculated.layers, measured.layers...)
		} else {
			measured.layers = append(measured.layers, calculated.layers...)
		}
		return []pane{measured}
	}
	measured.hangs = true
	return []pane{calculated, measured}
}

// keys are the pane's name and its legend.
func (n pane) keys() (keys []key) {
	if n.name != "" {
		keys = append(keys, key{name: plain(n.name), isHeading: true})
	}
	for _, l := range n.layers {
		if l.InLegend {
			keys = append(keys, key{name: set(l.Name, !l.IsPlain), colour: l.colour, isBar: l.isBars})
		}
	}
	if len(n.missing) > 0 {
		keys = append(keys, key{name: plain("missing")})
	}
	return keys
}

// drawPicture draws all but the title. The panes share one scale of heights.
func drawPicture(c draw.Canvas, picture *thin.Picture, isRaster bool) {
	frame := pen{Canvas: draw.Crop(c, leftMargin, -rightMargin, bottomMargin, 0), masses: span{picture.Low, picture.High}, isRaster: isRaster}
	frame.barWidth = barWidth(&frame, picture)
	frame.drawMassAxis(picture.Axis)
	if picture.Left != nil {
		strip := frame
		strip.Max.Y = strip.Min.Y + residualHeight
		strip.drawResiduals(picture.Left)
		frame.Min.Y = strip.Max.Y + paneGap
	}
	frame.nameHeightAxis(picture.HeightAxis)

	panes := panesOf(picture)
	gap := vg.Length(paneGap)
	if panes[len(panes)-1].hangs {
		gap = 0
	}
	room, tops := frame.Size().Y+gap, 0.0
	legends := make([][][]key, len(panes))
	for i, n := range panes {
		legends[i] = inRows(n.keys(), frame.Size().X)
		room -= gap + labelRoom + legendRow*vg.Length(len(legends[i]))
		tops += n.top
	}
	for i, n := range panes {
		p := frame
		p.top, p.scale = n.top, room/vg.Length(tops)
		p.Min.Y = p.Max.Y - p.scale*vg.Length(n.top) - labelRoom - legendRow*vg.Length(len(legends[i]))
		if p.baseline = p.Min.Y; n.hangs {
			p.baseline, p.scale = p.Max.Y, -p.scale
		}
		p.drawHeightAxis(max(panes[0].top, panes[len(panes)-1].top))
		p.drawLegend(legends[i])
		p.drawPane(n)
		frame.Max.Y = p.Min.Y - gap
	}
}

func (p *pen) drawPane(n pane) {
	piles := map[float64]float64{} // their heights, by m/z
	for _, l := range n.layers {
		if l.isBars {
			p.bars(l, piles)
		} else {
			p.series(l.Series, l.colour)
		}
	}
	p.StrokeLine2(axisLine, p.Min.X, p.baseline, p.Max.X, p.baseline)
	for _, point := range n.missing { // where the measured peak should have ended
		at, reach := p.at(point), vg.Point{X: missingMark.Radius, Y: missingMark.Radius}
		p.DrawGlyph(missingMark, at)
		p.taken = append(p.taken, vg.Rectangle{Min: at.Sub(reach), Max: at.Add(reach)})
	}
	p.drawLabels(n.layers)
}

// barWidth leaves a gap between most neighbours.
func barWidth(p *pen, picture *thin.Picture) vg.Length {
	const thinnest, widest, filled = 1, 8, 0.6
	var places, gaps []vg.Length
	for _, s := range picture.Series {
		for _, stick := range s.Sticks {
			places = append(places, p.x(stick.MZ))
		}
	}
	slices.Sort(places)
	for i := 1; i < len(places); i++ {
		if gap := places[i] - places[i-1]; gap > 0 {
			gaps = append(gaps, gap)
		}
	}
	if slices.Sort(gaps); gaps == nil {
		return widest
	}
	return max(thinnest, min(widest, filled*gaps[len(gaps)/2]))
}

// drawResiduals fills a strip, which has a scale of its own.
func (p *pen) drawResiduals(left *thin.Series) {
	reach := 5.0 // percent; less is drawn small, as it is
	for _, point := range left.Sticks {
		reach = max(reach, 5*math.Ceil(math.Abs(point.Height)/5))
	}
	const margin = 4 // points
	p.top, p.scale, p.baseline = reach, (p.Size().Y/2-margin)/vg.Length(reach), p.Center().Y
	p.StrokeLine2(axisLine, p.Min.X, p.Min.Y, p.Min.X, p.Max.Y)
	p.StrokeLine2(axisLine, p.Min.X, p.baseline, p.Max.X, p.baseline)
	for _, value := range []float64{-reach, 0, reach} {
		p.drawHeightTick(value, 0)
	}
	p.bars(layer{left, grey, true}, map[float64]float64{})
	upright := midLettering(labelSize, text.XCenter)
	upright.Rotation = math.Pi / 2
	p.FillText(upright, vg.Point{X: p.Min.X - leftMargin + 13, Y: p.baseline}, left.Name)
}
