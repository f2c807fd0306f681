// Package jcamp streams the mass spectra of a JCAMP-DX file (Lampen and others, 1994):
// one for each block, or for each page of a series.
package jcamp

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak/internal/read/record"
	"github.com/isopeak/isopeak/internal/read/scan"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// labels are the values that a block has had so far, by their labels in plain capitals.
type labels map[string]string

// The standard ignores these within a label. A leading dot marks one of a technique.
var ignored = strings.NewReplacer(" ", "", "-", "", "/", "", "_", "", ".", "")

var tableLabels = []string{"PEAKTABLE", "XYDATA", "XYPOINTS", "DATATABLE"}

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
			spectra++
			s, err := block.scan(spectra, form, table)
			if err != nil || !emit(s) {
				return err
			}
			form, table = "", nil
			delete(block, "NPOINTS") // the next page has its own
			lines.StartRecord()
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

func (l labels) scan(n int, form string, table []line) (*scan.Scan, error) {
	if kind := l["DATATYPE"]; kind != "" && !strings.Contains(strings.ToUpper(kind), "MASS") {
		return nil, fmt.Errorf("the JCAMP-DX data is of the type %q, and no mass spectrum", syntax.Clip(kind))
	}
	s := scan.Record(n)
	s.Title = l["TITLE"]
	s.Polarity = scan.PolarityOf(l["IONIZATIONMODE"])
	s.SetTime(l["RETENTIONTIME"], 1)
	if time, isTimed := strings.CutPrefix(strings.ReplaceAll(l["PAGE"], " ", ""), "T="); isTimed {
		s.SetTime(time, l.secondsInPageUnit())
	}
	points, err := l.points(form, table)
	if err != nil {
		return nil, err
	}
	if declared, err := strconv.Atoi(l["NPOINTS"]); err == nil && declared != len(points.MZ) {
		return nil, fmt.Errorf("%s has %d points, but NPOINTS is %d", s.Name(), len(points.MZ), declared)
	}
	s.SetPoints(points)
	return s, nil
}

func (l labels) secondsInPageUnit() float64 {
	if strings.Contains(strings.ToUpper(l["UNITS"]), "MINUTE") {
		return 60
	}
	return 1
}

// value reads a block's own label, or else a variable's entry in the list that a series has.
func (l labels) value(own, list string, variable int) (float64, error) {
	entries := append(strings.Split(l[list], ","), "")
	text := cmp.Or(l[own], strings.TrimSpace(entries[variable]))
	x, err := number.Float(text)
	if err != nil {
		return 0, fmt.Errorf("%s: %w", own, err)
	}
	return x, nil
}

// factor is what the table's numbers of a variable are multiplied by.
func (l labels) factor(own string, variable int) (float64, error) {
	if l[own] == "" && l["FACTOR"] == "" {
		return 1, nil
	}
	return l.value(own, "FACTOR", variable)
}
