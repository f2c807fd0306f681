package figure

import (
	"image/color"
	"io"
	"math"
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/isopeak/isopeak/internal/write/thin"
)

// MaxPanels keeps a picture to a size that programs open.
const MaxPanels = 60

// WritePanels draws stacked bars of shares, in one of the Formats.
func WritePanels(out io.Writer, format string, panels []thin.Panel) error {
	const (
		panelHeight  = 150 // points
		barsInNarrow = 18
	)
	across := min(2, len(panels))
	if slices.ContainsFunc(panels, func(p thin.Panel) bool { return len(p.Bars) > barsInNarrow }) {
		across = 1
	}
	down := (len(panels) + across - 1) / across
	return render(out, format, "Fractions by sample", vg.Length(down*panelHeight), func(whole draw.Canvas) {
		tiles := draw.Tiles{Rows: down, Cols: across, PadLeft: 6, PadRight: 6}
		for i, panel := range panels {
			drawPanel(tiles.At(whole, i%across, i/across), panel)
		}
	})
}

// partColour is grey for the unlabelled part. Later rounds of the palette are paler.
func partColour(part int) color.NRGBA {
	if part == 0 {
		return color.NRGBA{200, 200, 200, 255}
	}
	c := colours[(part-1)%len(colours)]
	c.A = []uint8{255, 150, 80}[(part-1)/len(colours)%3]
	return c
}

func shortened(name string, most int) string {
	if runes := []rune(name); len(runes) > most {
		return string(runes[:most/2]) + "…" + string(runes[len(runes)-most/2+1:])
	}
	return name
}

func drawPanel(c draw.Canvas, p thin.Panel) {
	const (
		lineHeight = 8
		shown      = 0.02 // the least share that the legend names
	)
	box := func(colour color.Color, x, y, w, h vg.Length) {
		c.FillPolygon(colour, []vg.Point{{X: x, Y: y}, {X: x + w, Y: y}, {X: x + w, Y: y + h}, {X: x, Y: y + h}})
	}
	bars := draw.Crop(c, 26, -46, 44, -20)
	size := bars.Size()
	c.FillText(midLettering(9, text.XCenter), vg.Point{X: bars.Center().X, Y: c.Max.Y - 11}, shortened(p.Title, 44))
	for i, label := range []string{"0", "50%", "100%"} {
		c.FillText(midLettering(7, text.XRight), vg.Point{X: bars.Min.X - 3, Y: bars.Min.Y + size.Y*vg.Length(i)/2}, label)
	}
	step := size.X / vg.Length(len(p.Bars))
	slanted := midLettering(min(6, step), text.XRight)
	slanted.Rotation = math.Pi / 3
	isShown := make([]bool, len(p.Parts))
	for i, shares := range p.Shares {
		x, y := bars.Min.X+step*vg.Length(i), bars.Min.Y
		c.FillText(slanted, vg.Point{X: x + step/2, Y: y - 3}, shortened(p.Bars[i], 13))
		for part, share := range shares {
			if share > 0 {
				box(partColour(part), x+step/10, y, step*0.8, size.Y*vg.Length(share))
				y += size.Y * vg.Length(share)
				isShown[part] = isShown[part] || share >= shown
			}
		}
	}
	y := c.Min.Y + 22
	for part, name := range p.Parts {
		if isShown[part] && y < bars.Max.Y {
			box(partColour(part), bars.Max.X+5, y-3, 6, 6)
			c.FillText(midLettering(6.5, text.XLeft), vg.Point{X: bars.Max.X + 14, Y: y}, name)
			y += lineHeight
		}
	}
}
