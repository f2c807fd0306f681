package adduct

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// counterIons gives the charges of those that complexes and organic salts come with. Their
// symbols are in alphabetical order.
var counterIons = map[string]int{
	"F6P": -1, "AsF6": -1, "F6Sb": -1, "BF4": -1, "ClO4": -1, "NO3": -1, "O4Re": -1,
	"CF3O3S": -1, "CH3O3S": -1, "C7H7O3S": -1, "C2F6NO4S2": -1, // OTf, OMs, OTs and NTf2
	"BC24H20": -1, "BC24F20": -1, "BC32F24H12": -1, // BPh4, BArF20 and BArF24
	"C4H12N": 1, "C8H20N": 1, "C16H36N": 1, "C24H20P": 1, "C36H30NP2": 1, // NMe4, NEt4, NBu4, PPh4 and PPN
}

func countsBySymbol(parts []molecule.Part) map[string]int {
	counts := map[string]int{}
	for _, part := range parts {
		counts[part.Element.Symbol] += part.Count
	}
	return counts
}

// counterIonCharge is that of atoms which make up n of one counter-ion, and else 0.
func counterIonCharge(counts map[string]int, n int) int {
	var one strings.Builder
	for _, symbol := range slices.Sorted(maps.Keys(counts)) {
		if counts[symbol]%n != 0 {
			return 0
		}
		one.WriteString(symbol)
		if counts[symbol] > n {
			one.WriteString(strconv.Itoa(counts[symbol] / n))
		}
	}
	return n * counterIons[one.String()]
}

// termCharge is the usual charge of a term's atoms, which may be written as (PF6)2.
func termCharge(text string, parts []molecule.Part) (charge int, known bool) {
	n, _ := syntax.Digits(text, strings.LastIndexByte(text, ')')+1)
	if n > 1 && strings.HasPrefix(text, "(") {
		if charge := counterIonCharge(countsBySymbol(parts), n); charge != 0 {
			return charge, true
		}
	}
	return usualCharge(parts)
}

// usualCharge knows the common carriers, and that a closed shell of light
// elements is neutral.
func usualCharge(parts []molecule.Part) (charge int, known bool) {
	counts := countsBySymbol(parts)
	if len(counts) == 1 {
		switch symbol := parts[0].Element.Symbol; symbol {
		case "H": // H2 may be two protons or a molecule
			return counts[symbol], counts[symbol] != 2
		case "Li", "Na", "K", "Rb", "Cs", "Ag":
			return counts[symbol], true
		case "Mg", "Ca", "Sr", "Ba", "Zn":
			return 2 * counts[symbol], true
		case "F", "Cl", "Br", "I":
			return -1, counts[symbol] == 1
		}
	}
	if charge := counterIonCharge(counts, 1); charge != 0 {
		return charge, true
	}
	atoms := [...]int{counts["C"], counts["H"], counts["N"], counts["O"], counts["F"], counts["S"], counts["P"], len(counts)}
	switch atoms {
	case [...]int{0, 4, 1, 0, 0, 0, 0, 2}, [...]int{0, 3, 0, 1, 0, 0, 0, 2}: // NH4, H3O
		return 1, true
	case [...]int{1, 1, 0, 2, 0, 0, 0, 3}, [...]int{2, 3, 0, 2, 0, 0, 0, 3}, [...]int{2, 0, 0, 2, 3, 0, 0, 3}, // HCOO, CH3COO, CF3COO
		[...]int{0, 1, 0, 1, 0, 0, 0, 2}, [...]int{0, 0, 1, 3, 0, 0, 0, 2}, [...]int{1, 1, 0, 3, 0, 0, 0, 3}, // OH, NO3, HCO3
		[...]int{0, 1, 0, 4, 0, 1, 0, 3}, [...]int{0, 2, 0, 4, 0, 0, 1, 3}: // HSO4, H2PO4
		return -1, true
	case [...]int{0, 0, 0, 4, 0, 1, 0, 2}, [...]int{1, 0, 0, 3, 0, 0, 0, 2}: // SO4, CO3
		return -2, true
	}
	unpaired, light := electrons(parts)
	return 0, light && unpaired%2 == 0
}

// IsRadical reports whether a composition of light elements has an odd number of
// electrons. Its atoms are named as in a formula: C, [13C] or [13C:99%].
func IsRadical(composition map[string]int) bool {
	unpaired := 0
	for name, count := range composition {
		isOdd, isLight := element.HasOddElectrons(strings.Trim(name, "[]0123456789:.%"))
		if !isLight {
			return false
		}
		if isOdd {
			unpaired += count
		}
	}
	return unpaired%2 == 1
}

// electrons counts the atoms with an odd number of them, if all the elements are light.
func electrons(parts []molecule.Part) (unpaired int, light bool) {
	for _, part := range parts {
		isOdd, isLight := element.HasOddElectrons(part.Element.Symbol)
		if !isLight {
			return 0, false
		}
		if isOdd {
			unpaired += part.Count
		}
	}
	return unpaired, true
}
