package sequence_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/notation/sequence"
	"github.com/isopeak/isopeak/internal/testutil/atomtest"
	"github.com/isopeak/isopeak/internal/testutil/proptest"
)

type atoms = atomtest.Atoms

func parse(text string) (*molecule.Molecule, error) { return sequence.Parse(text, element.NIST()) }

// The reference condenses free bases, sugars and phosphoric acid.
func TestAStrandIsItsPartsLessWater(t *testing.T) {
	bases := map[rune]atoms{
		'A': {"C": 5, "H": 5, "N": 5}, 'C': {"C": 4, "H": 5, "N": 3, "O": 1}, 'G': {"C": 5, "H": 5, "N": 5, "O": 1},
		'T': {"C": 5, "H": 6, "N": 2, "O": 2}, 'U': {"C": 4, "H": 4, "N": 2, "O": 2},
	}
	water := atoms{"H": 2, "O": 1}
	phosphoricAcid := atoms{"H": 3, "P": 1, "O": 4}
	for _, kind := range []struct {
		prefix, letters string
		sugar           atoms
	}{
		{"dna:", "[ACGT]{1,30}", atoms{"C": 5, "H": 10, "O": 4}},
		{"rna:", "[ACGU]{1,30}", atoms{"C": 5, "H": 10, "O": 5}},
	} {
		proptest.Check(t, func(t *rapid.T) {
			strand := rapid.StringMatching(kind.letters).Draw(t, "strand")
			links := len(strand) - 1
			want := atoms{}.Plus(links, phosphoricAcid).Plus(-2*links, water)
			for _, base := range strand {
				want = want.Plus(1, bases[base]).Plus(1, kind.sugar).Plus(-1, water)
			}
			for _, text := range []string{strand, strings.ToLower(strand), "5'-" + strand + "-3'", strand[:1] + " " + strand[1:]} {
				m, err := parse(kind.prefix + text)
				atomtest.Check(t, kind.prefix+text, m, err, want, 0)
			}
		})
	}
}

func TestAveragineHasTheMassAskedFor(t *testing.T) {
	const halfAHydrogen = 0.504
	proptest.Check(t, func(t *rapid.T) {
		mass := rapid.IntRange(50, 5_000_000).Draw(t, "mass")
		m, err := parse(fmt.Sprint("averagine:", mass))
		if err != nil {
			t.Fatal(err)
		}
		if got := molecule.Of(m).Average(); math.Abs(got-float64(mass)) > halfAHydrogen {
			t.Fatalf("%d Da asked for, and %v given", mass, got)
		}
	})
}

// Senko, Beu and McLafferty (1995) give the unit C4.9384 H7.7583 N1.3577 O1.4773 S0.0417.
func TestAveragineHasThePublishedComposition(t *testing.T) {
	m, err := parse("averagine:1111254") // 10,000 units
	if err != nil {
		t.Fatal(err)
	}
	got := atomtest.Of(m)
	if got["C"] != 49384 || got["N"] != 13577 || got["O"] != 14773 || got["S"] != 417 || math.Abs(float64(got["H"])/77583-1) > 1e-3 {
		t.Error(got)
	}
}

func TestRefusals(t *testing.T) {
	for _, text := range []string{"dna:", "dna:ACGU", "rna:ACGT", "dna:ACGN", "peptide:", "averagine:49", "averagine:x", "averagine:1e12",
		"averagine:mono=", "averagine:mono=49", "averagine:mono=NaN", "averagine:mono=1e12", "averagine:mass=900", "averagine:lipid:900", "averagine:rna:", "averagine:mono=900:rna"} {
		if m, err := parse(text); err == nil {
			t.Errorf("%s is read as %v", text, atomtest.Of(m))
		}
	}
	for text, want := range map[string]bool{"DNA:A": true, " peptide :A": true, "H:2,O": false, "dna": false} {
		if sequence.HasPrefix(text) != want {
			t.Errorf("%q has a prefix: %v", text, !want)
		}
	}
}
