package batch

import (
	"slices"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// checkCation warns of a permanent cation, such as choline, that is listed with no charge
// and gets a neutral molecule's adduct. Its formula is then a radical, and so is that ion,
// unlike those that suit a cation: [M]+, [M+H]2+ and [M-2H]-.
func (o *Outcome) checkCation() {
	if o.Molecule.Charge() != 0 || !isRadical(o.Molecule) || !mayBeCation(o.Molecule) {
		return
	}
	isItself := func(ion *isopeak.Molecule) bool { return ion.Charge() == 0 || strings.HasPrefix(ion.Ion(), "[M]") }
	if slices.ContainsFunc(o.Ions, isItself) {
		return
	}
	if o.Entry.Adduct == "" && o.Entry.Charge != "" && len(o.Remarks) > 0 {
		return // job.ReadRow has warned that the charge may be the formula's own
	}
	wrong := slices.IndexFunc(o.Ions, isRadical)
	if wrong >= 0 {
		o.warnf("radical", "%s is read as a neutral radical; if it is a cation, its ion is [M]+, not %s",
			syntax.Clip(o.Formula), syntax.Clip(o.Ions[wrong].Ion()))
	}
}

// isRadical reports whether a molecule or ion of light elements has an odd number of electrons.
func isRadical(m *isopeak.Molecule) bool {
	unpaired := m.Charge()
	for _, part := range partsOf(m) {
		isOdd, isLight := element.HasOddElectrons(part.Element.Symbol)
		if !isLight {
			return false
		}
		if isOdd {
			unpaired += part.Count
		}
	}
	return unpaired%2 != 0
}

// The bounds that part organic cations from the anions and small radicals that lists
// also give with no charge.
const (
	leastHydrogen     = 5  // thiopyrylium's; cyanide and imidazolate have fewer
	mostOxygenOnOnium = 2  // dimethylsulfoniopropionate's; sulfates and phosphates have more
	flavyliumRings    = 10 // with its double bonds; carboxylates seldom have as many
)

// mayBeCation reports whether an organic formula has an N, S, P or O that could carry a charge.
func mayBeCation(m *isopeak.Molecule) bool {
	atoms := map[string]int{}
	for _, part := range partsOf(m) {
		atoms[part.Element.Symbol] += part.Count
	}
	isSalt := atoms["Li"]+atoms["Na"]+atoms["K"] > 0
	switch {
	case isSalt || atoms["C"] == 0 || atoms["H"] < leastHydrogen:
		return false
	case atoms["N"] > 0:
		return true
	case atoms["S"]+atoms["P"] > 0:
		return atoms["O"] <= mostOxygenOnOnium
	}
	rings := atoms["C"] - atoms["H"]/2
	return atoms["O"] > 0 && rings >= flavyliumRings
}
