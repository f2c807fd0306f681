package structure

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A group is a molfile's S-group: some atoms with a label, or with a field of data.
type group struct {
	kind, label string
	field, data string
	atoms       []int
	line        int
}

// checkGroup refuses the kinds of S-group whose atoms are not all drawn, or not all there.
func checkGroup(kind string) error {
	if slices.Contains([]string{"SUP", "MUL", "DAT", "GEN"}, kind) {
		return nil
	}
	return fmt.Errorf("a polymer or mixture (a group of type %s) has no one mass", syntax.Clip(kind))
}

func (m *molfile) group(number string) *group {
	if m.groups[number] == nil {
		m.groups[number] = &group{line: m.line}
	}
	return m.groups[number]
}

// applyGroups takes from the S-groups what bears on the composition.
func (m *molfile) applyGroups() error {
	for _, number := range slices.Sorted(maps.Keys(m.groups)) {
		g := m.groups[number]
		m.line = g.line
		switch {
		case g.kind == "SUP" && len(g.atoms) == 1: // an abbreviation that may never have been expanded
			m.labels = append(m.labels, label{atom: g.atoms[0], at: g.line, text: g.label})
		case g.field == "ZBO" || g.field == "ZCH" || g.field == "HYD":
			return fmt.Errorf("the property %s changes the composition, and is not read", g.field)
		case g.field == "MRV_IMPLICIT_H":
			if err := m.setHydrogens(g); err != nil {
				return err
			}
		}
	}
	return nil
}

// setHydrogens reads ChemAxon's IMPL_H1, which tells the NH of an aromatic ring from its N.
func (m *molfile) setHydrogens(g *group) error {
	count, err := strconv.ParseUint(strings.TrimPrefix(g.data, "IMPL_H"), 10, 4)
	if err != nil {
		return fmt.Errorf("%q is no count of hydrogens", syntax.Clip(g.data))
	}
	for _, i := range g.atoms {
		if i < 0 || i >= len(m.atoms) {
			return errors.New("a property is of none of the atoms")
		}
		m.atoms[i].hydrogens = int(count)
	}
	return nil
}
