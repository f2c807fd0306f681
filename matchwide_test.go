package isopeak_test

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/isopeak/isopeak"
)

// A sidedShape has a half-width and an exponent on each side of its top.
type sidedShape struct{ below, belowPower, above, abovePower float64 }

// Gaussian, tailing, fronting and flat-topped. The score models none exactly but the first.
var sidedShapes = []sidedShape{{0.5, 2, 0.5, 2}, {0.4, 2, 0.6, 1.4}, {0.6, 1.6, 0.4, 2.5}, {0.5, 4, 0.5, 4}}

func (s sidedShape) at(widths float64) float64 {
	if widths < 0 {
		return math.Exp2(-math.Pow(-widths/s.below, s.belowPower))
	}
	return math.Exp2(-math.Pow(widths/s.above, s.abovePower))
}

// quadrupole draws the profile of some ions, each with its amount, as an instrument with
// wide peaks would: off by an offset, with errors in the heights, a baseline and noise.
func quadrupole(random *rand.Rand, shape sidedShape, width, offset, noise float64, ions map[string]float64) (s isopeak.Spectrum) {
	const low, high, step = 200, 900, 0.05
	s.MZ, s.Intensity = make([]float64, (high-low)/step), make([]float64, (high-low)/step)
	top := 0.0
	for _, text := range slices.Sorted(maps.Keys(ions)) {
		peaks := must(isopeak.Nominal(parse(text), isopeak.Query{}))
		for k, mz := range peaks.MZ {
			height := ions[text] * peaks.Probability[k] * (1 + 0.03*random.NormFloat64())
			for i := int((mz - 3 - low) / step); i < int((mz+3-low)/step); i++ {
				s.Intensity[i] += height * shape.at((low+float64(i)*step-mz-offset)/width)
				top = max(top, s.Intensity[i])
			}
		}
	}
	for i := range s.MZ {
		s.MZ[i] = low + float64(i)*step
		s.Intensity[i] = max(0, s.Intensity[i]/top+noise*(1+random.NormFloat64()))
	}
	return s
}

// matchBlind is told nothing of the instrument.
func matchBlind(s isopeak.Spectrum, ions ...*isopeak.Molecule) []isopeak.Fit {
	return must(isopeak.Match(s, ions, isopeak.MatchOptions{}))
}

// Formulas whose tallest peaks have one nominal mass.
var rivals = []string{"C38H26N8Ru", "C41H28N8Zn", "C42H24N8Fe", "C50H32O4", "C37H34N8Pd", "C32H22N7Os", "C35H22N8Cl4", "C37H26N8Cd"}

func TestTheShapeOfWidePeaksTellsIonsApart(t *testing.T) {
	skipSimulationIfShort(t)
	const trials = 96
	random := rand.New(rand.NewPCG(19, 1))
	for _, charge := range []string{"+", "2+"} {
		var ions []*isopeak.Molecule
		for _, formula := range rivals {
			ions = append(ions, parse("["+formula+"]"+charge))
		}
		var first, leads, rightLeads, seen int
		for trial := range trials {
			truth := trial % len(ions)
			width, offset, noise := 0.5+0.4*random.Float64(), 0.1*random.NormFloat64(), 0.03*random.Float64()
			fits := matchBlind(quadrupole(random, sidedShapes[random.IntN(len(sidedShapes))], width, offset, noise, map[string]float64{ions[truth].String(): 1}), ions...)
			isRight, hasLead := fits[0].Candidate == truth, fits[0].Score-fits[1].Score >= 1
			first += count(isRight)
			leads += count(hasLead)
			rightLeads += count(hasLead && isRight)
			for _, fit := range fits {
				seen += count(fit.Candidate == truth && fit.Score >= 1)
			}
		}
		t.Logf("%s: of %d, the truth is first in %d, and scores 1 in %d; of %d leads, %d are right", charge, trials, first, seen, leads, rightLeads)
		if first < trials*8/10 || seen < trials*9/10 || leads < trials/3 || rightLeads < leads*95/100 {
			t.Fail()
		}
	}
}

func count(is bool) int {
	if is {
		return 1
	}
	return 0
}

func TestAHumpGivesItsWidthAndOffset(t *testing.T) {
	ion := parse("[Ru(bpy)3]2+")
	fit := matchBlind(quadrupole(rand.New(rand.NewPCG(19, 2)), sidedShapes[0], 0.7, 0.12, 0.002, map[string]float64{"[Ru(bpy)3]2+": 1}), ion)[0]
	mz := fit.Expected.MZ[0]
	if width, offset := mz/fit.Resolution, fit.PPM*1e-6*mz; fit.Score < 3 || math.Abs(width-0.7) > 0.07 || math.Abs(offset-0.12) > 0.04 {
		t.Errorf("score %.2f, %.2f wide, %.2f off", fit.Score, width, offset)
	}
}

func TestNeitherNoiseNorAPlainHumpIsAnIon(t *testing.T) {
	random, ion := rand.New(rand.NewPCG(19, 3)), parse("[Ru(bpy)3]2+")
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
	alone := matchBlind(quadrupole(rand.New(rand.NewPCG(19, 4)), sidedShapes[0], 0.6, 0.1, 1e-3, map[string]float64{single: 1}), parse(single))[0]
	beside := matchBlind(quadrupole(rand.New(rand.NewPCG(19, 4)), sidedShapes[0], 0.6, 0.1, 1e-4, map[string]float64{single: 0.1, "[Ru(bpy)3]2+": 1}), parse(single))[0]
	if alone.Score < 5 || math.Abs(beside.Score-alone.Score) > 2 {
		t.Errorf("it scores %.2f alone, and %.2f beside a doubly charged ion", alone.Score, beside.Score)
	}
}

func TestAnIonTrapMayPartTheIsotopesOfADoubleCharge(t *testing.T) {
	ion := parse("[Ru(bpy)3]2+")
	peaks := must(isopeak.Nominal(ion, isopeak.Query{Threshold: 0.01}))
	s := isopeak.Spectrum{Intensity: peaks.Probability}
	for _, mz := range peaks.MZ {
		s.MZ = append(s.MZ, math.Round(10*mz)/10)
	}
	if fit := matchBlind(s, ion)[0]; fit.Found != len(s.MZ) || fit.Score < 5 {
		t.Errorf("%d of %d peaks are found, and score %.2f", fit.Found, len(s.MZ), fit.Score)
	}
}
