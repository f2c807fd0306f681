package nominal

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/isopeak/isopeak/internal/pattern/peaklist"
	"github.com/isopeak/isopeak/internal/testutil/stoptest"
)

func TestWavesFindThePolynomialsTallestPeak(t *testing.T) {
	var e Engine
	for _, counts := range []map[string]int{
		{"Xe": 450_000, "Sn": 450_001},
		{"Br": 4_100_000},         // every other peak is missing
		{"Br": 4_100_000, "C": 9}, // or low
		{"Se": 1_500_000, "P": 7, "H": 2_000_000, "Li": 1},
	} {
		m := moleculeOf(t, counts, -3)
		got, ok, err := TallestOfWide(t.Context(), m)
		if !ok || err != nil {
			t.Fatalf("%v: %v, %v", counts, ok, err)
		}
		e.Load(m)
		peaks, _, err := e.Deepen()
		if err != nil {
			t.Fatal(err)
		}
		want := slices.MaxFunc(peaks, func(a, b peaklist.Peak) int { return cmp.Compare(a.Probability, b.Probability) })
		if math.Abs(got/want.MZ-1) > 1e-15 {
			t.Errorf("%v: got %v, want %v", counts, got, want.MZ)
		}
	}
}

func TestWavesFindTheModeOfABinomial(t *testing.T) {
	const atoms = 10_000_000
	m := moleculeOf(t, map[string]int{"Cl": atoms}, 0)
	light, heavy := m.Parts[0].Element.Isotopes[0], m.Parts[0].Element.Isotopes[1]
	mode := math.Floor((atoms + 1) * heavy.Abundance)
	want := (atoms-mode)*light.Mass + mode*heavy.Mass
	if got, _, _ := TallestOfWide(t.Context(), m); math.Abs(got/want-1) > 1e-15 {
		t.Errorf("got %v, want %v", got, want)
	}
	if _, _, err := TallestOfWide(stoptest.AtPoll(3), m); !errors.Is(err, stoptest.ErrStopped) {
		t.Errorf("a stop gives %v", err)
	}
}

func TestWavesLeaveOtherPatternsAlone(t *testing.T) {
	for _, counts := range []map[string]int{{"C": 6}, {"P": 10_000_000}, {"Far": 1000}} {
		if _, ok, err := TallestOfWide(t.Context(), moleculeOf(t, counts, 0)); ok || err != nil {
			t.Errorf("%v: %v, %v", counts, ok, err)
		}
	}
}
