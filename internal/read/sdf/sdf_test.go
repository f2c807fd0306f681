package sdf

import (
	"fmt"
	"strings"
	"testing"
)

const sample = "a\r\n\r\n\r\n  0  0 V2000\r\nM  CHG  2   1  -1   2  -1\r\nM  END\r\n>  7  <Purity> (X)\r\n>98%\r\ndry\r\n> <MF>\r\nO2\r\n\r\n$$$$\r\n" +
	"\n\n\n  0  0 V3000\nM  V30 1 N 0 0 0 0 CHG=1\nM  END\n"

func readAll(text string) (records []Record) {
	for r := NewReader(strings.NewReader(text)); ; {
		record, err := r.Read()
		if err != nil {
			return records
		}
		records = append(records, record)
	}
}

func TestRecords(t *testing.T) {
	for _, ending := range []string{"", "$$$$", "$$$$\n\n\n"} {
		var got string
		for _, r := range readAll(sample + ending) {
			got += fmt.Sprintf("%d %q %d %d %q;", r.Line, r.Title(), len(r.Molfile), r.Charge(), r.Fields)
		}
		if got != `1 "a" 6 -2 [{"Purity" ">98%\ndry"} {"MF" "O2"}];14 "" 6 1 [];` {
			t.Error(got)
		}
	}
}

// No record spoils the one after it.
func FuzzRead(f *testing.F) {
	f.Add(sample)
	f.Fuzz(func(t *testing.T, text string) {
		records := readAll(text + "\n$$$$\nlast\n")
		for _, r := range records {
			r.Charge()
		}
		if last := records[len(records)-1]; last.Title() != "last" || last.Line != strings.Count(text, "\n")+3 {
			t.Errorf("%+v", last)
		}
	})
}
