package tabular

import (
	"encoding/json"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak/internal/machine/floatfmt"
	"github.com/isopeak/isopeak/internal/machine/scratch"
	"github.com/isopeak/isopeak/internal/text/number"
)

// lines is a text format with a row on each line.
type lines struct {
	out        io.Writer
	head       []byte   // before the first row
	skip       int      // bytes of the first row that the head stands in for
	before     []string // each cell
	after      byte     // each row
	tail       string
	appendText func([]byte, string) []byte
	infinity   string
	absent     string // for NaN
}

func newDelimited(out io.Writer, header Block, separator byte) *lines {
	l := &lines{out: out, after: '\n', infinity: "inf"}
	l.appendText = func(dst []byte, text string) []byte { return appendField(dst, text, separator) }
	for i, c := range header {
		l.before = append(l.before, string(separator)[:min(i, 1)])
		l.head = l.appendText(append(l.head, l.before[i]...), c.Name)
	}
	l.head = append(l.head, '\n')
	if len(header) == 1 { // readers pass over an empty line
		l.appendText = func(dst []byte, text string) []byte {
			if text == "" {
				return append(dst, `""`...)
			}
			return appendField(dst, text, separator)
		}
	}
	return l
}

func newJSON(out io.Writer, header Block) *lines {
	// JSON has no word for infinity. This number reads back as it.
	l := &lines{out: out, head: []byte("["), skip: 1, after: '}', tail: "\n]\n", appendText: appendString, infinity: "1e999", absent: "null"}
	for i, c := range header {
		start := ","
		if i == 0 {
			start = ",\n{"
		}
		l.before = append(l.before, string(appendString([]byte(start), c.Name))+":")
	}
	return l
}

// A span is where something stands in a piece's text.
type span struct{ from, to int }

// A stretch is some neighbouring columns: one of floats, or else all the others up to
// the next such. Those mostly repeat the row above, whose text is then copied.
type stretch struct {
	first, end int
	isFloat    bool
	above      span
}

func (l *lines) Prepare(p *Piece) {
	var stretches []stretch
	for i, c := range p.Block {
		if n := len(stretches); c.Kind != Float && n > 0 && !stretches[n-1].isFloat {
			stretches[n-1].end++
		} else {
			stretches = append(stretches, stretch{first: i, end: i + 1, isFloat: c.Kind == Float})
		}
	}
	p.numbers = scratch.Resize(p.numbers, len(p.Block))
	text, rows := p.text[:0], p.Block.Len()
	for from := 0; from < rows; from += floatfmt.BlockSize {
		to := min(rows, from+floatfmt.BlockSize)
		for _, s := range stretches {
			if s.isFloat {
				p.numbers[s.first].Fill(p.Block[s.first].Floats[from:to])
			}
		}
		for row := from; row < to; row++ {
			text = l.appendRow(text, p, stretches, row)
		}
	}
	p.text = text
}

func (l *lines) appendRow(text []byte, p *Piece, stretches []stretch, row int) []byte {
	for k := range stretches {
		s := &stretches[k]
		if !s.isFloat {
			start := len(text)
			if columns := p.Block[s.first:s.end]; row > 0 && columns.repeats(row) {
				text = append(text, text[s.above.from:s.above.to]...)
			} else {
				text = l.appendOthers(text, columns, l.before[s.first:], row)
			}
			s.above = span{start, len(text)}
			continue
		}
		if before := l.before[s.first]; len(before) == 1 {
			text = append(text, before[0])
		} else if before != "" {
			text = append(text, before...)
		}
		n := len(text)
		text = slices.Grow(text, floatfmt.Room)
		if size := p.numbers[s.first].Put((*[floatfmt.Room]byte)(text[n:n+floatfmt.Room]), uint(row)); size > 0 {
			text = text[:n+size]
		} else {
			text = l.appendFloat(text, p.Block[s.first].Floats[row])
		}
	}
	return append(text, l.after)
}

// repeats reports whether a row of integers and texts equals the one above it.
func (b Block) repeats(row int) bool {
	for i := range b {
		if c := &b[i]; c.Kind == Int && c.Ints[row] != c.Ints[row-1] || c.Kind == Text && c.Texts[row] != c.Texts[row-1] {
			return false
		}
	}
	return true
}

func (l *lines) appendOthers(text []byte, columns Block, before []string, row int) []byte {
	for i := range columns {
		if text = append(text, before[i]...); columns[i].Kind == Int {
			text = strconv.AppendInt(text, int64(columns[i].Ints[row]), 10)
		} else {
			text = l.appendText(text, columns[i].Texts[row])
		}
	}
	return text
}

func (l *lines) appendFloat(dst []byte, x float64) []byte {
	switch {
	case x != x:
		return append(dst, l.absent...)
	case x > math.MaxFloat64:
		return append(dst, l.infinity...)
	case x < -math.MaxFloat64:
		return append(append(dst, '-'), l.infinity...)
	}
	return floatfmt.Append(dst, x)
}

func (l *lines) Commit(p *Piece) error {
	text := p.text
	if l.head != nil {
		text, l.head = append(l.head, text[l.skip:]...), nil
	}
	_, err := l.out.Write(text)
	return err
}

func (l *lines) Close() error {
	if end := append(l.head, l.tail...); len(end) > 0 {
		_, err := l.out.Write(end)
		return err
	}
	return nil
}

// appendField quotes as RFC 4180 does. Text that a spreadsheet would run as a
// formula gets an apostrophe before it.
func appendField(dst []byte, text string, separator byte) []byte {
	if start := strings.TrimLeft(text, " \t\r\n"); start != "" && strings.IndexByte("=+-@", start[0]) >= 0 {
		if _, err := number.Float(text); err != nil && len(start) > 1 {
			text = "'" + text
		}
	}
	for i := range len(text) {
		if c := text[i]; c == separator || c == '"' || c == '\n' || c == '\r' {
			return append(append(append(dst, '"'), strings.ReplaceAll(text, `"`, `""`)...), '"')
		}
	}
	return append(dst, text...)
}

func appendString(dst []byte, text string) []byte {
	for i := range len(text) {
		if c := text[i]; c < ' ' || c > '~' || c == '"' || c == '\\' || c == '<' {
			quoted, _ := json.Marshal(text) // a string always encodes
			return append(dst, quoted...)
		}
	}
	return append(append(append(dst, '"'), text...), '"')
}
