package main

import (
	"cmp"
	"fmt"
	"os"
	"slices"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/spectrum"
)

// runGrowth gives deconvolution ten times the peaks in two ways: a denser spectrum, and a longer run.
func runGrowth() {
	const factor = 10
	options := upToCharge(peptideCharge)
	heading("Case", "Peaks", "Processor time", "With ten times the peaks", "Ratio")
	report := func(title string, peaks int, once, tenfold float64) {
		row(title, number.Grouped(peaks), seconds(once), seconds(tenfold), fmt.Sprintf("%.1f×", tenfold/once))
	}
	if title := "denser: the ten fullest peptide scans, laid over each other"; wanted(title) {
		scans := readCentroids(pathsOf(knownMasses("peptides")))
		slices.SortStableFunc(scans, func(a, b isopeak.Spectrum) int { return len(b.MZ) - len(a.MZ) })
		scans = scans[:factor]
		dense := []isopeak.Spectrum{overlaid(scans)}
		c := takeTurns(onOneThread(func() { monoisotopicMasses(scans, options) }), onOneThread(func() { monoisotopicMasses(dense, options) }))
		report(title, countPeaks(scans)/factor, c[0].Processor/factor, c[1].Processor)
	}
	if title := "longer: the run, repeated"; wanted(title) {
		file := must(os.Open(plainRun()))
		defer file.Close()
		var scans []isopeak.Spectrum
		for s, err := range spectrum.Run(file, spectrum.Options{}) {
			scans = append(scans, must(s, err))
		}
		c := takeTurns(deconvolveRepeated(scans, 1, options), deconvolveRepeated(scans, factor, options))
		report(title, countPeaks(scans), c[0].Processor, c[1].Processor)
	}
}

// overlaid returns one spectrum with the peaks of all. Each is moved, so that ions which they share stay apart.
func overlaid(spectra []isopeak.Spectrum) isopeak.Spectrum {
	const step = 7.3891 // m/z; wider than a peptide's cluster, and no multiple of its spacing
	type peak struct{ mz, intensity float64 }
	var peaks []peak
	for i, s := range spectra {
		for k, mz := range s.MZ {
			peaks = append(peaks, peak{mz + step*float64(i), s.Intensity[k]})
		}
	}
	slices.SortFunc(peaks, func(a, b peak) int { return cmp.Compare(a.mz, b.mz) })
	all := isopeak.Spectrum{IsCentroided: true}
	for _, p := range peaks {
		all.MZ, all.Intensity = append(all.MZ, p.mz), append(all.Intensity, p.intensity)
	}
	return all
}

func deconvolveRepeated(scans []isopeak.Spectrum, copies int, o isopeak.DeconvolveOptions) trial {
	period := repeatPeriod(scans[0].RT, scans[len(scans)-1].RT, len(scans))
	run := func(yield func(isopeak.Spectrum, error) bool) {
		for repeat := range copies {
			for _, s := range scans {
				s.RT += period * float64(repeat)
				if !yield(s, nil) {
					return
				}
			}
		}
	}
	return onOneThread(func() { must(isopeak.DeconvolveRun(run, o)) })
}
