package bucketsort

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSortAgreesWithAStableSort(t *testing.T) { onEveryPath(t, checkSort) }

func checkSort(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	var s Sorter
	for name, draw := range map[string]func() float64{
		"even":    random.Float64,
		"skewed":  func() float64 { return math.Pow(random.Float64(), 20) },
		"tied":    func() float64 { return float64(random.IntN(5)) / 4 },
		"close":   func() float64 { return 0.5 + 1e-9*random.Float64() },
		"a third": func() float64 { return float64(random.IntN(3000)) / 3000 },
	} {
		for n := 0; n < 20_000; n += 1 + n/8 {
			keys, ties, want := make([]float64, n), make([]float64, n), make([]uint32, n)
			for i := range keys {
				keys[i], ties[i], want[i] = draw(), float64(random.IntN(3)), uint32(i)
			}
			slices.SortStableFunc(want, func(a, b uint32) int { return cmp.Or(cmp.Compare(keys[a], keys[b]), cmp.Compare(ties[a], ties[b])) })
			if !slices.EqualFunc(Sort(&s, keys, ties, 0, 1), want, func(got uint64, want uint32) bool { return uint32(got) == want }) {
				t.Fatalf("%d %s keys are out of order", n, name)
			}
		}
	}
}
