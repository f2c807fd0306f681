package measured

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/notation/formula"
	"github.com/isopeak/isopeak/internal/pattern/nominal"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func prepared(points ...Peak) *Spectrum { return must(Prepare(context.Background(), ScanOf(points))) }

// clusterOf returns an ion's nominal peaks down to a share of the tallest, which is 1.
func clusterOf(text string, charge int, weakest float64) (peaks Peaks) {
	var engine nominal.Engine
	engine.Load(molecule.Of(must(formula.Parse(text, element.NIST()))))
	all, _, err := engine.Deepen()
	tallest := 0.0
	for _, p := range must(all, err) {
		tallest = max(tallest, p.Probability)
	}
	for _, p := range all {
		if p.Probability > weakest*tallest {
			peaks = append(peaks, Peak{p.MZ/float64(charge) + 1.00728, p.Probability / tallest})
		}
	}
	slices.SortFunc(peaks, ByMZ)
	return peaks
}

func peptide(mass float64) string {
	n := mass / 111.1
	return fmt.Sprintf("C%.0fH%.0fN%.0fO%.0fS%.0f", 4.94*n, 7.76*n, 1.36*n, 1.48*n, 1+0.04*n)
}

func rounded(points Peaks, decimals float64) Peaks {
	points = slices.Clone(points)
	for i := range points {
		points[i].MZ = math.Round(points[i].MZ*math.Pow(10, decimals)) / math.Pow(10, decimals)
	}
	return points
}

func TestStudentIsGonums(t *testing.T) {
	for _, x := range []float64{-300, -3, -0.2, 0, 1, 40} {
		want := distuv.StudentsT{Sigma: 1.5, Nu: Freedom}
		density, _ := Student(x, 1.5*1.5)
		if below := StudentBelow(x, 1.5*1.5); math.Abs(density/want.Prob(x)-1) > 1e-8 || math.Abs(below/want.CDF(x)-1) > 1e-6 {
			t.Errorf("at %v: %v and %v", x, density, below)
		}
	}
}

func TestALargeIonsCentroidsAreNoProfile(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, charge := range []int{4, 5, 6, 8, 10, 11, 12, 16, 20, 25, 33, 50} {
		for _, mz := range []float64{700, 1100, 1600} {
			for _, ppm := range []float64{0, 1} {
				points := clusterOf(peptide(mz*float64(charge)), charge, 1e-3)
				for i := range points {
					points[i].MZ *= 1 + ppm*1e-6*random.NormFloat64()
				}
				if isProfile(points) || isProfile(rounded(points, 4)) {
					t.Errorf("at m/z %v, a charge of %d and %v ppm", mz, charge, ppm)
				}
			}
		}
	}
	for text, charge := range map[string]int{peptide(8000): 1, peptide(12_000): 2, peptide(17_000): 3, "C288H192N48Pd12": 6, "C240H216N24Ru8B4F16": 4, "C234H340N61O128P17S17": 7} {
		if isProfile(clusterOf(text, charge, 1e-3)) {
			t.Errorf("%s is taken for a profile", text)
		}
	}
}

func TestAProfileIsOneOnAnyGrid(t *testing.T) {
	for _, step := range []float64{0.002, 0.01, 0.02, 0.035, 0.05, 0.0625, 0.07, 1.0 / 12, 1.0 / 11, 0.1, 0.10024, 0.125, 0.2} {
		for _, text := range []string{"C8H10N4O2", "C27H46O", "C62H111N11O12", "C12H7Cl3O2"} {
			for _, pointsAcross := range []float64{3, 5, 10} {
				sticks, sigma := clusterOf(text, 1, 1e-4), min(0.7, pointsAcross*step)/2.355
				var points Peaks
				for mz := math.Floor(sticks[0].MZ) - 2; mz < sticks[0].MZ+8; mz += step {
					point := Peak{MZ: mz}
					for _, s := range sticks {
						point.Height += s.Height * distuv.Normal{Mu: s.MZ, Sigma: sigma}.Prob(mz)
					}
					points = append(points, point)
				}
				if !isProfile(points) || !isProfile(rounded(points, 3)) {
					t.Errorf("%s with a step of %v, and %v points across", text, step, pointsAcross)
				}
			}
		}
	}
}

func TestAProteinsScatteredCentroidsAreNoProfile(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var points Peaks
	for _, mass := range []float64{5500, 8100, 11_300} {
		for _, p := range clusterOf(peptide(mass), 1, 0.5) { // only their tops stand above the noise
			points = append(points, Peak{p.MZ * (1 + 2e-6*random.NormFloat64()), p.Height})
		}
	}
	if s := prepared(points...); s.Profile != nil || s.InstrumentAt(8100, Known{}).IsUnitMass() {
		t.Error("they are taken for a profile, or for unit mass")
	}
}

func TestANativeProteinsCoarseGridIsAProfile(t *testing.T) {
	var points Peaks
	for mz := 5600.0; mz < 5800; mz *= 1 + 8e-5 {
		points = append(points, Peak{mz, 1 + 100*distuv.Normal{Mu: 5690, Sigma: 3}.Prob(mz)})
	}
	if !isProfile(points) {
		t.Error("it is taken for centroids")
	}
}

func TestOddPointsAreNoProfile(t *testing.T) {
	for name, points := range map[string]Peaks{
		"a spike in even noise": {{1, 1}, {1.1, 1}, {1.2, 100}, {1.3, 1}, {1.4, 1}},
		"uneven points":         {{1, 3}, {1.01, 8}, {1.2, 10}, {1.3, 8}, {1.4, 3}},
		"a top at the edge":     {{500.01, 8}, {500.02, 10}, {500.03, 8}, {500.04, 3}},
		"an ion of charge 2":    {{500, 3}, {500.5, 8}, {501, 10}, {501.5, 8}, {502, 3}},
	} {
		if isProfile(points) {
			t.Errorf("%s is taken for a profile", name)
		}
	}
}

func TestTheWalkGivesTheChargeAndTheParent(t *testing.T) {
	for _, charge := range []int{1, 2, 3, 5, 8, 14, 22} {
		s := prepared(clusterOf(peptide(900*float64(charge)), charge, 0.01)...)
		probe := NewProbe(s, Known{})
		if got := probe.Charge(s.Peaks.Tallest()); got != charge {
			t.Errorf("a charge of %d is taken for %d", charge, got)
		}
		if parent, isFound := probe.Parent(1, float64(charge)); !isFound || parent != 0 {
			t.Errorf("at a charge of %d, the second peak's parent is %d, %v", charge, parent, isFound)
		}
		if _, isFound := probe.Parent(1, float64(charge+1)); isFound && charge < 10 {
			t.Errorf("an ion of charge %d has a parent at the next charge", charge)
		}
	}
	tooTall := prepared(Peak{200.1234, 100}, Peak{201.1268, 60})
	if _, isFound := NewProbe(tooTall, Known{}).Parent(1, 1); isFound {
		t.Error("200 Da of carbon give a 13C peak of 60%")
	}
}

func TestTheInstrumentIsJudged(t *testing.T) {
	sharp := clusterOf("C27H46O", 1, 1e-3)
	blurred := slices.Clone(sharp)
	for i := range blurred {
		blurred[i].MZ += 0.06 * float64(i%2)
	}
	width := func(w float64) Known { return Known{Width: func(float64) float64 { return w }} }
	for name, c := range map[string]struct {
		points     Peaks
		known      Known
		isUnitMass bool
		tolerance  float64
	}{
		"accurate":         {sharp, Known{}, false, 0.01},
		"a given error":    {sharp, Known{PPM: 5}, false, 0.002},
		"a narrow width":   {blurred, width(0.01), false, 0.01},
		"blurred steps":    {blurred, Known{}, true, 0.4},
		"tenths":           {rounded(sharp, 1), Known{}, true, 0.4},
		"a given width":    {sharp, width(0.35), true, 0.4},
		"a modest machine": {sharp, width(0.05), false, 0.025},
	} {
		in := prepared(c.points...).InstrumentAt(400, c.known)
		if in.IsUnitMass() != c.isUnitMass || math.Abs(in.Tolerance()-c.tolerance) > 1e-12 {
			t.Errorf("%s: unit mass is %v, and the tolerance %v", name, in.IsUnitMass(), in.Tolerance())
		}
	}
}

func TestThePeakThatIsMeant(t *testing.T) {
	s := prepared(Peak{671.21927, 40}, Peak{671.23453, 4000}, Peak{672.23788, 1500})
	for _, c := range []struct {
		mz, rounding, ppm float64
		want              int
		isFound           bool
	}{
		{671.21927, 5e-6, 0, 0, true},
		{671.2193, 5e-5, 0, 0, true},
		{671.2207, 5e-5, 0, 0, true}, // computed, and 2 ppm off
		{671.2, 0.05, 0, 1, true},    // so rough that the tall one is meant
		{671.2450, 5e-5, 0, 1, true},
		{671.2450, 5e-5, 5, 1, false},
		{671.2375, 5e-5, 5, 1, true},
		{671.2385, 5e-5, 5, 1, false},
		{671.5, 5e-5, 0, 1, false},
	} {
		if got, isFound := s.Meant(c.mz, c.rounding, Known{PPM: c.ppm}); got != c.want || isFound != c.isFound {
			t.Errorf("%+v: %d, %v", c, got, isFound)
		}
	}
}
