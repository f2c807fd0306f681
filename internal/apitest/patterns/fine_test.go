package patterns

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"
	"testing"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/chem"
	"github.com/isopeak/isopeak/internal/machine/kernel"
	. "github.com/isopeak/isopeak/internal/testutil/iontest"
	"github.com/isopeak/isopeak/topsum"
)

func TestSameBitsOnEveryPathAndThreadCount(t *testing.T) {
	defer func() { kernel.Active = kernel.Best() }()
	for _, formula := range []string{Albumin, "Xe50", "Sn4Se3C20"} {
		for order := isopeak.ByProbability; order <= isopeak.Unordered; order++ {
			var want *isopeak.Pattern
			for kernel.Active = kernel.Plain; kernel.Active <= kernel.Best(); kernel.Active++ {
				got := Must(isopeak.Fine(Parse(formula), isopeak.Query{Top: 600_001, Order: order, Threads: 1 + 2*int(kernel.Active)}))
				if want == nil {
					want = Must(isopeak.Fine(Parse(formula), isopeak.Query{Top: 600_001, Order: order, Threads: 2}))
				}
				samePeaks(t, fmt.Sprint(formula, order, kernel.Active), got, want)
				Near(t, "Covered", got.Covered, want.Covered, 0)
			}
		}
	}
}

func TestSameBitsByEveryMethod(t *testing.T) {
	tied := coins(40, func(i int) float64 { return 1 + 1/math.Pow(1.7, float64(i)) })
	for _, m := range []*isopeak.Molecule{Parse(Insulin), Parse(Titin), Parse("Xe30C5"), Parse("Sn9"), Parse("C100"), Parse("NaF"), tied} {
		q := isopeak.Query{Top: 5000, Isotopes: true}
		want := Must(isopeak.Fine(m, q))
		for _, q.Method = range []topsum.Method{topsum.Tree, topsum.Tensor} {
			got := Must(isopeak.Fine(m, q))
			samePeaks(t, fmt.Sprint(m, q.Method), want, got)
			Near(t, "Covered", got.Covered, want.Covered, 0)
		}
	}
	if _, err := isopeak.Fine(Parse(Insulin), isopeak.Query{Top: 1, Method: topsum.BruteForce}); err == nil {
		t.Error("brute force takes insulin")
	}
}

func TestTopKAreTheFirstOfMore(t *testing.T) {
	sameGap := func(int) float64 { return 1 }
	for _, m := range []*isopeak.Molecule{Parse(Insulin), Parse("Sn12"), coins(40, sameGap), coins(40, func(i int) float64 { return 1 + 0.01*float64(i) })} {
		want := Must(isopeak.Fine(m, isopeak.Query{Top: 20_000, Isotopes: true}))
		if distinct := slices.Compact(slices.Sorted(slices.Values(want.Isotopes))); len(distinct) != 20_000 {
			t.Fatalf("%v: %d distinct peaks", m, len(distinct))
		}
		for k := 1; k < 20_000; k += 1 + k/2 {
			got := Must(isopeak.Fine(m, isopeak.Query{Top: k, Isotopes: true}))
			if samePeaks(t, fmt.Sprint(m, k), got, want); got.Len() != k {
				t.Fatalf("%v: %d peaks, want %d", m, got.Len(), k)
			}
		}
	}
}

func TestATrillionTiedPeaks(t *testing.T) {
	m := coins(40, func(i int) float64 { return 1 + 0.01*float64(i) })
	p := Must(isopeak.Fine(m, isopeak.Query{Cover: 1000.5 / (1 << 40)}))
	if p.Len() != 1001 || !slices.IsSorted(p.MZ) {
		t.Errorf("%d peaks; lightest first: %v", p.Len(), slices.IsSorted(p.MZ))
	}
	Near(t, "probability", p.Probability[1000], 1.0/(1<<40), 1e-14)
	if _, err := isopeak.Fine(m, isopeak.Query{}); !errors.Is(err, isopeak.ErrTooManyPeaks) {
		t.Errorf("all of them: %v", err)
	}
}

func TestSingleIsotopes(t *testing.T) {
	pure := Must(chem.NIST().WithAbundances("13C=1", "2H=0"))
	for m, want := range map[*isopeak.Molecule]float64{
		Parse("NaF"):             22.989769282 + 18.99840316273,
		Must(pure.Parse("C2H6")): 2*13.00335483507 + 6*1.00782503223,
	} {
		p := Must(isopeak.Fine(m, isopeak.Query{Top: 5}))
		if p.Len() != 1 || p.Probability[0] != 1 || p.Covered != 1 {
			t.Fatalf("%v: %+v", m, p)
		}
		Near(t, m.String(), p.MZ[0], want, 1e-14)
	}
}

func TestRefusals(t *testing.T) {
	for formula, q := range map[string]isopeak.Query{
		"Sn1000": {Cover: 0.99}, Albumin: {Cover: 1}, Titin: {}, "Xe2000": {Threshold: 1e-9}, Insulin: {Top: 11, MaxPeaks: 10},
	} {
		if _, err := isopeak.Fine(Parse(formula), q); !errors.Is(err, isopeak.ErrTooManyPeaks) {
			t.Errorf("%s: %v", formula, err)
		}
	}
	for _, q := range []isopeak.Query{{Top: -1}, {Cover: 1.5}, {Cover: math.NaN()}, {Threshold: -1}, {MinProbability: 2}, {Order: 9}, {Threads: -1}, {MaxPeaks: -1}} {
		if _, err := isopeak.Fine(Parse("H2O"), q); err == nil {
			t.Errorf("%+v is taken", q)
		}
	}
	for _, m := range []*isopeak.Molecule{nil, {}} {
		if _, err := isopeak.Fine(m, isopeak.Query{}); err == nil {
			t.Error("no molecule is taken")
		}
	}
	if p := Must(isopeak.Fine(Parse(Insulin), isopeak.Query{Top: 10, MaxPeaks: 10})); p.Len() != 10 {
		t.Errorf("%d peaks at the limit", p.Len())
	}
}

func TestStreamAndTallestAgreeWithFine(t *testing.T) {
	m := Parse(Albumin)
	var c isopeak.Calculator
	for order := isopeak.ByProbability; order <= isopeak.Unordered; order++ {
		q := isopeak.Query{Top: 300_000, Order: order}
		var got isopeak.Pattern
		err := c.Stream(m, q, func(part *isopeak.Pattern, _ int) error {
			got.MZ, got.Probability = append(got.MZ, part.MZ...), append(got.Probability, part.Probability...)
			return nil
		})
		if samePeaks(t, "Stream", Must(isopeak.Fine(m, q)), &got); err != nil {
			t.Fatal(err)
		}
	}
	for m, n := range map[*isopeak.Molecule]int{m: 70_000, Parse("H2O"): 9, coins(30, func(int) float64 { return 1 }): 70_000} {
		var got isopeak.Pattern
		for peak, err := range isopeak.Tallest(m, isopeak.Query{}) {
			if got.MZ, got.Probability = append(got.MZ, Must(peak, err).MZ), append(got.Probability, peak.Probability); got.Len() == 70_000 {
				break
			}
		}
		if samePeaks(t, "Tallest", &got, Must(isopeak.Fine(m, isopeak.Query{Top: n}))); got.Len() != n {
			t.Errorf("%v: %d peaks", m, got.Len())
		}
	}
}

func TestAReusedCalculatorDoesNotAllocate(t *testing.T) {
	var c isopeak.Calculator
	var p isopeak.Pattern
	for _, formula := range []string{"C8H10N4O2", Insulin} {
		for _, q := range []isopeak.Query{{Top: 1000}, {Cover: 0.999, Order: isopeak.Unordered}, {Order: isopeak.ByMZ}} {
			m := Parse(formula)
			compute := func() {
				if err := c.Fine(&p, m, q); err != nil {
					t.Fatal(err)
				}
			}
			compute()
			if n := testing.AllocsPerRun(10, compute); n != 0 {
				t.Errorf("%s, %+v: %v allocations", formula, q, n)
			}
		}
	}
}

func TestConcurrentCalls(t *testing.T) {
	m := Parse(Insulin)
	results := make([]*isopeak.Pattern, 8)
	var group sync.WaitGroup
	for i := range results {
		group.Go(func() { results[i] = Must(isopeak.Fine(m, isopeak.Query{Top: 5000})) })
	}
	group.Wait()
	for _, p := range results {
		samePeaks(t, "concurrent", p, results[0])
	}
}

func TestAppendRelativeHasTheBitsOfRelative(t *testing.T) {
	for _, formula := range []string{Insulin, "Sn1000000Xe1000000"} {
		p := Must(isopeak.Fine(Parse(formula), isopeak.Query{Top: 103}))
		for i, height := range p.AppendRelative([]float64{7})[1:] {
			if height != p.Relative(i) || !(height > 0 && height <= 100) {
				t.Fatalf("%s: peak %d has %v and %v", formula, i, height, p.Relative(i))
			}
		}
	}
}

func TestTheSameLogProbabilityComesLightestFirst(t *testing.T) {
	for _, formula := range []string{"[13C:50%]1[15N:50%]6[2H:50%]4", "[13C:50%]31[15N:50%]12[2H:50%]12O3", "[13C:75%]7[15N:25%]7[2H:50%]9"} {
		for method := topsum.Auto; method <= topsum.BruteForce; method++ {
			p := Must(isopeak.Fine(Parse(formula), isopeak.Query{MinProbability: 1e-27, LogProbability: true, Method: method}))
			ties := 0
			for i := 1; i < p.Len(); i++ {
				tied := p.LogProbability[i] == p.LogProbability[i-1]
				if p.LogProbability[i] > p.LogProbability[i-1] || p.Probability[i] > p.Probability[i-1] || tied && p.MZ[i] < p.MZ[i-1] {
					t.Fatalf("%s, method %v: peak %d is out of order", formula, method, i)
				}
				if tied {
					ties++
				}
			}
			// Each peak ties with its mirror images in the labels at 50%.
			if ties < p.Len()/2 {
				t.Errorf("%s: only %d of %d peaks tie", formula, ties, p.Len())
			}
		}
	}
}

func TestNilArgumentsAreErrors(t *testing.T) {
	var c, none *isopeak.Calculator = new(isopeak.Calculator), nil
	var q isopeak.Query
	water := Parse("H2O")
	ignore := func(*isopeak.Pattern, int) error { return nil }
	errs := map[string]error{
		"Fine's pattern":        c.Fine(nil, water, q),
		"Fine's calculator":     none.Fine(new(isopeak.Pattern), water, q),
		"Stream's molecule":     c.Stream(nil, q, ignore),
		"Stream's yield":        c.Stream(water, q, nil),
		"Stream's calculator":   none.Stream(water, q, ignore),
		"Tallest's molecule":    nil,
		"Nominal's calculator":  none.Nominal(new(isopeak.Pattern), water, q),
		"Binned's calculator":   none.Binned(new(isopeak.Pattern), water, 1, q),
		"Profile's calculator":  none.Profile(new(isopeak.Pattern), water, isopeak.Instrument{Resolution: 1e4}, q),
		"Centroids' calculator": none.Centroids(new(isopeak.Pattern), water, isopeak.Instrument{Resolution: 1e4}, q),
	}
	for _, err := range isopeak.Tallest(nil, q) {
		errs["Tallest's molecule"] = err
	}
	for name, err := range errs {
		if err == nil {
			t.Errorf("%s may be nil", name)
		}
	}
	isopeak.Tallest(water, q)(nil) // must not panic
}

func TestEachLimitHasASentinel(t *testing.T) {
	Albumin := Parse("C2934H4615N781O897S39")
	_, peaks := isopeak.Fine(Albumin, isopeak.Query{MaxPeaks: 10})
	_, method := isopeak.Fine(Albumin, isopeak.Query{Top: 1, Method: topsum.BruteForce})
	_, points := isopeak.Profile(Albumin, isopeak.Instrument{Resolution: 1e10}, isopeak.Query{})
	for want, err := range map[error]error{isopeak.ErrTooManyPeaks: peaks, topsum.ErrTooLarge: method, isopeak.ErrTooManyPoints: points} {
		if !errors.Is(err, want) {
			t.Errorf("%v is not %v", err, want)
		}
	}
}

func TestAnEmptyStreamYieldsOnce(t *testing.T) {
	for order := isopeak.ByProbability; order <= isopeak.Unordered; order++ {
		var sizes []int
		q := isopeak.Query{MinProbability: 0.9, Order: order, Isotopes: true}
		err := new(isopeak.Calculator).Stream(Parse(Insulin), q, func(part *isopeak.Pattern, total int) error {
			sizes = append(sizes, part.Len(), total)
			return nil
		})
		if err != nil || !slices.Equal(sizes, []int{0, 0}) {
			t.Errorf("order %d: %v, and %v", order, sizes, err)
		}
	}
}
