package structure

import (
	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
)

// A neighbourhood is what an atom that is bound to a transition metal is bonded to.
type neighbourhood struct {
	metal    string
	isDative bool

	others           int // neighbours that are no such metal
	nitrogens        int // among those, by single bonds
	chalcogens       int
	hasDoubleToDonor bool // to O, S or N
}

// filledDonors finds the atoms that gain a hydrogen only since a neutral ligand is drawn
// with a plain bond to a transition metal. It gives that metal, by the atom's index.
func (g *graph) filledDonors() map[int]string {
	bound := g.boundToMetals()
	if bound == nil {
		return nil
	}
	for _, b := range g.bonds {
		bound[b.first].meet(&g.atoms[b.second], b.order)
		bound[b.second].meet(&g.atoms[b.first], b.order)
	}
	donors := map[int]string{}
	for i, around := range bound {
		if around.fills(&g.atoms[i]) {
			donors[i] = around.metal
		}
	}
	return donors
}

// boundToMetals starts a neighbourhood for each atom with unwritten hydrogens on a transition metal.
func (g *graph) boundToMetals() (bound map[int]*neighbourhood) {
	for _, b := range g.bonds {
		for _, ends := range [2][2]int{{b.first, b.second}, {b.second, b.first}} {
			donor, metal := &g.atoms[ends[0]], &g.atoms[ends[1]]
			// The test for carbon only spares the look-up, for most bonds.
			if metal.symbol == "C" || donor.allHydrogens() == donor.hydrogens || !element.IsTransitionMetal(metal.symbol) {
				continue
			}
			if bound == nil {
				bound = map[int]*neighbourhood{}
			}
			bound[ends[0]] = &neighbourhood{metal: metal.symbol, isDative: b.order == toFirst || b.order == toSecond}
		}
	}
	return bound
}

// meet counts a neighbour. A nil neighbourhood is that of an atom on no metal.
func (n *neighbourhood) meet(other *atom, o order) {
	if n == nil || element.IsTransitionMetal(other.symbol) {
		return
	}
	n.others++
	isNitrogen, isChalcogen := other.symbol == "N", other.symbol == "O" || other.symbol == "S"
	switch {
	case o == 2:
		n.hasDoubleToDonor = isNitrogen || isChalcogen
	case isNitrogen:
		n.nitrogens++
	case isChalcogen:
		n.chalcogens++
	}
}

// fills reports whether an atom's unwritten hydrogen is unlikely to be meant. Alkyls, amides
// and thiolates are within their lowest valence, and keep theirs in silence.
func (n *neighbourhood) fills(a *atom) bool {
	if a.symbol != "C" { // a phosphine, a sulfide, an amine or a bridging halide
		return !n.isDative && a.valenceTaken > a.valences[0]
	}
	isCarbene := n.others == 2 && n.nitrogens > 0 && n.nitrogens+n.chalcogens == 2
	isCarbonyl := n.others == 1 && n.hasDoubleToDonor // or an isocyanide
	return isCarbene || isCarbonyl
}

func (a *atom) warnOfDonor(d *molecule.Draft, metal string) {
	drawn := "dative"
	if a.symbol == "C" {
		drawn = "double"
	}
	d.Warnf("odd-valence", "an atom of %s on %s is filled to its valence, so it is read with hydrogen as well; for a neutral ligand, write [%[1]s] in SMILES, or draw a %[3]s bond",
		a.symbol, metal, drawn)
}
