package xlsx

import (
	"archive/zip"
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/unicode"
)

func TestInlineTextGoesBeforeTheValue(t *testing.T) {
	got, err := readAll(pack(`<row><c t="inlineStr"><v>H2O</v><is><t>H2O</t></is></c></row>`))
	if got != "S false;1:H2O;" || err != nil {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestMergedCellsAndShiftedLetters(t *testing.T) {
	book := excelize.NewFile()
	shifted := func(place, before, run, alignment string) {
		book.SetCellRichText("Sheet1", place, []excelize.RichTextRun{{Text: before}, {Text: run, Font: &excelize.Font{VertAlign: alignment}}})
	}
	book.SetCellValue("Sheet1", "A1", "title")
	book.MergeCell("Sheet1", "A1", "C1")
	shifted("A2", "Fe", "II", "superscript")
	shifted("A3", "P", "t", "superscript")
	shifted("A4", "S", "n", "subscript")
	book.SetCellValue("Sheet1", "B2", "M+Na")
	book.MergeCell("Sheet1", "B2", "C3")
	file, _ := book.WriteToBuffer()
	if got, err := readAll(file); got != "Sheet1 false;1:title;2:Feᴵᴵ|M+Na;3:Pᵗ|M+Na;4:Sₙ;" || err != nil {
		t.Errorf("got %s, %v", got, err)
	}
	for _, l := range []level{raised, lowered} {
		if len([]rune(l.plain)) != len([]rune(l.shifted)) {
			t.Errorf("%v do not pair up", l)
		}
	}
}

func TestPartsInUTF16(t *testing.T) {
	plain, _ := io.ReadAll(pack(`<row><c t="str"><v>α</v></c></row>`))
	parts, _ := zip.NewReader(bytes.NewReader(plain), int64(len(plain)))
	for _, order := range []unicode.Endianness{unicode.LittleEndian, unicode.BigEndian} {
		var file bytes.Buffer
		archive := zip.NewWriter(&file)
		for _, part := range parts.File {
			from, _ := part.Open()
			to, _ := archive.Create(part.Name)
			text := io.MultiReader(strings.NewReader(`<?xml version="1.0" encoding="UTF-16"?>`), from)
			io.Copy(unicode.UTF16(order, unicode.UseBOM).NewEncoder().Writer(to), text)
		}
		archive.Close()
		if got, err := readAll(&file); got != "S false;1:α;" || err != nil {
			t.Errorf("got %s, %v", got, err)
		}
	}
}
