package adduct_test

import (
	"fmt"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/notation/adduct"
	"github.com/isopeak/isopeak/internal/testutil/atomtest"
	"github.com/isopeak/isopeak/internal/testutil/proptest"
)

type atoms = atomtest.Atoms

const proton = 1.00727645 // a hydrogen atom less an electron

var glucose = atoms{"C": 6, "H": 12, "O": 6}

func build(of atoms, charge int, extra float64) *molecule.Data {
	d := molecule.Draft{Table: element.NIST(), Charge: charge, Extra: extra}
	for symbol, count := range of {
		d.AddAtoms([]string{symbol}, []int{count})
	}
	m, err := d.Finish()
	if err != nil {
		panic(err)
	}
	return molecule.Of(m)
}

func apply(text string, m *molecule.Data) (*molecule.Molecule, error) {
	a, err := adduct.Parse(text, element.NIST())
	if err != nil {
		return nil, err
	}
	return a.Apply(m)
}

func TestAMultimerRepeatsTheWholeMass(t *testing.T) {
	for _, extra := range []float64{0, 15.9949, -17.5} {
		m := build(glucose, 0, extra)
		for text, want := range map[string]float64{
			"[M+H]+":    m.Monoisotopic + proton,
			"[2M+H]+":   2*m.Monoisotopic + proton,
			"[3M-2H]2-": 1.5*m.Monoisotopic - proton,
		} {
			ion, err := apply(text, m)
			if err != nil {
				t.Fatal(err)
			}
			if got := molecule.Of(ion).Monoisotopic; math.Abs(got-want) > 1e-8 {
				t.Errorf("%s with %v Da added is at %v, want %v", text, extra, got, want)
			}
		}
	}
}

func TestTermsAddUp(t *testing.T) {
	type term struct {
		text   string
		atoms  atoms
		charge int
	}
	terms := []term{
		{"+H", atoms{"H": 1}, 1}, {"-H", atoms{"H": -1}, -1}, {"+Na", atoms{"Na": 1}, 1}, {"+K", atoms{"K": 1}, 1},
		{"+NH4", atoms{"N": 1, "H": 4}, 1}, {"+Cl", atoms{"Cl": 1}, -1}, {"+Ca", atoms{"Ca": 1}, 2},
		{"-H2O", atoms{"H": -2, "O": -1}, 0}, {"+ACN", atoms{"C": 2, "H": 3, "N": 1}, 0},
	}
	proptest.Check(t, func(t *rapid.T) {
		molecules := rapid.IntRange(2, 4).Draw(t, "molecules")
		body := fmt.Sprint(molecules, "M")
		want := atoms{}.Plus(molecules, glucose)
		carried := 0
		for _, term := range rapid.SliceOfN(rapid.SampledFrom(terms), 1, 3).Draw(t, "terms") {
			times := rapid.IntRange(1, 3).Draw(t, "times")
			body += fmt.Sprintf("%s%d%s", term.text[:1], times, term.text[1:])
			want = want.Plus(times, term.atoms)
			carried += times * term.charge
		}
		m := build(glucose, 0, 0)
		ion, err := apply("["+body+"]3-", m)
		atomtest.Check(t, body, ion, err, want, -3)

		// With none written, the charge is the carriers', or is asked for.
		ion, err = apply(body, m)
		if carried != 0 {
			atomtest.Check(t, body, ion, err, want, carried)
		} else if err == nil {
			t.Fatalf("%s is given the charge %d", body, molecule.Of(ion).Charge)
		}
	})
}

func TestNamesStandForTheirCompounds(t *testing.T) {
	for name, want := range map[string]atoms{
		"MeCN": {"C": 2, "H": 3, "N": 1}, "MeOH": {"C": 1, "H": 4, "O": 1}, "EtOH": {"C": 2, "H": 6, "O": 1},
		"IPA": {"C": 3, "H": 8, "O": 1}, "IsoProp": {"C": 3, "H": 8, "O": 1}, "DMSO": {"C": 2, "H": 6, "O": 1, "S": 1},
		"DMF": {"C": 3, "H": 7, "N": 1, "O": 1}, "THF": {"C": 4, "H": 8, "O": 1}, "TEA": {"C": 6, "H": 15, "N": 1},
		"HFIP": {"C": 3, "H": 2, "F": 6, "O": 1}, "FA": {"C": 1, "H": 2, "O": 2}, "HAc": {"C": 2, "H": 4, "O": 2},
		"OAc": {"C": 2, "H": 3, "O": 2}, "TFA": {"C": 2, "H": 1, "F": 3, "O": 2}, "DFA": {"C": 2, "H": 2, "F": 2, "O": 2},
		"formate": {"C": 1, "H": 1, "O": 2}, "acetate": {"C": 2, "H": 3, "O": 2}, "37Cl": {"[37Cl]": 1},
	} {
		ion, err := apply("[M+"+name+"]-", build(glucose, 0, 0))
		atomtest.Check(t, name, ion, err, glucose.Plus(1, want), -1)
	}
}

func TestEachMoleculeBringsItsOwnCharge(t *testing.T) {
	choline := atoms{"C": 5, "H": 14, "N": 1, "O": 1}
	ion, err := apply("2M+Cl", build(choline, 1, 0))
	atomtest.Check(t, "2M+Cl", ion, err, atoms{"Cl": 1}.Plus(2, choline), 1)
}

func TestAChargeGainsOrLosesProtons(t *testing.T) {
	m := build(glucose, 0, 0)
	for charge := -12; charge <= 12; charge++ {
		want := glucose.Plus(charge, atoms{"H": 1})
		text := adduct.Protons(charge)
		ion, err := adduct.Charged(m, charge)
		atomtest.Check(t, text, ion, err, want, charge)
		ion, err = apply(text, m)
		atomtest.Check(t, text, ion, err, want, charge)
	}
	for charge, allowed := range map[int]bool{-13: false, 1_000_000: true, 1_000_001: false} {
		if _, err := adduct.Charged(m, charge); (err == nil) != allowed {
			t.Errorf("charge %d: %v", charge, err)
		}
	}
	if _, err := adduct.Charged(build(glucose, 1, 0), 1); err == nil {
		t.Error("an ion gains a proton")
	}
}

func TestRefusals(t *testing.T) {
	m := build(glucose, 0, 0)
	for _, text := range []string{"", "[M-7H2O]+", "[M-Na]-", "[0M+H]+", "[M+Xx]+", "[416667M+H]+"} {
		if ion, err := apply(text, m); err == nil {
			t.Errorf("%q gives %v", text, atomtest.Of(ion))
		}
	}
	ion, err := apply("[M+H]+", m)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := apply("[M+Na]+", molecule.Of(ion)); err == nil {
		t.Error("an ion takes a second adduct")
	}
}
