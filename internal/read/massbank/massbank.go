// Package massbank streams the spectra of MassBank records (Record Format 2).
package massbank

import (
	"io"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak/internal/read/record"
	"github.com/isopeak/isopeak/internal/read/scan"
	"github.com/isopeak/isopeak/internal/text/fault"
)

// Scans streams a text in UTF-8, of one record or several.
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

// readNext returns the nth record, or nil at the end. Only the lines under PK$PEAK are
// peaks: those under PK$ANNOTATION look alike, but have no intensities.
func readNext(lines *record.Lines, n int) (*scan.Scan, error) {
	lines.StartRecord()
	s := scan.Record(n)
	var points scan.Points
	lastTag, count := "", ""
	for {
		line, err := lines.Next()
		line = strings.TrimSpace(line)
		tag, value, isTagged := strings.Cut(line, ":")
		value = strings.TrimSpace(value)
		switch {
		case err == io.EOF && lastTag == "":
			return nil, nil
		case err == io.EOF, line == "//":
			if declared, err := strconv.Atoi(count); err == nil && declared != len(points.MZ) {
				return nil, fault.New("bad-spectrum", "line %d: the record has %d peaks, but PK$NUM_PEAK is %d", lines.Number, len(points.MZ), declared)
			}
			s.SetPoints(points)
			return s, nil
		case err != nil:
			return nil, err
		case isTagged && tag == "PK$NUM_PEAK":
			lastTag, count = tag, value
		case isTagged:
			lastTag = tag
			setField(s, tag, value)
		case lastTag == "PK$PEAK" && line != "" && line != "N/A":
			if err := points.AddLine(line, lines.Number); err != nil {
				return nil, err
			}
		}
	}
}

func setField(s *scan.Scan, tag, value string) {
	subtag, detail, _ := strings.Cut(value, " ")
	switch {
	case tag == "ACCESSION":
		s.Title = value
	case tag == "AC$MASS_SPECTROMETRY" && subtag == "MS_TYPE":
		s.IsSurvey = detail == "MS" || detail == "MS1"
	case tag == "AC$MASS_SPECTROMETRY" && subtag == "ION_MODE":
		s.Polarity = scan.PolarityOf(detail)
	case tag == "AC$CHROMATOGRAPHY" && subtag == "RETENTION_TIME":
		s.SetTimes(detail, 60)
	}
}
