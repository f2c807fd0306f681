package formula_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/notation/formula"
	"github.com/isopeak/isopeak/internal/testutil/atomtest"
	"github.com/isopeak/isopeak/internal/testutil/proptest"
)

type atoms = atomtest.Atoms

func parse(text string) (*molecule.Molecule, error) { return formula.Parse(text, element.NIST()) }

// nested draws a formula with groups, and counts its atoms as it writes it.
func nested(t *rapid.T, depth int) (text string, want atoms) {
	for range rapid.IntRange(1, 3).Draw(t, "items") {
		item := rapid.SampledFrom([]string{"C", "H", "N", "O", "Cl", "Sn", "[13C]"}).Draw(t, "element")
		inner := atoms{item: 1}
		if depth > 0 && rapid.Bool().Draw(t, "group") {
			item, inner = nested(t, depth-1)
			item = "(" + item + ")"
		}
		count := rapid.IntRange(2, 9).Draw(t, "count")
		text += fmt.Sprint(item, count)
		want = want.Plus(count, inner)
	}
	return text, want
}

func TestGroupsMultiplyAndComponentsAdd(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		text, want := nested(t, 3)
		if waters := rapid.IntRange(0, 12).Draw(t, "waters"); waters > 0 {
			text += fmt.Sprintf("·%dH2O", waters)
			want = want.Plus(waters, atoms{"H": 2, "O": 1})
		}
		m, err := parse(text)
		atomtest.Check(t, text, m, err, want, 0)

		written := molecule.Of(m).Formula()
		m, err = parse(written)
		atomtest.Check(t, written, m, err, want, 0)
	})
}

func TestSpellings(t *testing.T) {
	for _, c := range []struct {
		texts  string // apart by |
		want   atoms
		charge int
	}{
		{"SO4--|[SO4]2-|SO4^2-|SO4 2-|SO₄²⁻|O4S-2", atoms{"S": 1, "O": 4}, -2},
		{"Fe+3|Fe+++|[Fe]3+", atoms{"Fe": 1}, 3},
		{"NH4+", atoms{"N": 1, "H": 4}, 1},
		{"[13C]6|[13C6]|(13C)6|[13]C6|(13)C6|C[13]6|¹³C₆", atoms{"[13C]": 6}, 0},
		{"D2O|[2H]2O", atoms{"[2H]": 2, "O": 1}, 0},
		{"CH3T", atoms{"C": 1, "H": 3, "[3H]": 1}, 0},
		{"CuSO4·5H2O|CuSO4.5H2O|CuSO4*5H2O", atoms{"Cu": 1, "S": 1, "O": 9, "H": 10}, 0},
		{"K4[Fe(CN)6]", atoms{"K": 4, "Fe": 1, "C": 6, "N": 6}, 0},
		{"H:2,S,O:4|h2so4|H2 S O4", atoms{"H": 2, "S": 1, "O": 4}, 0},

		// Each group in a compound whose formula is well known.
		{"MeOH", atoms{"C": 1, "H": 4, "O": 1}, 0},
		{"Et2O|BuOH|tBuOH", atoms{"C": 4, "H": 10, "O": 1}, 0},
		{"iPrOH", atoms{"C": 3, "H": 8, "O": 1}, 0},
		{"Ph3P", atoms{"C": 18, "H": 15, "P": 1}, 0},
		{"BnBr", atoms{"C": 7, "H": 7, "Br": 1}, 0},
		{"Cp2Fe", atoms{"C": 10, "H": 10, "Fe": 1}, 0},
		{"Ac2O", atoms{"C": 4, "H": 6, "O": 3}, 0},
		{"TsCl", atoms{"C": 7, "H": 7, "Cl": 1, "O": 2, "S": 1}, 0},
		{"Tf2O", atoms{"C": 2, "F": 6, "O": 5, "S": 2}, 0},
		{"Boc2O", atoms{"C": 10, "H": 18, "O": 5}, 0},
		{"FmocCl", atoms{"C": 15, "H": 11, "Cl": 1, "O": 2}, 0},
	} {
		for text := range strings.SplitSeq(c.texts, "|") {
			m, err := parse(text)
			atomtest.Check(t, text, m, err, c.want, c.charge)
		}
	}
}

func TestAChargeChangesOnlyTheElectrons(t *testing.T) {
	const carbon60, electron = 720, 0.000548579909
	for text, want := range map[string]float64{"C60": carbon60, "[C60]+": carbon60 - electron, "[C60]3-": carbon60/3 + electron} {
		m, err := parse(text)
		if err != nil {
			t.Fatal(err)
		}
		if got := molecule.Of(m).Monoisotopic; math.Abs(got-want) > 1e-10 {
			t.Errorf("%s is at %v, want %v", text, got, want)
		}
	}
}

func TestLimitsAreExact(t *testing.T) {
	for last, beyond := range map[string]string{
		"C10000000":        "C10000001",
		"C5000000H5000000": "C5000000H5000001",
		"(C5H5)1000000":    "(C5H5)1000000N",
		"[C9000]1000000+":  "[C9000]1000001+",
		"[C9000]1000000-":  "[C9000]1000001-",
	} {
		if _, err := parse(last); err != nil {
			t.Errorf("%s: %v", last, err)
		}
		if _, err := parse(beyond); err == nil || !strings.Contains(err.Error(), "limit") {
			t.Errorf("%s: %v", beyond, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	const wrapsTo0 = "((((C65536)65536)65536)65536)H" // 2⁶⁴ carbons
	for _, text := range []string{"", "C0", "Fe2+", "SO42-", "C2H6H-1", "PtBu3", "C2H4.5O", "(CH2", "CH2)", "(CH2]2", "Xx", "[99C]", wrapsTo0} {
		if m, err := parse(text); err == nil {
			t.Errorf("%q is read as %v", text, atomtest.Of(m))
		}
	}
}
