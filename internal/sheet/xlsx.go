package sheet

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/isopeak/isopeak/internal/syntax"
	"github.com/isopeak/isopeak/internal/textfile"
)

// guard turns a panic on a damaged workbook into an error.
func guard(err *error) {
	if recover() != nil {
		*err = errors.New("the workbook is damaged")
	}
}

// openWorkbook reads a worksheet as TSV, with a line for each of its rows.
func (r *Reader) openWorkbook(in io.Reader, name string) (err error) {
	defer guard(&err)
	book, err := excelize.OpenReader(in, excelize.Options{RawCellValue: true, UnzipSizeLimit: 4 << 30, UnzipXMLSizeLimit: 256 << 20})
	if err != nil || len(book.GetSheetList()) == 0 {
		return errors.New("this zip file is damaged, or is no xlsx workbook; save the table as xlsx or CSV")
	}
	r.close = func() { book.Close() }
	all := book.GetSheetList()
	filled := slices.DeleteFunc(slices.Clone(all), func(name string) bool { return !showsCells(book, name) })
	switch {
	case name != "" && !slices.ContainsFunc(all, func(s string) bool { return strings.EqualFold(s, name) }):
		return fmt.Errorf("there is no sheet %q; the sheets are %s", syntax.Clip(name), syntax.Printable(strings.Join(all, ", ")))
	case name == "" && len(filled) == 0:
		name = all[0]
	case name == "":
		if name = filled[0]; len(filled) > 1 {
			r.Notes = []string{syntax.Printable(fmt.Sprintf("warning: only the sheet %q is read, and not %s", name, strings.Join(filled[1:], ", ")))}
		}
	}
	rows, err := book.Rows(name)
	if err != nil {
		return err
	}
	r.in, r.Delimiter, r.Fixed = bufio.NewReaderSize(&worksheet{rows: rows}, textfile.BufferSize), '\t', true
	return nil
}

func showsCells(book *excelize.File, name string) bool {
	rows, err := book.Rows(name)
	if visible, _ := book.GetSheetVisible(name); err != nil || !visible {
		return false
	}
	defer rows.Close()
	for rows.Next() {
		if cells, _ := rows.Columns(excelize.Options{RawCellValue: true}); len(cells) > 0 {
			return true
		}
	}
	return false
}

type worksheet struct {
	rows *excelize.Rows
	text bytes.Buffer
}

func (w *worksheet) Read(p []byte) (n int, err error) {
	defer guard(&err)
	for w.text.Len() < len(p) && w.rows.Next() {
		cells, err := w.rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return 0, fmt.Errorf("the workbook is damaged: %w", err)
		}
		for i, cell := range cells {
			if strings.ContainsAny(cell, "\"\t\r\n\x00") {
				cells[i] = `"` + strings.ReplaceAll(syntax.Printable(cell), `"`, `""`) + `"`
			}
		}
		w.text.WriteString(strings.Join(cells, "\t") + "\n")
	}
	if err := w.rows.Error(); err != nil {
		return 0, fmt.Errorf("the workbook is damaged: %w", err)
	}
	return w.text.Read(p)
}
