// Package structure reads SMILES, InChI and molfiles, as far as their composition goes.
//
// SMILES and molfiles leave hydrogens unwritten, so both are read into a graph of atoms and
// bonds, from which the hydrogens follow. An InChI has its formula in its first layer.
package structure

import (
	"fmt"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A nuclide with a mass number of 0 is the natural element.
type nuclide struct {
	symbol     string
	massNumber int
}

var heavyHydrogens = map[string]nuclide{"D": {"H", 2}, "T": {"H", 3}}

func (n nuclide) in(table *element.Table) (*element.Element, error) {
	if n.massNumber != 0 {
		return table.Label(n.symbol, n.massNumber, 1)
	}
	if e := table.Element(n.symbol); e != nil {
		return e, nil
	}
	if table.Known(n.symbol) {
		return nil, fmt.Errorf("%s has no natural composition, so it needs a mass number", n.symbol)
	}
	return nil, fmt.Errorf("%q is no element", syntax.Clip(n.symbol))
}

type atom struct {
	nuclide
	at         int // where it is written: an offset in SMILES, and a line in a molfile
	charge     int
	isAromatic bool

	hydrogens    int   // those that are written
	isFilled     bool  // further hydrogens fill it to a valence
	valences     []int // ascending
	valenceTaken int   // by its bonds and unpaired electrons; an aromatic bond counts 1
}

// An order is a bond's: 1 to 4, or one of these.
type order int

const (
	aromatic order = -1 - iota
	toSecond       // a dative bond, which takes none of its donor's valence
	toFirst
)

type bond struct {
	first, second int
	order         order
}

type graph struct {
	atoms  []atom
	bonds  []bond
	labels []label
}

// An atomFault is what is wrong at one atom.
type atomFault struct {
	at             int
	reason, advice string
}

func (g *graph) join(first, second int, o order) {
	g.bonds = append(g.bonds, bond{first, second, o})
	a, b := &g.atoms[first], &g.atoms[second]
	switch o {
	case aromatic:
		a.isAromatic, b.isAromatic = true, true
		a.valenceTaken++
		b.valenceTaken++
	case toSecond:
		b.valenceTaken++
	case toFirst:
		a.valenceTaken++
	default:
		a.valenceTaken += int(o)
		b.valenceTaken += int(o)
	}
}

// free is what the atom lacks of the next of its valences.
func (a *atom) free() int {
	taken := a.valenceTaken + a.hydrogens
	for _, valence := range a.valences {
		if valence >= taken {
			return valence - taken
		}
	}
	return 0
}

// needsDoubleBond is true of benzene's carbons, and not of furan's oxygen.
func (a *atom) needsDoubleBond() bool { return a.isAromatic && a.free() > 0 }

func (a *atom) allHydrogens() int {
	switch {
	case !a.isFilled:
		return a.hydrogens
	case a.needsDoubleBond():
		return a.hydrogens + a.free() - 1
	}
	return a.hydrogens + a.free()
}

// addTo checks the graph, and adds its atoms and charge to a draft.
func (g *graph) addTo(d *molecule.Draft) *atomFault {
	if fault := g.checkAromatic(); fault != nil {
		return fault
	}
	if fault := g.checkLabels(d); fault != nil {
		return fault
	}
	places := map[nuclide]int{} // in d.Parts
	hydrogens := 0
	donors := g.filledDonors()
	for i := range g.atoms {
		a := &g.atoms[i]
		place, isKnown := places[a.nuclide]
		if !isKnown {
			e, err := a.in(d.Table)
			if err != nil {
				return &atomFault{at: a.at, reason: err.Error()}
			}
			place = len(d.Parts)
			places[a.nuclide] = place
			d.Parts = append(d.Parts, molecule.Part{Element: e})
		}
		d.Parts[place].Count++
		d.Charge += a.charge
		hydrogens += a.allHydrogens()
		if metal := donors[i]; metal != "" {
			a.warnOfDonor(d, metal)
		} else {
			a.warnOfValence(d)
		}
	}
	d.AddAtoms([]string{"H"}, []int{hydrogens})
	return nil
}

// warnOfValence speaks of what the formats allow, but is nearly always a charge left out or a slip.
func (a *atom) warnOfValence(d *molecule.Draft) {
	if !a.isFilled || a.charge != 0 {
		return
	}
	switch {
	case a.symbol == "N" && a.valenceTaken == 4 && !a.isAromatic:
		d.Warnf("odd-valence", "a nitrogen has four bonds and no charge, so it is read with a hydrogen as well; a cation needs its charge, as in [N+]")
	case a.symbol == "N" && a.valenceTaken > 5, a.symbol == "C" && a.valenceTaken > 4,
		a.symbol == "O" && a.valenceTaken > 2, a.symbol == "B" && a.valenceTaken > 3:
		d.Warnf("odd-valence", "an atom of %s has %d bonds and no charge; it is read as written", a.symbol, a.valenceTaken)
	}
}

// outerElectrons are those of the elements that unwritten hydrogens may fill, or that may be aromatic.
var outerElectrons = map[string]int{
	"B": 3, "C": 4, "N": 5, "O": 6, "F": 7,
	"Si": 4, "P": 5, "S": 6, "Cl": 7,
	"As": 5, "Se": 6, "Br": 7,
	"Te": 6, "I": 7,
}

// valencesByElectrons are indexed by outer electrons.
var valencesByElectrons = [...][]int{1: {1}, 2: {2}, 3: {3}, 4: {4}, 5: {3, 5}, 6: {2, 4, 6}, 7: {1, 3, 5, 7}}

// valencesOf gives an ion the valences of the neutral atom with as many electrons: N+ has those of C.
func valencesOf(symbol string, charge int) []int {
	neutral, isListed := outerElectrons[symbol]
	electrons := neutral - charge
	if !isListed || electrons < 1 || electrons >= len(valencesByElectrons) {
		return nil
	}
	valences := valencesByElectrons[electrons]
	holdsOnlyAnOctet := symbol == "B" || symbol == "C" || symbol == "O" || symbol == "F" || symbol == "N" && charge != 0
	if holdsOnlyAnOctet {
		return valences[:1]
	}
	return valences
}
