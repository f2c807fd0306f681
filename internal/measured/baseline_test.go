package measured

import (
	"math"
	"math/rand/v2"
	"testing"
)

// combOn samples peaks of one height at each whole m/z from 103 to 107, 0.3 wide, on a background.
func combOn(low, high, step, height float64, background func() float64) (points Peaks) {
	for mz := low; mz < high; mz += step {
		distance := mz - max(103, min(107, math.Round(mz)))
		points = append(points, Peak{mz, background() + height*math.Exp2(-4*distance*distance/(0.3*0.3))})
	}
	return points
}

func nowhere(float64) bool { return false }

func TestTheBaselineAndItsNoiseAreFound(t *testing.T) {
	const level, spread, medianPerSpread = 50, 4, 0.6745
	random := rand.New(rand.NewPCG(1, 2))
	points := combOn(95, 115, 0.01, 1000, func() float64 { return level + spread*random.NormFloat64() })
	isSignal := func(mz float64) bool { return mz > 102 && mz < 108 }
	if b := BaselineOf(points, isSignal); math.Abs(b.Level-level) > spread/2 || math.Abs(b.Noise/medianPerSpread/spread-1) > 0.15 {
		t.Errorf("away from the signal: %+v", b)
	}
	if b := BaselineOf(points, nowhere); math.Abs(b.Level-level) > spread/2 {
		t.Errorf("with the signal: %+v", b)
	}
}

func TestPeaksAreNoBaseline(t *testing.T) {
	zero := func() float64 { return 0 }
	var thresholded Peaks
	for _, p := range combOn(100, 110, 0.01, 1000, zero) {
		if p.Height > 100 {
			thresholded = append(thresholded, p)
		}
	}
	for name, points := range map[string]Peaks{
		"points left out below a threshold": thresholded,
		"a broad signal":                    combOn(100, 110, 0.01, 1000, func() float64 { return 600 }),
	} {
		if b := BaselineOf(points, nowhere); b.Level != 0 {
			t.Errorf("%s: %+v", name, b)
		}
	}
	cropped := combOn(102.5, 107.5, 0.03, 1000, zero)
	if b := BaselineOf(cropped, nowhere); b.Level > 50 {
		t.Errorf("a profile cut close to its peaks: %+v", b)
	}
}
