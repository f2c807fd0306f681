// Package mgf streams the spectra of a file in Mascot's generic format.
package mgf

import (
	"cmp"
	"io"
	"strings"

	"github.com/isopeak/isopeak/internal/read/record"
	"github.com/isopeak/isopeak/internal/read/scan"
	"github.com/isopeak/isopeak/internal/text/fault"
)

// Scans streams a text in UTF-8.
func Scans(text io.Reader) scan.Stream {
	return scan.FromReader(func(emit func(*scan.Scan) bool) error {
		lines := record.NewLines(text)
		for n := 1; ; n++ {
			s, err := readNext(lines, n)
			if s == nil || !emit(s) {
				return err
			}
		}
	})
}

// readNext returns the nth spectrum, or nil at the end.
func readNext(lines *record.Lines, n int) (*scan.Scan, error) {
	lines.StartRecord()
	var s *scan.Scan
	var points scan.Points
	for {
		line, err := lines.Next()
		line = strings.TrimSpace(line)
		key, value, isParameter := strings.Cut(line, "=")
		switch {
		case err == io.EOF && s == nil:
			return nil, nil
		case err == io.EOF, s != nil && strings.EqualFold(line, "BEGIN IONS"):
			return nil, fault.New("bad-spectrum", "line %d: a spectrum has no END IONS; the file may be cut short", lines.Number)
		case err != nil:
			return nil, err
		case strings.EqualFold(line, "BEGIN IONS"):
			s = scan.Record(n)
		case s == nil, line == "", strings.IndexByte("#;!/", line[0]) >= 0: // outside a spectrum, or a comment
		case strings.EqualFold(line, "END IONS"):
			s.SetPoints(points)
			return s, nil
		case isParameter && !strings.ContainsAny(key[:min(1, len(key))], "0123456789"):
			setParameter(s, strings.ToUpper(strings.TrimSpace(key)), strings.TrimSpace(value))
		default:
			if err := points.AddLine(line, lines.Number); err != nil {
				return nil, err
			}
		}
	}
}

// setParameter trusts only a minus in CHARGE, since many programs write a plus in either mode.
func setParameter(s *scan.Scan, key, value string) {
	key, _, _ = strings.Cut(key, "[") // RTINSECONDS[0] is of the first raw file
	switch key {
	case "TITLE", "NAME":
		s.Title = value
	case "SCANS":
		s.SetNumber(value)
	case "MSLEVEL", "MS_LEVEL":
		s.SetLevel(value)
	case "CHARGE":
		if s.Polarity == 0 && strings.Contains(value, "-") && !strings.Contains(value, "+") {
			s.Polarity = -1
		}
	case "RTINMINUTES":
		s.SetTimes(value, 60)
	case "RTINSECONDS":
		s.SetTimes(value, 1)
	case "IONMODE":
		s.Polarity = cmp.Or(scan.PolarityOf(value), s.Polarity)
	}
}
