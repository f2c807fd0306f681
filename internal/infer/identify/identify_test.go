package identify_test

import (
	"math"
	"slices"
	"testing"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	. "github.com/isopeak/isopeak/internal/infer/identify"
	"github.com/isopeak/isopeak/internal/measured"
	"github.com/isopeak/isopeak/internal/testutil/iontest"
)

var forms = []string{"[M+H]+", "[M-2H]2-", "[2M+Na]+"}

func searchOf(mz float64, form, atoms string, scan *measured.Scan) Search {
	return Search{MZ: mz, Scan: scan, Ions: iontest.Must(NewIons([]string{form}, atoms, element.NIST())), Table: element.NIST(), Top: 10}
}

func formulaOf(f Finding) string { return molecule.Of(f.Molecule).Formula() }

// addIon adds an ion's peaks, and returns the m/z of the first.
func addIon(scan *measured.Scan, formula, form string, height, ppm float64) float64 {
	ion := iontest.Must(iontest.Parse(formula).WithAdduct(form))
	p := iontest.Must(isopeak.Centroids(ion, isopeak.Instrument{Resolution: 200e3}, isopeak.Query{Threshold: 0.005, Order: isopeak.ByMZ}))
	for i, mz := range p.MZ {
		scan.MZ, scan.Intensity = append(scan.MZ, mz*(1+ppm*1e-6)), append(scan.Intensity, height*p.Probability[i])
	}
	return p.MZ[0] * (1 + ppm*1e-6)
}

func TestTheAnswerIsForThePeakThatWasAskedAbout(t *testing.T) {
	for _, form := range forms {
		for _, ppm := range []float64{-22, 12, 23} {
			scan := new(measured.Scan)
			mz := addIon(scan, "C12H7Cl3O2", form, 1, 0.3)
			neighbour := addIon(new(measured.Scan), "C14H8O7", form, 1, 0)
			addIon(scan, "C14H8O7", form, 8, (mz/neighbour-1)*1e6+ppm)
			findings := iontest.Must(Find(searchOf(mz, form, "CHNOPSFClBr", scan)))
			if best := findings[0]; formulaOf(best) != "C12H7Cl3O2" || best.MeasuredMZ != mz || math.Abs(best.PPM-0.3) > 0.05 {
				t.Errorf("%s, beside a peak at %+v ppm: %s at %.2f ppm", form, ppm, formulaOf(best), best.PPM)
			}
		}
	}
}

func TestALongerListStartsLikeAShortOne(t *testing.T) {
	for _, form := range forms {
		scan := new(measured.Scan)
		mz := addIon(scan, "C22H24N2O8", form, 1, 2)
		for _, scan := range []*measured.Scan{scan, nil} {
			s := searchOf(mz, form, "CHNOPSFClBr", scan)
			s.Top = 400
			long := iontest.Must(Find(s))
			for _, s.Top = range []int{1, 10, 150} {
				short := iontest.Must(Find(s))
				isSame := func(a, b Finding) bool { return formulaOf(a) == formulaOf(b) && a.Probability == b.Probability }
				if len(long) <= 150 || !slices.EqualFunc(short, long[:s.Top], isSame) {
					t.Errorf("%s: the first %d of %d differ", form, s.Top, len(long))
				}
			}
		}
	}
}

func TestUnitMassLeavesNoFormulaNearCertain(t *testing.T) {
	for _, form := range forms {
		scan := new(measured.Scan)
		p := iontest.Must(isopeak.Nominal(iontest.Must(iontest.Parse("C20H25N3O").WithAdduct(form)), isopeak.Query{}))
		for i, mz := range p.MZ {
			scan.MZ, scan.Intensity = append(scan.MZ, mz+0.12), append(scan.Intensity, p.Probability[i])
		}
		s := searchOf(scan.MZ[0], form, "CHNOPS", scan)
		s.Width = func(float64) float64 { return 0.35 }
		if best := iontest.Must(Find(s))[0]; best.Probability > 0.5 {
			t.Errorf("%s: %s has %v", form, formulaOf(best), best.Probability)
		}
	}
}
