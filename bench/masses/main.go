// Command masses measures deconvolution on spectra whose masses are known. docs/deconvolve.md has its results.
//
//	go run ./bench/masses [-v] TABLE
//
// The table is TSV with the columns set, file (relative to the table), polarity (+ or -), mass, and for the
// set run, rt. The set oligo is taken for RNA, and the masses of native are those at the peaks' tops.
package main

import (
	"cmp"
	"flag"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/testutil/tsvtest"
	"github.com/isopeak/isopeak/spectrum"
)

// A tally is of one set.
type tally struct {
	name             string
	known, found     int
	leads, leadsWon  int // of the known masses whose row has a lead of 1, and is at most two isotopes off
	rows, chanceRows float64
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

// deconvolve returns a file's rows, and counts them.
func (t *tally) deconvolve(path, polarity string) []isopeak.NeutralMass {
	const scrambles, farthest = 4, 2 // the second in m/z
	o := isopeak.DeconvolveOptions{Polarity: map[string]int{"+": 1, "-": -1}[polarity]}
	if t.name == "oligo" {
		o.Averagine = "rna"
	}
	file := must(os.Open(path))
	defer file.Close()
	if t.name == "run" {
		return must(isopeak.DeconvolveRun(spectrum.Run(file, spectrum.Options{}), o))
	}
	s, _, err := spectrum.Read(file, spectrum.Options{})
	rows := must(isopeak.Deconvolve(must(s, err), o))
	if t.name == "native" { // they are profiles
		return rows
	}
	t.rows += float64(len(rows))
	random := rand.New(rand.NewPCG(1, uint64(len(s.MZ))))
	for range scrambles {
		moved := isopeak.Spectrum{MZ: slices.Clone(s.MZ), Intensity: s.Intensity, IsCentroided: true}
		for i := range moved.MZ {
			moved.MZ[i] += farthest * (2*random.Float64() - 1)
		}
		t.chanceRows += float64(len(must(isopeak.Deconvolve(moved, o)))) / scrambles
	}
	return rows
}

// look counts a known mass, and reports whether a row has it.
func (t *tally) look(rows []isopeak.NeutralMass, known tsvtest.Row) bool {
	const nucleon, mostSlip, slack = 1.0024, 2, 10 // in Da, isotopes and seconds
	want := known.Float("mass")
	tolerance := 10e-6 * want
	offset := func(m isopeak.NeutralMass) float64 { return math.Abs(m.Monoisotopic - want) }
	if t.name == "native" {
		tolerance = 300e-6 * want
		offset = func(m isopeak.NeutralMass) float64 { return math.Abs(m.Average - want) }
	}
	near := slices.DeleteFunc(slices.Clone(rows), func(m isopeak.NeutralMass) bool {
		slips := min(mostSlip, math.Round(offset(m)/nucleon))
		isElsewhen := t.name == "run" && (known.Float("rt") < m.RTStart-slack || known.Float("rt") > m.RTEnd+slack)
		return isElsewhen || !(math.Abs(offset(m)-slips*nucleon) <= tolerance)
	})
	t.known++
	if len(near) == 0 {
		return false
	}
	best := slices.MinFunc(near, func(a, b isopeak.NeutralMass) int { return cmp.Compare(offset(a), offset(b)) })
	isFound := offset(best) <= tolerance
	t.found += count(isFound)
	t.leads += count(best.Lead >= 1)
	t.leadsWon += count(best.Lead >= 1 && isFound)
	return isFound
}

func count(isSo bool) int {
	if isSo {
		return 1
	}
	return 0
}

func main() {
	log.SetFlags(0)
	verbose := flag.Bool("v", false, "list the masses that are missed")
	flag.Parse()
	var tallies []*tally
	byFile := map[string][]isopeak.NeutralMass{}
	for _, known := range tsvtest.Read(flag.Arg(0)) {
		i := slices.IndexFunc(tallies, func(t *tally) bool { return t.name == known["set"] })
		if i < 0 {
			i, tallies = len(tallies), append(tallies, &tally{name: known["set"]})
		}
		rows, isRead := byFile[known["file"]]
		if !isRead {
			rows = tallies[i].deconvolve(filepath.Join(filepath.Dir(flag.Arg(0)), known["file"]), known["polarity"])
			byFile[known["file"]] = rows
		}
		if !tallies[i].look(rows, known) && *verbose {
			fmt.Println("missed:", known["file"], known["mass"])
		}
	}
	fmt.Println("| Set | Found | Chance rows | Leads of 1 or more | Of those, right |\n|---|--:|--:|--:|--:|")
	for _, t := range tallies {
		chance := ""
		if t.rows > 0 {
			chance = fmt.Sprintf("%.1f%%", 100*t.chanceRows/t.rows)
		}
		fmt.Printf("| %s | %d of %d | %s | %d | %d |\n", t.name, t.found, t.known, chance, t.leads, t.leadsWon)
	}
}
