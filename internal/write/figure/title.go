package figure

import (
	"strings"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A level is where a piece of a title stands.
type level int

const (
	lowered level = iota - 1
	onLine
	raised
)

type piece struct {
	text  string
	level level
}

// typeset lowers a title's counts, and raises its charges and mass numbers: C6[2H]2 [M+2H]2+.
func typeset(title string) (pieces []piece) {
	add := func(text string, l level) {
		if last := len(pieces) - 1; last >= 0 && pieces[last].level == l {
			pieces[last].text += text
		} else {
			pieces = append(pieces, piece{text, l})
		}
	}
	at := func(i int) byte {
		if i < 0 || i >= len(title) {
			return ' '
		}
		return title[i]
	}
	isOneOf := func(c byte, set string) bool { return strings.IndexByte(set, c) >= 0 }
	for i := 0; i < len(title); {
		_, end := syntax.Digits(title, i)
		before, after := at(i-1), at(end)
		isMultimer := after == 'M' && !syntax.IsLower(at(end+1))
		switch {
		case before == ']' && isOneOf(after, "+-") && isOneOf(at(end+1), " :"):
			end++
			add(strings.Replace(title[i:end], "-", "–", 1), raised)
		case end == i:
			end++
			add(title[i:end], onLine)
		case syntax.IsLetter(before) || isOneOf(before, "])"):
			add(title[i:end], lowered)
		case isOneOf(before, "[ ") && syntax.IsUpper(after) && !isMultimer:
			add(title[i:end], raised)
		default:
			add(title[i:end], onLine)
		}
		i = end
	}
	return pieces
}

// titleHeight is the room that a title takes, in points.
const titleHeight = 26

func plain(words string) []piece { return []piece{{syntax.Printable(words), onLine}} }

// set typesets a formula, and leaves any other text as it is.
func set(words string, isFormula bool) []piece {
	if isFormula {
		return typeset(words)
	}
	return plain(words)
}

// drawTitle shrinks a title that is too wide for the page, and at last drops its middle.
func drawTitle(c draw.Canvas, title string, isFormula bool) {
	const size, smallest = 12, 7 // points
	style, room := midLettering(size, text.XCenter), c.Size().X-2*pageMargin
	if wide := widthOf(style, set(title, isFormula)); wide > room {
		style.Font.Size = max(smallest, size*room/wide)
	}
	if !isFormula { // a formula has been clipped
		title = elided(syntax.Printable(title), style, room)
	}
	fillPieces(c, style, vg.Point{X: c.Center().X, Y: c.Max.Y - titleHeight/2}, set(title, isFormula))
}

func (part piece) style(of text.Style) text.Style {
	const smaller = 0.75
	if of.XAlign = text.XRight; part.level != onLine {
		of.Font.Size *= smaller
	}
	return of
}

func widthOf(style text.Style, pieces []piece) (width vg.Length) {
	for _, part := range pieces {
		width += part.style(style).Width(part.text)
	}
	return width
}

// fillPieces is FillText for typeset text.
func fillPieces(c draw.Canvas, style text.Style, at vg.Point, pieces []piece) {
	const drop, rise = 0.25, 0.3 // of the font's size
	shifts := map[level]vg.Length{lowered: -drop * style.Font.Size, raised: rise * style.Font.Size}
	end := at.X + vg.Length(style.XAlign)*widthOf(style, pieces)
	for _, part := range pieces {
		end += part.style(style).Width(part.text)
		// SVG would drop a piece's leading spaces.
		c.FillText(part.style(style), vg.Point{X: end, Y: at.Y + shifts[part.level]}, strings.TrimLeft(part.text, " "))
	}
}
