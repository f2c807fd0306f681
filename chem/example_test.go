package chem_test

import (
	"fmt"

	"github.com/isopeak/isopeak/chem"
)

func ExampleNIST() {
	m, _ := chem.NIST().Parse("C8H10N4O2")
	ion, _ := m.WithAdduct("[M+Na]+")
	fmt.Printf("%.4f\n", ion.Monoisotopic())
	// Output: 217.0696
}
