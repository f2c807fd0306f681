package figure

import (
	"time"

	"codeberg.org/go-pdf/fpdf"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/encoding/charmap"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgpdf"
)

// A pdf is gonum's canvas, which takes a text's bytes for Windows-1252, made to take UTF-8.
type pdf struct{ *vgpdf.Canvas }

func newPDF(width, height vg.Length) pdf {
	// The same input gives the same bytes.
	fpdf.SetDefaultCatalogSort(true)
	fpdf.SetDefaultCreationDate(time.Unix(0, 0).UTC())
	fpdf.SetDefaultModificationDate(time.Unix(0, 0).UTC())
	return pdf{vgpdf.New(width, height)}
}

// FillString writes a text that Windows-1252 cannot hold, such as α-ketoglutarate, as shapes.
func (c pdf) FillString(face font.Face, at vg.Point, text string) {
	if encoded, err := charmap.Windows1252.NewEncoder().String(text); err == nil {
		c.Canvas.FillString(face, at, encoded)
		return
	}
	for _, letter := range text {
		if shape := outline(face, at, letter); len(shape) > 0 {
			c.Fill(shape)
		}
		at.X += face.Width(string(letter))
	}
}

// outline is a letter's shape, with its baseline starting at a point. One that the font lacks is a box.
func outline(face font.Face, at vg.Point, letter rune) (shape vg.Path) {
	em := fixed.I(int(face.Face.UnitsPerEm()))
	glyph, _ := face.Face.GlyphIndex(nil, letter) // the box is glyph 0
	segments, _ := face.Face.LoadGlyph(nil, glyph, em, nil)
	scale := face.Font.Size / vg.Length(em)
	for _, segment := range segments {
		var points [len(segment.Args)]vg.Point
		for i, point := range segment.Args { // the font's y runs downwards
			points[i] = vg.Point{X: at.X + scale*vg.Length(point.X), Y: at.Y - scale*vg.Length(point.Y)}
		}
		switch segment.Op {
		case sfnt.SegmentOpMoveTo:
			shape.Move(points[0])
		case sfnt.SegmentOpLineTo:
			shape.Line(points[0])
		case sfnt.SegmentOpQuadTo:
			shape.QuadTo(points[0], points[1])
		case sfnt.SegmentOpCubeTo:
			shape.CubeTo(points[0], points[1], points[2])
		}
	}
	return shape
}
