// Package averagine holds the average units of polymers. Scaled to a mass, one stands for a
// molecule whose formula is not known.
package averagine

import "github.com/isopeak/isopeak/internal/chemistry/element"

// Symbols are the elements of every unit. Hydrogen comes last, as it makes up a mass.
var Symbols = [...]string{"C", "N", "O", "S", "P", "H"}

// A Unit is the mean residue of a kind of polymer.
type Unit struct {
	Name   string
	Counts [len(Symbols)]float64
}

// Units begin with the default.
var Units = [...]Unit{
	{"peptide", [...]float64{4.9384, 1.3577, 1.4773, 0.0417, 0, 7.7583}},       // Senko, Beu and McLafferty (1995)
	{"rna", [...]float64{9.5, 3.75, 7, 0, 1, 11.75}},                           // the mean of A, C, G and U
	{"dna", [...]float64{9.75, 3.75, 6, 0, 1, 12.25}},                          // and of A, C, G and T
	{"glycan", [...]float64{79.0 / 11, 5.0 / 11, 57.0 / 11, 0, 0, 129.0 / 11}}, // of a complex N-glycan, Hex5HexNAc4dHexNeuAc
}

// Names lists those of the Units.
func Names() (names []string) {
	for _, u := range Units {
		names = append(names, u.Name)
	}
	return names
}

// Mass is the unit's, with NIST's isotope table and one of an element's masses.
func (u *Unit) Mass(of func(*element.Element) float64) (mass float64) {
	for i, symbol := range Symbols {
		mass += float64(u.Counts[i] * of(element.NIST().Element(symbol)))
	}
	return mass
}

// Monoisotopic is that mass of an element.
func Monoisotopic(e *element.Element) float64 { return e.Mono.Mass }

// Average is that mass of an element.
func Average(e *element.Element) float64 { return e.Average }
