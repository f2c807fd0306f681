// Package tsvtest reads the tables of expected results for tests and benchmarks.
package tsvtest

import (
	"os"
	"strconv"
	"strings"
)

// A Row is keyed by the header.
type Row map[string]string

// Float returns a column as a number, and panics if it is none.
func (r Row) Float(column string) float64 {
	x, err := strconv.ParseFloat(r[column], 64)
	if err != nil {
		panic(err)
	}
	return x
}

// Int is Float for a whole number.
func (r Row) Int(column string) int { return int(r.Float(column)) }

// Read returns the rows of a file, and panics if there are none.
func Read(path string) (rows []Row) {
	text, err := os.ReadFile(path)
	if err != nil {
		panic(err)
	}
	lines := strings.Split(strings.TrimRight(string(text), "\n"), "\n")
	header := strings.Split(lines[0], "\t")
	for _, line := range lines[1:] {
		row := Row{}
		for i, field := range strings.Split(line, "\t") {
			row[header[i]] = field
		}
		rows = append(rows, row)
	}
	if len(rows) == 0 {
		panic(path + " has no rows")
	}
	return rows
}
