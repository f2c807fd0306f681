package main

import (
	"fmt"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/text/number"
)

func runFind() {
	installPackage()
	peer := startPython()
	defer peer.stop()
	heading("Every composition within 5 ppm, into arrays", "Compositions", "find-mfs's", "From Go", "From Python", "find-mfs", "Ratios")
	for _, mass := range []float64{500.2, 1000.4} {
		var all isopeak.Compositions
		list := func() {
			all.Counts, all.MZ = all.Counts[:0], all.MZ[:0]
			check(isopeak.Compose(mass, isopeak.FindOptions{Adducts: []string{"M"}}, func(part *isopeak.Compositions) error {
				all.Counts, all.MZ = append(all.Counts, part.Counts...), append(all.MZ, part.MZ...)
				return nil
			}))
		}
		list()
		call := []string{"their_compositions", fmt.Sprint(mass)}
		_, theirs := peer.ask(1, call...)
		t := race(timed(list), peer.timer("our_compositions", fmt.Sprint(mass)), peer.timer(call...))
		row(fmt.Sprint(mass, " Da"), number.Grouped(len(all.MZ)), number.Grouped(int(theirs)),
			seconds(t[0]), seconds(t[1]), seconds(t[2]), ratio(t[2]/t[0])+", "+ratio(t[2]/t[1]))
	}
	fmt.Println()
	heading("The top ten, with a spectrum", "m/z", "Time")
	for _, formula := range []string{"C8H10N4O2", "C29H31N7O", "C22H26ClN7O2S", "C51H79NO13", "C66H75Cl2N9O24", "C70H110N18O19"} {
		ion := must(must(isopeak.Parse(formula)).WithCharge(1))
		p := must(isopeak.Centroids(ion, isopeak.Instrument{Resolution: 40e3}, isopeak.Query{Threshold: 3e-3}))
		o := isopeak.FindOptions{Spectrum: &isopeak.Spectrum{MZ: p.MZ, Intensity: p.Probability}}
		row(formula, fmt.Sprintf("%.1f", p.MZ[0]), seconds(race(timed(func() { must(isopeak.Find(p.MZ[0], o)) }))[0]))
	}
}
