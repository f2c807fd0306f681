package msp

import (
	"fmt"
	"strings"
	"testing"
)

const sample = "# note\nName: a: b\r\n\r\nNum Peaks: 3\r\n1 2; 3 4\r\n5:6\r\nName: c\nNum Peaks: 0\n\nFormula: H2O\nNAME: d\n\nName: e"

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
	const want = "[{2 [{Name a: b} {Num Peaks 3}] [{5 1 2; 3 4} {6 5:6}]} {7 [{Name c} {Num Peaks 0}] []} {10 [{Formula H2O} {NAME d}] []} {13 [{Name e}] []}]"
	if got := fmt.Sprint(readAll(sample)); got != want {
		t.Error(got)
	}
}

// Each record starts after the last, at the line of its first tag.
func FuzzRead(f *testing.F) {
	f.Add(sample)
	f.Fuzz(func(t *testing.T, text string) {
		lines := strings.Split(text, "\n")
		var last int
		for _, r := range readAll(text) {
			if r.Line <= last || !strings.Contains(lines[r.Line-1], r.Fields[0].Tag) {
				t.Errorf("%+v", r)
			}
			last = r.Line
		}
	})
}
