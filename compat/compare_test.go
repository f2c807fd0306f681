package main

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// A release and today's code may each be off by the documented accuracy, so they may differ by twice that.
const (
	massTolerance        = 2 * 1e-14
	probabilityTolerance = 2 * 1e-12
	profileTolerance     = 2 * 1e-4 // of the tallest point
)

// No accuracy is documented for centroids, whose bounds are found numerically. No instrument would see these differences.
const (
	centroidMassTolerance   = 1e-9
	centroidHeightTolerance = 1e-6
)

// A result of correct is held to this share of itself, or of 1 if it is less. Rounding in areas of a million is far below that.
const correctionTolerance = 1e-6

var (
	massColumns = []string{"mz", "mass", "monoisotopic", "average", "most_abundant", "lightest"}
	// Messages are for people, and may be reworded.
	messageColumns = []string{"error", "reason", "suggestion", "note"}
)

// commandOf gives a case's command or route, such as "fit". For the command that needs no name, it gives the molecule.
func commandOf(line string) string {
	fields := strings.Fields(line)
	if len(fields) < 2 {
		return ""
	}
	command, _, _ := strings.Cut(strings.TrimPrefix(fields[1], "/api/v1/"), "?")
	return command
}

// compare says how an output of a case breaks what the release gave, or returns nil.
func compare(line, released, current string) error {
	switch {
	case strings.Contains(line, "--help"), strings.Contains(line, "--version"), strings.Contains(line, " completion "):
		if current == "" {
			return fmt.Errorf("there is no output")
		}
		return nil
	case strings.Contains(line, "--format table"):
		return compareNumbers(released, current)
	case released == "", strings.Contains(line, " theodolite "):
		if current != released {
			return fmt.Errorf("got %q, want %q", current, released)
		}
		return nil
	}
	before, err := parseTable(released)
	if err != nil {
		return err
	}
	after, err := parseTable(current)
	if err != nil {
		return err
	}
	return compareTables(line, before, after)
}

// compareNumbers is for the terminal's tables in the record of 82ba522. Their layout is free, but they still show the same
// numbers in the same order.
func compareNumbers(released, current string) error {
	rest := strings.Fields(current)
	for _, field := range strings.Fields(released) {
		if _, err := strconv.ParseFloat(field, 64); err != nil {
			continue
		}
		at := slices.Index(rest, field)
		if at < 0 {
			return fmt.Errorf("%s is not shown", field)
		}
		rest = rest[at+1:]
	}
	return nil
}

type table struct {
	format  string
	columns []string // none for JSON, whose keys have no order
	rows    []row
}

// A row has its cells by their columns' headings.
type row map[string]any

// nameOf takes the type off a heading of Parquet's.
func nameOf(column string) string {
	name, _, _ := strings.Cut(column, ":")
	return name
}

func parseTable(text string) (table, error) {
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	switch {
	case strings.HasPrefix(text, "["):
		t := table{format: "a JSON array"}
		err := decoder.Decode(&t.rows)
		return t, err
	case strings.HasPrefix(text, "{"):
		t := table{format: "a JSON object", rows: []row{nil}}
		err := decoder.Decode(&t.rows[0])
		return t, err
	}

	t := table{format: "CSV"}
	reader := csv.NewReader(strings.NewReader(text))
	heading, _, _ := strings.Cut(text, "\n")
	if strings.Contains(heading, "\t") {
		t.format = "TSV"
		reader.Comma = '\t'
		reader.LazyQuotes = true
	}
	lines, err := reader.ReadAll()
	if err != nil || len(lines) == 0 {
		return t, fmt.Errorf("%q is no table: %v", heading, err)
	}
	t.columns = lines[0]
	for _, cells := range lines[1:] {
		r := row{}
		for i, cell := range cells {
			r[t.columns[i]] = cell
		}
		t.rows = append(t.rows, r)
	}
	return t, nil
}

func compareTables(line string, released, current table) error {
	if current.format != released.format {
		return fmt.Errorf("got %s, want %s", current.format, released.format)
	}
	if !slices.Equal(current.columns[:min(len(current.columns), len(released.columns))], released.columns) {
		return fmt.Errorf("the columns %q do not start with %q", current.columns, released.columns)
	}
	if isRanking(line) {
		return compareRanking(line, released.rows, current.rows)
	}
	if listsAll(line) {
		slices.SortFunc(released.rows, byFormula)
		slices.SortFunc(current.rows, byFormula)
	}
	return compareRows(line, released.rows, current.rows)
}

func compareRows(line string, released, current []row) error {
	if len(current) != len(released) {
		return fmt.Errorf("got %d rows, want %d", len(current), len(released))
	}
	for i := range released {
		for _, column := range slices.Sorted(maps.Keys(released[i])) {
			got, ok := current[i][column]
			if !ok {
				return fmt.Errorf("row %d has no %s", i+1, column)
			}
			if !holds(line, column, released[i], got) {
				return fmt.Errorf("row %d has the %s %#v, want %#v", i+1, column, got, released[i][column])
			}
		}
	}
	return nil
}

// holds says whether today's cell may stand for that of a released row.
func holds(line, column string, released row, current any) bool {
	name := nameOf(column)
	if released[column] == current || slices.Contains(messageColumns, name) {
		return true
	}
	before, after := fmt.Sprint(released[column]), fmt.Sprint(current)
	want, wantErr := strconv.ParseFloat(before, 64)
	got, gotErr := strconv.ParseFloat(after, 64)
	allowed, isEstimate := estimateTolerance(line, name, released)
	switch {
	case wantErr != nil:
		return math.IsInf(allowed, 1) // a free figure that was empty may gain a value
	case gotErr != nil, math.IsInf(want, 0), fmt.Sprintf("%T", released[column]) != fmt.Sprintf("%T", current):
		return false
	case isEstimate:
		return math.Abs(got-want) <= allowed
	case isInteger(before) && isInteger(after):
		return false
	}
	return math.Abs(got-want) <= tolerance(line, name, want)
}

func isInteger(text string) bool {
	_, err := strconv.ParseInt(text, 10, 64)
	return err == nil
}

// tolerance is how far a number may lie from its released value.
func tolerance(line, column string, value float64) float64 {
	size := math.Abs(value)
	isMass := slices.Contains(massColumns, column)
	isCentroid := strings.Contains(line, "resolution") || strings.Contains(line, "fwhm")
	isProfile := strings.Contains(line, "profile")
	switch {
	case commandOf(line) == "correct":
		return correctionTolerance * max(1, size)
	case isMass && isCentroid:
		return centroidMassTolerance * size
	case isMass:
		return massTolerance * size
	case isProfile && column == "relative":
		return profileTolerance * 100
	case isProfile:
		return profileTolerance // no point is above 1
	case isCentroid:
		return centroidHeightTolerance * size
	case column == "log_probability":
		return probabilityTolerance * max(1, size)
	case column == "relative", column == "share":
		return 2 * probabilityTolerance * size // a ratio of two probabilities
	}
	return probabilityTolerance * size
}

func TestTheComparisonTellsBreaksFromAdditions(t *testing.T) {
	const (
		peaks  = "mz\tprobability\n18.01056468403\t0.5\n"
		object = `[{"mz":18.5,"shift":1}]`
		fits   = "molecule\tscore\nH2O\t5.1\nNH4\t0\n"
	)
	for _, c := range []struct {
		name, line, released, current string
		isBreak                       bool
	}{
		{"a new last column", "", peaks, "mz\tprobability\tshare\n18.01056468403\t0.5\t1\n", false},
		{"last bits", "", peaks, "mz\tprobability\n18.010564684030003\t0.5000000000001\n", false},
		{"a new key", "", object, `[{"mz":18.5,"share":1,"shift":1}]`, false},
		{"another score", "isopeak match x", fits, "molecule\tscore\nH2O\t7\nNH4\t-2\n", false},
		{"a new first column", "", peaks, "share\tmz\tprobability\n1\t18.01056468403\t0.5\n", true},
		{"a lost column", "", peaks, "mz\n18.01056468403\n", true},
		{"a lost row", "", peaks, "mz\tprobability\n", true},
		{"no output", "", peaks, "", true},
		{"another separator", "", peaks, "mz,probability\n18.01056468403,0.5\n", true},
		{"another mass", "", peaks, "mz\tprobability\n18.01056468404\t0.5\n", true},
		{"another probability", "", peaks, "mz\tprobability\n18.01056468403\t0.50000000001\n", true},
		{"NaN", "", peaks, "mz\tprobability\nNaN\t0.5\n", true},
		{"a rounded integer", "", "sum\n9007199254740993\n", "sum\n9007199254740992\n", true},
		{"a lost key", "", object, `[{"mz":18.5}]`, true},
		{"a number as text", "", object, `[{"mz":"18.5","shift":1}]`, true},
		{"another winner", "isopeak match x", fits, "molecule\tscore\nNH4\t5.1\nH2O\t0\n", true},
		{"another number on a terminal", "--format table", "mass 18.0106", "mass 18.0107", true},
	} {
		if err := compare(c.line, c.released, c.current); (err != nil) != c.isBreak {
			t.Errorf("%s: got %v", c.name, err)
		}
	}
}
