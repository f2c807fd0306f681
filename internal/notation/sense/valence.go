package sense

import (
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
)

// A census counts a molecule's atoms by how they bond. A label counts as its element.
type census struct {
	carbon, hydrogen, nitrogen, oxygen int

	halogen          int
	sulfurPhosphorus int
	other            int // metals, metalloids, noble gases and users' own elements
	total            int
}

func count(parts []molecule.Part) (c census) {
	for _, part := range parts {
		c.total += part.Count
		switch part.Element.Symbol {
		case "C":
			c.carbon += part.Count
		case "H":
			c.hydrogen += part.Count
		case "N":
			c.nitrogen += part.Count
		case "O":
			c.oxygen += part.Count
		case "F", "Cl", "Br", "I":
			c.halogen += part.Count
		case "S", "P":
			c.sulfurPhosphorus += part.Count
		default:
			c.other += part.Count
		}
	}
	return c
}

func countOf(parts []molecule.Part, symbol string) (n int) {
	for _, part := range parts {
		if part.Element.Symbol == symbol || symbol == halogens && isHalogen(part.Element.Symbol) {
			n += part.Count
		}
	}
	return n
}

func isHalogen(symbol string) bool {
	return symbol == "F" || symbol == "Cl" || symbol == "Br" || symbol == "I"
}

// halogens stands for F, Cl, Br and I together, where a symbol is expected.
const halogens = "halogen atoms"

const (
	metalBonds        = 9  // as in ReH9^2-
	hypervalentBonds  = 6  // as in SF6 and PF6-
	longestPolyhalide = 9  // as in I9-; it covers IF7 too
	longestChain      = 14 // of nitrogen or oxygen, as in C2N14
)

// excess names what there is more of than the other atoms can hold, or is "". Each
// bound lets every heteroatom be a molecule of its own (H2O, NH3, HCl), since salts,
// hydrates and clusters are often written as one formula.
func (c *census) excess(text string, charge int) string {
	if c.total == c.hydrogen || c.total == c.halogen {
		return "" // a cluster, with nothing to hold it
	}
	ends := 2 + max(charge, -charge) // a chain's two ends, and a proton for each charge
	onCarbon := 2 * c.carbon
	onHeavy := hypervalentBonds*c.sulfurPhosphorus + metalBonds*c.other
	hydrogenRoom := ends + onCarbon + 3*c.nitrogen + 2*c.oxygen + c.halogen + onHeavy
	if c.hydrogen > hydrogenRoom {
		isCluster := strings.ContainsAny(text, "(.·*") // each carbon may be a methane
		if !isCluster || c.hydrogen > hydrogenRoom+onCarbon {
			return "H"
		}
	}
	halogenRoom := ends + onCarbon + 3*c.nitrogen + onHeavy
	if c.halogen > max(halogenRoom, longestPolyhalide) {
		isCluster := strings.ContainsAny(text, "(.·*") // of HF or CF4
		if !isCluster || c.halogen > halogenRoom+onCarbon+c.hydrogen {
			return halogens
		}
	}
	if c.total == c.nitrogen || c.total == c.oxygen {
		return ""
	}
	if c.nitrogen > max(longestChain, onCarbon+c.hydrogen/2+onHeavy+c.oxygen) {
		return "N"
	}
	if c.oxygen > max(longestChain, ends+onCarbon+c.hydrogen+3*c.nitrogen+4*c.halogen+onHeavy) {
		return "O"
	}
	return ""
}
