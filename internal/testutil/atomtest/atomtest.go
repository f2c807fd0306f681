// Package atomtest lets tests of the notations state a composition without a parser.
package atomtest

import (
	"maps"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
)

// Atoms are counts by element or label, such as "C" or "[13C]". None is 0.
type Atoms map[string]int

// Of counts a molecule's atoms.
func Of(m *molecule.Molecule) Atoms {
	atoms := Atoms{}
	for _, part := range molecule.Of(m).Parts {
		atoms[part.Element.String()] += part.Count
	}
	return atoms
}

// Plus returns a with n times b added.
func (a Atoms) Plus(n int, b Atoms) Atoms {
	sum := Atoms{}
	maps.Copy(sum, a)
	for name, count := range b {
		sum[name] += n * count
	}
	maps.DeleteFunc(sum, func(_ string, count int) bool { return count == 0 })
	return sum
}

// Check fails the test unless a text was read as these atoms and this charge.
func Check(t interface {
	Helper()
	Fatalf(string, ...any)
}, text string, m *molecule.Molecule, err error, want Atoms, charge int) {
	t.Helper()
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	if !maps.Equal(Of(m), want) || molecule.Of(m).Charge != charge {
		t.Fatalf("%s is %v with charge %d, want %v with %d", text, Of(m), molecule.Of(m).Charge, want, charge)
	}
}
