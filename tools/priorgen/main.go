// Command priorgen fits the prior on formulas, and writes internal/infer/prior/prior.txt.
// That package describes the model.
//
//	go run ./priorgen -leave-out TESTED -lipids LIPIDS COMPOUNDS > ../internal/infer/prior/prior.txt
//
// Each file has one formula a line. Those of other elements than CHNOPSFClBrI, radicals and
// salts are passed over.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// rareSymbols are in the order of the file's columns.
var rareSymbols = []string{"S", "P", "F", "Cl", "Br", "I"}

// A sample is one formula.
type sample struct {
	weight float64
	carbon int
	core   [3]int // rings and double bonds, N and O
	rare   [6]int
}

var (
	plain = regexp.MustCompile(`^C\d*((H|N|O|S|P|F|Cl|Br|I)\d*)*$`)
	atoms = regexp.MustCompile(`([A-Z][a-z]?)(\d*)`)
)

func sampleOf(formula string) (s sample, ok bool) {
	n := map[string]int{}
	for _, match := range atoms.FindAllStringSubmatch(formula, -1) {
		count, _ := strconv.Atoi(match[2])
		n[match[1]] += max(1, count)
	}
	twiceRings := 2 + 2*n["C"] + n["N"] + n["P"] - n["H"] - n["F"] - n["Cl"] - n["Br"] - n["I"]
	s = sample{weight: 1, carbon: n["C"], core: [3]int{twiceRings / 2, n["N"], n["O"]}}
	for i, symbol := range rareSymbols {
		s.rare[i] = n[symbol]
	}
	return s, plain.MatchString(formula) && twiceRings >= 0 && twiceRings%2 == 0
}

func readFormulas(path string) []string {
	text, err := os.ReadFile(path)
	if err != nil {
		log.Fatal(err)
	}
	return strings.Fields(string(text))
}

func samplesOf(formulas, leftOut []string) (samples []sample) {
	isLeftOut := map[sample]bool{}
	for _, formula := range leftOut {
		s, _ := sampleOf(formula)
		isLeftOut[s] = true
	}
	for _, formula := range formulas {
		if s, ok := sampleOf(formula); ok && !isLeftOut[s] {
			samples = append(samples, s)
		}
	}
	return samples
}

func main() {
	// A list of lipids is generated, and would swamp one of real compounds.
	const lipidShare = 0.1
	log.SetFlags(0)
	leaveOut := flag.String("leave-out", "", "a `FILE` of formulas that the prior will be tested on")
	lipidFile := flag.String("lipids", "", "a `FILE` of lipids' formulas")
	flag.Parse()
	if flag.NArg() != 1 || *leaveOut == "" || *lipidFile == "" {
		log.Fatal("give -leave-out, -lipids and a file of compounds' formulas")
	}
	leftOut := readFormulas(*leaveOut)
	samples := samplesOf(readFormulas(flag.Arg(0)), leftOut)
	lipids := samplesOf(slices.Compact(slices.Sorted(slices.Values(readFormulas(*lipidFile)))), leftOut)
	for i := range lipids {
		lipids[i].weight = lipidShare * float64(len(samples)) / float64(len(lipids))
	}
	fmt.Printf("# Made by tools/priorgen from %d compounds and %d formulas of lipids. docs/find.md credits the lists.\n", len(samples), len(lipids))
	fmt.Println("# A class a line: share; C's mean and spread; intercept, slope and spread of rings, N and O;")
	fmt.Println("# the chance of a first and of a further atom of " + strings.Join(rareSymbols, ", ") + ".")
	for _, c := range fit(append(samples, lipids...)) {
		fmt.Printf("%.4g %.4g %.4g", c.share, c.carbon.intercept, c.carbon.spread)
		for _, l := range c.core {
			fmt.Printf("  %.4g %.4g %.4g", l.intercept, l.slope, l.spread)
		}
		for _, r := range c.rare {
			fmt.Printf("  %.3g %.3g", r.first, r.further)
		}
		fmt.Println()
	}
}
