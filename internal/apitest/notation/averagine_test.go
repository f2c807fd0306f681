package notation

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/isopeak/isopeak/chem"
	. "github.com/isopeak/isopeak/internal/testutil/iontest"
	"github.com/isopeak/isopeak/internal/testutil/proptest"
)

func TestAveragineIsMovedToItsMonoisotopicMass(t *testing.T) {
	const proton = 1.00782503223 - 0.000548579909065
	proptest.Check(t, func(t *rapid.T) {
		polymer := rapid.SampledFrom([]string{"", "peptide:", "rna:", "DNA:", "glycan:"}).Draw(t, "polymer")
		mass := rapid.Float64Range(400, 1e6).Draw(t, "mass")
		charge := rapid.SampledFrom([]int{-3, -1, 1, 2, 40}).Draw(t, "charge")
		copies := rapid.IntRange(1, 2).Draw(t, "copies")
		m, err := chem.NIST().Parse(fmt.Sprintf("averagine:%smono=%v", polymer, mass))
		if err != nil || len(m.Remarks()) > 0 {
			t.Fatal(m, err)
		}
		ion, err := m.WithAdduct(fmt.Sprintf("[%dM%+dH]%d%c", copies, charge, max(charge, -charge), fmt.Sprintf("%+d", charge)[0]))
		if err != nil {
			t.Fatal(err)
		}
		mz := (float64(copies)*mass + float64(charge)*proton) / math.Abs(float64(charge))
		for got, want := range map[*chem.Molecule]float64{m: mass, ion: mz} {
			again, err := chem.NIST().Parse(got.String())
			if err != nil || math.Abs(got.Monoisotopic()-want) > 1e-9 || again.Monoisotopic() != got.Monoisotopic() {
				t.Fatalf("%s is at %v, not %v; read again: %v, %v", got.String(), got.Monoisotopic(), want, again, err)
			}
		}
	})
}

// A strand with each base once in four is itself an average one, but for its ends.
func TestAveragineIsLikeItsPolymer(t *testing.T) {
	for polymer, text := range map[string]string{
		"rna": "rna:" + strings.Repeat("ACGU", 25), "dna": "dna:" + strings.Repeat("ACGT", 25),
		"glycan": "(C6H10O5)50(C8H13NO5)40(C6H10O4)10(C11H17NO8)10",
	} {
		known := Parse(text)
		for _, mass := range []string{fmt.Sprint(known.Average()), fmt.Sprint("mono=", known.Monoisotopic())} {
			m := Parse("averagine:" + polymer + ":" + mass)
			if math.Abs(m.Average()-known.Average()) > 0.55 {
				t.Errorf("%s:%s has the average %v, not %v", polymer, mass, m.Average(), known.Average())
			}
			for _, symbol := range []string{"C", "N", "O", "P", "S"} {
				if got, want := m.Composition()[symbol], known.Composition()[symbol]; max(got-want, want-got) > 2 {
					t.Errorf("%s:%s has %d %s, not %d", polymer, mass, got, symbol, want)
				}
			}
		}
	}
}
