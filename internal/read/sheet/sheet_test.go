package sheet

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func readAll(t *testing.T, file io.Reader) (rows []string) {
	r, err := Open(file, "")
	if err != nil {
		t.Fatal(err)
	}
	r.Header(func(rows []Row, i int) int { return 1 + slices.Index(rows[i].Cells, "b") })
	for {
		row, err := r.Read(nil)
		if err != nil {
			return rows
		}
		rows = append(rows, fmt.Sprint(row.Line, ":", strings.Join(row.Cells, "/")))
	}
}

func TestRows(t *testing.T) {
	long := strings.Repeat("xyz", 100_000)
	for text, want := range map[string]string{
		"A title, with a comma\n\na;b\n 1,5 ; \"x;\"\"y\" \n;\n": `4:1,5/x;"y`,
		"a,b\n\"two\nlines\",1\n2,3":                             "2:two\nlines/1 4:2/3",
		"a,b\n\"open,1\n2,3\n\"x\",4\n":                          `2:"open/1 3:2/3 4:x/4`,
		"a\tb\n\"5\" disc\t1\n":                                  `2:"5" disc/1`,
		"sep=|\na|b\n1,2|3":                                      "3:1,2/3",
		"a,b\n" + long + ",1\n2,3":                               "2:" + long + "/1 3:2/3",
	} {
		if got := strings.Join(readAll(t, strings.NewReader(text)), " "); got != want {
			t.Errorf("%.60q gives %.60q", text, got)
		}
	}
}

func TestWorkbook(t *testing.T) {
	book := excelize.NewFile()
	book.NewSheet("Data")
	book.SetSheetRow("Data", "A2", &[]any{"a", "b"})
	book.SetSheetRow("Data", "A5", &[]any{"say \"x\"\ty", 1234.5678})
	file, _ := book.WriteToBuffer()
	whole := file.Bytes()
	if got := readAll(t, file); len(got) != 1 || got[0] != `5:say "x" y/1234.5678` {
		t.Errorf("%q", got)
	}
	if _, err := Open(bytes.NewReader(whole[:len(whole)/2]), ""); err == nil {
		t.Error("half a workbook is taken")
	}
}

func TestDecimals(t *testing.T) {
	for numbers, want := range map[string]string{
		"1,5/1.234/2": "1.5/1234/2", "1,234/0.5": "1234/0.5", "1.234/5": "1.234/5", "1.234,5/1 000": "1234.5/1000",
		"1,234,567/1.500": "1234567/1.500", "0,123/−1,5e3": "0.123/-1.5e3", "1,234/5": "", "1,5/2.5": "",
	} {
		var d Decimals
		var got []string
		for text := range strings.SplitSeq(numbers, "/") {
			d.See(text)
		}
		for text := range strings.SplitSeq(numbers, "/") {
			if d.Check() == nil {
				got = append(got, d.Plain(text))
			}
		}
		if strings.Join(got, "/") != want {
			t.Errorf("%s gives %v", numbers, got)
		}
	}
}

// Whatever encoding/csv writes splits back into its cells.
func FuzzSplit(f *testing.F) {
	f.Add(`a"b`, "c,\nd")
	f.Fuzz(func(t *testing.T, a, b string) {
		split(nil, a, ',')
		var text strings.Builder
		csv.NewWriter(&text).WriteAll([][]string{{a, b}})
		if cells, state := split(nil, strings.TrimSuffix(text.String(), "\n"), ','); state != closed || !slices.Equal(cells, []string{trim(a), trim(b)}) {
			t.Errorf("%q", cells)
		}
	})
}
