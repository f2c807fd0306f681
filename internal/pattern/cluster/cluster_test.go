package cluster

import (
	"errors"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/pattern/tilt"
	"github.com/isopeak/isopeak/internal/testutil/clustertest"
)

type atoms = map[string]int

// checkPeaks compares a weigher's peaks, down to the last, with logarithms by shift that may have any total.
// It returns the logarithm of that total.
func checkPeaks(t *testing.T, w *Weigher, m *molecule.Data, want map[int]float64) (logTotal float64) {
	t.Helper()
	for !math.IsInf(w.Floor, -1) {
		if err := w.Deepen(); err != nil {
			t.Fatal(err)
		}
	}
	logTotal = math.Inf(-1)
	for _, log := range want {
		logTotal = clustertest.LogAdd(logTotal, log)
	}
	var shifts []int
	clusters := clustertest.Of(m)
	for _, p := range w.Peaks {
		shifts = append(shifts, p.Shift)
		log, mz := want[p.Shift]-logTotal, m.Monoisotopic+clusters[p.Shift].Offset/math.Max(1, math.Abs(float64(m.Charge)))
		if !(math.Abs(p.Log-log) < 1e-9 && math.Abs(p.Probability-math.Exp(log)) < 1e-9 && math.Abs(p.MZ-mz) < 1e-9) {
			t.Errorf("%s: %+v, want a logarithm of %v at %v", m.Formula(), p, log, mz)
		}
	}
	if wanted := slices.Sorted(maps.Keys(want)); !slices.Equal(shifts, wanted) {
		t.Errorf("%s has the shifts %v, want %v", m.Formula(), shifts, wanted)
	}
	return logTotal
}

func TestARangeHasItsShareOfThePattern(t *testing.T) {
	var w Weigher
	for _, c := range []struct {
		atoms             atoms
		charge, low, high int
	}{
		{atoms{"C": 30, "H": 40, "S": 2}, 1, 0, 3},
		{atoms{"C": 30, "H": 40, "S": 2}, -2, 60, 500},
		{atoms{"C": 300}, 3, 280, 290}, // which underflows
		{atoms{"Fe": 3, "B": 4}, -1, -20, -3},
		{atoms{"Br": 5}, 0, 1, 7}, // with every other cluster empty
	} {
		m := clustertest.Molecule(c.atoms, c.charge)
		choice := All(m).Within(c.low, c.high)
		if err := w.Weigh(t.Context(), m, &choice); err != nil {
			t.Fatal(err)
		}
		want := map[int]float64{}
		for shift, cluster := range clustertest.Of(m) {
			if shift >= c.low && shift <= c.high {
				want[shift] = cluster.Log
			}
		}
		if logTotal := checkPeaks(t, &w, m, want); !(math.Abs(choice.LogTotal-logTotal) < 1e-9) || choice.IsEmpty() {
			t.Errorf("%v: the total's logarithm is %v, want %v", c, choice.LogTotal, logTotal)
		}
	}
}

func TestARangeWithNoIsotopologueIsEmpty(t *testing.T) {
	m := clustertest.Molecule(atoms{"Br": 2}, 0)
	for _, shifts := range [][2]int{{1, 1}, {5, 9}, {-3, -1}} {
		choice := All(m).Within(shifts[0], shifts[1])
		var w Weigher
		if err := w.Weigh(t.Context(), m, &choice); err != nil || !choice.IsEmpty() || len(w.Peaks) > 0 {
			t.Errorf("%v: %+v, %v, %v", shifts, choice, w.Peaks, err)
		}
	}
}

func TestAnEmptyClusterLiesBetweenItsNeighbours(t *testing.T) {
	for _, charge := range []int{1, -2} {
		m := clustertest.Molecule(atoms{"Br": 2}, charge)
		choice := All(m)
		var w Weigher
		if err := w.Weigh(t.Context(), m, &choice); err != nil {
			t.Fatal(err)
		}
		if got, want := w.MZOf(m, 1), (w.Peaks[0].MZ+w.Peaks[1].MZ)/2; math.Abs(got-want) > 0.005 {
			t.Errorf("at a charge of %d: %v, want %v", charge, got, want)
		}
	}
}

func TestNarrowingKeepsEachShiftsWeight(t *testing.T) {
	choice := Choice{Low: -1, High: 3, LogWeights: []float64{-9, -3, -2, -4, -7}}.Within(1, 8)
	if choice.Low != 1 || choice.High != 3 || choice.LogWeight(1) != -2 || choice.LogWeight(3) != -7 {
		t.Fatalf("%+v", choice)
	}
	for steepness, want := range map[float64][2]float64{0: {1, -2}, -2.5: {2, 1}, -4: {3, 5}} {
		if shift, logGain := choice.Favoured(steepness); float64(shift) != want[0] || logGain != want[1] {
			t.Errorf("a tilt of %v favours %d by %v, want %v", steepness, shift, logGain, want)
		}
	}
}

func TestTheTiltBringsTheMeanToTheNearestChosenCluster(t *testing.T) {
	m := clustertest.Molecule(atoms{"C": 2000}, 0) // whose mean shift is 21.4
	for _, c := range []struct {
		low, high int
		mean      float64
	}{{100, 120, 100}, {2, 5, 5}, {10, 30, 21.4}, {0, 0, 0.5}, {2000, 2000, 1999.5}} {
		choice := All(m).Within(c.low, c.high)
		if mean, _ := (tilt.Tilt{Steepness: choice.Steepness(m)}).Moments(m); math.Abs(mean-c.mean) > 0.01 {
			t.Errorf("%+v: the mean is %v", c, mean)
		}
	}
}

func TestAFragmentIsItsShareOfEveryIsolatedPair(t *testing.T) {
	var w Weigher
	for _, c := range []struct {
		fragment, rest atoms
		charge         int
		isolated       []int
	}{
		{atoms{"C": 8, "H": 10, "S": 1}, atoms{"C": 12, "Cl": 2}, 1, []int{2}},
		{atoms{"C": 8, "H": 10, "S": 1}, atoms{"C": 12, "Cl": 2}, -2, []int{4, 1, 4}},
		{atoms{"C": 5, "Fe": 1}, atoms{"C": 5, "Fe": 1}, 1, []int{-2, -1}}, // half of a dimer
		{atoms{"C": 6, "Br": 2}, nil, -1, []int{1, 2}},
	} {
		whole := maps.Clone(c.fragment)
		for symbol, count := range c.rest {
			whole[symbol] += count
		}
		ofRest := map[int]clustertest.Cluster{0: {}}
		if c.rest != nil {
			ofRest = clustertest.Of(clustertest.Molecule(c.rest, 0))
		}
		fragment := clustertest.Molecule(c.fragment, c.charge)
		want := map[int]float64{}
		for shift, own := range clustertest.Of(fragment) {
			for other, rest := range ofRest {
				if !slices.Contains(c.isolated, shift+other) {
					continue
				}
				log := own.Log + rest.Log
				if before, exists := want[shift]; exists {
					log = clustertest.LogAdd(before, log)
				}
				want[shift] = log
			}
		}
		choice, err := w.Fragment(t.Context(), fragment, clustertest.Molecule(whole, c.charge), c.isolated)
		if err == nil {
			err = w.Weigh(t.Context(), fragment, &choice)
		}
		if err != nil || !(math.Abs(choice.LogTotal) < 1e-12) {
			t.Fatalf("%v: the total's logarithm is %v, %v", c, choice.LogTotal, err)
		}
		checkPeaks(t, &w, fragment, want)
	}
}

func TestImpossibleFragmentsAreRefused(t *testing.T) {
	var w Weigher
	bromine := func(count int) *molecule.Data { return clustertest.Molecule(atoms{"Br": count}, 0) }
	for _, shift := range []int{-1, 1, 7} {
		if _, err := w.Fragment(t.Context(), bromine(1), bromine(3), []int{shift}); !errors.Is(err, errNoneIsolated) {
			t.Errorf("isolating %d: %v", shift, err)
		}
	}
	if _, err := w.Fragment(t.Context(), bromine(3), bromine(1), []int{0}); err == nil || !strings.Contains(err.Error(), "2 more Br") {
		t.Error(err)
	}
}
