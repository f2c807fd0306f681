package label_test

import (
	"slices"
	"testing"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/infer/label"
	. "github.com/isopeak/isopeak/internal/testutil/iontest"
)

func TestTheSeriesLabelsOnlyTheMoleculesOwnAtoms(t *testing.T) {
	for _, c := range []struct {
		formula, adduct, isotope string
		want                     []string
	}{
		{"CH4O", "[M+HCOO]-", "13C", []string{"C2H5O3-", "C[13C]H5O3-"}},
		{"CH4O", "[2M+H]+", "13C", []string{"C2H9O2+", "C[13C]H9O2+", "[13C]2H9O2+"}},
		{"C2H4D2O", "[M+H]+", "2H", []string{"C2H7O+", "C2H6DO+", "C2H5D2O+"}},
		{"H2SO4", "[M-H]-", "2H", []string{"HSO4-", "DSO4-"}},
	} {
		own := molecule.Of((*molecule.Molecule)(Parse(c.formula)))
		ion := molecule.Of((*molecule.Molecule)(Must(IonOf(c.formula, c.adduct))))
		sites := Must(Must(label.Named(c.isotope, own.Table)).SitesIn(own, ion))
		var got, want []string
		for _, species := range Must(sites.Series()) {
			got = append(got, molecule.Of(species).Formula())
		}
		for _, text := range c.want {
			want = append(want, Parse(text).String())
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s %s: got %v, want %v", c.formula, c.adduct, got, want)
		}
	}
}

func TestOnlyAHeavyOrLightIsotopeIsALabel(t *testing.T) {
	table := molecule.Of((*molecule.Molecule)(Parse("CH4"))).Table
	for _, name := range []string{"", "C", "12C", "99C"} {
		if _, err := label.Named(name, table); err == nil {
			t.Errorf("%q is taken for a label", name)
		}
	}
}
