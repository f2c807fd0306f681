// Package clustertest works out a molecule's clusters one atom at a time, with none of the pattern wing's code.
package clustertest

import (
	"maps"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
)

// Molecule has some counts of NIST's elements.
func Molecule(counts map[string]int, charge int) *molecule.Data {
	draft := molecule.Draft{Table: element.NIST(), Charge: charge}
	for symbol, count := range counts {
		draft.AddAtoms([]string{symbol}, []int{count})
	}
	m, err := draft.Finish()
	if err != nil {
		panic(err)
	}
	return molecule.Of(m)
}

// A Cluster is all the isotopologues of one shift.
type Cluster struct {
	Log    float64 // of its probability, so that no tail underflows
	Offset float64 // its mean mass above the monoisotopic, in Da
}

// Of returns every cluster of a molecule, by its shift.
func Of(m *molecule.Data) map[int]Cluster {
	clusters := map[int]Cluster{0: {}}
	for _, part := range m.Parts {
		for range part.Count {
			clusters = withAtom(clusters, part.Element)
		}
	}
	return clusters
}

func withAtom(clusters map[int]Cluster, e *element.Element) map[int]Cluster {
	next := map[int]Cluster{}
	for _, shift := range slices.Sorted(maps.Keys(clusters)) {
		c := clusters[shift]
		for _, isotope := range e.Isotopes {
			to := shift + isotope.MassNumber - e.Mono.MassNumber
			added := Cluster{c.Log + math.Log(isotope.Abundance), c.Offset + (isotope.Mass - e.Mono.Mass)}
			if old, exists := next[to]; exists {
				total := LogAdd(old.Log, added.Log)
				added = Cluster{total, old.Offset + (added.Offset-old.Offset)*math.Exp(added.Log-total)}
			}
			next[to] = added
		}
	}
	return next
}

// LogAdd adds two numbers that are given by their logarithms. One of them may be 0.
func LogAdd(a, b float64) float64 { return max(a, b) + math.Log1p(math.Exp(-math.Abs(a-b))) }
