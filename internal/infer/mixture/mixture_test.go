package mixture_test

import (
	"math"
	"strings"
	"testing"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/infer/mixture"
	"github.com/isopeak/isopeak/internal/measured"
	. "github.com/isopeak/isopeak/internal/testutil/iontest"
)

func ionOf(text string) *molecule.Molecule { return (*molecule.Molecule)(Parse(text)) }

// scanned has the nominal peaks of some ions that lie in a window.
func scanned(low, high float64, shares map[string]float64) *measured.Scan {
	heights := map[float64]float64{}
	for text, share := range shares {
		p := Must(isopeak.Nominal(Parse(text), isopeak.Query{}))
		for i, mz := range p.MZ {
			heights[math.Round(mz)] += share * p.Probability[i]
		}
	}
	s := &measured.Scan{Windows: [][2]float64{{low, high}}}
	for mz, height := range heights {
		s.MZ, s.Intensity = append(s.MZ, mz), append(s.Intensity, height)
	}
	return s.Between(low, high)
}

func isCut(m *mixture.Mixture) bool {
	return strings.Contains(strings.Join(m.Doubts, "\n"), "was scanned")
}

func TestAWindowThatCutsAPatternLeavesTheSharesRight(t *testing.T) {
	shares := map[string]float64{"C6H6+": 0.4, "C6H4Br2+": 0.6} // the second has 234, 236 and 238
	ions := []*molecule.Molecule{ionOf("C6H6+"), ionOf("C6H4Br2+")}
	for high, wantsDoubt := range map[float64]bool{300: false, 236.5: false, 235.5: true} {
		m := Must(mixture.Fit(scanned(50, high, shares), ions, mixture.Options{}))
		if !(math.Abs(m.Components[0].Share-0.4) < 1e-3) || isCut(m) != wantsDoubt || !wantsDoubt && m.Doubts != nil {
			t.Errorf("up to %v: the share is %v, with %q", high, m.Components[0].Share, m.Doubts)
		}
	}
	if _, err := mixture.Fit(scanned(50, 200, shares), ions, mixture.Options{}); err == nil || !strings.Contains(err.Error(), "Br2") {
		t.Errorf("with an ion outside, the error is %v", err)
	}
}

func TestAWindowThatCutsALabelledSeriesIsDoubted(t *testing.T) {
	shares := map[string]float64{"C6D6+": 0.7, "C6HD5+": 0.2, "C6H2D4+": 0.1} // 84, 83 and 82
	ion := molecule.Of(ionOf("C6D6+"))
	for window, wantsDoubt := range map[[2]float64]bool{{50, 84.5}: false, {79.5, 100}: false, {82.5, 100}: true, {50, 83.5}: true} {
		m := Must(mixture.FitLabel(scanned(window[0], window[1], shares), mixture.Labelling{Molecule: ion, Ion: ion, Isotope: "2H"}, mixture.Options{}))
		if isCut(m) != wantsDoubt || !wantsDoubt && !(math.Abs(m.Enrichment-5.6/6) < 1e-3) {
			t.Errorf("%v: the enrichment is %v, with %q", window, m.Enrichment, m.Doubts)
		}
	}
}
