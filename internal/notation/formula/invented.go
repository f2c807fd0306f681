package formula

import (
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// unlikely are the elements that a ligand's name spells far more often than a slip of
// the shift key does: boron, yttrium, the noble gases and the lanthanides.
var unlikely = strings.Fields("B Y He Ne Ar Kr Xe Rn La Ce Pr Nd Pm Sm Eu Gd Tb Dy Ho Er Tm Yb Lu")

// ordinary are the runs of letters in everyday formulas, which name no ligand.
var ordinary = strings.Fields("oh cl br na so no po co nh ch cooh coo cho clo hcl hbr hno hco hso hpo ocl mno cro sio")

// hasProperCapitals reports whether a text's writer used both cases.
func hasProperCapitals(text string) bool {
	return strings.ContainsFunc(text, syntax.IsUpper) && strings.ContainsFunc(text, syntax.IsLower)
}

// inventedElement returns an unlikely element that a word has only once it is re-cased, or "".
func inventedElement(typed, recased string) string {
	for i := 0; i < len(recased); {
		end := symbolEnd(recased, i)
		symbol := recased[i:end]
		wasTyped := typed[i:end] == symbol && symbolEnd(typed, i) == end
		if !wasTyped && slices.Contains(unlikely, symbol) {
			return symbol
		}
		i = end
	}
	return ""
}

// beforeResidue are the symbols that come before R in a formula in Hill order, and spell
// another element with it. B is left out, since C6H5BR is far more often a bromide.
const beforeResidue = "IPS"

// checkResidue refuses a re-casing that changes nothing but an R. Metabolic models write R
// for an unknown residue, so C4H5OSR is a thioester, and holds no strontium.
func checkResidue(text string, typed, recased []token) *syntax.Error {
	var residue token
	for i, t := range typed {
		if t.text == recased[i].text {
			continue
		}
		for at := range len(t.text) {
			if t.text[at] == recased[i].text[at] {
				continue
			}
			if t.text[at] != 'R' || at == 0 || strings.IndexByte(beforeResidue, t.text[at-1]) < 0 {
				return nil
			}
			residue = token{start: t.start + at}
		}
	}
	if residue.start == 0 {
		return nil
	}
	return unknownWordError(text, residue, "R", "R may be an unknown residue, or a slip for the small letter in %s", syntax.Clip(spell(recased)))
}

// mayBeLigand reports whether a word that needs re-casing is more than a slip such as
// NaCL, Nacl or (oh). An enclosed word stands alone in brackets.
func mayBeLigand(word string, enclosed bool, table *element.Table) bool {
	if isOrdinary(word) {
		return false
	}
	if enclosed {
		return true
	}
	const abbreviation = 3 // capitals in a row, as in ZnNTA
	capitals := 0
	for rest := word; rest != ""; {
		piece := rest[:symbolEnd(rest, 0)]
		rest = rest[len(piece):]
		if len(piece) == 1 {
			capitals++
		} else {
			capitals = 0
		}
		if capitals == abbreviation || !isSlip(piece, table) {
			return true
		}
	}
	return false
}

func isOrdinary(letters string) bool {
	return len(letters) <= 1 || slices.Contains(ordinary, strings.ToLower(letters))
}

// isSlip reports whether a letter and its small letters are a symbol, something ordinary,
// or one after the other.
func isSlip(piece string, table *element.Table) bool {
	if isOrdinary(piece) || table.Known(element.Capitalise(piece)) {
		return true
	}
	return table.Known(piece[:2]) && isOrdinary(piece[2:]) || len(piece) > 2 && table.Known(piece[:1]) && isOrdinary(piece[1:])
}

// holdsGroup reports whether a word reads as it is typed, and has a group in it. Such
// a word is not re-cased, or the PPh3 of Pd(PPh3)2cl2 would lose its phenyls.
func holdsGroup(t token, table *element.Table) bool {
	p := newParser(t.text, []token{{kind: kindWord, text: t.text, end: len(t.text)}}, table)
	return p.word(0) == nil && p.hasGroup
}
