package spectrum

import (
	"math"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/isopeak/isopeak/internal/measured"
	"github.com/isopeak/isopeak/internal/testutil/proptest"
)

// tallestNear is the m/z and the height of a spectrum's tallest peak within 0.4 of an m/z.
func tallestNear(mzs, heights []float64, mz float64) (at, height float64) {
	for i, x := range mzs {
		if math.Abs(x-mz) < 0.4 && heights[i] > height {
			at, height = x, heights[i]
		}
	}
	return at, height
}

func TestTheMeanKeepsTheMZOfAnIonThatFewScansHave(t *testing.T) {
	const mz, height, scansWithIt = 124.0074, 3e4, 14
	proptest.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		noisePeaks := rapid.SampledFrom([]int{10, 60, 300}).Draw(t, "noise peaks")
		// Lasting ions of a high m/z stray far, and so widen the reach.
		background := rapid.SampledFrom([]int{0, 3}).Draw(t, "background ions")
		scans := make([]measured.Scan, 60)
		for i := range scans {
			s := &scans[i]
			s.IsCentroided = true
			add := func(mz, height float64) { s.MZ, s.Intensity = append(s.MZ, mz), append(s.Intensity, height) }
			for range noisePeaks {
				add(70+100*random.Float64(), 4e3*math.Exp(0.5*random.NormFloat64()))
			}
			for k := range background {
				add((900+float64(k))*(1+3e-6*random.NormFloat64()), 1e6)
			}
			if i < scansWithIt {
				add(mz*(1+0.6e-6*random.NormFloat64()), height)
			}
		}
		s := mean(scans)
		at, kept := tallestNear(s.MZ, s.Intensity, mz)
		if math.Abs(at/mz-1) > 2e-6 || kept < 0.999*height*scansWithIt/60 {
			t.Fatal(at, kept)
		}
	})
}

func TestTheMeanOfUnitMassScansHasOnePeakForEachMass(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		perUnit := rapid.SampledFrom([]float64{10, 100, 1e6}).Draw(t, "steps in one m/z")
		scans := make([]measured.Scan, rapid.SampledFrom([]int{2, 5, 40}).Draw(t, "scans"))
		for i := range scans {
			s := &scans[i]
			s.IsCentroided = true
			for mass := 50.0; mass < 100; mass++ {
				mz := mass + 0.1*(random.Float64()+random.Float64()-1)
				s.MZ, s.Intensity = append(s.MZ, math.Round(mz*perUnit)/perUnit), append(s.Intensity, mass)
			}
		}
		s := mean(scans)
		if len(s.MZ) != 50 {
			t.Fatal(len(s.MZ))
		}
		for i, mz := range s.MZ {
			if mass := float64(50 + i); math.Abs(mz-mass) > 0.101 || math.Abs(s.Intensity[i]-mass) > 1e-9 {
				t.Fatal(mz, s.Intensity[i])
			}
		}
	})
}
