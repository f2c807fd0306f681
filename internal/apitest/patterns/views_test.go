package patterns

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/chem"
	. "github.com/isopeak/isopeak/internal/testutil/iontest"
	"github.com/isopeak/isopeak/internal/testutil/proptest"
	"github.com/isopeak/isopeak/internal/testutil/tsvtest"
)

func TestNominalAgreesWithPolynomialPowers(t *testing.T) {
	for _, row := range tsvtest.Read(Testdata + "nominal.tsv") {
		p := Must(isopeak.Nominal(Parse(row["formula"]), isopeak.Query{Top: 11}))
		i := slices.Index(p.Shift, row.Int("shift"))
		Near(t, fmt.Sprint(row), p.MZ[i], row.Float("mass"), 1e-12)
		Near(t, fmt.Sprint(row), p.Probability[i], row.Float("probability"), 1e-9)
	}
}

func TestNominalAndBinsAgreeWithBruteForce(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		m, width := smallMolecule(t), rapid.SampledFrom([]float64{math.Pi / 1e5, math.Pi / 300, 1.1}).Draw(t, "width")
		check := func(p *isopeak.Pattern, key func(stick) int) {
			sums := map[int]stick{}
			for _, s := range atomByAtom(m, nil) {
				sum := sums[key(s)]
				sums[key(s)] = stick{sum.mass + s.mass*s.probability, sum.probability + s.probability, s.shift}
			}
			if p.Len() != len(sums) || !slices.IsSorted(p.MZ) {
				t.Fatalf("%v: %d peaks, want %d", m, p.Len(), len(sums))
			}
			shifts := append(p.Shift, make([]int, p.Len())...)
			for i, mz := range p.MZ {
				want := sums[key(stick{mass: mz, shift: shifts[i]})]
				Near(t, fmt.Sprint(m, " probability ", i), p.Probability[i], want.probability, 1e-10)
				Near(t, fmt.Sprint(m, " mass ", i), mz, want.mass/want.probability, 1e-12)
			}
		}
		check(Must(isopeak.Nominal(m, isopeak.Query{Cover: 1})), func(s stick) int { return s.shift })
		check(Must(isopeak.Binned(m, width, isopeak.Query{Cover: 1})), func(s stick) int { return int(math.Round(s.mass / width)) })
	})
}

func TestMergedLogProbabilityOutlivesUnderflow(t *testing.T) {
	m := Must(Must(chem.NIST().WithAbundances("13C=0.3")).Parse("C3000"))
	q := isopeak.Query{Cover: 1, LogProbability: true, Order: isopeak.ByMZ}
	want := Must(isopeak.Fine(m, q))
	for _, got := range []*isopeak.Pattern{Must(isopeak.Nominal(m, q)), Must(isopeak.Binned(m, 0, q))} {
		for i := range 3001 {
			Near(t, "log", got.LogProbability[i], want.LogProbability[i], 1e-11)
			Near(t, "mass", got.MZ[i], want.MZ[i], 1e-13)
		}
	}
}

func TestMergedTopKAreTheFirstOfMore(t *testing.T) {
	m := Parse(Albumin)
	want := Must(isopeak.Nominal(m, isopeak.Query{Top: 2000, Order: isopeak.ByProbability}))
	for _, k := range []int{1, 60, 150, 900} {
		got := Must(isopeak.Nominal(m, isopeak.Query{Top: k, Order: isopeak.ByProbability}))
		if samePeaks(t, "nominal", got, want); got.Len() != k {
			t.Errorf("%d peaks, want %d", got.Len(), k)
		}
	}
}

func TestCentroidsAgreeWithADirectSum(t *testing.T) {
	for _, row := range tsvtest.Read(Testdata + "centroids.tsv") {
		p := Must(isopeak.Centroids(Must(IonOf(row["formula"], row["adduct"])), isopeak.Instrument{Resolution: row.Float("resolution")}, isopeak.Query{Threshold: 1e-6}))
		i := slices.IndexFunc(p.MZ, func(mz float64) bool { return math.Abs(mz/row.Float("mz")-1) < 1e-7 })
		if i < 0 {
			t.Fatalf("%v is not in %v", row, p.MZ)
		}
		Near(t, fmt.Sprint(row), p.Probability[i], row.Float("probability"), 0.01)
	}
}

func TestCentroidsBecomeNominalPeaksAndThenOne(t *testing.T) {
	for _, formula := range []string{"C8H10N4O2", Insulin, Albumin, "Sn40"} {
		m := Parse(formula)
		want := Must(isopeak.Nominal(m, isopeak.Query{Threshold: 1e-8}))
		got := Must(isopeak.Centroids(m, isopeak.Instrument{Resolution: m.Average() * 7}, isopeak.Query{Threshold: 1e-8}))
		if got.Len() != want.Len() {
			t.Fatalf("%s: %d centroids, want %d", formula, got.Len(), want.Len())
		}
		for i := range want.MZ {
			Near(t, formula, got.MZ[i], want.MZ[i], 1e-8)
			Near(t, formula, got.Probability[i], want.Probability[i], 1e-4)
		}
		one := Must(isopeak.Centroids(m, isopeak.Instrument{Resolution: 10}, isopeak.Query{Cover: 1}))
		Near(t, formula, one.MZ[one.Len()-1], m.Average(), 1e-9)
		Near(t, formula, one.Probability[0], 1, 1e-9)
	}
}

func TestProfileAgreesWithASumOverIsotopologues(t *testing.T) {
	var c isopeak.Calculator
	var p isopeak.Pattern
	proptest.Check(t, func(t *rapid.T) {
		m := Parse(rapid.SampledFrom([]string{"Na+", "C5H11NO2S", "C12H27SnCl", "peptide:CCTESLVNR/2", "[Hg3Br4]3-", "C90H140N20O30S2"}).Draw(t, "molecule"))
		in := isopeak.Instrument{
			Resolution: math.Pow(10, rapid.Float64Range(1.5, 7).Draw(t, "power")),
			Analyzer:   isopeak.Analyzer(rapid.IntRange(0, 2).Draw(t, "analyzer")), Shape: isopeak.Shape(rapid.IntRange(0, 1).Draw(t, "shape")),
		}
		width := m.Average() / in.Resolution * []float64{1, math.Sqrt(m.Average() / 200), m.Average() / 200}[in.Analyzer]
		in.Step = width * rapid.SampledFrom([]float64{0.1, 0.03, 0.9}).Draw(t, "step")
		if err := c.Profile(&p, m, in, isopeak.Query{}); err != nil {
			t.Fatal(err)
		}
		sticks := Must(isopeak.Fine(m, isopeak.Query{Cover: 1 - 1e-8}))
		at := func(mz float64) (sum float64) {
			for i, centre := range sticks.MZ {
				if x := 2 * (mz - centre) / width; in.Shape == isopeak.Lorentzian {
					sum += sticks.Probability[i] / (1 + x*x)
				} else if x*x < 100 {
					sum += sticks.Probability[i] * math.Exp2(-x*x)
				}
			}
			return sum
		}
		tallest := at(p.MZ[slices.Index(p.Probability, slices.Max(p.Probability))])
		for i := 0; i < p.Len(); i += 1 + p.Len()/100 {
			if want := at(p.MZ[i]) / tallest; math.Abs(p.Relative(i)/100-want) > 2e-5 {
				t.Fatalf("at %v: %v%%, want %v", p.MZ[i], p.Relative(i), want)
			}
		}
		for i, mz := range p.MZ {
			if (i+1 == p.Len() || p.MZ[i+1] > mz+1.5*in.Step) && at(mz+in.Step) > 1.01e-4*tallest {
				t.Fatalf("the point after %v is left out", mz)
			}
		}
	})
}

func TestSimulatedIonsAreMultinomial(t *testing.T) {
	m := Parse(Insulin)
	for _, ions := range []int{3000, 1e6, 1e12} {
		q := isopeak.Query{Top: 200, Ions: ions, Seed: 7}
		p := Must(isopeak.Fine(m, q))
		total, chiSquare := 0, 0.0
		for i, n := range p.Count {
			want := float64(ions) * p.Probability[i] / p.Covered
			total, chiSquare = total+n, chiSquare+math.Pow(float64(n)-want, 2)/want
		}
		same := slices.Equal(p.Count, Must(isopeak.Fine(m, q)).Count)
		if q.Seed++; total != ions || chiSquare < 130 || chiSquare > 290 || !same || slices.Equal(p.Count, Must(isopeak.Fine(m, q)).Count) {
			t.Errorf("%d of %d ions, χ² %v, repeats: %v", total, ions, chiSquare, same)
		}
	}
}

func BenchmarkViews(b *testing.B) {
	var c isopeak.Calculator
	var p isopeak.Pattern
	for name, formula := range map[string]string{"peptide": "C34H53N7O15", "insulin": Insulin, "albumin": Albumin, "titin": Titin} {
		m := Parse(formula)
		for view, compute := range map[string]func() error{
			"nominal":   func() error { return c.Nominal(&p, m, isopeak.Query{}) },
			"centroids": func() error { return c.Centroids(&p, m, isopeak.Instrument{Resolution: 1e6}, isopeak.Query{}) },
		} {
			b.Run(view+"/"+name, func(b *testing.B) {
				for b.Loop() {
					if err := compute(); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
