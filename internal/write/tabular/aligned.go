package tabular

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"strconv"
	"unicode/utf8"

	"github.com/isopeak/isopeak/internal/machine/floatfmt"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// aligned is the table for people. A column widens when later rows need it to.
type aligned struct {
	out    io.Writer
	header Block
	widths []int // nil until the header is written
}

func (*aligned) Prepare(*Piece) {}

func (a *aligned) Commit(p *Piece) error {
	var rows [][]string
	if a.widths == nil {
		a.widths, rows = make([]int, len(a.header)), [][]string{nil}
		for _, c := range a.header {
			rows[0] = append(rows[0], syntax.Printable(c.Name))
		}
	}
	for row := range p.Block.Len() {
		cells := make([]string, len(p.Block))
		for i := range cells {
			cells[i] = p.Block[i].rounded(row)
		}
		rows = append(rows, cells)
	}
	for _, cells := range rows {
		for i, cell := range cells {
			a.widths[i] = max(a.widths[i], min(60, utf8.RuneCountInString(cell)))
		}
	}
	var text []byte
	for _, cells := range rows {
		for i, cell := range cells {
			width := a.widths[i]
			if a.header[i].Kind == Text {
				width = -width
			}
			text = fmt.Appendf(text, "%*s  ", width, cell)
		}
		text = append(bytes.TrimRight(text, " "), '\n')
	}
	_, err := a.out.Write(text)
	return err
}

func (a *aligned) Close() error {
	if a.widths != nil {
		return nil
	}
	return a.Commit(&Piece{})
}

func (c *Column) rounded(row int) string {
	switch {
	case c.Kind == Text:
		return syntax.Printable(c.Texts[row])
	case c.Kind == Int:
		return strconv.Itoa(c.Ints[row])
	case math.IsNaN(c.Floats[row]):
		return ""
	case c.Style == "":
		return string(floatfmt.Append(nil, c.Floats[row]))
	}
	return fmt.Sprintf(c.Style, c.Floats[row])
}
