package compounds

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/isopeak/isopeak/internal/read/sheet"
)

var noMolecules = Options{IsMolecule: func(string) bool { return false }}

func TestErrorListsTheOtherSheets(t *testing.T) {
	book := excelize.NewFile()
	book.SetSheetRow("Sheet1", "A1", &[]any{"reaction", "equation"})
	book.NewSheet("METS")
	book.SetCellValue("METS", "A1", "formula")
	file, _ := book.WriteToBuffer()
	if _, err := Open(file, noMolecules); !errors.Is(err, sheet.ErrOtherSheets) || !strings.Contains(err.Error(), "METS") {
		t.Error(err)
	}
}

func TestOtherWorkbooksAreNamed(t *testing.T) {
	for name, want := range map[string]string{"mimetype": "(ods)", "xl/workbook.bin": "(xlsb)"} {
		var file bytes.Buffer
		archive := zip.NewWriter(&file)
		part, _ := archive.Create(name)
		io.WriteString(part, "application/vnd.oasis.opendocument.spreadsheet")
		archive.Close()
		_, err := Open(&file, noMolecules)
		if err == nil || !strings.Contains(err.Error(), want) || !strings.HasSuffix(err.Error(), "save it as xlsx or CSV") {
			t.Error(err)
		}
	}
}
