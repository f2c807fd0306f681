package isopeak_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/isopeak/isopeak"
)

// A simulation draws spectra from the fine structure, with none of the fit's own code.
type simulation struct {
	width              float64
	isProfile          bool
	relative, absolute float64 // the noise: of each height, and of the tallest
	ofPeaks            float64 // and of each nominal peak as a whole
}

// A peakShape gives the height at a distance from the apex, in widths.
type peakShape func(distance float64) float64

// twoSided has a half width and an exponent below its apex, and the rest of the width and another exponent above.
func twoSided(halfWidth, below, above float64) peakShape {
	return func(distance float64) float64 {
		if distance < 0 {
			return math.Exp2(-math.Pow(-distance/halfWidth, below))
		}
		return math.Exp2(-math.Pow(distance/(1-halfWidth), above))
	}
}

func (sim simulation) spectrum(random *rand.Rand, ions []*isopeak.Molecule, shares []float64) isopeak.Spectrum {
	return sim.shaped(twoSided(0.5, 2, 2), 15, random, ions, shares)
}

// shaped draws each peak for so many points on either side, with six to a width.
func (sim simulation) shaped(shape peakShape, points int, random *rand.Rand, ions []*isopeak.Molecule, shares []float64) isopeak.Spectrum {
	step, drift := sim.width/6, sim.width*(random.Float64()-0.5)/2
	curve := map[int]float64{}
	low, high := math.MaxInt, 0
	for j, ion := range ions {
		p := must(isopeak.Fine(ion, isopeak.Query{Threshold: 1e-5}))
		gains := map[float64]float64{}
		for i, mz := range p.MZ {
			shift := math.Round((mz - p.MZ[0]) * float64(ion.Charge()))
			if gains[shift] == 0 && sim.ofPeaks > 0 {
				gains[shift] = sim.ofPeaks * random.NormFloat64()
			}
			at := int(mz / step)
			low, high = min(low, at-40), max(high, at+40)
			for k := at - points; k <= at+points; k++ {
				curve[k] += shares[j] * p.Probability[i] * (1 + gains[shift]) * shape((float64(k)*step-mz)/sim.width)
			}
		}
	}
	s := isopeak.Spectrum{IsProfile: sim.isProfile, IsCentroided: !sim.isProfile}
	var area, moment, tallest float64
	for k := low; k <= high; k++ {
		area, moment = area+curve[k], moment+curve[k]*float64(k)*step
		if sim.isProfile {
			s.MZ, s.Intensity = append(s.MZ, float64(k)*step+drift), append(s.Intensity, curve[k])
		} else if area > 0 && curve[k] <= curve[k-1] && (curve[k] < curve[k+1] || curve[k] == 0) {
			s.MZ, s.Intensity = append(s.MZ, moment/area+drift), append(s.Intensity, area)
			area, moment = 0, 0
		}
	}
	for _, height := range s.Intensity {
		tallest = max(tallest, height)
	}
	for i := range s.Intensity {
		s.Intensity[i] += sim.relative*s.Intensity[i]*random.NormFloat64() + sim.absolute*tallest*random.NormFloat64()
	}
	return s
}

func TestSharesLieWithinTwoErrors(t *testing.T) {
	skipSimulationIfShort(t)
	const trials = 60
	mixtures := [][]*isopeak.Molecule{
		{parse("C24H12+"), parse("C24H13+")},
		{parse("C36H68Cl3N8+"), parse("[C72H136Cl6N16]2+")},
		{parse("C18H15Sn+"), parse("C18H16Sn+"), parse("C18H14Sn+")},
	}
	random := rand.New(rand.NewPCG(1, 2))
	allInside, all := 0, 0
	for _, sim := range []simulation{{0.03, false, 0.02, 0, 0}, {0.03, false, 0, 0.005, 0}, {0.03, false, 0.03, 0.002, 0}, {0.3, true, 0, 0.01, 0}, {0.05, true, 0.05, 0.002, 0}} {
		inside, errors := 0, 0.0
		for trial := range trials * len(mixtures) {
			ions := mixtures[trial%len(mixtures)]
			first := 0.1 + 0.8*random.Float64()
			rest := (1 - first) / float64(len(ions)-1)
			m := must(isopeak.FitMixture(sim.spectrum(random, ions, []float64{first, rest, rest}), ions, isopeak.MatchOptions{}))
			if c := m.Components[0]; math.Abs(c.Share-first) <= 2*c.Error {
				inside++
			}
			errors += m.Components[0].Error
		}
		n := trials * len(mixtures)
		t.Logf("%+v: %d of %d, mean error %.4f", sim, inside, n, errors/float64(n))
		if inside*100 < 85*n || !(errors/float64(n) < 0.02) {
			t.Errorf("%+v: %d of %d are inside, with a mean error of %v", sim, inside, n, errors/float64(n))
		}
		allInside, all = allInside+inside, all+n
	}
	if allInside*100 < 92*all || allInside*100 > 99*all {
		t.Errorf("%d of %d are inside", allInside, all)
	}
}

// moved adds to each m/z.
func moved(s isopeak.Spectrum, offset float64) isopeak.Spectrum {
	for i := range s.MZ {
		s.MZ[i] += offset
	}
	return s
}

func TestErrorsHoldAtHigherChargesAndPoorCalibrations(t *testing.T) {
	skipSimulationIfShort(t)
	const trials = 20
	mixtures := [][]*isopeak.Molecule{
		{parse("C28H29ClPRu+"), parse("C28H30ClPRu+")},
		{parse("[C38H26N8Ru]2+"), parse("[C38H27N8Ru]2+")},
		{parse("[C38H26N8Ru]2+"), parse("[C38H28N8Ru]2+")},
		{parse("[C60H95N17O18]3+"), parse("[C60H97N17O18]3+")},
		{parse("[C54H42N12Pt]3+"), parse("[C54H43N12Pt]3+")},
	}
	random := rand.New(rand.NewPCG(7, 8))
	allInside, all := 0, 0
	for _, c := range []struct {
		simulation
		offset float64 // the most, in m/z
	}{
		{simulation{0.03, false, 0.02, 0, 0}, 0.005},
		{simulation{0.03, true, 0.015, 0.004, 0.03}, 0.005},
		{simulation{0.2, true, 0.015, 0.004, 0.03}, 0.4},
		{simulation{0.35, true, 0.015, 0.004, 0.03}, 0.4},
		{simulation{0.6, true, 0.015, 0.004, 0.03}, 0.4},
		{simulation{0.6, true, 0, 0.01, 0}, 0.4},
	} {
		inside, byRival, rivalled, alike := 0, 0, 0, 0
		var errors []float64
		for trial := range trials * len(mixtures) {
			ions := mixtures[trial%len(mixtures)]
			first := max(0, min(1, 1.2*random.Float64()-0.1)) // one in six is pure
			s := moved(c.spectrum(random, ions, []float64{first, 1 - first}), c.offset*(2*random.Float64()-1))
			m := must(isopeak.FitMixture(s, ions, isopeak.MatchOptions{}))
			holds := func(m *isopeak.Mixture) bool {
				return m != nil && math.Abs(m.Components[0].Share-first) <= 2*m.Components[0].Error
			}
			if m.Alike != nil {
				alike++
				continue
			}
			if holds(m) || holds(m.Rival) {
				inside++
			}
			if !holds(m) && holds(m.Rival) {
				byRival++
			}
			if m.Rival != nil {
				rivalled++
			}
			errors = append(errors, m.Components[0].Error)
		}
		slices.Sort(errors)
		n, median := len(errors), errors[len(errors)/2]
		t.Logf("%+v: %d of %d, %d by one of the %d rivals, median error %.4f; %d more have no share", c, inside, n, byRival, rivalled, median, alike)
		if inside*100 < 85*n || median > 0.06 || alike+rivalled > n/2 {
			t.Errorf("%+v: %d of %d are inside, with a median error of %v", c, inside, n, median)
		}
		allInside, all = allInside+inside, all+n
	}
	if allInside*100 < 92*all || allInside*100 > 99*all {
		t.Errorf("%d of %d are inside", allInside, all)
	}
}

func TestAnEnvelopesOffsetAndWidthAreFitted(t *testing.T) {
	ions := []*isopeak.Molecule{parse("[C38H26N8Ru]2+"), parse("[C38H28N8Ru]2+")}
	spectrum := func() isopeak.Spectrum {
		return simulation{0.6, true, 0, 0.002, 0}.spectrum(rand.New(rand.NewPCG(9, 10)), ions, []float64{0.7, 0.3})
	}
	own := must(isopeak.FitMixture(spectrum(), ions, isopeak.MatchOptions{})).Offset
	for _, offset := range []float64{-0.3, -0.15, 0.15, 0.3} {
		for _, o := range []isopeak.MatchOptions{{}, {Instrument: isopeak.Instrument{Width: 0.6}}} {
			m := must(isopeak.FitMixture(moved(spectrum(), offset), ions, o))
			if !(math.Abs(m.Components[0].Share-0.7) < 0.015 && math.Abs(m.Offset-own-offset) < 0.02 && math.Abs(m.FWHM-0.6) < 0.04 && m.IsUnitMass) {
				t.Errorf("at %v: share %v, offset %v, width %v", offset, m.Components[0].Share, m.Offset-own, m.FWHM)
			}
		}
	}
}

func TestIsobarsAreSplitOnlyWhereResolved(t *testing.T) {
	ions := []*isopeak.Molecule{parse("C14H13O2+"), parse("C13H13N2O+"), parse("C14H15O2+")} // 11 mDa apart, and 2 Da
	shares := []float64{0.5, 0.2, 0.3}
	random := rand.New(rand.NewPCG(3, 4))
	sharp := must(isopeak.FitMixture(simulation{0.002, false, 0.01, 0, 0}.spectrum(random, ions, shares), ions, isopeak.MatchOptions{}))
	if math.Abs(sharp.Components[1].Share-0.2) > 0.02 || sharp.Alike != nil {
		t.Errorf("resolved: %v, %v", sharp.Components[1].Share, sharp.Alike)
	}
	wide := must(isopeak.FitMixture(simulation{0.4, true, 0, 0.005, 0}.spectrum(random, ions, shares), ions, isopeak.MatchOptions{}))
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
			ions = append(ions, parse(fmt.Sprintf(species, j, n-j)))
			shares = append(shares, math.Gamma(n+1)/math.Gamma(float64(j+1))/math.Gamma(float64(n-j+1))*math.Pow(purity, float64(j))*math.Pow(1-purity, float64(n-j)))
		}
		shares[0] = 0.25 // background, a fifth of it all
		for _, sim := range []simulation{{0.3, true, 0, 0.0005, 0}, {0.001, false, 0.003, 0, 0}} {
			s := sim.spectrum(random, ions, shares)
			m := must(isopeak.FitLabel(s, ions[n], ions[n], isopeak.LabelOptions{Label: label}))
			if math.Abs(m.Enrichment-purity) > 0.003 || math.Abs(m.Components[n].Share-shares[n]) > 0.01 || math.Abs(m.LeftOut-0.2) > 0.01 {
				t.Errorf("%s, %+v: enrichment %v, top share %v, left out %v", label, sim, m.Enrichment, m.Components[n].Share, m.LeftOut)
			}
			all := must(isopeak.FitLabel(s, ions[n], ions[n], isopeak.LabelOptions{Label: label, MinLabels: new(0)}))
			if math.Abs(all.Enrichment-0.8*purity) > 0.005 {
				t.Errorf("%s, %+v: from 0 labels, the enrichment is %v", label, sim, all.Enrichment)
			}
		}
	}
}

func TestAFitNeedsSignal(t *testing.T) {
	for _, s := range []isopeak.Spectrum{{}, {MZ: []float64{500}, Intensity: []float64{1}}, {MZ: []float64{18.01}, Intensity: []float64{0}}} {
		if m, err := isopeak.FitMixture(s, []*isopeak.Molecule{parse("H2O+")}, isopeak.MatchOptions{}); err == nil {
			t.Errorf("%v gives %v", s, m)
		}
	}
}

func TestAProteinsLabelKeepsItsDistribution(t *testing.T) {
	const formula = "C254H377N65O75S6"
	p := must(isopeak.Nominal(must(parse("C254H377[15N:50%]65O75S6").WithCharge(4)), isopeak.Query{}))
	s := isopeak.Spectrum{MZ: p.MZ, Intensity: p.Probability}
	m := must(isopeak.FitLabel(s, parse(formula), must(parse(formula).WithCharge(4)), isopeak.LabelOptions{Label: "15N"}))
	const middle = 0.0978 // of 65 fair coins, 32 are heads
	if !(math.Abs(m.Components[32].Share-middle) < 0.01 && math.Abs(m.Enrichment-0.5) < 0.005 && m.EnrichmentError < 0.02) {
		t.Errorf("share %v, enrichment %v ± %v", m.Components[32].Share, m.Enrichment, m.EnrichmentError)
	}
}

func TestALabelIsFoundInAnEnvelope(t *testing.T) {
	const formula = "C254H377N65O75S6"
	s := drawn(0.6, map[string]float64{"[C254H381[15N:50%]65O75S6]4+": 1})
	m := must(isopeak.FitLabel(s, parse(formula), must(parse(formula).WithCharge(4)), isopeak.LabelOptions{Label: "15N"}))
	if !(math.Abs(m.Enrichment-0.5) < 0.01 && m.EnrichmentError < 0.05 && m.LeftOut < 0.02) {
		t.Errorf("enrichment %v ± %v, with %v left out", m.Enrichment, m.EnrichmentError, m.LeftOut)
	}
}

// skipSimulationIfShort spares the emulator and the race detector, under which a rate of hundreds of spectra takes minutes.
func skipSimulationIfShort(t *testing.T) {
	if testing.Short() {
		t.Skip("it simulates hundreds of spectra")
	}
}
