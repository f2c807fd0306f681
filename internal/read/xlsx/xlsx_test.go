package xlsx

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

func readAll(file io.Reader) (text string, err error) {
	book, err := Open(file)
	if err != nil {
		return "", err
	}
	for _, sheet := range book.Sheets {
		text += fmt.Sprint(sheet.Name, " ", sheet.Hidden, ";")
		rows, err := book.Rows(sheet)
		for err == nil {
			var cells []string
			var number int
			if cells, number, err = rows.Read(nil); len(cells) > 0 {
				text += fmt.Sprintf("%d:%s;", number, strings.Join(cells, "|"))
			}
		}
		if err != io.EOF {
			return text, err
		}
	}
	return text, nil
}

func TestWhatAnotherLibraryWrites(t *testing.T) {
	book := excelize.NewFile()
	book.NewSheet("Old")
	book.SetSheetVisible("Old", false)
	book.SetSheetRow("Sheet1", "B2", &[]any{" a&b ", nil, -1.5, true, "_x005F_x0041_"})
	book.SetCellRichText("Sheet1", "A7", []excelize.RichTextRun{{Text: "H"}, {Text: "2", Font: &excelize.Font{VertAlign: "subscript"}}, {Text: "18", Font: &excelize.Font{VertAlign: "superscript"}}, {Text: "O1"}})
	book.SetSheetRow("Sheet1", "A8", &[]any{time.Date(2026, 3, 1, 0, 0, 0, 0, time.UTC), time.Date(1999, 12, 31, 23, 59, 1, 0, time.UTC), 46082})
	book.SetCellValue("Old", "AB1", "far")
	file, _ := book.WriteToBuffer()
	want := "Sheet1 false;2:| a&b ||-1.5|TRUE|_x0041_;7:H₂¹⁸O1;8:2026-03-01|1999-12-31 23:59:01|46082;Old true;1:" + strings.Repeat("|", 27) + "far;"
	if got, err := readAll(file); got != want || err != nil {
		t.Errorf("got %s, %v", got, err)
	}
}

func pack(rows string) io.Reader {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for name, text := range map[string]string{
		"_rels/.rels":         `<Relationships><Relationship Id="1" Type="strict/officeDocument" Target="/XL/b.xml"/></Relationships>`,
		"xl/b.xml":            `<x:workbook><x:sheets><x:sheet name="S" sheetId="9" r:id="a"/></x:sheets></x:workbook>`,
		"xl/_rels/b.xml.rels": `<Relationships><Relationship Id="a" Type="worksheet" Target="../s.xml"/></Relationships>`,
		"s.xml":               "<worksheet><sheetData>" + rows + "</sheetData></worksheet>",
	} {
		part, _ := archive.Create(name)
		io.WriteString(part, text)
	}
	archive.Close()
	return &file
}

const rareForms = `<x:row><x:c t="inlineStr"><is><t>Na</t><rPh><t>guide</t></rPh></is></x:c><x:c t="str"><f>A1</f><v>Cl</v></x:c><x:c><f>B1</f><v/></x:c><x:c t="str"><f>""</f><v/></x:c></x:row>`

func TestRareFormsAndDamage(t *testing.T) {
	if got, err := readAll(pack(rareForms)); got != "S false;1:Na|Cl|#UNCALCULATED!;" || err != nil {
		t.Errorf("got %s, %v", got, err)
	}
	for _, rows := range []string{`<row><c t="s"><v>0</v></c></row>`, `<row r="9999999"/>`, `<row><c r="ZZZZ1"/></row>`, `<row><c>`} {
		if _, err := readAll(pack(rows)); err == nil {
			t.Errorf("%s is taken", rows)
		}
	}
}

func FuzzRows(f *testing.F) {
	f.Add(rareForms)
	f.Add(rareForms + `<row><c><v>1</v></c></row><mergeCell ref="B1:B2"/>`)
	f.Fuzz(func(t *testing.T, rows string) {
		if text, _ := readAll(pack(rows)); !strings.HasPrefix(text, "S false;") {
			t.Errorf("the sheet is lost: %s", text)
		}
	})
}
