package structure

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A label is a text that is drawn in an atom's place. It may stand for atoms that are not written.
type label struct {
	atom, at int
	text     string
}

// checkLabels refuses an atom that is drawn as a group, such as OMe or C6H5.
func (g *graph) checkLabels(d *molecule.Draft) *atomFault {
	for _, l := range g.labels {
		if l.atom < 0 || l.atom >= len(g.atoms) {
			return &atomFault{at: l.at, reason: "a label is of none of the atoms"}
		}
		a := &g.atoms[l.atom]
		if l.text == "" || a.isSpelt(l.text) {
			continue
		}
		number, err := strconv.ParseUint(strings.TrimPrefix(l.text, a.symbol), 10, 16)
		if err != nil || !strings.HasPrefix(l.text, a.symbol) {
			reason := fmt.Sprintf("an atom is drawn as a group, %q, whose atoms the structure lacks", syntax.Clip(l.text))
			return &atomFault{l.at, reason, "write each of its atoms"}
		}
		// At the end of a chain, a numbered atom looks like an azide or an alkyl group.
		if a.valenceTaken == 1 && (l.text == "N3" || a.symbol == "C" && number > 1) {
			d.Warnf("numbered-atom", "the label %s is read as one numbered atom; if it is a group, draw each of its atoms", l.text)
		}
	}
	return nil
}

// isSpelt reports whether a text is only the atom with its hydrogens, as are CH3, H2N and O-.
func (a *atom) isSpelt(text string) bool {
	text = strings.TrimPrefix(text, "^") // which aligns it
	if a.massNumber != 0 {
		text = strings.TrimPrefix(text, strconv.Itoa(a.massNumber))
	}
	switch a.charge {
	case 1:
		text = strings.TrimSuffix(text, "+")
	case -1:
		text = strings.TrimSuffix(text, "-")
	}
	if text == "Me" && a.symbol == "C" || heavyHydrogens[text] == a.nuclide {
		return true
	}
	return slices.ContainsFunc([]string{"", "H", "H2", "H3", "H4"}, func(hydrogens string) bool {
		return text == a.symbol+hydrogens || text == hydrogens+a.symbol
	})
}
