package main

import (
	"bytes"
	"encoding/csv"
	"log"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
)

// records returns the rows of a TSV table, each by its columns' names.
func records(table []byte) (rows []map[string]string) {
	reader := csv.NewReader(bytes.NewReader(table))
	reader.Comma, reader.LazyQuotes = '\t', true
	lines := must(reader.ReadAll())
	for _, line := range lines[1:] {
		cells := map[string]string{}
		for i, name := range lines[0] {
			cells[name] = line[i]
		}
		rows = append(rows, cells)
	}
	return rows
}

func decimal(text string) float64 { return must(strconv.ParseFloat(text, 64)) }

// A knownMass is one that a file of the -spectra folder holds.
type knownMass struct {
	path, formula string
	mass          float64 // monoisotopic
	charges       string
}

// knownMasses returns the rows of masses.tsv that belong to a set.
func knownMasses(set string) (known []knownMass) {
	for _, r := range records(must(os.ReadFile(filepath.Join(*spectraFolder, "masses.tsv")))) {
		if r["set"] == set {
			known = append(known, knownMass{filepath.Join(*spectraFolder, r["file"]), r["formula"], decimal(r["mass"]), r["charges"]})
		}
	}
	if known == nil {
		log.Fatalf("masses.tsv has no set %q", set)
	}
	return known
}

func pathsOf(known []knownMass) (paths []string) {
	for _, k := range known {
		if !slices.Contains(paths, k.path) {
			paths = append(paths, k.path)
		}
	}
	return paths
}

// countFound counts the known masses that a tool gave, for each of pathsOf(known) in turn. A tool that
// finds none has been called wrongly, and its time would mean nothing.
func countFound(tool string, known []knownMass, given [][]float64) (found int) {
	const tolerance = 10e-6 // relative
	paths := pathsOf(known)
	for _, k := range known {
		if slices.ContainsFunc(given[slices.Index(paths, k.path)], func(mass float64) bool { return math.Abs(mass/k.mass-1) <= tolerance }) {
			found++
		}
	}
	if found == 0 {
		log.Fatalf("%s finds none of the %d known masses", tool, len(known))
	}
	return found
}
