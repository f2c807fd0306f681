package score

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
)

// rivalsOf lists ions of C, H, N, O and P within 10 ppm of one, with it first.
func rivalsOf(text string, charge int) []*molecule.Data {
	const carbon, hydrogen, nitrogen, oxygen, phosphorus = 12, 1.00782503, 14.003074, 15.99491462, 30.973762
	ions := []*molecule.Data{ionOf(fmt.Sprintf("[%s]%d-", text, charge))}
	mass := ionOf(text).Monoisotopic
	for n := 1; n <= 8; n++ { // the truths have none
		for p := range 3 {
			for o := range 16 {
				rest := mass - float64(n)*nitrogen - float64(o)*oxygen - float64(p)*phosphorus
				for c := int(rest / 14.2); c <= int(rest/12.6); c++ {
					h := math.Round((rest - float64(c*carbon)) / hydrogen)
					if math.Abs(rest-float64(c*carbon)-h*hydrogen) < 10e-6*mass {
						ions = append(ions, ionOf(fmt.Sprintf("[C%dH%.0fN%dO%dP%d]%d-", c, h, n, o, p, charge)))
					}
				}
			}
		}
	}
	return ions
}

// strainedPeaks come from a detector whose weak peaks lose height and m/z, smoothly.
func strainedPeaks(random *rand.Rand, peaks []Peak) []Peak {
	calibration := 3 * random.NormFloat64() // in ppm
	walk := random.Float64()                // in ppm for each unit of log height
	slope := 1 + 0.2*random.Float64()
	return changed(peaks, func(_ int, p *Peak) {
		p.MZ *= 1 + 1e-6*(calibration+walk*math.Log(p.Height)+0.3*random.NormFloat64())
		p.Height = math.Pow(p.Height, slope) * math.Exp(0.02*random.NormFloat64())
	})
}

// A leadCount counts leads of 1 or more. The truth's is the first of the scores.
type leadCount struct{ right, wrong int }

func (n *leadCount) add(scores []float64) {
	sorted := slices.Sorted(slices.Values(scores))
	best, second := sorted[len(sorted)-1], sorted[len(sorted)-2]
	switch {
	case best-second < 1:
	case best == scores[0]:
		n.right++
	default:
		n.wrong++
	}
}

func TestAStrainedDetectorSeldomGivesAWrongLead(t *testing.T) {
	const spectraEach = 100
	random := rand.New(rand.NewPCG(1, 2))
	var c Scorer
	var plain, mean leadCount
	for _, truth := range []struct {
		formula string
		charge  int
	}{{"C10H11O4", 1}, {"C15H9O5", 1}, {"C16H11O6", 1}, {"C19H17O9", 1}, {"C30H47O3", 1}, {"C21H18O10", 2}} {
		ions := rivalsOf(truth.formula, truth.charge)
		patterns := make([]Pattern, len(ions))
		for i, ion := range ions {
			if err := c.Load(&patterns[i], ion); err != nil {
				t.Fatal(err)
			}
		}
		peaks := truePeaks(ions[0], 20e3, 0.003)
		for range spectraEach {
			c.Look(centroids(strainedPeaks(random, peaks)))
			var plains, means []float64
			for i := range patterns {
				evidence, err := c.Evidence(&patterns[i])
				if err != nil {
					t.Fatal(err)
				}
				plains, means = append(plains, Score(c.plain)), append(means, Score(evidence))
			}
			plain.add(plains)
			mean.add(means)
			if means[0] < 3 {
				t.Errorf("%s scores only %.2f", truth.formula, means[0])
			}
		}
	}
	t.Logf("leads by the plain sum: %+v; by the score: %+v", plain, mean)
	if plain.right >= 10*plain.wrong {
		t.Errorf("the plain sum's leads are %+v, so these spectra test nothing", plain)
	}
	if mean.right < 10*mean.wrong || mean.right < 10 {
		t.Errorf("the leads are %+v, want 10 right ones, and ten for each wrong one", mean)
	}
}

func TestPeaksTooSharpForTimeOfFlightAreNotDoubted(t *testing.T) {
	const resolution = 500e3
	o := given(0, catechin.Monoisotopic/resolution)
	c := Scorer{Options: o}
	var p Pattern
	if err := c.Load(&p, catechin); err != nil {
		t.Fatal(err)
	}
	c.Look(centroids(truePeaks(catechin, resolution, 0.003)))
	evidence, err := c.Evidence(&p)
	if err != nil {
		t.Fatal(err)
	}
	near(t, "evidence", evidence, c.plain)
}
