package inference

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/isopeak/isopeak"
	. "github.com/isopeak/isopeak/internal/testutil/iontest"
	"github.com/isopeak/isopeak/internal/testutil/simulate"
)

// An ionForm is one way in which a molecule becomes an ion.
type ionForm struct {
	adduct            string
	molecules, charge int
}

// forEachForm runs a test over both signs, a double charge and a dimer, as [M+H]+ alone hides a lost factor.
func forEachForm(t *testing.T, test func(*testing.T, ionForm)) {
	for _, form := range []ionForm{{"[M+H]+", 1, 1}, {"[M-2H]2-", 1, -2}, {"[2M+H]+", 2, 1}, {"[2M-2H]2-", 2, -2}} {
		t.Run(form.adduct, func(t *testing.T) { test(t, form) })
	}
}

func (f ionForm) of(formula string) *isopeak.Molecule { return ionOfAdduct(formula, f.adduct) }

// written is the ion as a formula with a charge, from atoms that are counted here and not by the adduct.
func (f ionForm) written(atoms string, hydrogens int) *isopeak.Molecule {
	return Parse(fmt.Sprintf("[%sH%d]%+d", atoms, hydrogens+f.charge, f.charge))
}

func TestEachFormMatchesItsOwnSpectrumBest(t *testing.T) {
	forEachForm(t, func(t *testing.T, form ionForm) {
		right, nearer := form.of("C15H14O6"), form.of("C11H11ClN8")
		ppm := (nearer.Monoisotopic()/right.Monoisotopic() - 1) * 1e6
		profile := Must(isopeak.Profile(right, orbitrap, isopeak.Query{}))
		for i := range profile.MZ {
			profile.MZ[i] *= 1 + ppm/1e6
		}
		for _, s := range []isopeak.Spectrum{measure(right, 1e-3, ppm), {MZ: profile.MZ, Intensity: profile.Probability}} {
			fits := match(s, nearer, right)
			if best := fits[0]; best.Candidate != 1 || best.Missing != 0 || best.Cosine < 0.9999 || math.Abs(best.PPM-ppm) > 0.1 {
				t.Errorf("%d points: %+v", len(s.MZ), best)
			}
			if lead := fits[0].Score - fits[1].Score; lead < 3 {
				t.Errorf("%d points: the lead is %v", len(s.MZ), lead)
			}
		}
	})
}

func TestAMonomerIsToldFromItsDoublyChargedDimer(t *testing.T) {
	for _, adducts := range [][2]string{{"[M+H]+", "[2M+2H]2+"}, {"[M-H]-", "[2M-2H]2-"}} {
		ions := []*isopeak.Molecule{ionOfAdduct("C15H14O6", adducts[0]), ionOfAdduct("C15H14O6", adducts[1])}
		for truth, ion := range ions {
			if fits := match(measure(ion, 1e-3, 1), ions...); fits[0].Candidate != truth || fits[0].Score < fits[1].Score+1 {
				t.Errorf("%s: %+v", adducts[truth], fits)
			}
		}
	}
}

func TestEachFormIsFoundAtItsApexInScansOfItsSign(t *testing.T) {
	forEachForm(t, func(t *testing.T, form ionForm) {
		ion, spectra := form.of("C15H14O6"), make([]isopeak.Spectrum, 60)
		eluting(spectra, ion, 10, 1)
		eluting(spectra, form.of("C11H11ClN8"), 20, 5) // taller, and 2 ppm away
		eluting(spectra, ion, 30, 2)
		eluting(spectra, ion, 50, 9) // in scans of the other sign
		sign := max(-1, min(1, form.charge))
		for i := range spectra {
			if spectra[i].Polarity = sign; i > 40 {
				spectra[i].Polarity = -sign
			}
		}
		fit := matchOne(spectra, ion)
		if fit.Score < 4 || fit.Measured.RT != 30 || fmt.Sprint(fit.OtherTimes) != "[10]" || math.Abs(fit.PPM-1) > 0.2 {
			t.Errorf("%+v in %+v", fit, fit.Measured)
		}
	})
}

func TestAnyTallPeakOfEachFormGivesItsFormula(t *testing.T) {
	forEachForm(t, func(t *testing.T, form ionForm) {
		for _, c := range []struct {
			formula string
			shifts  []int // for each molecule in the ion
		}{{"C15H14O6", []int{0}}, {"C14H11Cl2NO2", []int{0, 2}}, {"C6H4Br2O2", []int{0, 2, 4}}} {
			ion := form.of(c.formula)
			s := measure(ion, 2e-3, 0.3)
			for _, shift := range c.shifts {
				shift *= form.molecules
				cluster := Must(isopeak.Centroids(ion, orbitrap, isopeak.Query{Top: 1, Clusters: Shifts(shift, shift)}))
				findings := Must(isopeak.Find(cluster.MZ[0], isopeak.FindOptions{Adducts: []string{form.adduct}, Spectrum: &s}))
				if len(findings) == 0 {
					t.Fatalf("%s, M+%d: nothing is found", c.formula, shift)
				}
				if best := findings[0]; best.Molecule.String() != c.formula || best.Ion.String() != ion.String() || best.Shift != shift || math.Abs(best.PPM) > 2 {
					t.Errorf("%s, M+%d: %+v", c.formula, shift, best)
				}
			}
		}
	})
}

func TestTheTallestPeakOfEachFormIsFoundByMassAlone(t *testing.T) {
	forEachForm(t, func(t *testing.T, form ionForm) {
		const formula = "C6H4Br2"
		tallest := Must(isopeak.Fine(form.of(formula), isopeak.Query{Top: 1})).MZ[0]
		findings := Must(isopeak.Find(tallest, isopeak.FindOptions{Adducts: []string{form.adduct}, Atoms: "CHBr"}))
		if len(findings) == 0 || findings[0].Molecule.String() != formula || findings[0].Shift != 2*form.molecules || math.Abs(findings[0].PPM) > 0.1 {
			t.Errorf("%+v", findings)
		}
	})
}

func TestTheSharesOfEachFormAreRecovered(t *testing.T) {
	forEachForm(t, func(t *testing.T, form ionForm) {
		ions := []*isopeak.Molecule{form.of("C14H11Cl2NO2"), form.of("C14H13Cl2NO2")}
		random := rand.New(rand.NewPCG(17, 18))
		for _, in := range []simulate.Instrument{{Width: 0.01, Relative: 0.005}, {Width: 0.2, IsProfile: true, Absolute: 0.002}} {
			m := Must(isopeak.FitMixture(in.Spectrum(random, ions, []float64{0.7, 0.3}), ions, isopeak.MatchOptions{}))
			if c := m.Components[0]; !(math.Abs(c.Share-0.7) < 0.01 && c.Error < 0.02 && c.Unexplained < 0.05) {
				t.Errorf("%v: %v ± %v, with %v unexplained", in, c.Share, c.Error, c.Unexplained)
			}
		}
	})
}

func TestAFitToAnotherIonsCarbonPeakIsDoubtedInEachForm(t *testing.T) {
	forEachForm(t, func(t *testing.T, form ionForm) {
		carbons, hydrogens := 15*form.molecules, 14*form.molecules
		parent := form.written(fmt.Sprintf("C%dO6", carbons), hydrogens)
		heavier := form.written(fmt.Sprintf("C%d[13C]O6", carbons-1), hydrogens)
		for _, width := range []float64{0, 0.02} {
			s := drawn(width, map[string]float64{parent.String(): 1})
			if m := Must(isopeak.FitMixture(s, []*isopeak.Molecule{parent}, isopeak.MatchOptions{})); m.Doubts != nil {
				t.Errorf("width %v, its own peaks: %q", width, m.Doubts)
			}
			m := Must(isopeak.FitMixture(s, []*isopeak.Molecule{heavier}, isopeak.MatchOptions{}))
			if !doubts(m, fmt.Sprintf("another ion, at m/z %.2f", parent.Monoisotopic())) {
				t.Errorf("width %v, the 13C peak of %v: %q", width, parent.Monoisotopic(), m.Doubts)
			}
		}
	})
}

func TestEachMoleculeOfAnIonCarriesLabels(t *testing.T) {
	const enrichment = 0.8
	forEachForm(t, func(t *testing.T, form ionForm) {
		// The first has as many labels as it can, and the second as many as are written.
		for formula, positions := range map[string]int{"C6H12O6": 6, "C2[13C]4H12O6": 4} {
			n := positions * form.molecules
			var ions []*isopeak.Molecule
			shares := []float64{math.Pow(1-enrichment, float64(n))} // binomial
			for j := range n + 1 {
				ions = append(ions, form.written(fmt.Sprintf("[13C]%dC%dO%d", j, 6*form.molecules-j, 6*form.molecules), 12*form.molecules))
				shares = append(shares, shares[j]*float64(n-j)/float64(j+1)*enrichment/(1-enrichment))
			}
			s := simulate.Instrument{Width: 0.001}.Spectrum(rand.New(rand.NewPCG(19, 20)), ions, shares)
			m := Must(isopeak.FitLabel(s, Parse(formula), form.of(formula), isopeak.LabelOptions{Label: "13C", MinLabels: new(0)}))
			if len(m.Components) != n+1 || !(math.Abs(m.Enrichment-enrichment) < 0.003) {
				t.Fatalf("%s: %d species, with an enrichment of %v", formula, len(m.Components), m.Enrichment)
			}
			for j, c := range m.Components {
				if !(math.Abs(c.Share-shares[j]) < 0.005) {
					t.Errorf("%s with %d labels: %v, want %v", formula, j, c.Share, shares[j])
				}
			}
		}
	})
}
