package nominal

import (
	"context"
	"errors"
	"maps"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/pattern/peaklist"
)

func moleculeOf(t *testing.T, counts map[string]int, charge int) *molecule.Data {
	t.Helper()
	table, err := element.NIST().Read("Far 1,0.999999 900000,0.000001\nRare 1,1 2,1e-200")
	if err != nil {
		t.Fatal(err)
	}
	draft := molecule.Draft{Table: table, Charge: charge}
	for symbol, count := range counts {
		draft.AddAtoms([]string{symbol}, []int{count})
	}
	m, err := draft.Finish()
	if err != nil {
		t.Fatal(err)
	}
	return molecule.Of(m)
}

func exact(x float64) *big.Float { return new(big.Float).SetPrec(100).SetFloat64(x) }

// An exactPeak has a probability, and that times its mean mass.
type exactPeak struct{ probability, moment *big.Float }

func (p exactPeak) log() float64 {
	mantissa := new(big.Float)
	exponent := p.probability.MantExp(mantissa)
	fraction, _ := mantissa.Float64()
	return math.Log(fraction) + float64(exponent)*math.Ln2
}

// atomByAtom returns every peak by its shift, in numbers that do not underflow.
func atomByAtom(m *molecule.Data) map[int]exactPeak {
	peaks := map[int]exactPeak{0: {exact(1), exact(0)}}
	for _, part := range m.Parts {
		for range part.Count {
			next := map[int]exactPeak{}
			for shift, p := range peaks {
				for _, isotope := range part.Element.Isotopes {
					to := shift + isotope.MassNumber - part.Element.Mono.MassNumber
					if next[to].probability == nil {
						next[to] = exactPeak{exact(0), exact(0)}
					}
					share, moment := exact(isotope.Abundance), exact(isotope.Mass)
					moment.Mul(moment, p.probability).Add(moment, p.moment).Mul(moment, share)
					next[to].moment.Add(next[to].moment, moment)
					next[to].probability.Add(next[to].probability, share.Mul(share, p.probability))
				}
			}
			peaks = next
		}
	}
	return peaks
}

// checkEveryPass deepens until every peak is known, and returns how often.
func checkEveryPass(t *testing.T, e *Engine, m *molecule.Data) (passes int) {
	t.Helper()
	want, earlier := atomByAtom(m), map[int]peaklist.Peak{}
	e.Load(m)
	for floor := 0.0; !math.IsInf(floor, -1); passes++ {
		peaks, lower, err := e.Deepen()
		if err != nil || lower > floor || passes > 100 {
			t.Fatalf("%s: pass %d went from the floor %v to %v: %v", m.Formula(), passes, floor, lower, err)
		}
		floor = lower
		found := map[int]bool{}
		for i, p := range peaks {
			if want[p.Shift].probability == nil || i > 0 && p.Shift <= peaks[i-1].Shift {
				t.Fatalf("%s: the shift %d is out of place", m.Formula(), p.Shift)
			}
			if before, ok := earlier[p.Shift]; ok && before != p {
				t.Fatalf("%s: %v became %v", m.Formula(), before, p)
			}
			checkPeak(t, m, p, want[p.Shift])
			earlier[p.Shift] = p
			found[p.Shift] = true
		}
		for _, shift := range slices.Sorted(maps.Keys(want)) {
			if !found[shift] && want[shift].log() > floor+1e-9 {
				t.Fatalf("%s: the shift %d is missing above the floor %v", m.Formula(), shift, floor)
			}
		}
	}
	return passes
}

func checkPeak(t *testing.T, m *molecule.Data, got peaklist.Peak, want exactPeak) {
	t.Helper()
	probability, _ := want.probability.Float64()
	mass, _ := exact(0).Quo(want.moment, want.probability).Float64()
	mz := (mass - float64(m.Charge)*molecule.ElectronMass) / max(1, math.Abs(float64(m.Charge)))
	switch {
	case !(math.Abs(got.MZ/mz-1) < 1e-14):
		t.Fatalf("%s: the m/z of %v should be %v", m.Formula(), got, mz)
	case probability > peaklist.Tiny && !(math.Abs(got.Probability/probability-1) < 1e-12):
		t.Fatalf("%s: the probability of %v should be %v", m.Formula(), got, probability)
	case !(math.Abs(got.LogProbability()-want.log()) < 1e-12*max(1, -want.log())):
		t.Fatalf("%s: the logarithm of %v should be %v", m.Formula(), got, want.log())
	}
}

func TestEveryPassAgreesWithBigNumbers(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	symbols := []string{"C", "H", "N", "O", "S", "Cl", "B", "Fe", "Se", "P"}
	var e Engine
	for range 40 {
		counts := map[string]int{}
		for range 1 + random.IntN(4) {
			counts[symbols[random.IntN(len(symbols))]] = 1 + random.IntN(24)
		}
		checkEveryPass(t, &e, moleculeOf(t, counts, random.IntN(7)-3))
	}
}

func TestTiltedPassesReachBothEnds(t *testing.T) {
	// Helium's rare isotope is the lighter, and hydrogen's the heavier. Rare2 has
	// just one peak past underflow.
	for _, counts := range []map[string]int{{"H": 300}, {"He": 200}, {"He": 90, "H": 120, "O": 5}, {"Rare": 2}} {
		if passes := checkEveryPass(t, new(Engine), moleculeOf(t, counts, 2)); passes < 4 {
			t.Errorf("%v took only %d passes, so it tests no tilt", counts, passes)
		}
	}
}

func TestLongProductsKeepTheMeanAndVariance(t *testing.T) {
	const atoms = 200_000
	m := moleculeOf(t, map[string]int{"Br": atoms, "P": 1}, 0)
	var e Engine
	e.Load(m)
	peaks, _, err := e.Deepen()
	if err != nil || len(peaks) < 2*pollEvery {
		t.Fatalf("%d peaks: %v", len(peaks), err)
	}
	heavy := m.Table.Element("Br").Isotopes[1].Abundance
	var offset, variance float64
	for _, p := range peaks {
		offset += p.Probability * (p.MZ - m.Average())
		variance += p.Probability * math.Pow(float64(p.Shift)-2*atoms*heavy, 2)
	}
	if want := 4 * atoms * heavy * (1 - heavy); math.Abs(variance/want-1) > 1e-5 || math.Abs(offset) > 1e-4 {
		t.Errorf("the variance is %v, want %v, and the mean is off by %v", variance, want, offset)
	}
}

func TestTooWideAPatternIsRefused(t *testing.T) {
	var e Engine
	for _, counts := range []map[string]int{{"Far": 1000}, {"Far": 5, "C": 2}} { // by its variance, and by a product
		e.Load(moleculeOf(t, counts, 0))
		if _, _, err := e.Deepen(); !errors.Is(err, ErrTooWide) {
			t.Errorf("%v: got %v", counts, err)
		}
	}
	checkEveryPass(t, &e, moleculeOf(t, map[string]int{"C": 6}, 0))
}

// A countdown is a context that ends after it has been asked a number of times.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	c.left--
	if c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestAContextStopsAPassAtAnyPoll(t *testing.T) {
	m := moleculeOf(t, map[string]int{"Sn": 300, "Xe": 300}, 0)
	var e Engine
	for polls := 0; ; polls++ {
		ctx := &countdown{context.Background(), polls}
		e.Context = ctx
		e.Load(m)
		_, _, err := e.Deepen()
		if ctx.left >= 0 {
			if err != nil || polls < 5 {
				t.Errorf("a whole pass took %d polls: %v", polls, err)
			}
			return
		}
		if !errors.Is(err, context.Canceled) {
			t.Fatalf("after %d polls: got %v", polls, err)
		}
	}
}
