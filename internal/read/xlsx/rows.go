package xlsx

import (
	"encoding/xml"
	"io"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak/internal/text/fault"
)

// The format's own limits.
const maxRows, maxColumns = 1 << 20, 1 << 14

// Uncalculated stands for a formula whose result was not saved.
const Uncalculated = "#UNCALCULATED!"

// Rows streams one sheet.
type Rows struct {
	// Count is about how many rows have cells. It serves to show progress.
	Count int

	book   *Workbook
	xml    *xml.Decoder
	number int

	merges   []merge       // those still to come
	spanning map[int]merge // those begun, by column
}

// maxSheet bounds an unpacked sheet, which is streamed.
const maxSheet = 4 << 30

// Rows starts on a sheet.
func (w *Workbook) Rows(s Sheet) (*Rows, error) {
	text, err := w.open(s.part, maxSheet)
	if err != nil {
		return nil, damaged(err)
	}
	merges, count, err := skim(text)
	if err != nil {
		return nil, damaged(err)
	}
	rows, err := w.unmergedRows(s)
	if err != nil {
		return nil, err
	}
	rows.merges, rows.Count = merges, count
	return rows, nil
}

func (w *Workbook) unmergedRows(s Sheet) (*Rows, error) {
	d, err := w.decoder(s.part, maxSheet)
	if err != nil {
		return nil, damaged(err)
	}
	return &Rows{book: w, xml: d, spanning: map[int]merge{}}, nil
}

// Read appends the cells of the next stored row, and returns its number, from 1. After
// the last it returns io.EOF.
func (r *Rows) Read(cells []string) (_ []string, number int, err error) {
	row, err := next(r.xml, "row", "")
	if err == io.EOF {
		return cells, 0, err
	}
	stated, _ := strconv.Atoi(attribute(row, "r"))
	if r.number = max(r.number+1, stated); r.number > maxRows {
		err = fault.New("damaged-file", "it has too many rows")
	}
	for column := -1; err == nil; {
		var cell xml.StartElement
		if cell, err = next(r.xml, "c", "row"); err == io.EOF {
			return r.fillMerged(cells), r.number, nil
		} else if err != nil {
			break
		}
		var text string
		if column = columnOf(attribute(cell, "r"), column+1); column >= maxColumns {
			err = fault.New("damaged-file", "it has too many columns")
		} else if text, err = r.value(cell); text != "" {
			cells = put(cells, column, text)
		}
	}
	return cells, 0, damaged(err)
}

// columnOf reads the letters of a place such as AB12.
func columnOf(place string, otherwise int) int {
	column := 0
	for _, letter := range strings.ToUpper(place) {
		if letter >= 'A' && letter <= 'Z' && column <= maxColumns {
			column = 26*column + int(letter-'A') + 1
		}
	}
	if column == 0 {
		return otherwise
	}
	return column - 1
}

func (r *Rows) value(cell xml.StartElement) (string, error) {
	text, hasFormula, err := content(r.xml)
	switch kind := attribute(cell, "t"); {
	case text == "" && hasFormula && kind != "str":
		text = Uncalculated
	case err != nil || text == "":
	case (kind == "" || kind == "n") && r.book.isDate[attribute(cell, "s")]:
		text = r.book.date(text)
	case kind == "b":
		text = strings.ToUpper(strconv.FormatBool(text != "0"))
	case kind == "s":
		i, err := strconv.Atoi(strings.TrimSpace(text))
		if err != nil || i < 0 || i >= len(r.book.strings) {
			return "", fault.New("damaged-file", "a cell of row %d names a text that is not there", r.number)
		}
		text = r.book.strings[i]
	}
	return text, err
}

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// next finds an element of a name. It returns io.EOF at the end of the file, or of the
// element within.
func next(d *xml.Decoder, name, within string) (xml.StartElement, error) {
	for {
		token, err := d.Token()
		if start, ok := token.(xml.StartElement); err != nil || ok && start.Name.Local == name {
			return start, err
		}
		if end, ok := token.(xml.EndElement); ok && end.Name.Local == within {
			return xml.StartElement{}, io.EOF
		}
	}
}
