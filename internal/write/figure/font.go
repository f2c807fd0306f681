package figure

import (
	"image/color"
	"sync"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// sans is the one font, which has the widths of Arial.
var sans = font.Font{Typeface: "Liberation", Variant: "Sans"}

var fonts = sync.OnceValue(func() *font.Cache {
	face, err := opentype.Parse(liberationsansregular.TTF)
	if err != nil {
		panic(err) // the file is part of the program
	}
	return font.NewCache(font.Collection{{Font: sans, Face: face}})
})

// lettering is black text of a size in points, placed by its bottom edge.
func lettering(size vg.Length, align text.XAlignment) text.Style {
	return text.Style{Color: color.Black, Font: font.From(sans, size), XAlign: align, Handler: text.Plain{Fonts: fonts()}}
}

// midLettering is placed by its middle.
func midLettering(size vg.Length, align text.XAlignment) text.Style {
	style := lettering(size, align)
	style.YAlign = text.YCenter
	return style
}
