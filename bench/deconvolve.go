package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/spectrum"
)

// The highest charges that both sides try.
const (
	peptideCharge = 8
	proteinCharge = 50 // IsoDec's, which cannot be changed
)

func upToCharge(highest int) isopeak.DeconvolveOptions {
	o := isopeak.DeconvolveOptions{Polarity: 1, Threads: 1}
	for charge := 1; charge <= highest; charge++ {
		o.Charges = append(o.Charges, charge)
	}
	return o
}

func readCentroids(paths []string) (spectra []isopeak.Spectrum) {
	for _, path := range paths {
		s, _, err := spectrum.ReadFile(path, spectrum.Options{})
		check(err)
		s.IsCentroided = true // as the peers are told
		spectra = append(spectra, s)
	}
	return spectra
}

func countPeaks(spectra []isopeak.Spectrum) (peaks int) {
	for _, s := range spectra {
		peaks += len(s.MZ)
	}
	return peaks
}

// monoisotopicMasses deconvolves each spectrum.
func monoisotopicMasses(spectra []isopeak.Spectrum, o isopeak.DeconvolveOptions) [][]float64 {
	masses := make([][]float64, len(spectra))
	for i, s := range spectra {
		for _, m := range must(isopeak.Deconvolve(s, o)) {
			masses[i] = append(masses[i], m.Monoisotopic)
		}
	}
	return masses
}

// runDeconvolve times calls from the arrays to the masses. The calls that check the results warm both sides.
func runDeconvolve() {
	peer := startSpectraPeer()
	defer peer.stop()
	fmt.Print("Processor time for one spectrum, on one thread.\n\n")
	heading("Spectra", "Peaks in each", "Known masses", "isopeak finds", "The peer finds", "isopeak", "The peer", "Ratio")
	compare := func(title string, known []knownMass, call string, maxCharge int) {
		if !wanted(title) {
			return
		}
		request := peerRequest{call, pathsOf(known), maxCharge}
		spectra, options := readCentroids(request.Files), upToCharge(maxCharge)
		_, theirMasses := peer.ask(request)
		ours, theirs := countFound("isopeak", known, monoisotopicMasses(spectra, options)), countFound(call, known, theirMasses)
		c := takeTurns(onOneThread(func() { monoisotopicMasses(spectra, options) }), func() cost {
			spent, _ := peer.ask(request)
			return spent
		})
		n := float64(len(spectra))
		row(fmt.Sprintf("%s, to %d+, against %s", title, maxCharge, call), number.Grouped(countPeaks(spectra)/len(spectra)),
			fmt.Sprint(len(known)), fmt.Sprint(ours), fmt.Sprint(theirs),
			seconds(c[0].Processor/n), seconds(c[1].Processor/n), ratio(c[1].Processor/c[0].Processor))
	}
	compare("peptides", knownMasses("peptides"), "deisotoper", peptideCharge)
	for _, set := range []string{"intact", "topdown"} {
		for _, path := range pathsOf(knownMasses(set)) {
			known := slices.DeleteFunc(knownMasses(set), func(k knownMass) bool { return k.path != path })
			compare(set+"/"+filepath.Base(path), known, "isodec", proteinCharge)
		}
	}
}

// runFeatures times whole processes, from the mzML file to the table.
func runFeatures() {
	known, run, theirTable := knownMasses("run"), plainRun(), cached("biosaur2.tsv")
	var ours, messages bytes.Buffer
	c := takeTurns(
		wholeProcess(&ours, 1, cached("isopeak"), "deconvolve", run, "--charge", fmt.Sprint("1..", peptideCharge), "-j", "1", "--format", "tsv", "--quiet"),
		wholeProcess(&messages, 1, cached("peers/biosaur/bin/biosaur2"), run, "-cmax", fmt.Sprint(peptideCharge), "-nprocs", "1", "-o", theirTable))
	heading(fmt.Sprintf("To %d+, on one thread", peptideCharge), "Masses", "Known masses, at any time", "Time", "Processor time", "Memory")
	report := func(tool string, table []byte, column string, c cost) {
		var masses []float64
		for _, r := range records(table) {
			if r[column] != "" { // an unresolved mass has no monoisotopic value
				masses = append(masses, decimal(r[column]))
			}
		}
		found := fmt.Sprintf("%d of %d", countFound(tool, known, [][]float64{masses}), len(known))
		row(tool, number.Grouped(len(masses)), found, seconds(c.Clock), seconds(c.Processor), bytesText(c.memory))
	}
	report("isopeak", ours.Bytes(), "mass", c[0])
	report("biosaur2", must(os.ReadFile(theirTable)), "massCalib", c[1])
	fmt.Printf("\nBy processor time, isopeak has %s biosaur2's speed.\n", ratio(c[1].Processor/c[0].Processor))
}
