package score

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/measured"
	"github.com/isopeak/isopeak/internal/notation/formula"
	"github.com/isopeak/isopeak/internal/pattern/instrument"
	"github.com/isopeak/isopeak/internal/testutil/proptest"
)

func ionOf(text string) *molecule.Data {
	m, err := formula.Parse(text, element.NIST())
	if err != nil {
		panic(err)
	}
	return molecule.Of(m)
}

func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-8*math.Abs(want)) {
		t.Errorf("%s = %v, want %v", what, got, want)
	}
}

// truePeaks are the centroids of an ion's true profile, by m/z, with the tallest at 1.
func truePeaks(ion *molecule.Data, resolution, threshold float64) (peaks []Peak) {
	width := ion.Monoisotopic / resolution
	all, err := new(instrument.Renderer).Centroids(nil, ion, instrument.Curve{Width: width, Step: width / 10, MaxPeaks: 1e8})
	if err != nil {
		panic(err)
	}
	tallest := strongest(all)[0].Probability
	for _, p := range all {
		if p.Probability >= threshold*tallest {
			peaks = append(peaks, Peak{MZ: p.MZ, Height: p.Probability / tallest})
		}
	}
	return peaks
}

func changed(peaks []Peak, change func(i int, p *Peak)) []Peak {
	peaks = slices.Clone(peaks)
	for i := range peaks {
		change(i, &peaks[i])
	}
	return peaks
}

func shifted(peaks []Peak, ppm float64) []Peak {
	return changed(peaks, func(_ int, p *Peak) { p.MZ *= 1 + ppm/1e6 })
}

func centroids(peaks []Peak) *measured.Spectrum {
	scan := measured.ScanOf(peaks)
	scan.IsCentroided = true
	s, err := measured.Prepare(context.Background(), scan)
	if err != nil {
		panic(err)
	}
	return s
}

func given(ppm, width float64) (o Options) {
	if o.PPM = ppm; width > 0 {
		o.Width = func(float64) float64 { return width }
	}
	return o
}

// weigh returns log10 L, and the fit.
func weigh(ion *molecule.Data, seen []Peak, o Options) (float64, Fit) {
	c := Scorer{Options: o}
	var p Pattern
	if err := c.Load(&p, ion); err != nil {
		panic(err)
	}
	c.Look(centroids(seen))
	evidence, err := c.Evidence(&p)
	if err != nil {
		panic(err)
	}
	return evidence / math.Ln10, c.Describe()
}

func scoreOf(ion *molecule.Data, seen []Peak) float64 {
	score, _ := weigh(ion, seen, Options{})
	return score
}

var (
	catechin   = ionOf("C15H15O6+")
	diclofenac = ionOf("C14H12Cl2NO2+")
)

// The line's belief after some points is the ridge regression through them.
func TestTheScaleIsALeastSquaresLine(t *testing.T) {
	s := line{top: 2, slope: 1, topVariance: 0.5, slopeVariance: 0.25}
	// The normal equations, starting with the prior.
	aa, ab, bb, ay, by := 1/0.5, 0.0, 1/0.25, 2/0.5, 1/0.25
	for _, p := range [][3]float64{{-1, 0.7, 0.1}, {-2.5, -1, 0.3}, {-4, -2.2, 0.2}} {
		x, y, noise := p[0], p[1], p[2]
		mean, _ := s.predict(x)
		s.update(x, y-mean, noise, 1)
		aa, ab, bb, ay, by = aa+1/noise, ab+x/noise, bb+x*x/noise, ay+y/noise, by+x*y/noise
	}
	determinant := aa*bb - ab*ab
	near(t, "top", s.top, (bb*ay-ab*by)/determinant)
	near(t, "slope", s.slope, (aa*by-ab*ay)/determinant)
	_, variance := s.predict(-3)
	near(t, "variance", variance, (bb+6*ab+9*aa)/determinant)
}

func TestLinksGiveNearlyTheTrueCentroids(t *testing.T) {
	agree, all := 0, 0
	for _, text := range []string{"C5H12NO2S+", "C15H16ClN6+", "C20H33N6O12S2+", "C12H27Sn+", "C62H112N11O12+", "C254H378N65O75S6+"} {
		ion := ionOf(text)
		for resolution := 5e3; resolution < 3e6; resolution *= 2.3 {
			width := ion.Monoisotopic / resolution
			c := Scorer{Options: given(0, width)}
			var p Pattern
			if err := c.Load(&p, ion); err != nil {
				t.Fatal(err)
			}
			got := p.at(width)
			for _, want := range truePeaks(ion, resolution, 0.02) {
				all++
				if slices.ContainsFunc(got, func(p expected) bool {
					return math.Abs(p.MZ-want.MZ) < width/5 && math.Abs(p.share/want.Height-1) < 0.1
				}) {
					agree++
				}
			}
		}
	}
	if agree*100 < all*90 {
		t.Errorf("%d of %d centroids agree", agree, all)
	}
}

// With one isotope there is one peak, and the sum over the classes has a closed form.
func TestALonePeakFollowsTheModel(t *testing.T) {
	ion := ionOf("Cs2I+")
	const ppm = 2.1
	density := func(spread float64) float64 {
		return distuv.StudentsT{Sigma: spread, Nu: 4}.Prob(ppm) / (ion.Monoisotopic * 1e-6)
	}
	// The time-of-flight classes, with half of all spectra, stand in for all but the
	// FT-ICR's two higher resolving powers.
	const standIn = (1 - 0.1*2/3) / 0.5
	var plain, strained float64
	for _, class := range measured.Classes[1:] { // it is outside the first one's window
		plain += class.Share * density(class.PPM)
		if !class.IsFourier {
			strained += standIn * class.Share * density(strainedDrift*class.PPM)
		}
	}
	want := limitShares[0] * math.Sqrt(plain*strained)
	chanceOfAnyHeight := 1.0 / 40 / 2 * measured.LogHeightRange // one peak in 40 m/z
	near(t, "score", scoreOf(ion, shifted([]Peak{{MZ: ion.Monoisotopic, Height: 7}}, ppm)), math.Log10(want/chanceOfAnyHeight))
}

func TestAMeasuredPeakIsUsedOnce(t *testing.T) {
	// At this width the fine structure is many peaks, all within the window of one.
	seen := truePeaks(diclofenac, 5e3, 1e-3)
	if _, f := weigh(diclofenac, seen, given(300, 1e-4)); f.Found > len(seen) || f.Found < 5 {
		t.Errorf("%d are found in %d measured peaks", f.Found, len(seen))
	}
}

func TestTheScoreFallsAsAPeakStrays(t *testing.T) {
	clean := truePeaks(catechin, 2e4, 1e-3)
	for name, stray := range map[string]func(p *Peak, by float64){
		"taller":  func(p *Peak, by float64) { p.Height *= 1 + by },
		"shorter": func(p *Peak, by float64) { p.Height /= 1 + by },
		"heavier": func(p *Peak, by float64) { p.MZ *= 1 + by*9e-6 },
		"lighter": func(p *Peak, by float64) { p.MZ *= 1 - by*9e-6 },
	} {
		previous := math.Inf(1)
		for _, by := range []float64{0, 0.4, 1} {
			seen := slices.Clone(clean)
			stray(&seen[1], by)
			score := scoreOf(catechin, seen)
			if !(score < previous-0.05) {
				t.Errorf("%s by %v: the score goes from %v to %v", name, by, previous, score)
			}
			previous = score
		}
	}
}

func TestASharedErrorCountsLessThanOpposedOnes(t *testing.T) {
	clean := truePeaks(diclofenac, 2e4, 1e-2)
	opposed := changed(clean, func(i int, p *Peak) { p.MZ *= 1 + 4e-6*float64(1-i%2*2) })
	if a, b := scoreOf(diclofenac, shifted(clean, 4)), scoreOf(diclofenac, opposed); !(a > b+1) {
		t.Errorf("m/z: shared %v, opposed %v", a, b)
	}
	steepened := changed(clean, func(_ int, p *Peak) { p.Height = math.Pow(p.Height, 1.1) })
	opposed = changed(clean, func(i int, p *Peak) { p.Height = math.Pow(p.Height, 1+0.1*float64(1-i/2%2*2)) })
	if a, b := scoreOf(diclofenac, steepened), scoreOf(diclofenac, opposed); !(a > b+0.2) {
		t.Errorf("heights: shared %v, opposed %v", a, b)
	}
}

func TestTheUnitOfHeightDoesNotMatter(t *testing.T) {
	clean := truePeaks(diclofenac, 2e4, 1e-2)
	proptest.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		seen := changed(clean, func(_ int, p *Peak) {
			p.MZ += 0.002 * random.NormFloat64()
			p.Height *= math.Exp(0.3 * random.NormFloat64())
		})
		a, fitA := weigh(diclofenac, seen, Options{})
		b, fitB := weigh(diclofenac, changed(seen, func(_ int, p *Peak) { p.Height *= 1e7 }), Options{})
		if math.Abs(a-b) > 1e-9 || math.Abs(fitA.Cosine-fitB.Cosine) > 1e-12 || fitA.Found != fitB.Found {
			t.Fatalf("%v %+v, but scaled %v %+v", a, fitA, b, fitB)
		}
	})
}

func TestAGivenWindowIsHard(t *testing.T) {
	clean := truePeaks(catechin, 2e4, 1e-2)
	for _, window := range []float64{0.5, 10, 45, 100, 2000} {
		for share, isFound := range map[float64]bool{-1.01: false, -0.99: true, 0.99: true, 1.01: false} {
			if _, f := weigh(catechin, shifted(clean[:1], share*window), given(window, 0)); (f.Found > 0) != isFound {
				t.Errorf("at %v of %v ppm: %+v", share, window, f)
			}
		}
	}
}

func TestTheDefaultHasNoCliff(t *testing.T) {
	clean := truePeaks(catechin, 2e4, 1e-2)
	previous := scoreOf(catechin, clean)
	for ppm := 0.5; ppm < 75; ppm += 0.5 {
		score := scoreOf(catechin, shifted(clean, ppm))
		if score > previous || ppm > 3 && score < previous-0.4 || ppm <= 12 && score < 3 {
			t.Errorf("at %v ppm the score goes from %v to %v", ppm, previous, score)
		}
		previous = score
	}
}

func TestTheAnchorIsFoundAmongSideLobes(t *testing.T) {
	seen := shifted(truePeaks(catechin, 2e4, 1e-2), 12)
	for _, ppm := range []float64{-3, -1, 1, 3, 5} {
		seen = append(seen, Peak{MZ: catechin.Monoisotopic * (1 + ppm/1e6), Height: 0.004})
	}
	if _, f := weigh(catechin, seen, Options{}); math.Abs(f.PPM-12) > 1e-3 {
		t.Errorf("%+v", f)
	}
}

func TestAnAbsentChlorinePeakCountsHeavily(t *testing.T) {
	truth, chlorinated := ionOf("C15H13O5+"), ionOf("C15H14ClN2O+") // 13 ppm apart
	seen := truePeaks(chlorinated, 2e4, 0.1)[:2]                    // its own peaks, without the one of 32%
	wrong, f := weigh(chlorinated, seen, Options{})
	if len(f.Missing) != 1 || math.Abs(f.Missing[0]-seen[0].MZ-2) > 0.01 || f.Cosine > 0.96 {
		t.Errorf("%+v", f)
	}
	if right := scoreOf(truth, seen); right < wrong {
		t.Errorf("with chlorine %v, without %v", wrong, right)
	}
	if whole := scoreOf(chlorinated, truePeaks(chlorinated, 2e4, 0.1)); whole < wrong+2.5 {
		t.Errorf("with its peak %v, without %v", whole, wrong)
	}
}

func TestAStrayPeakCostsLittle(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		ion := rapid.SampledFrom([]*molecule.Data{catechin, diclofenac, ionOf("C10H14ClN2O3S+")}).Draw(t, "ion")
		resolution := rapid.SampledFrom([]float64{1e4, 5e4, 2e5}).Draw(t, "resolution")
		clean := truePeaks(ion, resolution, math.Pow(10, rapid.Float64Range(-3, -1).Draw(t, "threshold")))
		// Half the strays fall where an isotope peak is, or would be. They may then be
		// another ion's, which speaks against this one.
		mz := ion.Monoisotopic + float64(rapid.IntRange(-5, 9).Draw(t, "place")) + rapid.Float64Range(0.1, 0.9).Draw(t, "fraction")
		cost := 0.7
		if rapid.Bool().Draw(t, "on a peak") {
			mz = rapid.SampledFrom(truePeaks(ion, 1e6, 1e-5)).Draw(t, "peak").MZ + 1e-5
			cost = 2
		}
		stray := Peak{MZ: mz, Height: math.Pow(10, rapid.Float64Range(-6, 2).Draw(t, "height"))}
		if before, after := scoreOf(ion, clean), scoreOf(ion, append(clean, stray)); after < before-cost {
			t.Fatalf("%v lowers the score from %v to %v", stray, before, after)
		}
	})
}

// If L is a likelihood ratio, chance reaches L at most once in L tries.
func TestChanceSeldomScores(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	const tries = 2000
	var c Scorer
	var p Pattern
	if err := c.Load(&p, diclofenac); err != nil {
		t.Fatal(err)
	}
	reached := 0
	for range tries {
		var peaks []Peak
		for range 400 { // crowded, as real ions are, in a quarter of each m/z
			mz := float64(290+random.IntN(20)) - 0.1 + 0.25*random.Float64()
			peaks = append(peaks, Peak{MZ: mz, Height: math.Exp(1.5 * random.ExpFloat64())})
		}
		c.Look(centroids(peaks))
		if evidence, _ := c.Evidence(&p); Score(evidence) >= 2 {
			reached++
		}
	}
	if reached > tries/100 {
		t.Errorf("%d of %d reach a score of 2", reached, tries)
	}
}

func TestAnotherIonsIsotopesAreNoEvidence(t *testing.T) {
	// A peptide's pattern, 60 ppm from another's, is much like that other's.
	peptide := ionOf("C59H96N16O24S^2+")
	seen := truePeaks(peptide, 3e4, 1e-2)
	if right, wrong := scoreOf(peptide, seen), scoreOf(peptide, shifted(seen, 60)); right < 6 || wrong > right-3.5 {
		t.Errorf("right %v, wrong %v", right, wrong)
	}
}

func TestUnitMassNeedsNoOptions(t *testing.T) {
	rounded := func(step float64) func(int, *Peak) {
		return func(_ int, p *Peak) { p.MZ = step * math.Round(p.MZ/step) }
	}
	clean := truePeaks(diclofenac, 2e3, 1e-2)
	scattered := changed(clean, func(i int, p *Peak) { p.MZ += 0.12 + 0.04*math.Sin(float64(3*i+1)) })
	for name, seen := range map[string][]Peak{
		"whole numbers": changed(clean, rounded(1)),
		"tenths":        changed(scattered, rounded(0.1)),
		"hundredths":    changed(scattered, rounded(0.01)),
		"all digits":    scattered,
	} {
		right, f := weigh(diclofenac, seen, Options{})
		if wrong := scoreOf(ionOf("C18H15ClNO+"), seen); f.Found != len(clean) || right < 2 || right < wrong+1 {
			t.Errorf("%s: right %v, with one chlorine %v, %+v", name, right, wrong, f)
		}
	}
	// Accurate peaks at the right nominal mass are no match.
	if _, f := weigh(diclofenac, shifted(clean, 300), Options{}); f.Found != 0 {
		t.Errorf("%+v", f)
	}
}

func TestWholeNumbersSayOnlyTheNominalMass(t *testing.T) {
	// Each has one peak, at 59 and a mass defect of 0.015 or -0.067.
	seen := []Peak{{MZ: 59, Height: 1}}
	near(t, "score", scoreOf(ionOf("[12C]2[1H]3[16O]2+"), seen), scoreOf(ionOf("Co+"), seen))
	// C50H102 is at 702.8, which a list may give as 702 or 703.
	for mz, want := range map[float64]int{701: 0, 702: 1, 703: 1, 704: 0} {
		if _, f := weigh(ionOf("C50H102+"), []Peak{{MZ: mz, Height: 1}}, Options{}); f.Found != want {
			t.Errorf("at %v: %+v", mz, f)
		}
	}
}

func TestAFitIsDescribed(t *testing.T) {
	ion := ionOf("[Cl3]+")
	all := truePeaks(ion, 1e4, 0) // 1, 0.96, 0.31 and 0.033
	seen := []Peak{{MZ: 50.1234, Height: 0.03}, all[0], {MZ: all[1].MZ, Height: 0.9}}
	_, f := weigh(ion, seen, Options{})
	if f.Found != 2 || len(f.Missing) != 1 || math.Abs(f.Missing[0]-all[2].MZ) > 1e-9 {
		t.Fatalf("%+v", f)
	}
	second, third := all[1].Height, all[2].Height
	near(t, "cosine", f.Cosine, (1+second*0.9)/math.Sqrt((1+second*second+third*third)*(1+0.81)))
	total := 1 + second + third
	near(t, "distance", f.Wasserstein, (all[1].MZ-all[0].MZ)*(1/1.9-1/total+third/total))
}

func BenchmarkSmallCandidate(b *testing.B) {
	for _, ion := range []*molecule.Data{catechin, diclofenac, ionOf("C20H33N6O12S2+")} {
		s := centroids(shifted(truePeaks(ion, 5e4, 2e-3), 1))
		b.Run(ion.Formula(), func(b *testing.B) {
			var c Scorer
			var p Pattern
			c.Look(s)
			for b.Loop() {
				_ = c.Load(&p, ion)
				_, _ = c.Evidence(&p)
			}
		})
	}
}
