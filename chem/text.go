package chem

import (
	"errors"
	"fmt"
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
)

// MarshalText gives [Molecule.String], so that a *Molecule is a formula in JSON and the
// like. The text does not name a table, and is read back with NIST's. So a molecule
// whose isotopes are not NIST's is refused, since it would come back with other masses.
func (m *Molecule) MarshalText() ([]byte, error) {
	if m.isEmpty() {
		return nil, molecule.ErrNone
	}
	for _, part := range m.data().Parts {
		if !isAsInNIST(part.Element) {
			return nil, fmt.Errorf("the isotopes of %v are not NIST's, and a formula cannot say so; store String, and parse it with the same table", part.Element)
		}
	}
	return []byte(m.String()), nil
}

func isAsInNIST(e *element.Element) bool {
	nist, err := kindOfAtom(e.String(), element.NIST())
	return err == nil && nist.Mono.Mass == e.Mono.Mass && slices.Equal(nist.Isotopes, e.Isotopes)
}

// UnmarshalText sets m to the molecule of a text, with NIST's table. It is the one
// method that changes a Molecule, so nothing else may be using m.
func (m *Molecule) UnmarshalText(text []byte) error {
	if m == nil {
		return errors.New("the molecule to fill is nil")
	}
	parsed, err := NIST().Parse(string(text))
	if err != nil {
		return err
	}
	*m = *parsed
	return nil
}
