package isopeak_test

import (
	"fmt"
	"log"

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
