package measured

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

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
	got, _, _ := centroid(gaussians(want...))
	if len(got) != len(want) {
		t.Fatalf("got %v", got)
	}
	total := 0.0
	for i, p := range got {
		total += p.Height
		if math.Abs(p.MZ-want[i].MZ) > 2e-5 || math.Abs(p.Height-want[i].Height) > 0.01 {
			t.Errorf("got %v, want %v", p, want[i])
		}
	}
	if math.Abs(total-9) > 1e-7 {
		t.Errorf("the total area is %v", total)
	}
}

func TestOnlyADipOfATenthSplits(t *testing.T) {
	for valley, want := range map[float64]int{91: 1, 89: 2} {
		if got, _, _ := centroid([]Peak{{1, 0}, {2, 100}, {3, valley}, {4, 100}, {5, 0}}); len(got) != want {
			t.Errorf("a valley of %v gives %v", valley, got)
		}
	}
}

func TestAProfileIsSplitAtAGap(t *testing.T) {
	got, _, _ := centroid([]Peak{{1, 19}, {2, 20}, {3, 19}, {11, 19}, {12, 20}, {13, 19}})
	if want := []Peak{{2, 39}, {12, 39}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestANoisyProfileOnABaselineGivesItsPeaksAndTheirWidth(t *testing.T) {
	want := []Peak{{300.1, 1000}, {301.1, 400}, {302.1, 150}}
	const sigma, baseline = 0.2, 100
	random := rand.New(rand.NewPCG(1, 2))
	var points []Peak
	for mz := 295.0; mz < 307; mz += 0.01 {
		height := float64(baseline)
		for _, p := range want {
			height += p.Height * distuv.Normal{Mu: p.MZ, Sigma: sigma}.Prob(mz)
		}
		points = append(points, Peak{mz, height * (1 + 0.05*random.NormFloat64())})
	}
	if !isProfile(points) {
		t.Error("it is taken for centroids")
	}
	got, _, widths := centroid(points)
	for rank, i := range Peaks(got).TallestFew(len(want)) {
		p := want[rank]
		if math.Abs(got[i].MZ-p.MZ) > 0.04 || math.Abs(got[i].Height/p.Height-1) > 0.15 || math.Abs(widths[i]/(2.355*sigma)-1) > 0.2 {
			t.Errorf("got %v of width %v, want %v", got[i], widths[i], p)
		}
	}
}

func TestOneEvenRunDoesNotMakeCentroidsAProfile(t *testing.T) {
	points := []Peak{{500, 30}, {500.036, 80}, {500.072, 100}, {500.108, 80}, {500.144, 30}}
	for i := range 5 {
		mz := 501 + float64(i)
		points = append(points, Peak{mz, 1}, Peak{mz + 0.003, 2}, Peak{mz + 0.03, 90}, Peak{mz + 0.07, 3}, Peak{mz + 0.2, 1})
	}
	if isProfile(points) {
		t.Error("it is taken for a profile")
	}
}
