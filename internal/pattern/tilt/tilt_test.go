package tilt

import (
	"maps"
	"math"
	"slices"
	"testing"

	"github.com/isopeak/isopeak/internal/testutil/clustertest"
)

// Iron, boron and tin have isotopes below the monoisotopic one, and sodium has no other.
var compositions = []map[string]int{
	{"C": 20, "H": 30, "O": 5, "S": 2}, {"Fe": 3, "B": 4, "Cl": 2}, {"Sn": 4}, {"Na": 2},
}

func checkNear(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*max(1, math.Abs(want))) {
		t.Errorf("%s = %v, want %v", what, got, want)
	}
}

func TestUndoingATiltGivesBackEveryCluster(t *testing.T) {
	for _, counts := range compositions {
		m := clustertest.Molecule(counts, -2)
		want := clustertest.Of(m)
		for _, steepness := range []float64{0, 1e-3, 0.7, -2, 9} {
			tilted, logScale := Tilt{Steepness: steepness}.Molecule(m)
			got := clustertest.Of(tilted)
			if len(got) != len(want) {
				t.Fatalf("%v by %v has %d clusters, want %d", counts, steepness, len(got), len(want))
			}
			for shift, c := range got {
				checkNear(t, "the logarithm", c.Log+logScale-steepness*float64(shift), want[shift].Log, 1e-11)
				checkNear(t, "the mean mass", c.Offset, want[shift].Offset, 1e-11)
			}
		}
	}
}

func TestMomentsAreThoseOfTheWeighedClusters(t *testing.T) {
	for _, counts := range compositions {
		m := clustertest.Molecule(counts, 0)
		for _, steepness := range []float64{0, 0.7, -2} {
			var total, first, second float64
			for shift, c := range clustertest.Of(m) {
				weight := math.Exp(c.Log + steepness*float64(shift))
				total += weight
				first += weight * float64(shift)
				second += weight * float64(shift*shift)
			}
			mean, variance := Tilt{Steepness: steepness}.Moments(m)
			checkNear(t, "the mean", mean, first/total, 1e-11)
			checkNear(t, "the variance", variance, second/total-math.Pow(first/total, 2), 1e-9)
		}
	}
}

// NIST's 13C, and how much heavier it is than 12C, in Da.
const heavyShare, heavyStep = 0.0107, 1.00335483507

func TestCarbonTiltedByMassIsBinomial(t *testing.T) {
	const atoms, steepness = 1000, 3
	odds := heavyShare / (1 - heavyShare) * math.Exp(steepness*heavyStep)
	share := odds / (1 + odds)
	mean, variance := Tilt{steepness, true}.Moments(clustertest.Molecule(map[string]int{"C": atoms}, 0))
	checkNear(t, "the mean", mean, atoms*share*heavyStep, 1e-9)
	checkNear(t, "the variance", variance, atoms*share*(1-share)*heavyStep*heavyStep, 1e-9)
}

func TestAGentleTiltOfManyAtomsKeepsItsDigits(t *testing.T) {
	const atoms, steepness = 5_000_000, 1e-4
	_, logScale := Tilt{Steepness: steepness}.Molecule(clustertest.Molecule(map[string]int{"C": atoms}, 0))
	checkNear(t, "the scale", logScale, atoms*math.Log1p(heavyShare*math.Expm1(steepness)), 1e-11)
}

func TestTheSteepestTiltsReachTheLastClusters(t *testing.T) {
	for _, counts := range compositions {
		m := clustertest.Molecule(counts, 0)
		shifts := slices.Sorted(maps.Keys(clustertest.Of(m)))
		low, high := Shifts(m)
		if low != shifts[0] || high != shifts[len(shifts)-1] {
			t.Errorf("%v reaches from %d to %d, want %v", counts, low, high, shifts)
		}
		for steepness, want := range map[float64]int{-Steepest: low, Steepest: high} {
			mean, variance := Tilt{Steepness: steepness}.Moments(m)
			checkNear(t, "the mean", mean, float64(want), 1e-9)
			checkNear(t, "the variance", variance, 0, 1e-6)
		}
	}
}

func TestSolveFindsWhereAConditionStartsToHold(t *testing.T) {
	for _, root := range []float64{0.3, 1, 77.7, -0.3, -900} {
		suffices := func(steepness float64) bool { return steepness/root >= 1 }
		got := Solve(math.Copysign(1, root), suffices)
		if !suffices(got) {
			t.Errorf("%v falls short of %v", got, root)
		}
		checkNear(t, "the root", got, root, 2e-6)
	}
	if got := Solve(1, func(float64) bool { return false }); got < Steepest || got > 2*Steepest {
		t.Errorf("where nothing suffices, it ends at %v", got)
	}
}
