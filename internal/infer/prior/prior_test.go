package prior

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"
)

func isNear(got, want, tolerance float64) bool { return math.Abs(got-want) <= tolerance*want }

// byIntegration is the area under a line's normal density, among the square roots that round to a count.
func (l line) byIntegration(count, carbons int) float64 {
	const points, farthest = 200, 40 // spreads, beyond which the density underflows
	normal := distuv.Normal{Mu: l.intercept + l.slope*math.Sqrt(float64(carbons)), Sigma: l.spread}
	low, high := math.Sqrt(float64(count)-0.5), math.Sqrt(float64(count)+0.5)
	if count == 0 {
		low = min(high, normal.Mu) - farthest*l.spread
		high = min(high, normal.Mu+farthest*l.spread)
	}
	return quad.Fixed(normal.Prob, low, high, points, nil, 0)
}

func TestCountsHaveTheirNormalAreasEvenInTheTails(t *testing.T) {
	l := line{intercept: 1, slope: 0.8, spread: 0.3}
	for _, carbons := range []int{0, 9, 64} {
		total := 0.0
		for count := range 150 {
			got := l.probability(count, carbons)
			if want := l.byIntegration(count, carbons); want > 1e-200 && !isNear(got, want, 1e-8) {
				t.Errorf("%d with %d carbons: %v, want %v", count, carbons, got, want)
			}
			total += got
		}
		if !isNear(total, 1, 1e-12) {
			t.Errorf("with %d carbons, the counts add up to %v", carbons, total)
		}
	}
}

func TestTheClassesShareAllFormulas(t *testing.T) {
	total := 0.0
	for _, share := range Shares() {
		total += share
	}
	if !isNear(total-wide.share, 1, 1e-3) { // the file has four digits
		t.Errorf("the shares add up to %v", total)
	}
}

func TestARareElementsCountsAreADistribution(t *testing.T) {
	for _, symbol := range RareSymbols {
		for _, given := range []int{0, 1, 3} {
			var fewer Vector
			for count := given; count < 30; count++ {
				exactly, atLeast := Rare(symbol, count, given)
				for k := range fewer {
					if !(exactly[k] > 0) || !isNear(fewer[k]+atLeast[k], 1, 1e-12) {
						t.Fatalf("%s%d, given %d, in class %d: %v, with %v for fewer and %v for no fewer", symbol, count, given, k, exactly[k], fewer[k], atLeast[k])
					}
					fewer[k] += exactly[k]
				}
			}
		}
	}
}

// restWith has the shares of formulas with some of the rare elements, and none of the others.
func restWith(counts map[string]int) *Vector {
	rest := Shares()
	for _, symbol := range RareSymbols {
		exactly, _ := Rare(symbol, counts[symbol], 0)
		for k := range rest {
			rest[k] *= exactly[k]
		}
	}
	return &rest
}

func TestACoreIsItsMixtureWhateverItRemembers(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var core Core
	for range 20 {
		rest := restWith(map[string]int{"S": random.IntN(3), "Cl": random.IntN(4)})
		core.SetRest(rest)
		for range 50 {
			carbons, ringCount, nitrogens, oxygens := 4*random.IntN(10), random.IntN(12), random.IntN(6), random.IntN(10)
			want := 0.0
			for k, c := range classes() {
				want += rest[k] * c.carbon.probability(carbons, 0) * c.core[rings].probability(ringCount, carbons) *
					c.core[nitrogen].probability(nitrogens, carbons) * c.core[oxygen].probability(oxygens, carbons)
			}
			for _, floor := range []float64{0.999 * want, 0} { // neither may cut it off
				if got := core.Of(carbons, ringCount, nitrogens, oxygens, floor); !(want > 0 && isNear(got, want, 1e-12)) {
					t.Fatalf("C%d N%d O%d with %d rings, above %v: %v, want %v", carbons, nitrogens, oxygens, ringCount, floor, got, want)
				}
			}
		}
	}
}

// A compound has its counts of C, H, N, O and Cl.
type compound struct{ c, h, n, o, cl int }

func (f compound) halfRings() int {
	total := 2
	for symbol, count := range map[string]int{"C": f.c, "H": f.h, "N": f.n, "O": f.o, "Cl": f.cl} {
		halves, _ := HalfRings(symbol)
		total += count * halves
	}
	return total
}

func (f compound) probability() float64 {
	var core Core
	core.SetRest(restWith(map[string]int{"Cl": f.cl}))
	ringCount, factor := Rings(f.halfRings(), false)
	return factor * core.Of(f.c, ringCount, f.n, f.o, 0)
}

func TestKnownCompoundsHaveTheirRingsAndOutweighOddIsobars(t *testing.T) {
	for name, c := range map[string]struct {
		known, odd compound
		rings      int // and double bonds, counted in its structure
	}{
		"caffeine":      {compound{8, 10, 4, 2, 0}, compound{2, 2, 12, 0, 0}, 6},
		"glucose":       {compound{6, 12, 0, 6, 0}, compound{1, 8, 8, 3, 0}, 1},
		"palmitic acid": {compound{16, 32, 0, 2, 0}, compound{7, 28, 8, 2, 0}, 1},
		"diclofenac":    {compound{14, 11, 1, 2, 2}, compound{3, 3, 7, 10, 0}, 9},
	} {
		if count, factor := Rings(c.known.halfRings(), false); count != c.rings || factor != 1 {
			t.Errorf("%s has %d rings, with a factor of %v", name, count, factor)
		}
		if known, odd := c.known.probability(), c.odd.probability(); !(known > 10*odd && odd > 0) {
			t.Errorf("%s has %v, and %+v has %v", name, known, c.odd, odd)
		}
	}
}

func TestRadicalsAndMissingRingsAreUnlikely(t *testing.T) {
	choline := compound{5, 14, 1, 1, 0}.halfRings()
	if count, factor := Rings(choline, true); count != 0 || factor != 1 {
		t.Errorf("choline as a cation: %d, %v", count, factor)
	}
	if _, factor := Rings(choline, false); !(factor > 0 && factor < 0.01) {
		t.Errorf("choline as a radical: %v", factor)
	}
	before := 1.0
	for waters := 1; waters <= 5; waters++ {
		count, factor := Rings(compound{2, 6 + 2*waters, 0, 1 + waters, 0}.halfRings(), false)
		if count != 0 || factor >= before || (factor == 0) != (waters == 5) {
			t.Errorf("ethanol with %d waters: %d, %v", waters, count, factor)
		}
		before = factor
	}
	if halves, isKnown := HalfRings("Fe"); halves != 0 || isKnown {
		t.Errorf("iron adds %d halves", halves)
	}
}

func TestABoundIsThatOfTheLikeliestCore(t *testing.T) {
	for _, carbons := range []int{0, 1, 4, 12, 40, 150} {
		for k, bound := range Bound(carbons) {
			likeliest := classes()[k].carbon.probability(carbons, 0)
			for _, l := range classes()[k].core {
				most := 0.0
				for count := range 600 {
					most = max(most, l.probability(count, carbons))
				}
				likeliest *= most
			}
			if math.Abs(bound-likeliest) > 1e-12*likeliest {
				t.Errorf("class %d with %d carbons: %v, and the likeliest has %v", k, carbons, bound, likeliest)
			}
		}
	}
}
