package inference

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/isopeak/isopeak"
	. "github.com/isopeak/isopeak/internal/testutil/iontest"
	"github.com/isopeak/isopeak/internal/testutil/simulate"
)

// drawn is a profile of Gaussians with no noise, or for a width of 0, the nominal peaks.
func drawn(width float64, shares map[string]float64) (s isopeak.Spectrum) {
	var sticks isopeak.Spectrum
	for formula, share := range shares {
		p := Must(isopeak.Nominal(Parse(formula), isopeak.Query{Threshold: 1e-3}))
		for i, mz := range p.MZ {
			sticks.MZ, sticks.Intensity = append(sticks.MZ, mz), append(sticks.Intensity, share*p.Probability[i])
		}
	}
	if width == 0 {
		return sticks
	}
	for mz := slices.Min(sticks.MZ) - 3; mz < slices.Max(sticks.MZ)+3; mz += width / 8 {
		height := 0.0
		for i, centre := range sticks.MZ {
			height += sticks.Intensity[i] * math.Exp2(-4*math.Pow((mz-centre)/width, 2))
		}
		s.MZ, s.Intensity = append(s.MZ, mz), append(s.Intensity, height)
	}
	return s
}

func doubts(m *isopeak.Mixture, words string) bool {
	return strings.Contains(strings.Join(m.Doubts, "\n"), words)
}

func TestAnotherCalibrationGivesARival(t *testing.T) {
	ions := []*isopeak.Molecule{Parse("[C38H26N8Ru]2+"), Parse("[C38H27N8Ru]2+")}
	m := Must(isopeak.FitMixture(simulate.Moved(drawn(0.3, map[string]float64{"[C38H26N8Ru]2+": 1}), 0.3), ions, isopeak.MatchOptions{}))
	if m.Rival == nil || math.Abs(m.Rival.Offset-0.3) > 0.01 || m.Rival.Components[0].Share < 0.99 {
		t.Fatalf("the rival is %+v", m.Rival)
	}
	m = Must(isopeak.FitMixture(simulate.Moved(drawn(0.3, map[string]float64{"[C38H26N8Ru]2+": 1}), 0.03), ions, isopeak.MatchOptions{PPM: 300}))
	if m.Rival != nil || m.Components[0].Share < 0.99 {
		t.Errorf("within a limit: share %v, rival %+v", m.Components[0].Share, m.Rival)
	}
}

func TestPPMSetsTheLimitOfTheCalibration(t *testing.T) {
	ions := []*isopeak.Molecule{Parse("C28H29ClPRu+"), Parse("C28H30ClPRu+")}
	for _, c := range []struct {
		offset, ppm float64
		isFarOff    bool
	}{{0.2, 0, false}, {0.5, 0, true}, {0.5, 1200, false}, {0.9, 2000, false}} {
		s := simulate.Moved(drawn(0.6, map[string]float64{"C28H29ClPRu+": 0.7, "C28H30ClPRu+": 0.3}), c.offset)
		m := Must(isopeak.FitMixture(s, ions, isopeak.MatchOptions{PPM: c.ppm}))
		if !(math.Abs(m.Components[0].Share-0.7) < 0.01 && math.Abs(m.Offset-c.offset) < 0.01) || doubts(m, "m/z off") != c.isFarOff {
			t.Errorf("%+v: share %v, offset %v, %q", c, m.Components[0].Share, m.Offset, m.Doubts)
		}
	}
	for _, width := range []float64{0, 0.02} {
		s := simulate.Moved(drawn(width, map[string]float64{"C28H29ClPRu+": 1}), 0.004) // 7.5 ppm
		if m, err := isopeak.FitMixture(s, ions, isopeak.MatchOptions{PPM: 3}); err == nil {
			t.Errorf("width %v: peaks beyond the limit are fitted, at %v ppm", width, m.PPM)
		}
	}
}

func TestAnotherIonsPeaksAreDoubted(t *testing.T) {
	const caffeine = "C8H11N4O2+"
	fitted := func(s isopeak.Spectrum) *isopeak.Mixture {
		return Must(isopeak.FitMixture(s, []*isopeak.Molecule{Parse(caffeine)}, isopeak.MatchOptions{}))
	}
	if m := fitted(drawn(0, map[string]float64{caffeine: 1})); m.Doubts != nil {
		t.Errorf("its own peaks: %q", m.Doubts)
	}
	if m := fitted(simulate.Moved(drawn(0, map[string]float64{caffeine: 1}), 195.0877*8e-6)); math.Abs(m.PPM-8) > 0.1 || !doubts(m, "8.0 ppm off") {
		t.Errorf("8 ppm off: %v, %q", m.PPM, m.Doubts)
	}
	if m := fitted(isopeak.Spectrum{MZ: []float64{195.0877}, Intensity: []float64{1}}); !doubts(m, "missing") {
		t.Errorf("one peak: %q", m.Doubts)
	}
	if m := fitted(isopeak.Spectrum{MZ: []float64{194.0843, 195.0877, 196.0905}, Intensity: []float64{100, 10, 0.8}}); !doubts(m, "194.08") {
		t.Errorf("an isotope peak: %q", m.Doubts)
	}
}

func TestALoneSpeciesIsDoubtedUnlessItIsWritten(t *testing.T) {
	const labelled = "C4[13C]2H12O6Na+"
	for formula, want := range map[string]bool{"C6H12O6Na+": true, labelled: false} {
		ion := Parse(formula)
		m := Must(isopeak.FitLabel(drawn(0, map[string]float64{labelled: 1}), ion, ion, isopeak.LabelOptions{Label: "13C"}))
		if doubts(m, "stands alone") != want {
			t.Errorf("%s: %q", formula, m.Doubts)
		}
	}
}

func TestAnIonWithoutItsMainPeakIsNotThere(t *testing.T) {
	caffeine := Parse("C8H11N4O2+")
	const twoUp = "C6[13C]2H11N4O2+" // lies on caffeine's M+2
	for _, s := range []isopeak.Spectrum{{MZ: []float64{197.0931}, Intensity: []float64{1}}, drawn(0, map[string]float64{twoUp: 1}), drawn(0.01, map[string]float64{twoUp: 1}), drawn(0.4, map[string]float64{twoUp: 1})} {
		if m, err := isopeak.FitMixture(s, []*isopeak.Molecule{caffeine}, isopeak.MatchOptions{}); err == nil {
			t.Errorf("%d points give a share of %v", len(s.MZ), m.Components[0].Share)
		}
	}
	s := isopeak.Spectrum{MZ: []float64{197.0931, 219.0852, 220.0880}, Intensity: []float64{100, 50, 5}}
	m := Must(isopeak.FitMixture(s, []*isopeak.Molecule{caffeine, Parse("C8H12N4O2Na+")}, isopeak.MatchOptions{}))
	if m.Components[0].Share != 0 {
		t.Errorf("beside another ion, its share is %v", m.Components[0].Share)
	}
}
