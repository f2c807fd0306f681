// Package figure draws patterns and spectra as SVG, PNG or PDF.
//
// It draws on gonum's canvases, and has its own axes: importing gonum's package plot would
// put twelve fonts, 4 MB, in the command. The canvases still bring four small ones, through
// a LaTeX renderer that is not used.
package figure

import (
	"image/color"
	"io"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/isopeak/isopeak/internal/write/thin"
)

// Formats are the file extensions that Write takes.
var Formats = []string{"svg", "png", "pdf"}

// Sizes in points.
const (
	width, height = 504, 288 // seven by four inches
	secondPane    = 72       // is added to the height
	belowHeight   = 144      // of a picture below the first
)

var (
	// The palette of Okabe and Ito, which colour-blind readers can tell apart.
	colours = [thin.Palette]color.NRGBA{{0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255}, {204, 121, 167, 255}, {230, 159, 0, 255}, {86, 180, 233, 255}}
	grey    = color.NRGBA{70, 70, 70, 255}

	missingMark = draw.GlyphStyle{Color: colours[1], Radius: 3, Shape: draw.CrossGlyph{}}
)

// Write draws a picture in one of the Formats.
func Write(out io.Writer, format string, picture *thin.Picture) error {
	var below vg.Length
	if picture.Below != nil {
		below = belowHeight
	}
	pageHeight := height + secondPane*vg.Length(len(panesOf(picture))-1) + below
	if picture.Left != nil {
		pageHeight += residualHeight
	}
	return render(out, format, picture.Title, pageHeight, func(page draw.Canvas) {
		drawTitle(page, picture.Title, !picture.IsPlain)
		drawPicture(draw.Crop(page, 0, 0, below, -titleHeight), picture, format == "png")
		if picture.Below != nil {
			drawPicture(draw.Crop(page, 0, 0, 0, below-pageHeight), picture.Below, format == "png")
		}
	})
}

// render writes a white page of some height, with what paint draws on it.
func render(out io.Writer, format, title string, height vg.Length, paint func(draw.Canvas)) error {
	var canvas vg.CanvasWriterTo
	switch format {
	case "png":
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(300))}
	case "pdf":
		canvas = newPDF(width, height)
	default:
		canvas = &svg{Canvas: vgsvg.New(width, height), title: title}
	}
	whole := draw.New(canvas)
	whole.SetColor(color.White)
	whole.Fill(whole.Path())
	paint(whole)
	_, err := canvas.WriteTo(out)
	return err
}
