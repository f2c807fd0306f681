package xlsx

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// The format's own limits.
const maxRows, maxColumns = 1 << 20, 1 << 14

// Rows streams one sheet.
type Rows struct {
	book   *Workbook
	xml    *xml.Decoder
	number int
}

// Rows starts on a sheet.
func (w *Workbook) Rows(s Sheet) (*Rows, error) {
	d, err := w.decoder(s.part, 4<<30)
	if err != nil {
		return nil, damaged(err)
	}
	return &Rows{book: w, xml: d}, nil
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
		err = errors.New("it has too many rows")
	}
	for column := -1; err == nil; {
		var cell xml.StartElement
		if cell, err = next(r.xml, "c", "row"); err == io.EOF {
			return cells, r.number, nil
		} else if err != nil {
			break
		}
		var text string
		if column = columnOf(attribute(cell, "r"), column+1); column >= maxColumns {
			err = errors.New("it has too many columns")
		} else if text, err = r.value(cell); text != "" {
			cells = append(cells, make([]string, max(0, column+1-len(cells)))...)
			cells[column] = text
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
	text, err := content(r.xml)
	switch kind := attribute(cell, "t"); {
	case err != nil || text == "":
	case kind == "b":
		text = strings.ToUpper(strconv.FormatBool(text != "0"))
	case kind == "s":
		i, err := strconv.Atoi(strings.TrimSpace(text))
		if err != nil || i < 0 || i >= len(r.book.strings) {
			return "", fmt.Errorf("a cell of row %d names a text that is not there", r.number)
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

// content joins the value and the runs of text in the element just started, without
// its formula or its phonetic guides.
func content(d *xml.Decoder) (string, error) {
	var text []byte
	for depth, wanted := 1, false; depth > 0; {
		token, err := d.Token()
		switch t := token.(type) {
		case xml.StartElement:
			if wanted = t.Name.Local == "v" || t.Name.Local == "t"; t.Name.Local == "rPh" {
				err = d.Skip()
			} else {
				depth++
			}
		case xml.EndElement:
			depth, wanted = depth-1, false
		case xml.CharData:
			if wanted {
				text = append(text, t...)
			}
		}
		if err != nil {
			return "", err
		}
	}
	return unescape(string(text)), nil
}

// unescape reads _x000D_, which stands for a character that XML cannot hold.
func unescape(text string) string {
	var plain []byte
	for {
		before, after, found := strings.Cut(text, "_x")
		if !found {
			return string(plain) + text
		}
		plain, text = append(plain, before...), after
		if code, err := strconv.ParseUint(after[:min(4, len(after))], 16, 16); err == nil && len(after) > 4 && after[4] == '_' {
			plain, text = append(plain, string(rune(code))...), after[5:]
		} else {
			plain = append(plain, "_x"...)
		}
	}
}
