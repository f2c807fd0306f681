package inference

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/isopeak/isopeak"
	. "github.com/isopeak/isopeak/internal/testutil/iontest"
	"github.com/isopeak/isopeak/internal/testutil/proptest"
)

var orbitrap = isopeak.Instrument{Resolution: 60_000, Analyzer: isopeak.Orbitrap}

// measure is the spectrum of an ion down to a threshold, with an error in ppm.
func measure(ion *isopeak.Molecule, threshold, ppm float64) (s isopeak.Spectrum) {
	p := Must(isopeak.Centroids(ion, orbitrap, isopeak.Query{Threshold: threshold}))
	for i, mz := range p.MZ {
		s.MZ, s.Intensity = append(s.MZ, mz*(1+ppm/1e6)), append(s.Intensity, 1e6*p.Probability[i])
	}
	return s
}

func match(s isopeak.Spectrum, ions ...*isopeak.Molecule) []isopeak.Fit {
	return Must(isopeak.Match(s, ions, isopeak.MatchOptions{Instrument: orbitrap}))
}

func TestIsotopesOutweighANearerMass(t *testing.T) {
	right, nearer := Protonated("C15H14O6"), Protonated("C11H11ClN8")
	ppm := (nearer.Monoisotopic()/right.Monoisotopic() - 1) * 1e6
	fits := match(measure(right, 1e-3, ppm), nearer, Protonated("H2O"), right)
	if best := fits[0]; best.Candidate != 2 || best.Missing != 0 || best.Cosine < 1-1e-7 || math.Abs(best.PPM-ppm) > 1e-6 {
		t.Errorf("best: %+v", best)
	}
	// The expected peaks leave out the faintest isotopologues, which moves them a little.
	if shift := right.Average() * math.Abs(ppm) / 1e6; math.Abs(fits[0].Wasserstein-shift) > 3e-4 {
		t.Errorf("a pattern shifted by %v lies %v away", shift, fits[0].Wasserstein)
	}
	if fits[1].Candidate != 0 || fits[1].Missing == 0 || fits[1].Score > fits[0].Score-3 {
		t.Errorf("without its chlorine: %+v", fits[1])
	}
	if none := fits[2]; none.Score != 0 || none.Found != 0 || !math.IsNaN(none.PPM) {
		t.Errorf("water: %+v", none)
	}
}

func TestAScoreDoesNotDependOnTheOtherCandidates(t *testing.T) {
	ion := Protonated("C10H13ClN2O3S")
	proptest.Check(t, func(t *rapid.T) {
		s := measure(ion, rapid.Float64Range(1e-3, 0.2).Draw(t, "threshold"), 1)
		alone := match(s, ion)[0]
		among := match(s, Protonated("C14H16N2O4"), Protonated(Insulin), ion, Protonated("C9H13ClN4O4"))[0]
		if among.Candidate != 2 || among.Score != alone.Score || alone.Missing != 0 || len(alone.MissingMZ()) != 0 {
			t.Fatalf("alone %+v, among others %+v", alone, among)
		}
	})
}

func TestAProfileIsCentroided(t *testing.T) {
	for _, ion := range []*isopeak.Molecule{Protonated("C12H27Sn"), Must(Parse(Insulin).WithCharge(5))} {
		p := Must(isopeak.Profile(ion, orbitrap, isopeak.Query{}))
		for _, s := range []isopeak.Spectrum{{MZ: p.MZ, Intensity: p.Probability}, measure(ion, 1e-3, 0)} {
			if fit := match(s, ion)[0]; fit.Cosine < 0.9999 || math.Abs(fit.PPM) > 0.5 || fit.Found < 10 {
				t.Errorf("%v, %d points: %+v", ion, len(s.MZ), fit)
			}
		}
	}
}

func TestMatchRefusesBadSpectra(t *testing.T) {
	for _, s := range []isopeak.Spectrum{{}, {MZ: []float64{1}}, {MZ: []float64{math.NaN()}, Intensity: []float64{1}}, {MZ: []float64{1}, Intensity: []float64{0}}} {
		if _, err := isopeak.Match(s, []*isopeak.Molecule{Parse("H2O")}, isopeak.MatchOptions{}); err == nil {
			t.Errorf("%v is taken", s)
		}
	}
}
