package figure

import (
	"fmt"
	"html"
	"io"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/isopeak/isopeak/internal/text/syntax"
)

// An svg is gonum's canvas, made to look the same where the font is not installed.
type svg struct {
	*vgsvg.Canvas
	title  string
	widths []vg.Length // of the texts, in order
}

func (c *svg) FillString(face font.Face, at vg.Point, text string) {
	text = syntax.Printable(text) // XML has no way to write most control characters
	c.widths = append(c.widths, face.Width(text))
	c.Canvas.FillString(face, at, text)
}

// WriteTo holds each text to its width, since in a wider font a formula's pieces would overlap.
func (c *svg) WriteTo(out io.Writer) (int64, error) {
	var plain strings.Builder
	if _, err := c.Canvas.WriteTo(&plain); err != nil {
		return 0, err
	}
	parts := strings.Split(plain.String(), "<text ") // a user's < is escaped
	for i, width := range c.widths {
		parts[i+1] = fmt.Sprintf(`textLength="%.2f" lengthAdjust="spacingAndGlyphs" %s`, width, parts[i+1])
	}
	file := strings.Join(parts, "<text ")
	// These have the same widths.
	file = strings.ReplaceAll(file, "font-family:Liberation Sans", "font-family:Liberation Sans,Arial,Helvetica,sans-serif")
	// The drawn title is in pieces, so searches and screen readers get it whole.
	file = strings.Replace(file, "<g ", "<title>"+html.EscapeString(syntax.Printable(c.title))+"</title>\n<g ", 1)
	n, err := io.WriteString(out, file)
	return int64(n), err
}
