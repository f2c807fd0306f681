package measured

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestNeighbourhoodsAgreeWithBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, size := range []int{1, 2, 15, 16, 17, 33, 130, 400} {
		s, mz := &Spectrum{}, 100.0
		for range size {
			mz += float64(1+random.IntN(8)) / 4
			s.Peaks = append(s.Peaks, Peak{MZ: mz, Height: float64(1 + random.IntN(500))})
		}
		probe := NewProbe(s, Known{})
		for _, i := range random.Perm(size) {
			heights := []float64{math.Inf(1), math.Inf(1)}
			for _, p := range s.Peaks[max(0, i-neighbours):min(size, i+neighbours+1)] {
				heights = append(heights, p.Height)
			}
			slices.Sort(heights)
			if got := probe.Around(i).Limits; !slices.Equal(got[:], heights[:LimitRanks]) {
				t.Fatalf("peak %d of %d has the limits %v, and not %v", i, size, got, heights[:LimitRanks])
			}
			if !slices.Equal(s.Peaks.beside(i, 2.5), s.Peaks.Within(s.Peaks[i].MZ, 2.5)) {
				t.Fatalf("peak %d of %d has other neighbours by steps than by a search", i, size)
			}
		}
	}
}
