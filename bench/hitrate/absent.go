package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/spectrum"
)

func readSpectrum(path string) isopeak.Spectrum {
	s, _, err := spectrum.ReadFile(path, spectrum.Options{})
	return must(s, err)
}

func reportAbsent(formulas string, spectra []string) {
	const convincing = 3
	var ions []*isopeak.Molecule
	for _, text := range strings.Fields(string(must(os.ReadFile(formulas)))) {
		if ion, err := must(isopeak.Parse(text)).WithCharge(-1); err == nil { // some have no hydrogen to lose
			ions = append(ions, ion)
		}
	}
	fmt.Println("| Spectrum | Absent ions | Reach 3 | Best score | Time for each |")
	fmt.Println("|---|--:|--:|--:|--:|")
	for _, path := range spectra {
		s, start := readSpectrum(path), time.Now()
		fits := must(isopeak.Match(s, ions, isopeak.MatchOptions{}))
		each := time.Since(start) / time.Duration(len(ions))
		reached := slices.IndexFunc(fits, func(f isopeak.Fit) bool { return f.Score < convincing })
		fmt.Printf("| %s | %d | %d | %.1f | %v |\n", filepath.Base(path), len(ions), reached, fits[0].Score, each)
	}
}
