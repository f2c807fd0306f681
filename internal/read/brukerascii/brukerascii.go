// Package brukerascii streams a run that Bruker's DataAnalysis has exported as .ascii.
// Each line is a scan:
//
//	1.01,+,ESI,ms1,-,line,50.0000-500.0000,2,195.0877 10000,196.0903 1030
package brukerascii

import (
	"io"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak/internal/read/record"
	"github.com/isopeak/isopeak/internal/read/scan"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// The fields of a line.
const (
	minutes = iota
	polarity
	_ // the source of ions
	level
	_ // the precursor
	kind
	window
	count
	pairs // all the rest
)

// Scans streams a text in UTF-8.
func Scans(text io.Reader) scan.Stream {
	return scan.FromReader(func(emit func(*scan.Scan) bool) error {
		lines := record.NewLines(text)
		for n := 0; ; {
			lines.StartRecord()
			line, err := lines.Next()
			if err == io.EOF {
				return nil
			}
			if err != nil {
				return err
			}
			if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
				continue
			}
			n++
			s, err := scanOf(line, n, lines.Number)
			if err != nil || !emit(s) {
				return err
			}
		}
	})
}

func scanOf(text string, n, line int) (*scan.Scan, error) {
	fields := strings.SplitN(text+",", ",", pairs+1)
	if len(fields) <= pairs {
		return nil, fault.New("bad-spectrum", "line %d: %q is not a whole scan; the file may be cut short", line, syntax.Clip(text))
	}
	for i := range fields {
		fields[i] = strings.TrimSpace(fields[i])
	}
	declared, err := strconv.Atoi(fields[count])
	if err != nil {
		return nil, fault.New("bad-spectrum", "line %d: %q is not a count of peaks", line, syntax.Clip(fields[count]))
	}
	s := &scan.Scan{ID: "scan=" + strconv.Itoa(n), IsSurvey: true, Polarity: map[string]int{"+": 1, "-": -1}[fields[polarity]]}
	s.IsCentroided, s.IsProfile = strings.EqualFold(fields[kind], "line"), strings.EqualFold(fields[kind], "profile")
	s.SetTime(fields[minutes], 60)
	s.SetLevel(fields[level])
	low, high, _ := strings.Cut(fields[window], "-")
	s.AddWindow(low, high)

	var points scan.Points
	for pair := range strings.FieldsFuncSeq(fields[pairs], func(r rune) bool { return r == ',' }) {
		if err := points.AddLine(pair, line); err != nil {
			return nil, err
		}
	}
	s.SetPoints(points)
	s.CheckCount(declared)
	return s, nil
}
