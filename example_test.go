package isopeak_test

import (
	"fmt"
	"log"
	"slices"

	"github.com/isopeak/isopeak"
)

func ExampleFine() {
	m, err := isopeak.Parse("C254H377N65O75S6")
	if err != nil {
		log.Fatal(err)
	}
	p, err := isopeak.Fine(m, isopeak.Query{Top: 3, Isotopes: true})
	if err != nil {
		log.Fatal(err)
	}
	for i := range p.Len() {
		fmt.Printf("%.5f %.4f %s\n", p.MZ[i], p.Probability[i], p.Isotopes[i])
	}
	// Output:
	// 5731.60758 0.1131 13C2
	// 5732.61094 0.1027 13C3
	// 5730.60423 0.0827 13C
}

func ExampleCalculator() {
	var c isopeak.Calculator
	var p isopeak.Pattern
	for _, formula := range []string{"C8H10N4O2", "C62H111N11O12"} {
		m, err := isopeak.Parse(formula)
		if err == nil {
			err = c.Fine(&p, m, isopeak.Query{Cover: 0.9999, Order: isopeak.Unordered, Threads: 1})
		}
		fmt.Println(p.Len(), err)
	}
	// Output:
	// 15 <nil>
	// 66 <nil>
}

func ExampleTallest() {
	m, _ := isopeak.Parse("CH2Cl2")
	for peak, err := range isopeak.Tallest(m, isopeak.Query{}) {
		if err != nil || peak.Relative < 5 {
			break
		}
		fmt.Printf("%.4f %.1f\n", peak.MZ, peak.Relative)
	}
	// Output:
	// 83.9534 100.0
	// 85.9504 64.0
	// 87.9475 10.2
}

func ExampleCentroids() {
	m, _ := isopeak.Parse("C8H10N4O2")
	ion, err := m.WithAdduct("[M+H]+")
	if err != nil {
		log.Fatal(err)
	}
	p, err := isopeak.Centroids(ion, isopeak.Instrument{Resolution: 120_000, Analyzer: isopeak.Orbitrap}, isopeak.Query{Threshold: 0.01})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f\n", p.MZ)
	// Output: [195.0877 196.0847 196.0910]
}

// Anthracene gives a radical cation and a protonated ion, and the second lies under the first's 13C peak.
func ExampleFitMixture() {
	m, _ := isopeak.Parse("C14H10")
	radical, _ := m.WithAdduct("[M]+")
	protonated, _ := m.WithAdduct("[M+H]+")
	s := isopeak.Spectrum{MZ: []float64{178.1, 179.1, 180.1, 181.1}, Intensity: []float64{750, 364, 46, 3}}
	mixture, err := isopeak.FitMixture(s, []*isopeak.Molecule{radical, protonated}, isopeak.MatchOptions{})
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range mixture.Components {
		fmt.Printf("%s %.2f\n", c.Ion.Ion(), c.Share)
	}
	// Output:
	// [M]+ 0.75
	// [M+H]+ 0.25
}

// Caffeine was made with one CD3 group. How complete is the label?
func ExampleFitLabel() {
	m, _ := isopeak.Parse("C8H7D3N4O2")
	ion, _ := m.WithAdduct("[M+H]+")
	s := isopeak.Spectrum{MZ: []float64{197.1, 198.1, 199.1, 200.1}, Intensity: []float64{100, 910, 94, 8}}
	mixture, err := isopeak.FitLabel(s, m, ion, isopeak.LabelOptions{Label: "2H"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("D2 %.2f, D3 %.2f\n", mixture.Components[2].Share, mixture.Components[3].Share)
	fmt.Printf("enrichment %.3f\n", mixture.Enrichment)
	// Output:
	// D2 0.10, D3 0.90
	// enrichment 0.967
}

// With two tracers, the corrector says in which order it wants the areas.
func ExampleNewCorrector() {
	glycine, _ := isopeak.Parse("C2H5NO2")
	c, err := isopeak.NewCorrector(glycine, isopeak.CorrectOptions{
		Tracers:    []isopeak.Tracer{{Isotope: "13C", Purity: 0.99}, {Isotope: "15N"}},
		Instrument: isopeak.Instrument{Resolution: 140_000, Analyzer: isopeak.Orbitrap},
		Adduct:     "[M+H]+",
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(c.Isotopologues())
	// Output: [[0 0] [1 0] [2 0] [0 1] [1 1] [2 1]]
}

// The M+1 and M+2 areas of this lactate are nearly all natural abundance.
func ExampleCorrector_Correct() {
	lactate, _ := isopeak.Parse("C3H6O3")
	c, err := isopeak.NewCorrector(lactate, isopeak.CorrectOptions{Tracers: []isopeak.Tracer{{Isotope: "13C"}}, Adduct: "[M-H]-"})
	if err != nil {
		log.Fatal(err)
	}
	correction, err := c.Correct([]float64{57_600, 1_970, 380, 39_700})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f, enrichment %.2f\n", correction.Fraction, correction.Enrichment)
	// Output: [0.60 0.00 0.00 0.40], enrichment 0.40
}

func ExampleParse() {
	m, _ := isopeak.Parse("peptide:PEPTIDE")
	fmt.Printf("%s %.4f\n", m, m.Monoisotopic())
	// Output: C34H53N7O15 799.3600
}

func ExampleFromComposition() {
	m, _ := isopeak.FromComposition(map[string]int{"N": 1, "H": 4}, 1)
	fmt.Printf("%.4f\n", m.Monoisotopic())
	// Output: 18.0338
}

func ExampleMostAbundant() {
	m, _ := isopeak.Parse("SnCl4")
	mass, _ := isopeak.MostAbundant(m)
	fmt.Printf("%.2f\n", mass)
	// Output: 259.78
}

func ExampleNominal() {
	m, _ := isopeak.Parse("Br2")
	p, _ := isopeak.Nominal(m, isopeak.Query{Order: isopeak.ByMZ})
	fmt.Printf("%.0f %.2f\n", p.MZ, p.Probability)
	// Output: [158 160 162] [0.26 0.50 0.24]
}

func ExampleBinned() {
	m, _ := isopeak.Parse("Cl2")
	p, _ := isopeak.Binned(m, 0.5, isopeak.Query{Order: isopeak.ByMZ})
	fmt.Printf("%.2f\n", p.Probability)
	// Output: [0.57 0.37 0.06]
}

func ExampleProfile() {
	m, _ := isopeak.Parse("Cs+")
	p, _ := isopeak.Profile(m, isopeak.Instrument{Width: 0.7}, isopeak.Query{})
	fmt.Printf("%.1f\n", p.MZ[slices.Index(p.Probability, slices.Max(p.Probability))])
	// Output: 132.9
}

func ExampleNewResolutionTable() {
	table, _ := isopeak.NewResolutionTable([]float64{200, 800}, []float64{20_000, 40_000})
	fmt.Printf("%.3f\n", isopeak.Instrument{Table: table}.FWHM(800))
	// Output: 0.020
}

// caffeine is its [M+H]+ ion, as an Orbitrap might show it.
var caffeine = isopeak.Spectrum{
	MZ:        []float64{195.08751, 196.08449, 196.09082, 197.09170},
	Intensity: []float64{9860, 131, 838, 38},
}

func ExampleMatch() {
	right, _ := isopeak.Parse("C8H10N4O2 [M+H]+")
	wrong, _ := isopeak.Parse("C7H14O6 [M+H]+")
	fits, _ := isopeak.Match(caffeine, []*isopeak.Molecule{wrong, right}, isopeak.MatchOptions{})
	fmt.Printf("candidate %d, with %d peaks, at %.1f ppm\n", fits[0].Candidate, fits[0].Found, fits[0].PPM)
	// Output: candidate 1, with 4 peaks, at -0.7 ppm
}

func ExampleFit_HRMS() {
	ion, _ := isopeak.Parse("C8H10N4O2 [M+H]+")
	fits, _ := isopeak.Match(caffeine, []*isopeak.Molecule{ion}, isopeak.MatchOptions{})
	line, _ := fits[0].HRMS()
	fmt.Println(fits[0].Verdict)
	fmt.Println(line)
	// Output:
	// found
	// HRMS m/z: [M+H]+ calcd for C8H11N4O2+ 195.0877; found 195.0875.
}

func ExamplePoolFits() {
	sodiated, _ := isopeak.Parse("C8H10N4O2 [M+Na]+")
	protonated, _ := isopeak.Parse("C8H10N4O2 [M+H]+")
	fits, _ := isopeak.Match(caffeine, []*isopeak.Molecule{sodiated, protonated}, isopeak.MatchOptions{})
	pooled, seen, _ := isopeak.PoolFits(fits)
	fmt.Println(pooled.Verdict, seen)
	// Output: found [1]
}

func ExampleMatchRunWithin() {
	run := func(yield func(isopeak.Spectrum, error) bool) {
		yield(isopeak.Spectrum{MZ: caffeine.MZ, Intensity: caffeine.Intensity, RT: 61}, nil)
	}
	ion, _ := isopeak.Parse("C8H10N4O2 [M+H]+")
	fits, _ := isopeak.MatchRunWithin(run, []*isopeak.Molecule{ion, ion}, [][2]float64{{50, 70}, {200, 220}}, isopeak.MatchOptions{})
	fmt.Printf("%s, %s\n", fits[0].Verdict, fits[1].Verdict)
	// Output: found, not measured
}

func ExampleMatchRun() {
	run := func(yield func(isopeak.Spectrum, error) bool) { // package spectrum reads one from a file
		for i, height := range []float64{0.2, 1, 0.4} {
			scan := isopeak.Spectrum{MZ: caffeine.MZ, RT: 60 + float64(i)}
			for _, intensity := range caffeine.Intensity {
				scan.Intensity = append(scan.Intensity, height*intensity)
			}
			if !yield(scan, nil) {
				return
			}
		}
	}
	ion, _ := isopeak.Parse("C8H10N4O2 [M+H]+")
	fits, _ := isopeak.MatchRun(run, []*isopeak.Molecule{ion}, isopeak.MatchOptions{})
	fmt.Printf("at %v s, with %d doubts\n", fits[0].Measured.RT, len(fits[0].Doubts()))
	// Output: at 61 s, with 0 doubts
}

func ExampleFind() {
	findings, _ := isopeak.Find(195.0877, isopeak.FindOptions{Spectrum: &caffeine})
	fmt.Println(findings[0].Molecule, findings[0].MeasuredMZ)
	// Output: C8H10N4O2 195.08751
}

func ExampleCompose() {
	o := isopeak.FindOptions{Atoms: "CHNO", Adducts: []string{"M"}}
	_ = isopeak.Compose(46.04186, o, func(part *isopeak.Compositions) error {
		for i := range part.MZ {
			fmt.Println(part.Formula(i))
		}
		return nil
	})
	// Output: C2H6O
}

func ExampleDeconvolve() {
	masses, _ := isopeak.Deconvolve(caffeine, isopeak.DeconvolveOptions{})
	fmt.Printf("%.3f %v\n", masses[0].Monoisotopic, masses[0].Charges)
	// Output: 194.080 [1]
}

func ExampleDeconvolveRun() {
	run := func(yield func(isopeak.Spectrum, error) bool) {
		for seconds := 60.0; seconds < 63; seconds++ {
			if !yield(isopeak.Spectrum{MZ: caffeine.MZ, Intensity: caffeine.Intensity, RT: seconds}, nil) {
				return
			}
		}
	}
	masses, _ := isopeak.DeconvolveRun(run, isopeak.DeconvolveOptions{})
	fmt.Printf("%.3f, from %v to %v s\n", masses[0].Monoisotopic, masses[0].RTStart, masses[0].RTEnd)
	// Output: 194.080, from 60 to 62 s
}
