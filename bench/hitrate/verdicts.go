package main

import (
	"fmt"
	"slices"

	"github.com/isopeak/isopeak"
)

// A verdictTally counts the truths that show two peaks, and the false ions one H from any truth.
type verdictTally struct {
	name                        string
	truths, found, possible     int
	neighbours, neighboursFound int
}

func (t *verdictTally) add(s sample) {
	truth := s.ions[s.truth]
	alone := func(ion *isopeak.Molecule) isopeak.Fit {
		return must(isopeak.Match(s.spectrum, []*isopeak.Molecule{ion}, s.options))[0]
	}
	if fit := alone(truth); fit.Found > 1 {
		t.truths++
		t.found += count(fit.Verdict == "found")
		t.possible += count(fit.Verdict == "possible")
	}
	for _, change := range []int{-1, 1} {
		atoms := truth.Composition()
		atoms["H"] += change
		if neighbour, err := isopeak.FromComposition(atoms, truth.Charge()); err == nil {
			t.neighbours++
			t.neighboursFound += count(alone(neighbour).Verdict == "found")
		}
	}
}

func count(isSo bool) int {
	if isSo {
		return 1
	}
	return 0
}

func reportVerdicts(samples []sample) {
	all := &verdictTally{name: "All"}
	var tallies []*verdictTally
	for _, s := range samples {
		if !slices.ContainsFunc(tallies, func(t *verdictTally) bool { return t.name == s.set }) {
			tallies = append(tallies, &verdictTally{name: s.set})
		}
		tallies[slices.IndexFunc(tallies, func(t *verdictTally) bool { return t.name == s.set })].add(s)
		all.add(s)
	}
	fmt.Println("| Set | Truths with two peaks | Found | Possible | One H off | Found |\n|---|--:|--:|--:|--:|--:|")
	for _, t := range append(tallies, all) {
		fmt.Printf("| %s | %d | %d | %d | %d | %d |\n", t.name, t.truths, t.found, t.possible, t.neighbours, t.neighboursFound)
	}
}
