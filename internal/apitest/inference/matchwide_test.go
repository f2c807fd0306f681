package inference

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/isopeak/isopeak"
	. "github.com/isopeak/isopeak/internal/testutil/iontest"
	"github.com/isopeak/isopeak/internal/testutil/simulate"
)

// matchBlind is told nothing of the instrument.
func matchBlind(s isopeak.Spectrum, ions ...*isopeak.Molecule) []isopeak.Fit {
	return Must(isopeak.Match(s, ions, isopeak.MatchOptions{}))
}

func TestAHumpGivesItsWidthAndOffset(t *testing.T) {
	ion := Parse("[Ru(bpy)3]2+")
	fit := matchBlind(simulate.Quadrupole(rand.New(rand.NewPCG(19, 2)), simulate.Gaussian, 0.7, 0.12, 0.002, map[string]float64{"[Ru(bpy)3]2+": 1}), ion)[0]
	mz := fit.Expected.MZ[0]
	if width, offset := mz/fit.Resolution, fit.PPM*1e-6*mz; fit.Score < 3 || math.Abs(width-0.7) > 0.07 || math.Abs(offset-0.12) > 0.04 {
		t.Errorf("score %.2f, %.2f wide, %.2f off", fit.Score, width, offset)
	}
}

func TestNeitherNoiseNorAPlainHumpIsAnIon(t *testing.T) {
	random, ion := rand.New(rand.NewPCG(19, 3)), Parse("[Ru(bpy)3]2+")
	for trial := range 100 {
		var s isopeak.Spectrum
		width, height := 0.5+4*random.Float64(), float64(trial%2)
		for mz := 260.0; mz < 310; mz += 0.05 {
			s.MZ = append(s.MZ, mz)
			s.Intensity = append(s.Intensity, height*math.Exp(-4*math.Ln2*math.Pow((mz-285)/width, 2))+0.01*random.Float64())
		}
		s.IsProfile = true
		if fit := matchBlind(s, ion)[0]; fit.Score > 1 {
			t.Errorf("a hump %.1f wide and %v high scores %.2f", width, height, fit.Score)
		}
	}
}

func TestAHumpDoesNotBlurOtherIons(t *testing.T) {
	single := "[Ru(bpy)3]Cl+"
	alone := matchBlind(simulate.Quadrupole(rand.New(rand.NewPCG(19, 4)), simulate.Gaussian, 0.6, 0.1, 1e-3, map[string]float64{single: 1}), Parse(single))[0]
	beside := matchBlind(simulate.Quadrupole(rand.New(rand.NewPCG(19, 4)), simulate.Gaussian, 0.6, 0.1, 1e-4, map[string]float64{single: 0.1, "[Ru(bpy)3]2+": 1}), Parse(single))[0]
	if alone.Score < 5 || math.Abs(beside.Score-alone.Score) > 2 {
		t.Errorf("it scores %.2f alone, and %.2f beside a doubly charged ion", alone.Score, beside.Score)
	}
}

func TestAnIonTrapMayPartTheIsotopesOfADoubleCharge(t *testing.T) {
	ion := Parse("[Ru(bpy)3]2+")
	peaks := Must(isopeak.Nominal(ion, isopeak.Query{Threshold: 0.01}))
	s := isopeak.Spectrum{Intensity: peaks.Probability}
	for _, mz := range peaks.MZ {
		s.MZ = append(s.MZ, math.Round(10*mz)/10)
	}
	if fit := matchBlind(s, ion)[0]; fit.Found != len(s.MZ) || fit.Score < 5 {
		t.Errorf("%d of %d peaks are found, and score %.2f", fit.Found, len(s.MZ), fit.Score)
	}
}
