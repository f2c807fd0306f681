package filetype

import (
	"archive/zip"
	"bytes"
	"io"
	"strings"
	"testing"
)

var texts = map[string]Format{
	">title\n\n\n  0  0  0  0  0  0  0  0  0  0999 V2000\n": SDF,
	"old\n\n\n  1  0\nM  END\n":                             SDF,
	"# library\nNAME: a\nNum Peaks: 0\n":                    MSP,
	"COM=x\nBEGIN IONS\n":                                   MGF,
	"##TITLE=a\n##JCAMP-DX=4.24\n":                          JCAMP,
	"ACCESSION: X1\nRECORD_TITLE: a\n":                      MassBank,
	">a\nPEPTIDE\n":                                         FASTA,
	"@read\nACGT\n+\nIIII\n":                                fastq,
	"<?xml version=\"1.0\"?><!-- <a> --><indexedmzML>":      MzML,
	"<mzXML>":                                                MzXML,
	"<?xml version=\"1.0\"?>\n<ss:Workbook>":                 excelXML,
	"<!DOCTYPE html><html>":                                  "an HTML page",
	"<list><a>1</a></list>":                                  XML,
	"[\n {\"formula\": \"H2O\"}]":                            "a JSON file",
	"MTD\tmzTab-version\t2.0.0-M\n":                          "an mzTab file",
	"@<TRIPOS>MOLECULE\n":                                    mol2,
	"data_1\n_cell_length_a 1\n":                             cif,
	"1\n\nHe 0.0 0.0 0.0\n":                                  xyz,
	"$RXN\n\n\n\n  1  1\n$MOL\nM  END\n":                     reaction,
	"LOCUS       A1\nORIGIN\n":                               genBank,
	"CCO ethanol\nc1ccccc1 benzene\n":                        smiles,
	"ATOM      1  N   ALA A   1      11.104   6.134  -6.504": pdb,
}

func TestTexts(t *testing.T) {
	for text, want := range texts {
		if got := OfText(text); got != want {
			t.Errorf("%q is %s", text, got)
		}
	}
}

func TestListsArePlain(t *testing.T) {
	for _, text := range []string{
		"", "CO\nNO\nCCl4\n", "<15N>PEPTIDE\n<D>PEPTIDE\n", "[13C]H4\n", "[[13C]H3]+\n", "{Hex}PEPTIDE\n", "H:2,S,O:4\n",
		"Name: my list\nname,formula\na,H2O\n", "data_id,formula\n_a,H2O\n", "## my list\nH2O\n", "3\n1 2\n1.5 2.5 3.5 4.5\n",
		"CC(=O)O\tC2H4O2\n", "smiles,formula\nCC(=O)O,C2H4O2\n", "X\nH2O\n", "PAR1,formula\n", "ID   formula\n", "CH3C(=O)OH\n",
	} {
		if OfBytes([]byte(text)) != Plain || OfText(text) != Plain {
			t.Errorf("%q is %s, %s", text, OfBytes([]byte(text)), OfText(text))
		}
	}
}

func TestZippedFormats(t *testing.T) {
	for name, want := range map[string]Format{
		"mimetype": ods, "xl/workbook.bin": xlsb, "xl/workbook.xml": XLSX, "word/document.xml": word, "Index/Document.iwa": numbers, "list.csv": archive,
	} {
		var file bytes.Buffer
		w := zip.NewWriter(&file)
		part, _ := w.Create(name)
		io.WriteString(part, "application/vnd.oasis.opendocument.spreadsheet")
		w.Close()
		r, _ := zip.NewReader(bytes.NewReader(file.Bytes()), int64(file.Len()))
		if got := InZip(r); got != want || OfBytes(file.Bytes()) != Zip {
			t.Errorf("%s is in %s", name, got)
		}
	}
}

// Whatever a row's name is, a table under a header stays a table.
func FuzzRecognise(f *testing.F) {
	for text := range texts {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		OfBytes([]byte(text))
		OfText(text)
		table := "formula,name\nH2O," + strings.ReplaceAll(text, "\n", " ") + "\n"
		if got := OfText(table); got != Plain {
			t.Errorf("%q is %s", table, got)
		}
	})
}
