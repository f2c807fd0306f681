package main

import (
	"fmt"
	"log"
	"math"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/testutil/tsvtest"
)

// reportExchange compares each uptake, as a share of the fully labelled sample's, with the table's.
func reportExchange(path string) {
	rows := tsvtest.Read(path)
	var fits []*isopeak.Mixture
	var expected []float64
	for _, row := range rows {
		peptide := must(isopeak.Parse("peptide:" + row["peptide"]))
		ion := must(peptide.WithCharge(must(strconv.Atoi(row["charge"]))))
		s := readSpectrum(filepath.Join(filepath.Dir(path), row["file"]))
		fits = append(fits, must(isopeak.FitLabel(s, peptide, ion, isopeak.LabelOptions{Label: "2H", Amides: true})))
		expected = append(expected, must(strconv.ParseFloat(row["centroid_share"], 64)))
	}
	full := slices.Index(expected, 1)
	if full < 0 {
		log.Fatal("no row has a centroid_share of 1")
	}
	fmt.Println("| Spectrum | Uptake | As a share | By the centroid | Doubts |")
	fmt.Println("|---|--:|--:|--:|--:|")
	var worst, sum float64
	for i, m := range fits {
		share := m.Uptake / fits[full].Uptake
		fmt.Printf("| %s | %.2f ± %.2f | %.3f | %.3f | %d |\n", rows[i]["file"], m.Uptake, m.UptakeError, share, expected[i], len(m.Doubts))
		off := math.Abs(share - expected[i])
		worst = max(worst, off)
		sum += off
	}
	fmt.Printf("\nOf %d spectra, the share is off by %.3f on average, and %.3f at most.\n", len(fits), sum/float64(len(fits)), worst)
}
