package compounds

import (
	"cmp"
	"strings"
)

// protonSigns has the ion types that CoreMS writes as words, and whether each gains protons or
// loses them. The formula of an adduct has the added atom in it already, so it gains nothing.
var protonSigns = map[string]string{"protonated": "+", "de-protonated": "-", "deprotonated": "-", "radical": "", "adduct": ""}

// adductOf spells an ion type that is a word as an adduct, and returns any other text as it is.
func adductOf(ionType, charge string) string {
	if ionType == "" || ionType[0] == '[' {
		return ionType
	}
	sign, isWord := protonSigns[strings.ToLower(ionType)]
	switch {
	case !isWord, sign == "" && charge == "":
		return ionType
	case sign == "":
		return "[M]" // which the charge settles
	}
	size := cmp.Or(strings.TrimSuffix(strings.Trim(charge, "+-−"), ".0"), "1")
	if size == "1" {
		size = ""
	}
	return "[M" + sign + size + "H]" + size + sign
}

// preferIonType picks CoreMS's column Ion Type from the likely adduct columns. Its column Adduct only names an atom.
func preferIonType(headings []string, likely []int) []int {
	ionType := headed(headings, "Ion Type")
	if len(likely) > 1 && ionType != nil && headed(headings, "Heteroatom Class") != nil {
		return ionType
	}
	return likely
}
