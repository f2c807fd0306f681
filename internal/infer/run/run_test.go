package run_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/infer/run"
	"github.com/isopeak/isopeak/internal/infer/score"
	"github.com/isopeak/isopeak/internal/infer/verdict"
	"github.com/isopeak/isopeak/internal/measured"
	. "github.com/isopeak/isopeak/internal/testutil/iontest"
)

var forms = []string{"[M+H]+", "[M-2H]2-", "[2M+Na]+"}

func ionOf(formula, form string) *isopeak.Molecule { return Must(Parse(formula).WithAdduct(form)) }

func scanOf(ion *isopeak.Molecule, height, seconds float64) *measured.Scan {
	p := Must(isopeak.Nominal(ion, isopeak.Query{Threshold: 0.003, Order: isopeak.ByMZ}))
	scan := &measured.Scan{MZ: p.MZ, RT: seconds}
	for _, probability := range p.Probability {
		scan.Intensity = append(scan.Intensity, height*probability)
	}
	return scan
}

func search(scans []*measured.Scan, ions ...*isopeak.Molecule) []verdict.Hit {
	var inner []*molecule.Data
	for _, ion := range ions {
		inner = append(inner, molecule.Of((*molecule.Molecule)(ion)))
	}
	each := func(yield func(*measured.Scan, error) bool) {
		for _, scan := range scans {
			yield(scan, nil)
		}
	}
	return Must(run.Search(each, inner, nil, score.Options{}, 2))
}

func TestScansThatCannotShowAnIonCostItNothing(t *testing.T) {
	for _, form := range forms {
		ion := ionOf("C14H11Cl2NO2", form)
		elsewhere := &measured.Scan{MZ: []float64{905}, Intensity: []float64{1}, Windows: [][2]float64{{900, 910}}}
		otherSign := &measured.Scan{MZ: []float64{905}, Intensity: []float64{1}, Polarity: -ion.Charge()}
		alone := search([]*measured.Scan{scanOf(ion, 1, 0)}, ion)[0]
		among := search([]*measured.Scan{elsewhere, scanOf(ion, 1, 0), otherSign}, ion)[0]
		if among.Evidence != alone.Evidence || alone.Evidence < 10 {
			t.Errorf("%s: %v, and alone %v", form, among.Evidence, alone.Evidence)
		}
	}
}

func TestPeaksBeyondTheWindowAreNotMissed(t *testing.T) {
	for _, form := range forms {
		ion := ionOf("C14H11Cl2NO2", form)
		edge := ion.Monoisotopic() + 1.5/math.Abs(float64(ion.Charge()))
		for _, window := range [][2]float64{{50, edge}, {edge, 2000}} {
			scan := scanOf(ion, 1, 0).Between(window[0], window[1])
			unknown := search([]*measured.Scan{scan}, ion)[0]
			scan.Windows = [][2]float64{window}
			hit := search([]*measured.Scan{scan}, ion)[0]
			if hit.Verdict != verdict.Found || len(hit.Missing) > 0 || hit.Evidence <= unknown.Evidence {
				t.Errorf("%s in %v: %v with %d peaks, and %v missing", form, window, hit.Evidence, hit.Found, hit.Missing)
			}
		}
	}
}

func TestOtherVoltagesPartNoElution(t *testing.T) {
	ion := ionOf("C14H11Cl2NO2", "[M-2H]2-")
	var scans []*measured.Scan
	for i, height := range []float64{1, 3, 6, 9, 7, 4, 1} {
		scans = append(scans, scanOf(ion, height, float64(i)))
		for _, voltage := range []float64{-60, -75} {
			scans = append(scans, &measured.Scan{MZ: []float64{905}, Intensity: []float64{1}, CompensationVoltage: voltage})
		}
	}
	if hit := search(scans, ion)[0]; hit.Scan.RT != 3 || hit.Elution.OtherTimes != nil {
		t.Errorf("at %v, and also at %v", hit.Scan.RT, hit.Elution.OtherTimes)
	}
}

func TestAnotherIonsCarbonPeakIsDoubted(t *testing.T) {
	for _, form := range forms[:2] {
		ion, satellite := ionOf("C30H50N8O9", form), ionOf("C29[13C]H50N8O9", form)
		scan := scanOf(ion, 1, 0)
		for _, hit := range search([]*measured.Scan{scan}, ion, satellite) {
			isDoubted := slices.ContainsFunc(hit.Doubts, func(d verdict.Doubt) bool { return d.Code == verdict.IsotopePeak && d.MZ == scan.MZ[0] })
			if isDoubted != (hit.Candidate == 1) {
				t.Errorf("%s, candidate %d with the evidence %v: %v", form, hit.Candidate, hit.Evidence, hit.Doubts)
			}
		}
	}
}

func TestACutPatternsHeightsStillCount(t *testing.T) {
	ion := ionOf("C14H11Cl2NO2", "[M-2H]2-")
	evidenceOf := func(factor float64) float64 {
		scan := scanOf(ion, 1, 0).Between(ion.Monoisotopic()+0.7, 2000) // from M+2
		scan.Windows = [][2]float64{{ion.Monoisotopic() + 0.7, 2000}}
		for i := range scan.Intensity[1:] {
			scan.Intensity[i+1] *= factor
		}
		return search([]*measured.Scan{scan}, ion)[0].Evidence
	}
	if right := evidenceOf(1); right <= max(evidenceOf(0.65), evidenceOf(1.5)) {
		t.Errorf("the true heights have only the evidence %v", right)
	}
}

func TestEachPolarityHasItsOwnCalibration(t *testing.T) {
	var scans []*measured.Scan
	var ions []*isopeak.Molecule
	for form, ppm := range map[string]float64{"[M+H]+": 4, "[M-2H]2-": -4} {
		for carbons := 12; carbons < 18; carbons++ {
			ion := ionOf(fmt.Sprintf("C%dH20Cl2N2O2", carbons), form)
			scan := scanOf(ion, 1, 0)
			for i := range scan.MZ {
				scan.MZ[i] *= 1 + ppm*1e-6
			}
			scans, ions = append(scans, scan), append(ions, ion)
		}
	}
	for _, hit := range search(scans, ions...) {
		if hit.Found < 2 || hit.Doubts != nil {
			t.Errorf("%s: %d peaks, and %v", ions[hit.Candidate], hit.Found, hit.Doubts)
		}
	}
}

func TestTheAreaIsThatOfOneElutionPeak(t *testing.T) {
	const height, spread = 1e6, 4.0
	for _, form := range forms {
		ion := ionOf("C14H11Cl2NO2", form)
		var scans []*measured.Scan
		for seconds := 0.0; seconds < 2400; seconds += 0.8 {
			scale := 0.0
			for apex, share := range map[float64]float64{100: 1, 130: 0.5, 2300: 0.2} {
				scale += share * height * math.Exp(-math.Pow((seconds-apex)/spread, 2)/2)
			}
			scan := &measured.Scan{MZ: []float64{905}, Intensity: []float64{1}, RT: seconds}
			if scale > 100 {
				scan = scanOf(ion, scale, seconds)
			}
			scans = append(scans, scan)
		}
		hit := search(scans, ion)[0]
		if want := hit.Intensity * spread * math.Sqrt(2*math.Pi); hit.Scan.RT < 99.9 || hit.Scan.RT > 100.1 || math.Abs(hit.Elution.Area/want-1) > 0.01 {
			t.Errorf("%s at %v s: %+v, want %v", form, hit.Scan.RT, hit.Elution, want)
		}
	}
}
