package inference

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/isopeak/isopeak"
	. "github.com/isopeak/isopeak/internal/testutil/iontest"
	"github.com/isopeak/isopeak/internal/testutil/simulate"
)

func TestAnEnvelopesOffsetAndWidthAreFitted(t *testing.T) {
	ions := []*isopeak.Molecule{Parse("[C38H26N8Ru]2+"), Parse("[C38H28N8Ru]2+")}
	spectrum := func() isopeak.Spectrum {
		return simulate.Instrument{Width: 0.6, IsProfile: true, Absolute: 0.002}.Spectrum(rand.New(rand.NewPCG(9, 10)), ions, []float64{0.7, 0.3})
	}
	own := Must(isopeak.FitMixture(spectrum(), ions, isopeak.MatchOptions{})).Offset
	for _, offset := range []float64{-0.3, -0.15, 0.15, 0.3} {
		for _, o := range []isopeak.MatchOptions{{}, {Instrument: isopeak.Instrument{Width: 0.6}}} {
			m := Must(isopeak.FitMixture(simulate.Moved(spectrum(), offset), ions, o))
			if !(math.Abs(m.Components[0].Share-0.7) < 0.015 && math.Abs(m.Offset-own-offset) < 0.02 && math.Abs(m.FWHM-0.6) < 0.04 && m.IsUnitMass) {
				t.Errorf("at %v: share %v, offset %v, width %v", offset, m.Components[0].Share, m.Offset-own, m.FWHM)
			}
		}
	}
}

func TestIsobarsAreSplitOnlyWhereResolved(t *testing.T) {
	ions := []*isopeak.Molecule{Parse("C14H13O2+"), Parse("C13H13N2O+"), Parse("C14H15O2+")} // 11 mDa apart, and 2 Da
	shares := []float64{0.5, 0.2, 0.3}
	random := rand.New(rand.NewPCG(3, 4))
	sharp := Must(isopeak.FitMixture(simulate.Instrument{Width: 0.002, Relative: 0.01}.Spectrum(random, ions, shares), ions, isopeak.MatchOptions{}))
	if math.Abs(sharp.Components[1].Share-0.2) > 0.02 || sharp.Alike != nil {
		t.Errorf("resolved: %v, %v", sharp.Components[1].Share, sharp.Alike)
	}
	wide := Must(isopeak.FitMixture(simulate.Instrument{Width: 0.4, IsProfile: true, Absolute: 0.005}.Spectrum(random, ions, shares), ions, isopeak.MatchOptions{}))
	if len(wide.Alike) != 1 || math.Abs(wide.Alike[0].Share-0.7) > 0.02 || !math.IsNaN(wide.Components[0].Share) {
		t.Errorf("unresolved: %v, %v", wide.Alike, wide.Components[0].Share)
	}
}

func TestALabelsDistributionIsRecovered(t *testing.T) {
	const n, purity = 8, 0.9
	random := rand.New(rand.NewPCG(5, 6))
	for label, species := range map[string]string{"2H": "C12H2N[2H]%dH%d+", "13C": "C4H10N[13C]%dC%d+", "18O": "C12H21[18O]%dO%d+"} {
		var ions []*isopeak.Molecule
		var shares []float64
		for j := range n + 1 {
			ions = append(ions, Parse(fmt.Sprintf(species, j, n-j)))
			shares = append(shares, math.Gamma(n+1)/math.Gamma(float64(j+1))/math.Gamma(float64(n-j+1))*math.Pow(purity, float64(j))*math.Pow(1-purity, float64(n-j)))
		}
		shares[0] = 0.25 // background, a fifth of it all
		for _, sim := range []simulate.Instrument{{Width: 0.3, IsProfile: true, Absolute: 0.0005}, {Width: 0.001, Relative: 0.003}} {
			s := sim.Spectrum(random, ions, shares)
			m := Must(isopeak.FitLabel(s, ions[n], ions[n], isopeak.LabelOptions{Label: label}))
			if math.Abs(m.Enrichment-purity) > 0.003 || math.Abs(m.Components[n].Share-shares[n]) > 0.01 || math.Abs(m.LeftOut-0.2) > 0.01 {
				t.Errorf("%s, %+v: enrichment %v, top share %v, left out %v", label, sim, m.Enrichment, m.Components[n].Share, m.LeftOut)
			}
			all := Must(isopeak.FitLabel(s, ions[n], ions[n], isopeak.LabelOptions{Label: label, MinLabels: new(0)}))
			if math.Abs(all.Enrichment-0.8*purity) > 0.005 {
				t.Errorf("%s, %+v: from 0 labels, the enrichment is %v", label, sim, all.Enrichment)
			}
		}
	}
}

func TestAFitNeedsSignal(t *testing.T) {
	for _, s := range []isopeak.Spectrum{{}, {MZ: []float64{500}, Intensity: []float64{1}}, {MZ: []float64{18.01}, Intensity: []float64{0}}} {
		if m, err := isopeak.FitMixture(s, []*isopeak.Molecule{Parse("H2O+")}, isopeak.MatchOptions{}); err == nil {
			t.Errorf("%v gives %v", s, m)
		}
	}
}

func TestAProteinsLabelKeepsItsDistribution(t *testing.T) {
	const formula = "C254H377N65O75S6"
	p := Must(isopeak.Nominal(Must(Parse("C254H377[15N:50%]65O75S6").WithCharge(4)), isopeak.Query{}))
	s := isopeak.Spectrum{MZ: p.MZ, Intensity: p.Probability}
	m := Must(isopeak.FitLabel(s, Parse(formula), Must(Parse(formula).WithCharge(4)), isopeak.LabelOptions{Label: "15N"}))
	const middle = 0.0978 // of 65 fair coins, 32 are heads
	if !(math.Abs(m.Components[32].Share-middle) < 0.01 && math.Abs(m.Enrichment-0.5) < 0.005 && m.EnrichmentError < 0.02) {
		t.Errorf("share %v, enrichment %v ± %v", m.Components[32].Share, m.Enrichment, m.EnrichmentError)
	}
}

func TestALabelIsFoundInAnEnvelope(t *testing.T) {
	const formula = "C254H377N65O75S6"
	s := drawn(0.6, map[string]float64{"[C254H381[15N:50%]65O75S6]4+": 1})
	m := Must(isopeak.FitLabel(s, Parse(formula), Must(Parse(formula).WithCharge(4)), isopeak.LabelOptions{Label: "15N"}))
	if !(math.Abs(m.Enrichment-0.5) < 0.01 && m.EnrichmentError < 0.05 && m.LeftOut < 0.02) {
		t.Errorf("enrichment %v ± %v, with %v left out", m.Enrichment, m.EnrichmentError, m.LeftOut)
	}
}
