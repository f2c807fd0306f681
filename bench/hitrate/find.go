package main

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/isopeak/isopeak"
)

// measuredMZ is that of the tallest peak near the truth's monoisotopic one, or 0.
func (s sample) measuredMZ() (mz float64) {
	const window = 40e-6
	want, tallest := s.ions[s.truth].Monoisotopic(), 0.0
	for i, x := range s.spectrum.MZ {
		if math.Abs(x/want-1) < window && s.spectrum.Intensity[i] > tallest {
			mz, tallest = x, s.spectrum.Intensity[i]
		}
	}
	return mz
}

// A findTally counts searches, and those with the truth first and in the first three.
type findTally struct{ searches, first, three int }

func (t *findTally) add(rank int) {
	t.searches++
	if rank == 0 {
		t.first++
	}
	if rank >= 0 && rank < 3 {
		t.three++
	}
}

func (t findTally) row(name string) string {
	share := func(n int) string { return fmt.Sprintf("%d (%.0f%%)", n, 100*float64(n)/float64(t.searches)) }
	return fmt.Sprintf("| %s | %d | %s | %s |", name, t.searches, share(t.first), share(t.three))
}

func reportFinds(samples []sample) {
	const heaviest = 700
	bands := []float64{0.99, 0.9, 0.7, 0.5, 0}
	var sets []string
	bySet, byBand := map[string]*findTally{"All": {}}, make([]findTally, len(bands))
	implausible, start := 0, time.Now()
	for _, s := range samples {
		truth := s.ions[s.truth]
		if truth.Monoisotopic() > heaviest {
			continue
		}
		findings, _ := isopeak.Find(s.measuredMZ(), isopeak.FindOptions{Adducts: []string{truth.Ion()}, Spectrum: &s.spectrum}) // an error is a miss
		rank := slices.IndexFunc(findings, func(f isopeak.Finding) bool { return f.Molecule.String() == s.formula })
		if bySet[s.set] == nil {
			sets, bySet[s.set] = append(sets, s.set), new(findTally)
		}
		bySet[s.set].add(rank)
		bySet["All"].add(rank)
		if len(findings) > 0 {
			byBand[slices.IndexFunc(bands, func(least float64) bool { return findings[0].Probability >= least })].add(rank)
		}
		if rank >= 0 && !findings[rank].IsPlausible {
			implausible++
		}
	}
	fmt.Println("| Set | Spectra | Truth first | In the first three |\n|---|--:|--:|--:|")
	for _, set := range append(sets, "All") {
		fmt.Println(bySet[set].row(set))
	}
	fmt.Println("\n| The first's probability | Spectra | Truth first | In the first three |\n|---|--:|--:|--:|")
	for i, least := range bands {
		fmt.Println(byBand[i].row(fmt.Sprint("From ", least)))
	}
	fmt.Printf("\n%d truths are taken for implausible. A search takes %v.\n", implausible, time.Since(start)/time.Duration(bySet["All"].searches))
}
