// Package msp streams the records of a spectral library in NIST's text format, and in
// the dialects of MassBank, MS-DIAL, matchms and Bruker.
package msp

import (
	"io"
	"strings"

	"github.com/isopeak/isopeak/internal/read/record"
)

// A Record is one spectrum and what is said of it.
type Record struct {
	Line   int // where it starts, from 1
	Fields []record.Field
	Peaks  []PeakLine
}

// A PeakLine has one or more pairs of m/z and intensity, as written.
type PeakLine struct {
	Line int
	Text string
}

// A Reader streams one file.
type Reader struct {
	lines *record.Lines
	held  string // the first line of the next record, if it is read already
}

// NewReader starts on a text in UTF-8.
func NewReader(text io.Reader) *Reader { return &Reader{lines: record.NewLines(text)} }

// Read returns the next record, or io.EOF. The next begins at a second name, or at a tag after
// the peaks. Blank lines do not decide alone, since files both lack them and have them to spare.
func (r *Reader) Read() (Record, error) {
	r.lines.StartRecord()
	var rec Record
	var hasCount, afterBlank bool
	seen := map[string]bool{}
	for {
		line, err := r.next()
		if err == io.EOF && rec.Line > 0 {
			return rec, nil
		}
		if err != nil {
			return Record{}, err
		}
		if line == "" {
			afterBlank = true
			continue
		}
		tag, value, hasColon := strings.Cut(line, ":")
		switch {
		case line[0] == '#':
		case strings.IndexByte("0123456789.([{", line[0]) >= 0 && (hasCount || !hasColon && rec.Line > 0):
			rec.Peaks = append(rec.Peaks, PeakLine{r.lines.Number, line})
		case hasColon:
			tag = strings.TrimSpace(tag)
			key := strings.ToLower(tag)
			isName := key == "name" || key == "compound_name"
			isOnce := isName || key == "formula"
			if hasCount && (afterBlank || isName || len(rec.Peaks) > 0) || seen[key] && (isName || isOnce && afterBlank) {
				r.held = line
				return rec, nil
			}
			if rec.Line == 0 {
				rec.Line = r.lines.Number
			}
			if isOnce {
				seen[key] = true
			}
			hasCount = hasCount || isCount(key)
			rec.Fields = append(rec.Fields, record.Field{Tag: tag, Value: strings.TrimSpace(value)})
		}
		afterBlank = false
	}
}

// isCount reports whether a tag in small letters is that of the number of peaks. NUM is Bruker's.
func isCount(tag string) bool {
	return tag == "num peaks" || tag == "numpeaks" || tag == "num_peaks" || tag == "num"
}

func (r *Reader) next() (string, error) {
	if line := r.held; line != "" {
		r.held = ""
		return line, nil
	}
	line, err := r.lines.Next()
	return strings.TrimSpace(line), err
}
