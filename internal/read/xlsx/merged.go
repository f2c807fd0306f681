package xlsx

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/xml"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak/internal/text/fault"
)

// A merge is a cell that spans rows. Its text holds for each of them, in its first column
// alone: a title across a table must not turn into a row of equal headings.
type merge struct {
	column, top, bottom int
	text                string
}

// skim finds a sheet's merged cells, from the top down, and counts its stored rows. The merges are
// listed after the rows, so this is a pass of its own, which parses no tags but theirs.
func skim(sheet *bufio.Reader) (merges []merge, rows int, err error) {
	for {
		tag, err := sheet.ReadSlice('>')
		if err != nil && err != bufio.ErrBufferFull { // damage is reported when the rows reach it
			break
		}
		if bytes.HasSuffix(tag, []byte("row>")) && bytes.Contains(tag, []byte("</")) {
			rows++
		}
		if !bytes.Contains(tag, []byte("mergeCell")) {
			continue
		}
		element, err := next(xml.NewDecoder(bytes.NewReader(tag)), "mergeCell", "")
		if err != nil {
			continue
		}
		from, to, _ := strings.Cut(attribute(element, "ref"), ":")
		if m := (merge{column: columnOf(from, 0), top: rowOf(from), bottom: rowOf(to)}); m.top < m.bottom && m.column < maxColumns {
			merges = append(merges, m)
		}
		if len(merges) > maxMerges {
			return nil, 0, fault.New("damaged-file", "it has too many merged cells")
		}
	}
	slices.SortFunc(merges, func(a, b merge) int { return cmp.Compare(a.top, b.top) })
	return merges, rows, nil
}

// maxMerges bounds the memory that a sheet's merged cells take.
const maxMerges = 4 * maxRows

// rowOf reads the number of a place such as AB12, or gives 0.
func rowOf(place string) int {
	row, _ := strconv.Atoi(strings.TrimLeft(strings.ToUpper(place), "$ABCDEFGHIJKLMNOPQRSTUVWXYZ"))
	return row
}

// fillMerged gives the current row the texts of the merged cells above it. A row with no text of
// its own stays empty, as it only makes the row above taller.
func (r *Rows) fillMerged(cells []string) []string {
	for len(r.merges) > 0 && r.merges[0].top <= r.number {
		m := r.merges[0]
		r.merges = r.merges[1:]
		if m.top == r.number && m.column < len(cells) {
			m.text = cells[m.column]
			r.spanning[m.column] = m
		}
	}
	if len(cells) == 0 {
		return cells
	}
	for column, m := range r.spanning {
		if m.bottom < r.number {
			delete(r.spanning, column)
			continue
		}
		cells = put(cells, column, m.text)
	}
	return cells
}

// put sets a cell, after as many empty ones as it takes.
func put(cells []string, column int, text string) []string {
	cells = append(cells, make([]string, max(0, column+1-len(cells)))...)
	cells[column] = text
	return cells
}

// HasCells reports whether a sheet holds any text. A damaged one counts, so that its fault is reported.
func (w *Workbook) HasCells(s Sheet) bool {
	rows, err := w.unmergedRows(s)
	for cells := []string(nil); err == nil && len(cells) == 0; {
		cells, _, err = rows.Read(nil)
	}
	return err != io.EOF
}
