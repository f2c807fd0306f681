package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// The figures of match, find and fit are estimates, which improve from one release to the next. So these commands are
// held to their conclusions: match and find to their first row, and fit to its components and their shares.
var freeFigures = map[string][]string{
	"match": {"score", "ppm", "cosine", "wasserstein", "found", "missing", "rt"},
	"find":  {"score", "ppm", "probability"},
	"fit":   {"error", "unexplained"},
}

const (
	// How many of its released standard errors a share may move. Today's error does not count, or a worse fit would excuse itself.
	shareErrors = 3
	// How far a share may always move, as one of 0 may have no error. It is also the limit for an enrichment.
	leastShareTolerance = 0.005
	// The m/z of find's peak is that of a centroid, at whatever resolution the spectrum is taken to have. Relative.
	foundMassTolerance = 1e-7
)

// isRanking says whether a case lists candidates best first, so that only the winner is promised.
func isRanking(line string) bool {
	command := commandOf(line)
	return command == "match" || command == "find" && !listsAll(line)
}

func listsAll(line string) bool { return slices.Contains(words(line), "--all") }

// compareRanking holds the winner. Which formulas find thinks worth listing after it is free, up to the number asked for.
func compareRanking(line string, released, current []row) error {
	mayBeFewer := commandOf(line) == "find"
	mayBeMore := mayBeFewer && !strings.Contains(line, "top") && !strings.Contains(line, " -k ")
	switch {
	case len(current) == 0 && len(released) > 0,
		len(current) < len(released) && !mayBeFewer,
		len(current) > len(released) && !mayBeMore:
		return fmt.Errorf("got %d rows, want %d", len(current), len(released))
	}
	for i := range min(len(released), len(current)) {
		for column := range released[i] {
			if _, ok := current[i][column]; !ok {
				return fmt.Errorf("row %d has no %s", i+1, column)
			}
		}
	}
	winners := min(1, len(released))
	return compareRows(line, released[:winners], current[:winners])
}

// byFormula sorts the rows of find --all, whose own order is not promised.
func byFormula(a, b row) int {
	return cmp.Compare(fmt.Sprint(a.cell("formula"), a.cell("ion")), fmt.Sprint(b.cell("formula"), b.cell("ion")))
}

// estimateTolerance is how far a number of match, find or fit may move. It is not ok for a number that is no estimate.
func estimateTolerance(line, column string, released row) (tolerance float64, ok bool) {
	command := commandOf(line)
	switch {
	case listsAll(line) && column == "ppm":
		return massTolerance * 1e6, true
	case listsAll(line):
		return 0, false
	case slices.Contains(freeFigures[command], column):
		return math.Inf(1), true
	case command == "find" && column == "mz":
		return foundMassTolerance * released.number("mz"), true
	case command == "fit" && column == "share":
		return max(shareErrors*released.number("error"), leastShareTolerance), true
	case command == "fit" && column == "enrichment":
		return leastShareTolerance, true
	}
	return 0, false
}

// cell finds a column by its name, with or without Parquet's type.
func (r row) cell(name string) any {
	for column, value := range r {
		if nameOf(column) == name {
			return value
		}
	}
	return nil
}

// number is 0 for an empty cell.
func (r row) number(name string) float64 {
	value, _ := strconv.ParseFloat(fmt.Sprint(r.cell(name)), 64)
	return value
}

func TestEstimatesAreHeldToTheirConclusions(t *testing.T) {
	const (
		hits     = "molecule,score,scan,note,Vial\nH2O,5.1,7,,A1\nNH4,0,,,A2\n"
		findings = "formula,mz,probability\nCH4O,33.0335,0.99\nH4N2,33.0447,0.01\n"
		all      = "formula,ppm\nCH4O,1.5\nH4N2,-2.5\n"
		shares   = "ion,share,error,enrichment\nA,0.7,0.01,0.9\nB,0,,0.9\n"
		areas    = "isotopologue,fraction\n0,0.6\n1,0\n"
	)
	for _, c := range []struct {
		name, line, released, from, to string
		isBreak                        bool
	}{
		{"another score and note", "isopeak match x", hits, "5.1,7,", "9,7,doubted", false},
		{"a winner with no score", "isopeak match x", hits, "5.1", "", true},
		{"another apex", "isopeak match x", hits, ",7,", ",8,", true},
		{"another kept value", "isopeak match x", hits, "A1", "A2", true},
		{"a lost suspect", "isopeak match x", hits, "NH4,0,,,A2\n", "", true},

		{"another probability", "isopeak find 33", findings, "0.99", "1", false},
		{"another runner-up", "GET /api/v1/find?mz=33", findings, "H4N2", "HS", false},
		{"no runner-up", "isopeak find 33 --top 2", findings, "H4N2,33.0447,0.01\n", "", false},
		{"one more formula", "isopeak find 33", findings, "0.01\n", "0.01\nHS,33,0\n", false},
		{"more than the top", "isopeak find 33 --top 2", findings, "0.01\n", "0.01\nHS,33,0\n", true},
		{"no formula", "isopeak find 33", findings, "CH4O,33.0335,0.99\nH4N2,33.0447,0.01\n", "", true},
		{"another winner", "GET /api/v1/find?mz=33", findings, "CH4O", "HS", true},
		{"another m/z", "isopeak find 33", findings, "33.0335", "33.0336", true},
		{"a renamed column", "isopeak find 33", findings, "probability", "odds", true},

		{"another order", "isopeak find 33 --all", all, "CH4O,1.5\nH4N2,-2.5", "H4N2,-2.5\nCH4O,1.5", false},
		{"a lost composition", "isopeak find 33 --all", all, "H4N2,-2.5\n", "", true},
		{"another error in mass", "isopeak find 33 --all", all, "-2.5", "-2.6", true},

		{"a share within its errors", "isopeak fit x", shares, "0.7,0.01", "0.72,0.002", false},
		{"a trace for a zero", "POST /api/v1/fit?x", shares, "B,0,", "B,0.001,0.001", false},
		{"a moved share", "isopeak fit x", shares, "0.7,0.01", "0.74,0.5", true},
		{"a share for a zero", "isopeak fit x", shares, "B,0,", "B,0.01,", true},
		{"a whole share for a zero", "isopeak fit x", shares, "B,0,", "B,1,", true},
		{"no share", "isopeak fit x", shares, "0.7", "", true},
		{"another enrichment", "isopeak fit x", shares, "0.9", "0.91", true},
		{"another component", "isopeak fit x", shares, "B", "C", true},

		{"rounding for a zero", "isopeak correct x", areas, "1,0", "1,3e-17", false},
		{"another fraction", "isopeak correct x", areas, "0.6", "0.60001", true},
	} {
		if !strings.Contains(c.released, c.from) {
			t.Fatalf("%s: there is no %q to change", c.name, c.from)
		}
		if err := compare(c.line, c.released, strings.Replace(c.released, c.from, c.to, 1)); (err != nil) != c.isBreak {
			t.Errorf("%s: got %v", c.name, err)
		}
	}
}
