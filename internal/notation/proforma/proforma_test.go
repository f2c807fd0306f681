package proforma_test

import (
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/notation/proforma"
	"github.com/isopeak/isopeak/internal/testutil/atomtest"
	"github.com/isopeak/isopeak/internal/testutil/proptest"
)

type atoms = atomtest.Atoms

func parse(text string) (*molecule.Molecule, error) {
	d := molecule.Draft{Table: element.NIST()}
	if err := proforma.Read(&d, text); err != nil {
		return nil, err
	}
	return d.Finish()
}

// freeAcids are the C, H, N, O, S and Se of each amino acid, not of its residue.
var freeAcids = map[rune][6]int{
	'G': {2, 5, 1, 2}, 'A': {3, 7, 1, 2}, 'S': {3, 7, 1, 3}, 'P': {5, 9, 1, 2}, 'V': {5, 11, 1, 2}, 'T': {4, 9, 1, 3},
	'C': {3, 7, 1, 2, 1}, 'L': {6, 13, 1, 2}, 'I': {6, 13, 1, 2}, 'J': {6, 13, 1, 2}, 'N': {4, 8, 2, 3}, 'D': {4, 7, 1, 4},
	'Q': {5, 10, 2, 3}, 'K': {6, 14, 2, 2}, 'E': {5, 9, 1, 4}, 'M': {5, 11, 1, 2, 1}, 'H': {6, 9, 3, 2}, 'F': {9, 11, 1, 2},
	'R': {6, 14, 4, 2}, 'Y': {9, 11, 1, 3}, 'W': {11, 12, 2, 2}, 'U': {3, 7, 1, 2, 0, 1}, 'O': {12, 21, 3, 3},
}

// condensed joins free amino acids, with one water lost for each bond.
func condensed(letters string) atoms {
	sum := atoms{}.Plus(1-len(letters), atoms{"H": 2, "O": 1})
	for _, letter := range letters {
		n := freeAcids[letter]
		sum = sum.Plus(1, atoms{"C": n[0], "H": n[1], "N": n[2], "O": n[3], "S": n[4], "Se": n[5]})
	}
	return sum
}

func TestAPeptideIsItsAminoAcidsLessWater(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		letters := rapid.StringMatching("[AC-WY]{1,40}").Draw(t, "letters")
		for _, text := range []string{letters, strings.ToLower(letters)} {
			m, err := parse(text)
			atomtest.Check(t, text, m, err, condensed(letters), 0)
		}
	})
}

func TestModificationsAddTheirAtoms(t *testing.T) {
	phosphate := atoms{"H": 1, "P": 1, "O": 3}
	carbamidomethyl := atoms{"C": 2, "H": 3, "N": 1, "O": 1}
	for _, c := range []struct {
		text   string
		times  int
		added  atoms
		charge int
	}{
		{"SC[Carbamidomethyl]TCK", 1, carbamidomethyl, 0},
		{"<[Carbamidomethyl]@C>SCTCK", 2, carbamidomethyl, 0},
		{"<[Carbamidomethyl]@C,K>SCTCK", 3, carbamidomethyl, 0},
		{"<[Carbamidomethyl]@W>SCTCK", 0, carbamidomethyl, 0},
		{"S[UNIMOD:21]CT[U:Phospho]CK", 2, phosphate, 0},
		{"S[Formula:HPO3]CTCK", 1, phosphate, 0},
		{"S[Phospho|Formula:HPO3]CTCK", 1, phosphate, 0},
		{"[Phospho]^2?SCTCK", 2, phosphate, 0},
		{"(SCT)[Phospho]CK", 1, phosphate, 0},
		{"S[Phospho#g1]CT[#g1]CK", 1, phosphate, 0},
		{"SC[Formula:H-2]TCK", -2, atoms{"H": 1}, 0},
		{"SCTCK[Formula:[13C2]C-2]", 2, atoms{"[13C]": 1, "C": -1}, 0},
		{"[Acetyl]-SCTCK", 1, atoms{"C": 2, "H": 2, "O": 1}, 0},
		{"SCTCK-[Amidated]", 1, atoms{"N": 1, "H": 1, "O": -1}, 0},
		{"{Glycan:Hex}SCTCK", 1, atoms{"C": 6, "H": 10, "O": 5}, 0},
		{"S[Glycan:HexNAc2Hex5]CTCK", 1, atoms{"C": 46, "H": 76, "N": 2, "O": 35}, 0},
		{"<15N>SCTCK", 6, atoms{"[15N]": 1, "N": -1}, 0},
		{"SCTCK/3", 3, atoms{"H": 1}, 3},
		{"SCTCK/-2", -2, atoms{"H": 1}, -2},
		{"SCTCK/3[+2Na+,+H+]", 1, atoms{"Na": 2, "H": 1}, 3},
	} {
		m, err := parse(c.text)
		atomtest.Check(t, c.text, m, err, condensed("SCTCK").Plus(c.times, c.added), c.charge)
	}
}

func TestAMassAloneShiftsThePeptide(t *testing.T) {
	for text, want := range map[string]float64{
		"M[+15.9949]AM":      15.9949,
		"M[+15.5]AM[-1.25]":  14.25,
		"<[+15.5]@M>MAM":     31,
		"[+10.5]^3?MAM":      31.5,
		"[+42.5]-MAM-[-1.0]": 41.5,
	} {
		m, err := parse(text)
		atomtest.Check(t, text, m, err, condensed("MAM"), 0)
		if d := molecule.Of(m); math.Abs(d.Extra-want) > 1e-12 || len(d.Remarks) == 0 {
			t.Errorf("%s adds %v Da, want %v with a warning; its notes are %v", text, d.Extra, want, d.Remarks)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, text := range []string{"", "ABK", "AZK", "AXK", "AK+AK", "AK//", "A[MOD:00719]K", "A[Nothing]K", "A[Oxidation", "A[Phospho|Formula:O]K", "G[Formula:C-3]"} {
		if m, err := parse(text); err == nil {
			t.Errorf("%q is read as %v", text, atomtest.Of(m))
		}
	}
}
