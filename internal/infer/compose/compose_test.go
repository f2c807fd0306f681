package compose

import (
	"errors"
	"maps"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/isopeak/isopeak/internal/testutil/stoptest"
)

// The masses of H, C, N, O, F, S, Cl and Br, in Da.
var masses = [...]float64{1.00782503, 12, 14.00307401, 15.99491462, 18.99840316, 31.97207117, 34.96885268, 78.9183376}

type counts [len(masses)]int32

// unlimited are the first n kinds, in any number.
func unlimited(n int) (kinds []Kind) {
	for _, mass := range masses[:n] {
		kinds = append(kinds, Kind{mass, 0, 1 << 20})
	}
	return kinds
}

// nestedLoops returns the mass of each composition in a window.
func nestedLoops(kinds []Kind, low, high float64) map[counts]float64 {
	found := map[counts]float64{}
	var descend func(level int, c counts, mass float64)
	descend = func(level int, c counts, mass float64) {
		if level == len(kinds) {
			if mass >= low && mass > 0 {
				found[c] = mass
			}
			return
		}
		k := kinds[level]
		for n := k.Min; n <= k.Max && mass+float64(n)*k.Mass <= high; n++ {
			c[level] = int32(n)
			descend(level+1, c, mass+float64(n)*k.Mass)
		}
	}
	descend(0, counts{}, 0)
	return found
}

// checkAll returns the number of compositions, and of blocks.
func checkAll(t *testing.T, kinds []Kind, low, high float64) (rows, blocks int) {
	t.Helper()
	got := map[counts]float64{}
	err := All(t.Context(), kinds, low, high, func(b *Block) error {
		for i, mass := range b.Masses {
			var c counts
			copy(c[:len(kinds)], b.Counts[i*len(kinds):])
			got[c] = mass
		}
		rows += len(b.Masses)
		blocks++
		return nil
	})
	want := nestedLoops(kinds, low, high)
	if err != nil || rows != len(want) || !maps.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-10 }) {
		t.Fatalf("%v from %v to %v: %d compositions, want %d; %v", kinds, low, high, rows, len(want), err)
	}
	return rows, blocks
}

func TestCompositionsAreThoseOfNestedLoops(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	total := 0
	for range 500 {
		var kinds []Kind
		for _, i := range random.Perm(len(masses))[:1+random.IntN(len(masses))] {
			least := random.IntN(8) / 6 * (1 + random.IntN(2))
			kinds = append(kinds, Kind{masses[i], least, least + random.IntN(20)})
		}
		centre := float64(random.IntN(250)) + 0.05*random.NormFloat64()
		reach := math.Pow(10, 1-4*random.Float64()) // up to many of the filler's masses
		rows, _ := checkAll(t, kinds, centre-reach, centre+reach)
		total += rows
	}
	if total < 10_000 {
		t.Errorf("only %d compositions were compared", total)
	}
}

func TestAWideWindowComesInSeveralBlocks(t *testing.T) {
	if _, blocks := checkAll(t, unlimited(6), 215.5, 220.5); blocks < 3 {
		t.Errorf("%d blocks", blocks)
	}
}

func TestAWindowIncludesItsEndsButNeverNothing(t *testing.T) {
	wholeMasses := []Kind{{1, 0, 30}, {12, 0, 9}, {16, 0, 9}}
	for window, want := range map[[2]float64]int{{28, 28}: 5, {-1, 2}: 2, {-2, 0}: 0, {30, 29}: 0} {
		if rows, _ := checkAll(t, wholeMasses, window[0], window[1]); rows != want {
			t.Errorf("%v has %d compositions, want %d", window, rows, want)
		}
	}
}

func TestEstimatesAreNearTheCount(t *testing.T) {
	for _, kinds := range [][]Kind{unlimited(4), {{masses[0], 4, 40}, {masses[1], 2, 20}, {masses[2], 0, 5}, {masses[3], 1, 8}}} {
		const low, high = 280.5, 300.5
		if got, want := Estimate(kinds, low, high), len(nestedLoops(kinds, low, high)); !(math.Abs(got/float64(want)-1) < 0.05) {
			t.Errorf("%v: %v, want about %d", kinds, got, want)
		}
		const tabled = 300
		entries := len(nestedLoops(kinds[1:], 0, tabled))
		if size := Size(kinds[1:], tabled); size < 0.99*float64(entries) || size > 2*float64(entries) {
			t.Errorf("%v: a size of %v, for %d entries", kinds[1:], size, entries)
		}
	}
}

func TestASearchEndsAtItsFirstError(t *testing.T) {
	errFull := errors.New("full")
	blocks := 0
	full := func(*Block) error { blocks++; return errFull }
	for _, mass := range []float64{20_000, 2 * MaxMass} {
		if err := All(t.Context(), unlimited(8), mass, mass+1, full); !errors.Is(err, ErrTooLarge) || blocks > 0 {
			t.Errorf("at %v: %v after %d blocks", mass, err, blocks)
		}
	}
	if err := All(stoptest.AtPoll(1), unlimited(8), 400, 401, full); !errors.Is(err, stoptest.ErrStopped) || blocks > 0 {
		t.Errorf("%v after %d blocks", err, blocks)
	}
	if err := All(t.Context(), unlimited(8), 400, 401, full); err != errFull || blocks != 1 {
		t.Errorf("%v after %d blocks", err, blocks)
	}
}
