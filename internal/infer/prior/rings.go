package prior

// valences are the usual ones of the main-group elements. S and P count as 2 and 3, so an
// S=O or P=O is no double bond.
var valences = map[string]int{
	"H": 1, "Li": 1, "Na": 1, "K": 1, "Rb": 1, "Cs": 1, "F": 1, "Cl": 1, "Br": 1, "I": 1,
	"O": 2, "S": 2, "Se": 2, "Te": 2, "Be": 2, "Mg": 2, "Ca": 2, "Sr": 2, "Ba": 2, "Zn": 2, "Cd": 2, "Hg": 2,
	"N": 3, "P": 3, "As": 3, "Sb": 3, "Bi": 3, "B": 3, "Al": 3, "Ga": 3, "In": 3,
	"C": 4, "Si": 4, "Ge": 4, "Sn": 4, "Pb": 4,
}

// HalfRings is what one atom adds to twice the rings and double bonds, which start at 2. An
// element of no one valence, such as a transition metal, adds nothing.
func HalfRings(symbol string) (halves int, isKnown bool) {
	valence, isKnown := valences[symbol]
	if !isKnown {
		return 0, false
	}
	return valence - 2, true
}

// leastHalfRings allows for SF5 groups, PF6 and a few waters of hydration.
const leastHalfRings = -8

// Rings gives the whole count that stands for twice some rings and double bonds, and a
// factor for how odd they are. isOpen allows a half: a cation such as choline, or a metal.
func Rings(halves int, isOpen bool) (count int, factor float64) {
	const radical, perMissingRing = 1e-3, 0.01
	if halves < leastHalfRings {
		return 0, 0
	}
	factor = 1
	if halves%2 != 0 {
		halves++
		if !isOpen {
			factor = radical
		}
	}
	for range -halves / 2 {
		factor *= perMissingRing
	}
	return max(0, halves/2), factor
}
