package element

import (
	"slices"
	"strings"
)

// transitionMetals are the d and f blocks, as far as complexes are made of them.
var transitionMetals = strings.Fields(`Sc Ti V Cr Mn Fe Co Ni Cu Zn Y Zr Nb Mo Tc Ru Rh Pd Ag Cd Hf Ta W Re Os Ir Pt Au Hg
		La Ce Pr Nd Pm Sm Eu Gd Tb Dy Ho Er Tm Yb Lu Th Pa U Np Pu Am Cm`)

// IsTransitionMetal reports whether an element is of the d or the f block.
func IsTransitionMetal(symbol string) bool { return slices.Contains(transitionMetals, symbol) }

// HasOddElectrons knows only the light elements, whose compounds are seldom radicals.
func HasOddElectrons(symbol string) (isOdd, isLight bool) {
	switch symbol {
	case "H", "N", "P", "B", "F", "Cl", "Br", "I", "Li", "Na", "K", "Rb", "Cs":
		return true, true
	case "C", "O", "S", "Si":
		return false, true
	}
	return false, false
}
