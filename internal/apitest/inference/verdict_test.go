package inference

import (
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/isopeak/isopeak"
	. "github.com/isopeak/isopeak/internal/testutil/iontest"
)

var verdictForms = []string{"[M+H]+", "[M-2H]2-", "[2M+Na]+"}

func ionAs(formula, form string) *isopeak.Molecule { return Must(Parse(formula).WithAdduct(form)) }

// cleanSpectrum has an ion's centroids, with the tallest at 1000 and an error in ppm.
func cleanSpectrum(ion *isopeak.Molecule, ppm float64) (s isopeak.Spectrum) {
	p := Must(isopeak.Centroids(ion, isopeak.Instrument{Resolution: 20e3}, isopeak.Query{Threshold: 0.003}))
	for i, mz := range p.MZ {
		s.MZ, s.Intensity = append(s.MZ, mz*(1+ppm*1e-6)), append(s.Intensity, 10*p.Relative(i))
	}
	return s
}

func fitTo(s isopeak.Spectrum, ions ...*isopeak.Molecule) []isopeak.Fit {
	return Must(isopeak.Match(s, ions, isopeak.MatchOptions{}))
}

func hasDoubt(f isopeak.Fit, code string) bool {
	return slices.ContainsFunc(f.Doubts(), func(d isopeak.Doubt) bool { return d.Code == code })
}

func TestTheTruthIsFoundAndItsNeighboursAreNot(t *testing.T) {
	for _, formula := range []string{"C20H28Cl3Ru2", "C36H30Br2P2Pd", "C62H111N11O12", "C14H11Cl2NO2"} {
		for _, form := range verdictForms {
			truth := ionAs(formula, form)
			s := cleanSpectrum(truth, 1)
			if f := fitTo(s, truth)[0]; f.Verdict != "found" || math.Abs(f.Intensity-1000) > 1e-9 || math.Abs(f.MeasuredMZ/f.MZ-1-f.PPM*1e-6) > 1e-12 {
				t.Errorf("%s: %+v", truth, f)
			}
			for _, change := range []int{-1, 1} {
				atoms := truth.Composition()
				atoms["H"] += change
				f := fitTo(s, Must(isopeak.FromComposition(atoms, truth.Charge())))[0]
				if f.Verdict != "not found" || f.Score >= 1 && !hasDoubt(f, "one-hydrogen-off") {
					t.Errorf("%s with %+d H is %s, at a score of %.1f", truth, change, f.Verdict, f.Score)
				}
			}
		}
	}
}

func TestAnIonBesideItsTallerNeighbourIsStillFound(t *testing.T) {
	radical, lighter := ionAs("C7H8", "[M]+"), Parse("C7H7+")
	s := cleanSpectrum(lighter, 0)
	own := cleanSpectrum(radical, 0)
	s.MZ, s.Intensity = append(s.MZ[:1], own.MZ...), append([]float64{2000}, own.Intensity...)
	if f := fitTo(s, radical)[0]; f.Verdict != "found" {
		t.Errorf("%s: %v", f.Verdict, f.Doubts())
	}
}

func TestALargeErrorConfirmsNoFormula(t *testing.T) {
	for _, form := range verdictForms {
		ion := ionAs("C45H85Cl4N10", form)
		for ppm, want := range map[float64]string{-9: "found", 9: "found", -11: "possible", 17: "possible"} {
			if f := fitTo(cleanSpectrum(ion, ppm), ion)[0]; f.Verdict != want || hasDoubt(f, "mass-error") != (want == "possible") {
				t.Errorf("%s at %v ppm is %s", form, ppm, f.Verdict)
			}
		}
	}
	light := ionAs("C6H5Cl", "[M]+") // 20 ppm is under 0.003 here
	if f := fitTo(cleanSpectrum(light, 20), light)[0]; f.Verdict != "found" {
		t.Errorf("%s: %v", f.Verdict, f.Doubts())
	}
}

func TestTheOtherVerdicts(t *testing.T) {
	truth, rival := ionAs("C8H10N4O2", "[M+H]+"), ionAs("C7H14O6", "[M+H]+")
	s := cleanSpectrum(truth, 0)
	s.Polarity, s.Windows = 1, [][2]float64{{100, 300}}
	ions := []*isopeak.Molecule{truth, truth, rival, ionAs("C9H20", "[M+H]+"), ionAs("C8H10N4O2", "[2M+H]+"), ionAs("C8H10N4O2", "[M-H]-")}
	want := []string{"found", "found", "outscored", "not found", "not measured", "not measured"}
	for _, f := range fitTo(s, ions...) {
		if _, err := f.HRMS(); f.Verdict != want[f.Candidate] || (err == nil) != (f.Verdict == "found") {
			t.Errorf("candidate %d is %s; its line: %v", f.Candidate, f.Verdict, err)
		}
	}
	if f := fitTo(isopeak.Spectrum{MZ: s.MZ[:1], Intensity: s.Intensity[:1]}, truth)[0]; f.Verdict != "possible" {
		t.Errorf("one peak is %s", f.Verdict)
	}
}

func TestEachPeakIsSetBesideItsMeasurement(t *testing.T) {
	for _, form := range verdictForms {
		ion := ionAs("C14H11Cl2NO2", form)
		s := cleanSpectrum(ion, 2)
		peaks := Must(fitTo(s, ion)[0].Peaks())
		for i, isotopes := range []string{"", "13C", "37Cl"} {
			p := peaks[slices.IndexFunc(peaks, func(p isopeak.FitPeak) bool { return p.Shift == i && p.Relative > 5 })]
			if p.Isotopes != isotopes || !slices.Contains(s.MZ, p.MeasuredMZ) || math.Abs(p.PPM-2) > 0.5 || math.Abs(p.MeasuredRelative/p.Relative-1) > 0.05 {
				t.Errorf("%s: %+v", form, p)
			}
		}
	}
}

func TestTheLineQuotesAPeakThatIsSeenByItself(t *testing.T) {
	for ion, want := range map[*isopeak.Molecule]string{
		ionAs("C8H10N4O2", "[M+Na]+"):      "HRMS m/z: [M+Na]+ calcd for C8H10N4NaO2+ 217.0696; found 217.0698.",
		ionAs("C6H3Br3O", "[M-H]-"):        "HRMS m/z: [M-H]- calcd for C6H2Br3O- 326.7661; found 326.7665.",
		ionAs("C20H32N6O12S2", "[M-2H]2-"): "HRMS m/z: [M-2H]2- calcd for [C20H30N6O12S2]2- 305.0687; found 305.0690.",
		Parse("[C20H28Cl3Ru2]+"):           "HRMS m/z: [M]+ calcd for C20H28Cl3Ru2+ (35Cl3 102Ru 104Ru) 578.9330; found 578.9336.",
	} {
		f := fitTo(cleanSpectrum(ion, 1), ion)[0]
		if line, err := f.HRMS(); line != want || (f.MonoMeasuredMZ == 0) != strings.Contains(want, "(") {
			t.Errorf("%q, %v; the monoisotopic peak is at %v", line, err, f.MonoMeasuredMZ)
		}
		if _, err := json.Marshal(f); err != nil {
			t.Errorf("the fit of %q is not JSON: %v", want, err)
		}
	}
}

func TestAProteinsChargesAreWeighedTogether(t *testing.T) {
	const protein, heavier = "C2934H4615N781O897S39", "C2940H4625N781O902S39"
	for _, sign := range []int{1, -1} {
		s := isopeak.Spectrum{IsProfile: true}
		var ions, others []*isopeak.Molecule
		for z := 48; z > 36; z-- {
			ions, others = append(ions, Must(Parse(protein).WithCharge(sign*z))), append(others, Must(Parse(heavier).WithCharge(sign*z)))
			p := Must(isopeak.Profile(ions[len(ions)-1], isopeak.Instrument{Resolution: 6000}, isopeak.Query{}))
			s.MZ, s.Intensity = append(s.MZ, p.MZ...), append(s.Intensity, p.Probability...)
		}
		pooled, seen, err := isopeak.PoolFits(fitTo(s, ions...))
		if err != nil || pooled.Verdict != "found" || len(seen) != len(ions) {
			t.Errorf("%s at %.1f, from %v: %v", pooled.Verdict, pooled.Score, seen, err)
		}
		if absent, _, _ := isopeak.PoolFits(fitTo(s, others...)); absent.Verdict != "not found" {
			t.Error("a heavier form is", absent.Verdict)
		}
	}
}
