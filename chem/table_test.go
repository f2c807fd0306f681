package chem_test

import (
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/isopeak/isopeak/chem"
)

func TestEmbeddedTableIsNISTs(t *testing.T) {
	text, err := os.ReadFile("../testdata/elements.txt")
	if err != nil {
		t.Fatal(err)
	}
	reference, err := chem.NIST().WithElements(strings.NewReader(string(text)))
	if err != nil {
		t.Fatal(err)
	}
	natural := 0
	for _, symbol := range chem.NIST().Symbols() {
		isotopes := chem.NIST().Isotopes(symbol)
		if !slices.Equal(isotopes, reference.Isotopes(symbol)) {
			t.Errorf("%s: %v", symbol, isotopes)
		}
		if slices.ContainsFunc(isotopes, func(i chem.Isotope) bool { return i.Abundance > 0 }) {
			natural++
		}
	}
	if natural != 84 || len(chem.NIST().Symbols()) != 118 {
		t.Errorf("%d natural elements of %d", natural, len(chem.NIST().Symbols()))
	}
}

func TestWithElements(t *testing.T) {
	for text, want := range map[string]float64{"Q 1,0.25 2,0.75": 0.25, "# mine\r\nQ 1,25 2,75\r\n": 0.25, "Q 1,0.33 2,0.66": 1.0 / 3, "Q 1,0 2,1": 0} {
		table, err := chem.NIST().WithElements(strings.NewReader(text))
		if err != nil || math.Abs(table.Isotopes("Q")[0].Abundance-want) > 1e-15 {
			t.Errorf("%q: %v, %v", text, table.Isotopes("Q"), err)
		}
	}
	for _, line := range []string{"Q 1,0.5", "Q 1,30 2,30", "Q 1", "Q 1,x", "Q -1,1", "Q 1,-1 2,2", "Q 1,NaN", "Q 1,0.5 1,0.5", "C 12,1"} {
		if _, err := chem.NIST().WithElements(strings.NewReader("C 12,1\n" + line)); err == nil || !strings.HasPrefix(err.Error(), "line 2: ") {
			t.Errorf("%q: %v", line, err)
		}
	}
}

func TestWithAbundances(t *testing.T) {
	table, err := chem.NIST().WithAbundances("18O=50%", "13C=1")
	if err != nil {
		t.Fatal(err)
	}
	shares := map[int]float64{}
	for _, isotope := range table.Isotopes("O") {
		shares[isotope.MassNumber] = isotope.Abundance
	}
	if shares[18] != 0.5 || math.Abs(shares[16]/shares[17]-0.99757/0.00038) > 1e-9 || math.Abs(shares[16]+shares[17]-0.5) > 1e-15 {
		t.Errorf("oxygen: %v", shares)
	}
	if m, _ := table.Parse("C"); m.Monoisotopic() != 12 || m.Average() != 13.00335483507 {
		t.Errorf("carbon: monoisotopic %v, average %v", m.Monoisotopic(), m.Average())
	}
	for _, settings := range [][]string{{"13C"}, {"13C=2"}, {"99C=0.5"}, {"C=0.5"}, {"17O=0.6", "18O=0.6"}, {"19F=0.5"}, {"13C=0.1", "13C=0.2"}} {
		if _, err := chem.NIST().WithAbundances(settings...); err == nil {
			t.Errorf("%q is taken", settings)
		}
	}
}

func FuzzTable(f *testing.F) {
	f.Add("C 12,98.93 13.00335,1.07\nQ 5,1", "13C=0.5")
	f.Fuzz(func(t *testing.T, elements, setting string) {
		table, _ := chem.NIST().WithElements(strings.NewReader(elements))
		if enriched, err := table.WithAbundances(setting); err == nil {
			table = enriched
		}
		for _, symbol := range table.Symbols() {
			total := 0.0
			for _, isotope := range table.Isotopes(symbol) {
				total += isotope.Abundance
			}
			if total != 0 && !(math.Abs(total-1) < 1e-12) {
				t.Errorf("%s adds up to %v", symbol, total)
			}
		}
	})
}
