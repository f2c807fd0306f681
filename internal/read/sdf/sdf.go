// Package sdf streams the records of an SD file, or the one of a mol file (BIOVIA, CTfile Formats).
package sdf

import (
	"io"
	"strings"

	"github.com/isopeak/isopeak/internal/read/record"
)

// headerLines come first in a molfile, and may hold any text.
const headerLines = 3

// A Record is one structure and its data items.
type Record struct {
	Line    int      // where it starts, from 1
	Molfile []string // its lines, of which the first is the title
	Fields  []record.Field
}

// Title is the molfile's first line.
func (r Record) Title() string {
	if len(r.Molfile) == 0 {
		return ""
	}
	return strings.TrimSpace(r.Molfile[0])
}

// A Reader streams one file.
type Reader struct{ lines *record.Lines }

// NewReader starts on a text in UTF-8.
func NewReader(text io.Reader) *Reader { return &Reader{record.NewLines(text)} }

// Read returns the next record that is not blank, or io.EOF. The last needs no $$$$.
func (r *Reader) Read() (Record, error) {
	r.lines.StartRecord()
	start := r.lines.Number + 1
	var lines []string
	isBlank := true
	for {
		line, err := r.lines.Next()
		isEnd := strings.TrimSpace(line) == "$$$$"
		switch {
		case !isBlank && (isEnd || err == io.EOF):
			return parse(start, lines), nil
		case err != nil:
			return Record{}, err
		case isEnd:
			start = r.lines.Number + 1
			lines = nil
		default:
			lines = append(lines, line)
			isBlank = isBlank && strings.TrimSpace(line) == ""
		}
	}
}

func parse(start int, lines []string) Record {
	end := molfileEnd(lines)
	r := Record{Line: start, Molfile: lines[:end]}
	for i := end; i < len(lines); i++ {
		if !strings.HasPrefix(lines[i], ">") {
			continue
		}
		tag := tagOf(lines[i])
		first := i + 1
		// A blank line ends a value, but some programs leave it out.
		for i+1 < len(lines) && strings.TrimSpace(lines[i+1]) != "" && !isDataHeader(lines[i+1]) {
			i++
		}
		value := strings.Join(lines[first:i+1], "\n")
		r.Fields = append(r.Fields, record.Field{Tag: tag, Value: strings.TrimSpace(value)})
	}
	return r
}

// molfileEnd counts the lines of the structure, which may be missing or lack its M  END.
func molfileEnd(lines []string) int {
	for i, line := range lines {
		if strings.HasPrefix(line, "M  END") {
			return i + 1
		}
		if isDataHeader(line) || i > headerLines && strings.HasPrefix(line, ">") {
			return i
		}
	}
	return len(lines)
}

// isDataHeader tells "> <Formula>" from a value such as ">98%".
func isDataHeader(line string) bool { return strings.HasPrefix(line, ">") && tagOf(line) != "" }

// tagOf finds the name in a header such as ">  25  <MELTING.POINT>  (MD-08974)".
func tagOf(header string) string {
	_, rest, _ := strings.Cut(header, "<")
	end := strings.LastIndexByte(rest, '>')
	if end < 0 {
		return ""
	}
	return strings.TrimSpace(rest[:end])
}
