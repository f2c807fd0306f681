package figure

// Panels stand in a grid. The bars lie on their sides, so that their names are level and are
// written once for a row of panels. Under each panel are its axis and its legend.

import (
	"image/color"
	"io"
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/isopeak/isopeak/internal/write/thin"
)

// MaxPanels keeps a picture to a size that programs open.
const MaxPanels = 60

// The sizes, in points.
const (
	pageMargin  = 10
	panelGap    = 18 // clears the "100%" at the end of an axis
	panelTitle  = 20 // the height above the bars
	panelAxis   = 17 // the height between the bars and the legend
	panelFoot   = 6
	legendLine  = 11
	legendSize  = 8
	swatch      = 7
	widestNames = 190
)

// A grid has what all the panels share.
type grid struct {
	across       int
	left, width  vg.Length // where the first panel starts, and how wide each is
	pitch        vg.Length // from one bar to the next
	names        text.Style
	barsPerLabel int
}

func gridOf(panels []thin.Panel) (g grid) {
	const (
		narrowest           = 80 // a panel in which a title and 2% of a bar can still be made out
		thickest, thinnest  = 24, 9
		few, thickestOfMany = 8, 13 // more panels get thinner bars, to keep the page short
		usualHeight         = 130   // of all the bars, while their pitch is between those
		tallest             = 450   // beyond this they get thinner still, and some lose their names
		smallestName        = 6
	)
	bars := vg.Length(len(panels[0].Bars))
	g.pitch = min(thickest, max(thinnest, usualHeight/bars), tallest/bars)
	if len(panels) > few {
		g.pitch = min(g.pitch, thickestOfMany)
	}
	g.barsPerLabel = int(smallestName/g.pitch) + 1
	g.names = midLettering(max(smallestName, min(10, g.pitch*0.8)), text.XRight)
	var longest vg.Length
	for _, name := range panels[0].Bars {
		longest = max(longest, g.names.Width(name))
	}
	if longest > widestNames {
		g.names.Font.Size = max(smallestName, g.names.Font.Size*widestNames/longest)
	}
	g.left = pageMargin + min(longest, widestNames) + 5
	room := width - g.left
	mostAcross := int(room / (narrowest + panelGap))
	down := (len(panels) + mostAcross - 1) / mostAcross
	g.across = (len(panels) + down - 1) / down // the rows are then evenly filled
	g.width = room/vg.Length(g.across) - panelGap
	return g
}

// WritePanels draws stacked bars of shares, in one of the Formats. All the panels have the same Bars.
func WritePanels(out io.Writer, format string, panels []thin.Panel) error {
	g := gridOf(panels)
	rows := slices.Collect(slices.Chunk(panels, g.across))
	pageHeight := vg.Length(pageMargin)
	for _, row := range rows {
		pageHeight += g.heightOf(row)
	}
	return render(out, format, "Fractions by sample", pageHeight, func(page draw.Canvas) {
		top := page.Max.Y - pageMargin/2
		for _, row := range rows {
			barsTop := top - g.titleHeight(row)
			g.drawNames(page, barsTop, row[0].Bars)
			for i, p := range row {
				g.drawPanel(page, vg.Point{X: g.left + vg.Length(i)*(g.width+panelGap), Y: barsTop}, p)
			}
			top -= g.heightOf(row)
		}
	})
}

func (g grid) heightOf(row []thin.Panel) vg.Length {
	lines := 0
	for _, p := range row {
		lines = max(lines, len(g.legendOf(p)))
	}
	return g.titleHeight(row) + g.pitch*vg.Length(len(row[0].Bars)) + panelAxis + vg.Length(lines)*legendLine + panelFoot
}

func (g grid) titleHeight(row []thin.Panel) vg.Length {
	lines := 1
	for _, p := range row {
		lines = max(lines, len(g.titleOf(p)))
	}
	return panelTitle + vg.Length(lines-1)*g.titleLine()
}

func (g grid) titleStyle() text.Style { return lettering(max(9, min(13, g.width/12)), text.XLeft) }
func (g grid) titleLine() vg.Length   { return g.titleStyle().Font.Size + 1.5 }

// titleOf breaks a title that is too long in two, between words if it can.
func (g grid) titleOf(p thin.Panel) []string {
	style, room := g.titleStyle(), g.width+panelGap/2
	if style.Width(p.Title) <= room {
		return []string{p.Title}
	}
	title := []rune(p.Title)
	end, lastBreak := 1, 0
	for ; end < len(title) && style.Width(string(title[:end+1])) <= room; end++ {
		if title[end] == '(' && title[end-1] == ' ' { // a remark in brackets stays whole
			lastBreak = end
			break
		}
		if title[end] == ' ' || title[end] == '-' {
			lastBreak = end + 1
		}
	}
	if lastBreak > 0 && style.Width(string(title[lastBreak:])) <= room {
		end = lastBreak
	}
	return []string{string(title[:end]), elided(string(title[end:]), style, room)}
}

// elided drops the middle of a text that is too wide.
func elided(name string, style text.Style, room vg.Length) string {
	const mostAtEnd = 60 // characters; no more fit anywhere
	runes := []rune(name)
	for ends := min(len(runes)/2, mostAtEnd); ends > 0 && style.Width(name) > room+1; ends-- {
		name = string(runes[:ends]) + "…" + string(runes[len(runes)-ends:])
	}
	return name
}

// legendOf lists the parts that can be seen, in lines. No other part is drawn.
func (g grid) legendOf(p thin.Panel) (lines [][]int) {
	const hairline = 0.12 // points: half a pixel of a PNG
	var parts []int
	for part := range p.Parts {
		if slices.ContainsFunc(p.Shares, func(shares []float64) bool { return g.width*vg.Length(shares[part]) >= hairline }) {
			parts = append(parts, part)
		}
	}
	return slices.Collect(slices.Chunk(parts, max(1, int((g.width+panelGap/2)/keyWidth(p)))))
}

// keyWidth is the room for one entry of a legend. The last part has the longest name.
func keyWidth(p thin.Panel) vg.Length {
	return swatch + 6 + midLettering(legendSize, text.XLeft).Width(p.Parts[len(p.Parts)-1])
}

// partColour is grey for the unlabelled part. Later rounds of the palette are paler or darker.
func partColour(part int) color.NRGBA {
	if part == 0 {
		return color.NRGBA{205, 205, 205, 255}
	}
	rounds := []struct{ towards, by float64 }{{0, 0}, {255, 0.55}, {0, 0.45}, {255, 0.8}, {0, 0.7}}
	round := rounds[(part-1)/len(colours)%len(rounds)]
	blend := func(value uint8) uint8 { return uint8(float64(value)*(1-round.by) + round.towards*round.by) }
	c := colours[(part-1)%len(colours)]
	return color.NRGBA{blend(c.R), blend(c.G), blend(c.B), 255}
}

func fillBox(c draw.Canvas, colour color.Color, x, middle, w, h vg.Length) {
	low, high := middle-h/2, middle+h/2
	c.FillPolygon(colour, []vg.Point{{X: x, Y: low}, {X: x + w, Y: low}, {X: x + w, Y: high}, {X: x, Y: high}})
}

func (g grid) middleOf(bar int, top vg.Length) vg.Length { return top - g.pitch*(vg.Length(bar)+0.5) }

func (g grid) drawNames(c draw.Canvas, top vg.Length, names []string) {
	for i := 0; i < len(names); i += g.barsPerLabel {
		c.FillText(g.names, vg.Point{X: g.left - 5, Y: g.middleOf(i, top)}, elided(names[i], g.names, widestNames))
	}
}

// drawPanel starts from the top left corner of the bars.
func (g grid) drawPanel(c draw.Canvas, corner vg.Point, p thin.Panel) {
	title := g.titleOf(p)
	for i, line := range title {
		c.FillText(g.titleStyle(), vg.Point{X: corner.X, Y: corner.Y + 2 + vg.Length(len(title)-1-i)*g.titleLine()}, line)
	}
	legend := g.legendOf(p)
	parts := slices.Concat(legend...)
	for i, shares := range p.Shares {
		g.drawBar(c, vg.Point{X: corner.X, Y: g.middleOf(i, corner.Y)}, shares, parts)
	}
	bottom := corner.Y - g.pitch*vg.Length(len(p.Bars)) - 1
	g.drawShareAxis(c, vg.Point{X: corner.X, Y: bottom})
	for line, parts := range legend {
		y := bottom - panelAxis - (vg.Length(line)+0.4)*legendLine
		for i, part := range parts {
			x := corner.X + vg.Length(i)*keyWidth(p)
			fillBox(c, partColour(part), x, y, swatch, swatch)
			c.FillText(midLettering(legendSize, text.XLeft), vg.Point{X: x + swatch + 2, Y: y}, p.Parts[part])
		}
	}
}

func (g grid) drawBar(c draw.Canvas, start vg.Point, shares []float64, parts []int) {
	const filled = 0.8 // of the pitch
	if !slices.ContainsFunc(shares, func(share float64) bool { return share > 0 }) {
		if g.barsPerLabel == 1 {
			style := midLettering(min(legendSize, g.names.Font.Size), text.XLeft)
			style.Color = color.Gray{130}
			c.FillText(style, start, "no result")
		}
		return
	}
	for _, part := range parts {
		if length := g.width * vg.Length(shares[part]); length > 0 {
			fillBox(c, partColour(part), start.X, start.Y, length, g.pitch*filled)
			start.X += length
		}
	}
}

func (g grid) drawShareAxis(c draw.Canvas, start vg.Point) {
	line := draw.LineStyle{Color: grey, Width: 0.5}
	c.StrokeLine2(line, start.X, start.Y, start.X+g.width, start.Y)
	labels := []string{"0", "", "50", "", "100%"}
	for i, label := range labels {
		x := start.X + g.width*vg.Length(i)/vg.Length(len(labels)-1)
		c.StrokeLine2(line, x, start.Y, x, start.Y-2.5)
		c.FillText(midLettering(legendSize, text.XCenter), vg.Point{X: x, Y: start.Y - 8}, label)
	}
}
