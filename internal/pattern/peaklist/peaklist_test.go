package peaklist

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// The probabilities are in 256ths, so that whole numbers give the right answer, and
// ties and cut-offs that are met exactly are common.
func TestApplyAgreesWithWholeNumbers(t *testing.T) {
	const unit = 1.0 / 256
	random := rand.New(rand.NewPCG(1, 1))
	sometimes := func(n int) int { return random.IntN(2) * random.IntN(n+1) }
	for range 5000 {
		heights := make([]int, 1+random.IntN(12))
		peaks := make([]Peak, len(heights))
		for i := range heights {
			heights[i] = 1 + random.IntN(16)
			peaks[i] = Peak{MZ: float64(100 + i), Probability: float64(heights[i]) * unit}
		}
		top, cover, quarters, least := sometimes(13), sometimes(100), sometimes(4), sometimes(17)
		c := CutOffs{Top: top, Cover: float64(cover) * unit, Threshold: float64(quarters) / 4, MinProbability: float64(least) * unit}

		var want []Peak
		wantMet := false
		for i, height := range heights {
			before, coveredBefore := 0, 0
			for j, other := range heights {
				if other > height || other == height && j < i {
					before++
					coveredBefore += other
				}
			}
			tallEnough := height >= least && 4*height >= quarters*slices.Max(heights)
			if tallEnough && (top == 0 || before < top) && (cover == 0 || coveredBefore < cover) {
				want = append(want, peaks[i])
				wantMet = wantMet || before+1 == top || cover > 0 && coveredBefore+height >= cover
			}
		}
		wantTallest := peaks[slices.Index(heights, slices.Max(heights))]

		got, tallest, met := c.Apply(nil, peaks)
		if !slices.Equal(got, want) || met != wantMet || tallest != wantTallest {
			t.Fatalf("%+v of %v: got %v, %v, %v; want %v, %v, %v", c, heights, got, tallest, met, want, wantTallest, wantMet)
		}
	}
}

func TestCutOffsAtTheirEdges(t *testing.T) {
	peaks := []Peak{{MZ: 1, Probability: 0.7}, {MZ: 2, Probability: 0.2}, {MZ: 3, Probability: 0.1}, {MZ: 4, Probability: 1e-30}}
	for c, want := range map[CutOffs]int{
		{Cover: 1}:                               4,
		{Cover: 0.9}:                             2, // 0.7 + 0.2 rounds to less
		{Cover: 0.9 + 1e-12}:                     3,
		{MinProbability: math.Nextafter(0.2, 1)}: 2,
		{MinProbability: 0.2 + 1e-12}:            1,
	} {
		if got, _, _ := c.Apply(nil, peaks); len(got) != want {
			t.Errorf("%+v passes %d peaks, want %d", c, len(got), want)
		}
	}
	if got, _, met := (CutOffs{Top: 1}).Apply(nil, nil); len(got) > 0 || met {
		t.Errorf("no peaks gave %v, %v", got, met)
	}
}

func TestPeaksThatUnderflowAreOrderedByTheirLogarithms(t *testing.T) {
	want := []Peak{{MZ: 5, Probability: math.Exp(-3)}, {MZ: 4, Log: -800}, {MZ: 2, Log: -900}, {MZ: 3, Log: -900}, {MZ: 1, Log: -1000}}
	got := slices.SortedFunc(slices.Values(want), Lighter)
	slices.Reverse(got)
	slices.SortFunc(got, Taller)
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if math.Abs(want[0].LogProbability()+3) > 1e-15 || want[1].LogProbability() != -800 {
		t.Errorf("the logarithms are %v and %v", want[0].LogProbability(), want[1].LogProbability())
	}
}
