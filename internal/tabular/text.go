package tabular

import (
	"encoding/json"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak/internal/number"
)

// lines is a text format with a row on each line.
type lines struct {
	out        io.Writer
	head       []byte   // before the first row
	skip       int      // bytes of the first row that the head stands in for
	before     []string // each cell
	after      string   // each row
	tail       string
	appendText func([]byte, string) []byte
	infinity   string
	absent     string // for NaN
}

func newDelimited(out io.Writer, header Block, separator byte) *lines {
	l := &lines{out: out, after: "\n", infinity: "inf"}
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
	l := &lines{out: out, head: []byte("["), skip: 1, after: "}", tail: "\n]\n", appendText: appendString, infinity: "1e999", absent: "null"}
	for i, c := range header {
		start := ","
		if i == 0 {
			start = ",\n{"
		}
		l.before = append(l.before, string(appendString([]byte(start), c.Name))+":")
	}
	return l
}

// A cell is where the previous row's value stands in the text.
type cell struct{ from, to int }

func (l *lines) prepare(p *Piece) {
	text, previous := p.text[:0], make([]cell, len(p.Block))
	for row := range p.Block.Len() {
		for i := range p.Block {
			c := &p.Block[i]
			if before := l.before[i]; len(before) == 1 {
				text = append(text, before[0])
			} else {
				text = append(text, before...)
			}
			start := len(text)
			switch {
			case c.Kind == Float:
				text = l.appendFloat(text, c.Floats[row])
			case row > 0 && (c.Kind == Text && c.Texts[row] == c.Texts[row-1] || c.Kind == Int && c.Ints[row] == c.Ints[row-1]):
				text = append(text, text[previous[i].from:previous[i].to]...)
			case c.Kind == Int:
				text = strconv.AppendInt(text, int64(c.Ints[row]), 10)
			default:
				text = l.appendText(text, c.Texts[row])
			}
			previous[i] = cell{start, len(text)}
		}
		text = append(text, l.after[0])
	}
	p.text = text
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
	return number.Append(dst, x)
}

func (l *lines) commit(p *Piece) error {
	text := p.text
	if l.head != nil {
		text, l.head = append(l.head, text[l.skip:]...), nil
	}
	_, err := l.out.Write(text)
	return err
}

func (l *lines) close() error {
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
