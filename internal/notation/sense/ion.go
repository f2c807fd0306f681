package sense

import (
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// leastDoubtedGain is the fewest atoms of one element that can be too many for an
// adduct. It is the lightest mass number of a metal, 6Li's.
const leastDoubtedGain = 6

// CheckIon warns, on an ion that has just been made from m, if it has gained more of
// one element than its charge and the rest of its adduct explain.
func CheckIon(m *molecule.Data, made *molecule.Molecule) {
	ion := molecule.Of(made)
	molecules := moleculesIn(ion.Adduct)
	for _, part := range ion.Parts {
		symbol := part.Element.Symbol
		if part.Count < leastDoubtedGain || symbol == "H" || isNobleGas(symbol) {
			continue // reduction and tagging add any number of these
		}
		gain := countOf(ion.Parts, symbol) - molecules*countOf(m.Parts, symbol)
		if gain < leastDoubtedGain {
			continue
		}
		explained := max(ion.Charge, -ion.Charge) + bondsPerPartner(symbol)*othersChanged(m, ion, molecules, symbol)
		if gain > explained {
			warnOfGain(ion, symbol, gain)
			return
		}
	}
}

// moleculesIn reads the 2 of [2M+H]+ or [M2+H]+. That of [M2C13+H]+ counts labels.
func moleculesIn(adduct string) int {
	if len(adduct) > 1 && syntax.IsDigit(adduct[1]) {
		leading, _ := syntax.Digits(adduct, 1)
		return leading
	}
	if rest, found := strings.CutPrefix(adduct, "[M"); found {
		trailing, end := syntax.Digits(rest, 0)
		if end > 0 && end < len(rest) && !syntax.IsUpper(rest[end]) {
			return trailing
		}
	}
	return 1
}

func isNobleGas(symbol string) bool {
	return symbol == "He" || symbol == "Ne" || symbol == "Ar" || symbol == "Kr" || symbol == "Xe"
}

// bondsPerPartner is how many atoms of an element each other atom of an adduct explains.
func bondsPerPartner(symbol string) int {
	if isHalogen(symbol) {
		return hypervalentBonds
	}
	return 2
}

// othersChanged counts the atoms that an ion has gained or lost, but for one element's.
func othersChanged(m, ion *molecule.Data, molecules int, symbol string) (changed int) {
	for _, part := range ion.Parts {
		if part.Element.Symbol != symbol {
			change := part.Count - molecules*countOfKind(m.Parts, part)
			changed += max(change, -change)
		}
	}
	for _, part := range m.Parts {
		if part.Element.Symbol != symbol && countOfKind(ion.Parts, part) == 0 {
			changed += molecules * part.Count
		}
	}
	return changed
}

func countOfKind(parts []molecule.Part, kind molecule.Part) (n int) {
	for _, part := range parts {
		if part.Element.Symbol == kind.Element.Symbol && part.Element.Label == kind.Element.Label {
			n += part.Count
		}
	}
	return n
}

func warnOfGain(ion *molecule.Data, symbol string, gain int) {
	draft := (*molecule.Draft)(ion)
	name := syntax.Clip(ion.Adduct)
	if isMassNumber(ion, symbol, gain) {
		draft.Warnf("count-or-isotope", "%s adds %d atoms of %s; one atom of the isotope is written [%[2]d%[3]s]", name, gain, symbol)
		return
	}
	draft.Warnf("odd-adduct", "%s adds %d atoms of %s, more than its charge and its other parts explain", name, gain, symbol)
}
