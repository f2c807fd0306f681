package isopeak_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/isopeak/isopeak"
)

const tailPoints = 30 // five widths

// None of these is the shape that the fit assumes.
var (
	tailing  = twoSided(0.4, 2, 1.4)
	fronting = twoSided(0.6, 1.6, 2.5)
)

func shouldered(distance float64) float64 {
	return math.Exp2(-5*distance*distance) + 0.2*math.Exp2(-3*(distance+0.6)*(distance+0.6))
}

func TestErrorsHoldForSkewedPeaks(t *testing.T) {
	skipSimulationIfShort(t)
	const trials = 60
	mixtures := [][]*isopeak.Molecule{
		{parse("C28H29ClPRu+"), parse("C28H30ClPRu+")},
		{parse("C24H12+"), parse("C24H13+")},
		{parse("[C38H26N8Ru]2+"), parse("[C38H27N8Ru]2+")},
	}
	random := rand.New(rand.NewPCG(11, 12))
	for _, c := range []struct {
		name  string
		shape peakShape
	}{
		{"tailing", tailing},
		{"fronting", fronting},
		{"two half Gaussians", twoSided(0.35, 2, 2)},
		{"shouldered", shouldered},
		{"flat-topped", twoSided(0.5, 4, 4)},
	} {
		inside := 0
		var errors []float64
		for trial := range trials {
			ions := mixtures[trial%len(mixtures)]
			first := max(0, min(1, 1.2*random.Float64()-0.1)) // one in six is pure
			width := (0.4 + 0.5*random.Float64()) / float64(ions[0].Charge())
			s := simulation{width, true, 0.02, 0.004, 0.01}.shaped(c.shape, tailPoints, random, ions, []float64{first, 1 - first})
			m := must(isopeak.FitMixture(s, ions, isopeak.MatchOptions{}))
			if m.Alike != nil {
				continue
			}
			if math.Abs(m.Components[0].Share-first) <= 2*m.Components[0].Error {
				inside++
			}
			errors = append(errors, m.Components[0].Error)
		}
		slices.Sort(errors)
		n, median := len(errors), errors[len(errors)/2]
		t.Logf("%s: %d of %d, median error %.4f; %d more have no share", c.name, inside, n, median, trials-n)
		if inside*100 < 85*n || median > 0.05 || n*100 < 90*trials {
			t.Errorf("%s: %d of %d are inside, with a median error of %v", c.name, inside, n, median)
		}
	}
}

func TestATailIsNotAnotherIon(t *testing.T) {
	ions := []*isopeak.Molecule{parse("C28H29ClPRu+"), parse("C28H28ClPRu+"), parse("C28H30ClPRu+")}
	random := rand.New(rand.NewPCG(13, 14))
	for _, shape := range []peakShape{tailing, fronting} {
		for _, o := range []isopeak.MatchOptions{{}, {Instrument: isopeak.Instrument{Width: 0.7}}} {
			s := simulation{0.7, true, 0.01, 0.002, 0}.shaped(shape, tailPoints, random, ions[:1], []float64{1})
			for _, c := range must(isopeak.FitMixture(s, ions, o)).Components[1:] {
				if !(c.Share <= 2*c.Error && c.Share < 0.05) {
					t.Errorf("%v is absent, but gets %v ± %v", c.Ion, c.Share, c.Error)
				}
			}
		}
	}
}

func TestABaselineIsFoundUnderNoiseThatIsCutOffAtZero(t *testing.T) {
	const baseline = 0.01 // of the tallest point
	ions := []*isopeak.Molecule{parse("C24H12+"), parse("C24H11+")}
	random := rand.New(rand.NewPCG(15, 16))
	s := simulation{width: 0.2, isProfile: true}.spectrum(random, ions[:1], []float64{1})
	tallest := slices.Max(s.Intensity)
	for i := range s.Intensity {
		s.Intensity[i] += baseline * tallest
		if i%10 == 0 && s.Intensity[i] < 2*baseline*tallest { // where noise would take it below 0
			s.Intensity[i] = 0
		}
	}
	m := must(isopeak.FitMixture(s, ions, isopeak.MatchOptions{}))
	if left := m.Measured[0] / slices.Max(m.Measured); !(math.Abs(left) < baseline/3) {
		t.Errorf("%v of the tallest peak is left where the absent ion would be", left)
	}
}
