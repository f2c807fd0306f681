package figure

import (
	"image/color"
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

func drawTitle(c draw.Canvas, title string) {
	const (
		size, smallSize = 12, 8.5
		drop, rise      = 2.5, 4.5 // of the baseline
	)
	styleOf := func(p piece) text.Style {
		if p.level == onLine {
			return lettering(size, text.XLeft)
		}
		return lettering(smallSize, text.XLeft)
	}
	pieces := typeset(title)
	at := vg.Point{X: c.Center().X, Y: c.Max.Y - titleHeight + 8}
	for _, p := range pieces {
		at.X -= styleOf(p).Width(p.text) / 2
	}
	for _, p := range pieces {
		style := styleOf(p)
		// SVG would drop a piece's leading spaces.
		words := strings.TrimLeft(p.text, " ")
		at.X += style.Width(p.text)
		offset := map[level]vg.Length{lowered: -drop, raised: rise}[p.level]
		c.SetColor(color.Black)
		c.FillString(style.Handler.Cache().Lookup(style.Font, style.Font.Size), vg.Point{X: at.X - style.Width(words), Y: at.Y + offset}, words)
	}
}
