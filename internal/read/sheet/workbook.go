package sheet

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/read/textfile"
	"github.com/isopeak/isopeak/internal/read/xlsx"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// ErrOtherSheets is in an error about a workbook that has sheets that are not read.
var ErrOtherSheets = fault.New("other-sheets", "the workbook has other sheets; {sheet} picks another")

// A Workbook says which of a file's sheets is read.
type Workbook struct {
	Sheets []string // those that are not hidden
	Sheet  string
	Rows   int // about how many that sheet has
}

// openWorkbook reads a worksheet as TSV, with a line for each of its rows.
func (r *Reader) openWorkbook(in io.Reader, name string) error {
	book, err := xlsx.Open(in)
	if err != nil {
		return err
	}
	var all, filled []string
	for _, s := range book.Sheets {
		if !s.Hidden {
			r.Workbook.Sheets = append(r.Workbook.Sheets, s.Name)
		}
		if all = append(all, s.Name); name == "" && !s.Hidden && book.HasCells(s) {
			filled = append(filled, s.Name)
		}
	}
	if name == "" {
		name = append(filled, all[0])[0]
	}
	if len(filled) > 1 {
		r.unread = fmt.Sprintf("only the sheet %q is read, and not %s", name, syntax.Printable(strings.Join(filled[1:], ", ")))
		r.Remarks = append(r.Remarks, remark.Warnf("other-sheets", "%s; {sheet} picks another", r.unread))
	}
	i := slices.IndexFunc(all, func(s string) bool { return strings.EqualFold(s, name) })
	if i < 0 {
		return fault.New("no-sheet", "there is no sheet %q; the sheets are %s", syntax.Clip(name), syntax.Printable(strings.Join(all, ", ")))
	}
	rows, err := book.Rows(book.Sheets[i])
	if err != nil {
		return err
	}
	r.Workbook.Sheet, r.Workbook.Rows = all[i], rows.Count
	r.in, r.Delimiter, r.Fixed = bufio.NewReaderSize(&worksheet{rows: rows}, textfile.BufferSize), '\t', true
	return nil
}

// WithOtherSheets adds to an error about a table that the workbook has sheets that were passed over, if so.
func (r *Reader) WithOtherSheets(err error) error {
	if r.unread == "" {
		return err
	}
	return fmt.Errorf("%w; %w: %s", err, ErrOtherSheets, r.unread)
}

type worksheet struct {
	rows  *xlsx.Rows
	cells []string
	lines int
	text  bytes.Buffer
}

func (w *worksheet) Read(p []byte) (int, error) {
	for w.text.Len() == 0 {
		cells, number, err := w.rows.Read(w.cells[:0])
		if err != nil {
			return 0, err
		}
		for i, cell := range cells {
			if strings.ContainsAny(cell, "\"\t\r\n\x00") {
				cells[i] = `"` + strings.ReplaceAll(syntax.Printable(cell), `"`, `""`) + `"`
			}
		}
		w.text.WriteString(strings.Repeat("\n", number-1-w.lines) + strings.Join(cells, "\t") + "\n")
		w.cells, w.lines = cells, number
	}
	return w.text.Read(p)
}
