package score

import (
	"context"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"

	"github.com/isopeak/isopeak/internal/testutil/proptest"
)

const tolerance = 10 // ppm

func fit(t interface{ Fatal(...any) }, measured, expected []Peak) Fit {
	f, err := NewSpectrum(measured).Fit(context.Background(), expected, tolerance)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-8*math.Abs(want)) {
		t.Errorf("%s = %v, want %v", what, got, want)
	}
}

func TestAMeasuredPeakIsUsedOnce(t *testing.T) {
	for name, c := range map[string]struct{ measured, expected []Peak }{
		"the anchor": {[]Peak{{500, 100}}, []Peak{{500, 1}, {500.0005, 0.99}}},
		"another":    {[]Peak{{500, 100}, {501, 50}}, []Peak{{500, 1}, {501, 0.5}, {501.0005, 0.49}}},
	} {
		if f := fit(t, c.measured, c.expected); f.Found != len(c.measured) {
			t.Errorf("%s: %d are found in %d measured peaks", name, f.Found, len(c.measured))
		}
	}
}

func TestEvidenceFallsAsAPeakStrays(t *testing.T) {
	expected := []Peak{{500, 1}, {501, 0.3}, {502, 0.01}}
	for name, stray := range map[string]func(by float64) Peak{
		"taller":  func(by float64) Peak { return Peak{501, 300 * (1 + by)} },
		"shorter": func(by float64) Peak { return Peak{501, 300 / (1 + by)} },
		"heavier": func(by float64) Peak { return Peak{501 * (1 + by*9e-6), 300} },
		"lighter": func(by float64) Peak { return Peak{501 * (1 - by*9e-6), 300} },
	} {
		previous := math.Inf(1)
		for _, by := range []float64{0, 0.3, 0.6, 1} {
			evidence := fit(t, []Peak{{500, 1000}, stray(by), {502, 10}}, expected).Evidence
			if !(evidence < previous-0.1) {
				t.Errorf("%s by %v: the evidence goes from %v to %v", name, by, previous, evidence)
			}
			previous = evidence
		}
	}
}

// The model of docs/spectra.md, with gonum's Student distribution.
func TestEvidenceFollowsTheModel(t *testing.T) {
	student := func(x, variance float64) float64 {
		return distuv.StudentsT{Sigma: math.Sqrt(variance), Nu: 4}.LogProb(x)
	}
	const massVariance = 2.5 * 2.5
	anchor := student(0, 2*massVariance) - math.Log(1e-3)
	near(t, "one peak", fit(t, []Peak{{500, 7}}, []Peak{{500, 1}}).Evidence, anchor)

	// The anchor is the detection limit, and the absent peak half of it.
	expected := []Peak{{500, 1}, {501, 0.5}}
	absent := math.Log(1 - 0.98/(1+4/0.25))
	near(t, "an absent peak", fit(t, []Peak{{500, 100}}, expected).Evidence, anchor+absent)

	// This one is 3 ppm off. At 40 it is the limit, and was expected at 1.25 times that.
	present := math.Log(0.98/(1+4/(1.25*1.25))/1e-4) +
		student(3, 1.5*massVariance) +
		student(math.Log(0.8), 0.035*0.035+0.07*0.07+0.4*0.4/1.25)
	near(t, "two peaks", fit(t, []Peak{{500, 100}, {501 * (1 + 3e-6), 40}}, expected).Evidence, anchor+present)
}

func TestASharedErrorCountsLessThanOpposedOnes(t *testing.T) {
	expected := []Peak{{500, 1}, {501, 0.5}}
	shared := fit(t, []Peak{{500.002, 100}, {501.002, 50}}, expected)
	opposed := fit(t, []Peak{{500.002, 100}, {500.998, 50}}, expected)
	if !(shared.Evidence > opposed.Evidence+0.5) {
		t.Errorf("shared %v, opposed %v", shared.Evidence, opposed.Evidence)
	}
}

func TestEachPartnerRefinesTheScale(t *testing.T) {
	// The last peak is the detection limit in both, and the two before it are off by
	// the same factor, in one direction or in both.
	expected := []Peak{{500, 1}, {501, 0.8}, {502, 0.6}, {503, 0.001}}
	evidence := func(factor float64) float64 {
		return fit(t, []Peak{{500, 1000}, {501, 800 * 1.1}, {502, 600 * factor}, {503, 1}}, expected).Evidence
	}
	if shared, opposed := evidence(1.1), evidence(1/1.1); !(shared > opposed+0.1) {
		t.Errorf("shared %v, opposed %v", shared, opposed)
	}
}

func TestTheUnitOfHeightDoesNotMatter(t *testing.T) {
	expected := []Peak{{500, 0.6}, {501, 0.3}, {502, 0.08}, {503, 0.02}}
	proptest.Check(t, func(t *rapid.T) {
		var measured, scaled []Peak
		for _, p := range expected {
			p.MZ += rapid.Float64Range(-0.004, 0.004).Draw(t, "error")
			p.Height *= rapid.Float64Range(0.5, 2).Draw(t, "factor")
			measured = append(measured, p)
			scaled = append(scaled, Peak{p.MZ, p.Height * 1e7})
		}
		a, b := fit(t, measured, expected), fit(t, scaled, expected)
		if math.Abs(a.Evidence-b.Evidence) > 1e-9 || math.Abs(a.Cosine-b.Cosine) > 1e-12 || a.Found != b.Found {
			t.Fatalf("%+v, but scaled %+v", a, b)
		}
	})
}

func TestTheToleranceHoldsOnBothSides(t *testing.T) {
	for ppm, want := range map[float64]int{-10.01: 0, -9.99: 1, 9.99: 1, 10.01: 0} {
		if f := fit(t, []Peak{{500 * (1 + ppm/1e6), 1}}, []Peak{{500, 1}}); f.Found != want {
			t.Errorf("at %v ppm: %+v", ppm, f)
		}
	}
}

func TestTheBestAnchorIsTaken(t *testing.T) {
	f := fit(t, []Peak{{499.999, 2}, {500.001, 100}, {500.002, 3}, {501.001, 50}}, []Peak{{500, 1}, {501, 0.5}})
	near(t, "ppm", f.PPM, 2)
}

func TestAFitIsDescribed(t *testing.T) {
	// The noise is 10, so the peak expected at 21 is missing, and that at 19 is not.
	f := fit(t, []Peak{{400, 10}, {500, 100}, {501, 60}}, []Peak{{500, 1}, {501, 0.5}, {503, 0.21}, {504, 0.19}})
	if f.Found != 2 || f.Missing != 1 {
		t.Errorf("%+v", f)
	}
	near(t, "cosine", f.Cosine, (1+0.5*0.6)/math.Sqrt((1+0.25+0.21*0.21)*(1+0.36)))
	near(t, "distance", f.Wasserstein, (1/1.6-1/1.71)+2*0.21/1.71)
}

// gaussians samples peaks of a standard deviation of 0.01, whose Heights are their areas.
func gaussians(peaks ...Peak) (points []Peak) {
	for i := range 400 {
		point := Peak{MZ: 499.9 + 0.001*float64(i)}
		for _, p := range peaks {
			point.Height += p.Height * distuv.Normal{Mu: p.MZ, Sigma: 0.01}.Prob(point.MZ)
		}
		points = append(points, point)
	}
	return points
}

func TestAProfileIsSplitAtAValley(t *testing.T) {
	want := []Peak{{500, 3}, {500.06, 2}, {500.12, 4}}
	got := Centroid(gaussians(want...))
	if len(got) != len(want) {
		t.Fatalf("got %v", got)
	}
	total := 0.0
	for i, p := range got {
		total += p.Height
		if math.Abs(p.MZ-want[i].MZ) > 1e-5 || math.Abs(p.Height-want[i].Height) > 0.005 {
			t.Errorf("got %v, want %v", p, want[i])
		}
	}
	near(t, "the total area", total, 9)
}

func TestOnlyADipOfATenthSplits(t *testing.T) {
	for valley, want := range map[float64]int{91: 1, 89: 2} {
		if got := Centroid([]Peak{{1, 0}, {2, 100}, {3, valley}, {4, 100}, {5, 0}}); len(got) != want {
			t.Errorf("a valley of %v gives %v", valley, got)
		}
	}
}

func TestAProfileIsSplitAtAGap(t *testing.T) {
	got := Centroid([]Peak{{1, 19}, {2, 20}, {3, 19}, {11, 19}, {12, 20}, {13, 19}})
	if want := []Peak{{2, 39}, {12, 39}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAProfileIsToldFromCentroids(t *testing.T) {
	bell := func(spacing float64) []Peak {
		return []Peak{{500, 3}, {500 + spacing, 8}, {500 + 2*spacing, 10}, {500 + 3*spacing, 8}, {500 + 4*spacing, 3}}
	}
	for name, c := range map[string]struct {
		points []Peak
		charge int
		want   bool
	}{
		"a sampled peak":        {bell(0.01), 1, true},
		"a coarse one":          {bell(0.1), 1, true},
		"an ion of charge -10":  {bell(0.10024), -10, false},
		"an ion of charge 2":    {bell(0.5), 1, false},
		"a spike in even noise": {[]Peak{{1, 1}, {1.1, 1}, {1.2, 100}, {1.3, 1}, {1.4, 1}}, 1, false},
		"uneven points":         {[]Peak{{1, 3}, {1.01, 8}, {1.2, 10}, {1.3, 8}, {1.4, 3}}, 1, false},
		"a top at the edge":     {bell(0.01)[1:], 1, false},
	} {
		if IsProfile(c.points, []int{c.charge}) != c.want {
			t.Errorf("%s is a profile: %v", name, !c.want)
		}
	}
}
