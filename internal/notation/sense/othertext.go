package sense

import (
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

var (
	// abbreviations are those that the rule for capitals would let pass.
	abbreviations = strings.Fields(`NHS NIS DIC CDI DHF DOC FSH HCD CID NOS SOD DNS DSS DHS ODS OHS
		PC PS PI TB UV
		Asn Asp Cys His Phe Pro Ser Val Sec Hcy Hyp Tau Cit Orn Ura Cyt Thy Ino Fuc Suc Fru Tris Bis Phos`)

	// smallFormulas are real, though the rule for capitals would warn of them.
	smallFormulas = strings.Fields(`CHO HCO COH COOH HCOO HOCO SCN CNS NCO CNO OCN HOO OOH HOS HSO CHS HCS ONO
		HTO HOT HPO HOP HCP CHP BFO HBO BHO HBS`)

	// molecules are the capitals that are read as the name of one, and not as atoms.
	molecules = strings.Fields("DMSO DMF BINAP TMEDA")
)

// isAbbreviation knows words such as PBS, DCC and His. A word of capitals is a formula
// if its elements are those of small molecules and their valences pair up.
func isAbbreviation(text string) bool {
	for i := range len(text) {
		if !syntax.IsLetter(text[i]) {
			return false
		}
	}
	if slices.Contains(abbreviations, text) {
		return true
	}
	if len(text) < 3 || strings.ContainsFunc(text, syntax.IsLower) || slices.Contains(smallFormulas, text) || slices.Contains(molecules, text) {
		return false
	}
	oddValences := 0
	for _, letter := range text {
		switch letter {
		case 'H', 'D', 'N', 'F', 'I', 'K':
			oddValences++
		case 'C', 'O', 'S':
		default:
			return true
		}
	}
	isPeptide := len(text) > 3 && !strings.Contains(text, "O") && (strings.HasSuffix(text, "K") || strings.Contains(text, "D"))
	return isPeptide || oddValences%2 == 1
}

// isSMILES knows CCO, C1CCOC1, [2H]C([2H])O and C[Mg]Br: carbon, no hydrogen or metal
// outside square brackets, an element written more than once or a metal alone in
// brackets, and digits only in the pairs that close rings.
func isSMILES(text string, parts []molecule.Part, atoms *census) bool {
	if atoms.carbon == 0 {
		return false
	}
	symbols, openRings, beforeBracket := 0, 0, 0
	metals := 0 // in brackets
	var inBrackets, hasRing, hasDigit, hasLoneMetal, hasAtomsHydrogen bool
	for i := range len(text) {
		c := text[i]
		switch {
		case c == '[' || c == ']':
			inBrackets = c == '['
			beforeBracket = symbols
		case inBrackets:
			if syntax.IsUpper(c) && (c != 'H' || text[i-1] <= '9') { // not the H of [13CH3]
				symbols++
			} else if c == 'H' {
				hasAtomsHydrogen = true
			}
			if symbol := symbolAt(text, i); isMetal(symbol, parts) {
				metals++
				hasLoneMetal = hasLoneMetal || text[i-1] == '[' && strings.HasPrefix(text[i+len(symbol):], "]")
			}
			if symbols > beforeBracket+1 { // SMILES has one atom in a bracket, unlike [CF3COOH]
				return false
			}
		case c == 'H' || c == 'D' || c == 'T':
			return false
		case syntax.IsDigit(c):
			openRings ^= 1 << (c - '0')
			hasRing = hasRing || c == '1'
			hasDigit = true
		case strings.IndexByte("BCNOPSFIbcnops", c) >= 0:
			symbols++
		case strings.IndexByte("lr().", c) < 0:
			return false
		}
	}
	if atoms.other > metals+countOf(parts, "B")+countOf(parts, "Si") {
		return false // a metal outside brackets, such as Co or Sn, whose letters pass above
	}
	kinds := len(parts)
	if hasAtomsHydrogen { // only SMILES is written so, and there a label is one more atom of its element
		kinds = heavyElements(parts)
	}
	isAtomByAtom := symbols > kinds || hasLoneMetal && atoms.hydrogen == 0
	return isAtomByAtom && openRings == 0 && hasRing == hasDigit
}

// heavyElements counts the elements other than hydrogen. An element's labels are next to it among the parts.
func heavyElements(parts []molecule.Part) (n int) {
	for i, part := range parts {
		if symbol := part.Element.Symbol; symbol != "H" && (i == 0 || symbol != parts[i-1].Element.Symbol) {
			n++
		}
	}
	return n
}

// isMetal reports whether a symbol is one of the parts, and no element of organic chemistry.
func isMetal(symbol string, parts []molecule.Part) bool {
	switch symbol {
	case "", "H", "B", "C", "N", "O", "Si", "P", "S":
		return false
	}
	return !isHalogen(symbol) && countOf(parts, symbol) > 0
}
