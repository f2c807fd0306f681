package inference

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/isopeak/isopeak"
	. "github.com/isopeak/isopeak/internal/testutil/iontest"
	"github.com/isopeak/isopeak/internal/testutil/simulate"
)

func TestATailIsNotAnotherIon(t *testing.T) {
	ions := []*isopeak.Molecule{Parse("C28H29ClPRu+"), Parse("C28H28ClPRu+"), Parse("C28H30ClPRu+")}
	random := rand.New(rand.NewPCG(13, 14))
	for _, shape := range []simulate.Shape{simulate.Tailing, simulate.Fronting} {
		for _, o := range []isopeak.MatchOptions{{}, {Instrument: isopeak.Instrument{Width: 0.7}}} {
			s := simulate.Instrument{Width: 0.7, IsProfile: true, Relative: 0.01, Absolute: 0.002, Shape: shape}.Spectrum(random, ions[:1], []float64{1})
			for _, c := range Must(isopeak.FitMixture(s, ions, o)).Components[1:] {
				if !(c.Share <= 2*c.Error && c.Share < 0.05) {
					t.Errorf("%v is absent, but gets %v ± %v", c.Ion, c.Share, c.Error)
				}
			}
		}
	}
}

func TestABaselineIsFoundUnderNoiseThatIsCutOffAtZero(t *testing.T) {
	const baseline = 0.01 // of the tallest point
	ions := []*isopeak.Molecule{Parse("C24H12+"), Parse("C24H11+")}
	random := rand.New(rand.NewPCG(15, 16))
	s := simulate.Instrument{Width: 0.2, IsProfile: true}.Spectrum(random, ions[:1], []float64{1})
	tallest := slices.Max(s.Intensity)
	for i := range s.Intensity {
		s.Intensity[i] += baseline * tallest
		if i%10 == 0 && s.Intensity[i] < 2*baseline*tallest { // where noise would take it below 0
			s.Intensity[i] = 0
		}
	}
	m := Must(isopeak.FitMixture(s, ions, isopeak.MatchOptions{}))
	if left := m.Measured[0] / slices.Max(m.Measured); !(math.Abs(left) < baseline/3) {
		t.Errorf("%v of the tallest peak is left where the absent ion would be", left)
	}
}
