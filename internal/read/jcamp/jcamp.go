// Package jcamp streams the mass spectra of a JCAMP-DX file (Lampen and others, 1994):
// one for each block, or for each page of a series.
package jcamp

import (
	"cmp"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak/internal/read/record"
	"github.com/isopeak/isopeak/internal/read/scan"
	"github.com/isopeak/isopeak/internal/text/fault"
)

// The standard ignores these within a label. A leading dot marks one of a technique.
var ignored = strings.NewReplacer(" ", "", "-", "", "/", "", "_", "", ".", "")

var tableLabels = []string{"PEAKTABLE", "XYDATA", "XYPOINTS", "DATATABLE"}

// pageLabels hold for one table, and not for the next of its block.
var pageLabels = []string{"NPOINTS", "SCANNUMBER"}

// A line is part of a table.
type line struct {
	number int
	text   string
}

// Scans streams a text in UTF-8.
func Scans(text io.Reader) scan.Stream {
	return scan.FromReader(func(emit func(*scan.Scan) bool) error { return read(record.NewLines(text), emit) })
}

func read(lines *record.Lines, emit func(*scan.Scan) bool) error {
	block, spectra := labels{}, 0
	var form string // of the table that is being read, if one is
	var table []line
	var expansion scan.Expansion
	var otherKind error // why a table was passed over, such as the chromatogram beside some spectra
	for {
		text, err := lines.Next()
		if err != nil && err != io.EOF {
			return err
		}
		text, _, _ = strings.Cut(text, "$$") // a comment
		text, isLabelled := strings.CutPrefix(strings.TrimSpace(text), "##")
		if err == nil && !isLabelled {
			if form != "" && text != "" {
				table = append(table, line{lines.Number, text})
			}
			continue
		}
		if form != "" {
			if wrong := block.checkKind(); wrong != nil {
				otherKind = wrong
			} else {
				spectra++
				s, err := block.scan(spectra, form, table, &expansion)
				if err != nil || !emit(s) {
					return err
				}
			}
			form, table = "", nil
			for _, label := range pageLabels {
				delete(block, label)
			}
			lines.StartRecord()
		}
		if err == io.EOF && spectra == 0 {
			return otherKind
		}
		if err == io.EOF {
			return nil
		}
		label, value, _ := strings.Cut(text, "=")
		label = ignored.Replace(strings.ToUpper(label))
		if label == "TITLE" {
			clear(block)
		}
		block[label] = strings.TrimSpace(value)
		if slices.Contains(tableLabels, label) {
			form = cmp.Or(strings.ToUpper(strings.ReplaceAll(block[label], " ", "")), "(XY..XY)")
		}
	}
}

func (l labels) scan(n int, form string, table []line, expansion *scan.Expansion) (*scan.Scan, error) {
	s := scan.Record(n)
	s.SetNumber(l["SCANNUMBER"])
	s.Title = l.title()
	s.Polarity = scan.PolarityOf(l["IONIZATIONMODE"])
	l.setTime(s)
	points, err := l.points(form, table, expansion)
	if err != nil {
		return nil, err
	}
	if declared, err := strconv.Atoi(l["NPOINTS"]); err == nil && declared != len(points.MZ) {
		return nil, fault.New("bad-spectrum", "%s has %d points, but NPOINTS is %d", s.Name(), len(points.MZ), declared)
	}
	s.SetPoints(points)
	return s, nil
}
