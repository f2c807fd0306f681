// Package figure draws patterns and spectra as SVG, PNG or PDF.
package figure

import (
	"bytes"
	"html"
	"image/color"
	"io"
	"math"
	"strconv"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/isopeak/isopeak/internal/write/thin"
)

// Formats are the file extensions that Write takes.
var Formats = []string{"svg", "png", "pdf"}

const width, height = 504, 288 // points: seven by four inches

var (
	// The palette of Okabe and Ito, which colour-blind readers can tell apart.
	colours = []color.NRGBA{{0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255}, {204, 121, 167, 255}, {230, 159, 0, 255}, {86, 180, 233, 255}}
	grey    = color.NRGBA{70, 70, 70, 255}

	missingMark = draw.GlyphStyle{Color: colours[1], Radius: 3, Shape: draw.CrossGlyph{}}
)

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

// Write draws a picture in one of the Formats.
func Write(out io.Writer, format string, picture *thin.Picture) error {
	p := plot.New()
	p.X.Label.Text, p.Y.Label.Text = picture.Axis, "Relative intensity (%)"
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font = sans(10), sans(9)
		axis.Padding, axis.Label.Padding, axis.Tick.Length = 0, 4, 4
		axis.Tick.Marker = plot.TickerFunc(ticks)
	}
	p.X.Min, p.X.Max, p.Y.Max, p.Y.Min = picture.Low, picture.High, 1.16*picture.Tallest(), 0
	p.Legend.Top, p.Legend.TextStyle.Font, p.Legend.ThumbnailWidth = true, sans(9), 12
	p.Legend.Padding = 2
	if picture.Left != nil {
		stack{picture, format == "png"}.addTo(p)
	} else {
		peaks{picture, format == "png"}.addTo(p)
	}
	return render(out, format, picture.Title, height, func(whole draw.Canvas) {
		drawTitle(whole, picture.Title)
		p.Draw(draw.Crop(whole, 8, -14, 6, -titleHeight))
	})
}

func (k peaks) addTo(p *plot.Plot) {
	if k.Measured != nil {
		p.Y.Min = -min(2*k.Tallest(), 1.05*max(k.Tallest(), k.Measured.Tallest()))
		p.Legend.Add("expected", &plotter.Line{LineStyle: draw.LineStyle{Color: colours[0], Width: 1}})
		p.Legend.Add("measured", &plotter.Line{LineStyle: draw.LineStyle{Color: grey, Width: 1}})
	}
	if len(k.Missing) > 0 {
		p.Legend.Add("missing", &plotter.Scatter{GlyphStyle: missingMark})
	}
	p.Add(k)
}

// render writes a white page of some height, with what paint draws on it.
func render(out io.Writer, format, title string, height vg.Length, paint func(draw.Canvas)) error {
	var canvas vg.CanvasWriterTo
	switch format {
	case "png":
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(300))}
	case "pdf": // the same input gives the same bytes
		fpdf.SetDefaultCatalogSort(true)
		fpdf.SetDefaultCreationDate(time.Unix(0, 0).UTC())
		fpdf.SetDefaultModificationDate(time.Unix(0, 0).UTC())
		canvas = vgpdf.New(width, height)
	default:
		canvas = vgsvg.New(width, height)
	}
	whole := draw.New(canvas)
	whole.SetColor(color.White)
	whole.Fill(whole.Path())
	paint(whole)
	var file bytes.Buffer
	if _, err := canvas.WriteTo(&file); err != nil {
		return err
	}
	data := file.Bytes()
	if format == "svg" { // these have the same widths
		data = bytes.ReplaceAll(data, []byte("font-family:Liberation Sans"), []byte("font-family:Liberation Sans,Arial,Helvetica,sans-serif"))
		// The drawn title is in pieces, so searches and screen readers get it whole.
		data = bytes.Replace(data, []byte("<g "), []byte("<title>"+html.EscapeString(title)+"</title>\n<g "), 1)
	}
	_, err := out.Write(data)
	return err
}

// ticks lie 1, 2 or 5 times a power of ten apart. A mirrored height has no sign.
func ticks(low, high float64) (all []plot.Tick) {
	power := math.Floor(math.Log10((high - low) / 4))
	step := math.Pow(10, power)
	for _, factor := range []float64{2, 2.5, 2} {
		if (high-low)/step > 8 {
			step *= factor
		}
	}
	decimals := int(max(0, -math.Floor(math.Log10(step)+1e-9)))
	for i := range 10 {
		if value := (math.Ceil(low/step) + float64(i)) * step; value <= high {
			all = append(all, plot.Tick{Value: value, Label: strconv.FormatFloat(math.Abs(value), 'f', decimals, 64)})
		}
	}
	return all
}
