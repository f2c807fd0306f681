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

const (
	width, height = 504, 288 // points: seven by four inches
	labelSize     = 7.5      // points
	headroom      = 1.16     // times the tallest peak, for its label
)

var (
	// The palette of Okabe and Ito, which colour-blind readers can tell apart.
	colours = []color.NRGBA{{0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255}, {204, 121, 167, 255}, {230, 159, 0, 255}, {86, 180, 233, 255}}
	grey    = color.NRGBA{70, 70, 70, 255}

	missingMark = draw.GlyphStyle{Color: colours[1], Radius: 3, Shape: draw.CrossGlyph{}}
	measuredKey = key{"measured", draw.LineStyle{Color: grey, Width: 1}}
)

// Write draws a picture in one of the Formats.
func Write(out io.Writer, format string, picture *thin.Picture) error {
	return render(out, format, picture.Title, height, func(whole draw.Canvas) {
		drawTitle(whole, picture.Title)
		p := &pen{
			Canvas:   draw.Crop(whole, leftMargin, -rightMargin, bottomMargin, -titleHeight),
			masses:   span{picture.Low, picture.High},
			isRaster: format == "png",
		}
		if picture.Left != nil {
			drawStack(p, picture)
		} else {
			drawPeaks(p, picture)
		}
		p.drawMassAxis(picture.Axis)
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
