package structure

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/testutil/proptest"
)

// canPair tries every way to pair the atoms of a set of bits.
func canPair(partners [][]int, left uint) bool {
	for atom := range partners {
		if left&(1<<atom) == 0 {
			continue
		}
		for _, other := range partners[atom] {
			if left&(1<<other) != 0 && canPair(partners, left&^(1<<atom)&^(1<<other)) {
				return true
			}
		}
		return false
	}
	return true
}

func TestPairingAgreesWithBruteForce(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		for range 20 {
			n := 2 * rapid.IntRange(1, 8).Draw(t, "pairs")
			partners := make([][]int, n)
			for range 2 * n {
				a := rapid.IntRange(0, n-1).Draw(t, "atom")
				b := (a + rapid.IntRange(1, n-1).Draw(t, "step")) % n
				partners[a], partners[b] = append(partners[a], b), append(partners[b], a)
			}
			p, isPaired := newPairing(partners), true
			for atom := range n {
				isPaired = isPaired && p.pair(atom)
			}
			if isPaired != canPair(partners, 1<<n-1) {
				t.Fatalf("%v: paired is %v", partners, isPaired)
			}
		}
	})
}

// v2000 writes atoms as "symbol shift charge-code valence", and bonds as "first second type".
func v2000(atoms, bonds string, properties ...string) string {
	atomList, bondList := strings.Split(atoms, ","), strings.FieldsFunc(bonds, func(r rune) bool { return r == ',' })
	text := fmt.Sprintf("title\n\n\n%3d%3d  0  0  0  0  0  0  0  0999 V2000\n", len(atomList), len(bondList))
	for _, atom := range atomList {
		f := strings.Fields(atom + " 0 0 0")
		text += fmt.Sprintf("%s %-3s%2s%3s  0  0  0%3s\n", strings.Repeat("    0.0000", 3), f[0], f[1], f[2], f[3])
	}
	for _, bond := range bondList {
		f := strings.Fields(bond)
		text += fmt.Sprintf("%3s%3s%3s  0\n", f[0], f[1], f[2])
	}
	return text + strings.Join(append(properties, "M  END"), "\n")
}

func v3000(lines ...string) string {
	return "\n\n\n  0  0  0  0  0  0  0  0  0  0999 V3000\nM  V30 BEGIN CTAB\nM  V30 " + strings.Join(lines, "\nM  V30 ") + "\nM  V30 END CTAB\nM  END"
}

// molfiles give a formula, or else the words of an error.
var molfiles = map[string]string{
	v2000("C,C,O", "1 2 1,2 3 2"):                       "C2H4O",
	v2000("N 0 3,C 1", "1 2 1"):                         "[[13C]H6N]+",
	v2000("N 0 3,O", "1 2 1", "M  CHG  1   2  -1"):      "[H2NO]-",
	v2000("C,D", "1 2 1", "M  RAD  1   1   2"):          "CH2[2H]",
	v2000("Br 2", "", "M  ISO  1   1  81"):              "[81Br]H",
	v2000("Na,S 0 0 15,Sn 0 0 4", ""):                   "H4NaSSn",
	v2000("C,C,C,C,O", "1 2 4,2 3 4,3 4 4,4 5 4,5 1 4"): "C4H4O",
	v2000("C,C,C,C,N", "1 2 4,2 3 4,3 4 4,4 5 4,5 1 4"): "no valid bonding",
	v2000("Br 2", ""):                                   "which isotope",
	v2000("C,R#", "1 2 1"):                              "no mass (line 6)",
	v2000("C,C", "1 2 8"):                               "no one order",
	v2000("C,C", "1 3 1"):                               "does not join",
	v2000("C,C", "1 2 1", "M  STY  1   1 SRU"):          "polymer",
	v2000("C,C", "1 2 1", "A    2", "CO2Me"):            "drawn as a group",
	v3000("BEGIN ATOM", "7 N 0 0 0 0 CH-", "G=1", "9 C 0 0 0 0 MASS=13", "END ATOM", "BEGIN BOND", "1 1 7 9", "END BOND"): "[[13C]H6N]+",
	v2000("C,C", "1 2 1", "A    2", "C6H5"):                                              "drawn as a group",
	v2000("C,N", "1 2 1", "A    2", "H2N", "A    1", "Me"):                               "CH5N",
	v2000("C,O", "1 2 1", "A    2", "O-"):                                                "drawn as a group",
	v2000("C,C", "1 2 1", "M  STY  1   1 SUP", "M  SAL   1  1   2", "M  SMT   1 Ph"):     "drawn as a group",
	v2000("C,C", "1 2 1", "M  STY  1   1 SUP", "M  SAL   1  2   1   2", "M  SMT   1 Et"): "C2H6",
	v2000("CL,SI,BR", "1 2 1,2 3 1"):                                                     "BrClH2Si",
	v2000("C,CN", "1 2 1"):                                                               "wildcard",
	v2000("C,C,C,C,N", "1 2 4,2 3 4,3 4 4,4 5 4,5 1 4",
		"M  STY  1   1 DAT", "M  SAL   1  1   5", "M  SDT   1 MRV_IMPLICIT_H", "M  SED   1 IMPL_H1"): "C4H5N",
	v3000("BEGIN ATOM", "1 C", "2 C", "3 C", "4 C", "9 N", "END ATOM", "BEGIN BOND", "1 4 1 2", "2 4 2 3", "3 4 3 4", "4 4 4 9", "5 4 9 1", "END BOND",
		"BEGIN SGROUP", `1 DAT 0 ATOMS=(1 9) FIELDNAME=MRV_IMPLICIT_H FIELDDISP="  0.0 DR" FIELDDATA="IMPL_H1"`, "END SGROUP"): "C4H5N",
	v3000("BEGIN ATOM", "1 C", "END ATOM", "BEGIN SGROUP", "1 SUP 0 ATOMS=(1 1) LABEL=C2H5", "END SGROUP"): "drawn as a group",
	v3000("BEGIN ATOM", "1 CL", "END ATOM"):               "ClH",
	v3000("BEGIN ATOM", "1 C 0 0 0 0 VAL=-1", "END ATOM"): "C",
	v3000("BEGIN ATOM", "1 [N,O] 0 0 0 0", "END ATOM"):    "wildcard",
}

func readMolfile(text string) (string, error) {
	d := molecule.Draft{Table: element.NIST()}
	if err := ReadMolfile(&d, strings.Split(text, "\n"), 1); err != nil {
		return "", err
	}
	m, err := d.Finish()
	if err != nil {
		return "", err
	}
	return molecule.Of(m).Formula(), nil
}

func TestMolfiles(t *testing.T) {
	for text, want := range molfiles {
		got, err := readMolfile(text)
		if got != want && (err == nil || len(want) < len("polymer") || !strings.Contains(err.Error(), want)) {
			t.Errorf("%s\ngives %q, %v; want %q", text, got, err, want)
		}
	}
}

func TestAPlainBondToAMetalIsWarnedOfWhereItAddsHydrogen(t *testing.T) {
	const methyls = "1 2 1,1 3 1,1 4 1,"
	for text, warnings := range map[string]int{
		v2000("P,C,C,C,Au", methyls+"1 5 1"):     1,
		v2000("P,C,C,C,Au", methyls+"1 5 9"):     0,
		v2000("P 0 3,C,C,C,Au", methyls+"1 5 1"): 0,
		v2000("Cl,Rh,Rh", "1 2 1,1 3 1"):         1,
		v2000("C,O,Fe", "1 2 2,1 3 1"):           1,
		v2000("C,Ti,N", "1 2 1,2 3 1"):           0,
	} {
		d := molecule.Draft{Table: element.NIST()}
		if err := ReadMolfile(&d, strings.Split(text, "\n"), 1); err != nil || len(d.Remarks) != warnings {
			t.Errorf("%s\ngives %v, %v", text, d.Remarks, err)
		}
	}
}

func FuzzMolfile(f *testing.F) {
	for text := range molfiles {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if formula, err := readMolfile(text); (formula == "") == (err == nil) {
			t.Errorf("%q, %v", formula, err)
		}
	})
}
