package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/read/areas"
)

// longTable rewrites a wide table as IsoCor needs it, with every isotopologue and some copies of each sample.
func longTable(path, tracer string, copies int) (table, metabolites string) {
	file := must(os.Open(path))
	defer file.Close()
	wide := must(areas.Read(file, ""))
	var rows, names strings.Builder
	rows.WriteString("sample\tmetabolite\tderivative\tisotopologue\tarea\n")
	names.WriteString("name\tformula\tcharge\tinchi\n")
	for i, first := range wide.Rows {
		if i > 0 && wide.Rows[i-1].Name == first.Name {
			continue
		}
		fmt.Fprintf(&names, "%s\t%s\t-1\t\n", first.Name, first.Formula)
		byLabel := map[int][]string{}
		for _, row := range wide.Rows {
			if row.Name == first.Name {
				byLabel[must(areas.Labels(row.Label, []string{areas.Isotope(tracer)}))[0]] = row.Areas
			}
		}
		atoms := must(isopeak.Parse(first.Formula)).Composition()[strings.TrimLeft(tracer, "0123456789")]
		for sample := range copies * len(wide.Samples) {
			for label := range atoms + 1 {
				area := "0"
				if byLabel[label] != nil {
					area = byLabel[label][sample%len(wide.Samples)]
				}
				fmt.Fprintf(&rows, "s%d\t%s\t\t%d\t%s\n", sample, first.Name, label, area)
			}
		}
	}
	return saved(fmt.Sprint("areas", copies, ".tsv"), rows.String()), saved("metabolites.dat", names.String())
}

func runCorrect() {
	sets := [][2]string{{filepath.Join(*root, "examples", "tracer.csv"), "13C"}}
	if *tracerTables != "" {
		sets = nil
		for _, set := range [][2]string{{"C", "13C"}, {"D", "2H"}, {"N", "15N"}} {
			sets = append(sets, [2]string{filepath.Join(*tracerTables, set[0]+"_Sample_Input_Simple.csv"), set[1]})
		}
	}
	heading("Tracer", "isopeak", "IsoCor", "Ratio", "Ten times the samples", "A hundred times")
	derivatives := saved("derivatives.dat", "name\tformula\nTMS\tC3H9Si\n")
	isotopes := must(filepath.Glob(cached("venv/lib/*/site-packages/isocor/data/Isotopes.dat")))
	for _, set := range sets {
		var ours []timer
		var table, metabolites string
		for _, copies := range []int{100, 10, 1} {
			table, metabolites = longTable(set[0], set[1], copies)
			ours = append(ours, timed(isopeakJob("correct", table, "--metabolites", metabolites, "--tracer", set[1],
				"--purity", "0.99", "--resolution", "100k", "--analyzer", "orbitrap").run))
		}
		theirs := job{func() *exec.Cmd {
			return exec.Command(cached("venv/bin/isocorcli"), "-I", isotopes[0], "-M", metabolites, "-D", derivatives, "-t", set[1],
				"-p", "0.01,0.99", "-n", "-r", "100000", "-m", "200", "-f", "orbitrap", table)
		}}
		t := race(ours...)
		peer := timed(theirs.run)(1) // it takes too long to repeat
		row(set[1], seconds(t[2]), seconds(peer), ratio(peer/t[2]), seconds(t[1]), seconds(t[0]))
	}
}
