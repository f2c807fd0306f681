package multinomial

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/pattern/layer"
)

const unbounded = math.MaxFloat64

// A part is some atoms of a made-up element, whose shares are in whole-number ratios.
type part struct {
	Walker
	element *element.Element
	ratios  map[int]int64 // by mass number
	atoms   int
	group   Group
	tallest float64
}

func newPart(t *testing.T, atoms int, ratios ...int64) *part {
	t.Helper()
	p := &part{atoms: atoms, ratios: map[int]int64{}}
	total := int64(0)
	for _, ratio := range ratios {
		total += ratio
	}
	line := "Q"
	for i, ratio := range ratios {
		p.ratios[10+i] = ratio
		mass := float64(10+i) + math.Sqrt(float64(2+i))/100
		line += fmt.Sprintf(" %v,%v", mass, float64(ratio)/float64(total))
	}
	table, err := element.NIST().Read(line)
	if err != nil {
		t.Fatal(err)
	}
	p.element = table.Element("Q")
	p.Reset(float64(atoms) * p.element.Reach)
	group, factor, logPart := p.Add(p.element, atoms, 1)
	p.group = group
	p.tallest = factor * math.Exp(logPart)
	return p
}

func (p *part) String() string { return fmt.Sprintf("%d atoms at %v", p.atoms, p.ratios) }

func (p *part) whole(bound float64, limit int) *layer.List {
	list := new(layer.List)
	list.Reset(true)
	p.Whole(list, p.group, bound, limit, p.tallest)
	return list
}

func (p *part) countsOf(list *layer.List, entry int) []int32 {
	counts := make([]int32, len(p.Sites))
	p.Counts(counts, list, int32(entry))
	return counts
}

// exact is the textbook formula, in big numbers.
func (p *part) exact(counts []int32) float64 {
	ways, total, left := big.NewInt(1), int64(0), int64(p.atoms)
	for i, count := range counts {
		ratio := p.ratios[p.element.Isotopes[i].MassNumber]
		ways.Mul(ways, new(big.Int).Binomial(left, int64(count)))
		ways.Mul(ways, new(big.Int).Exp(big.NewInt(ratio), big.NewInt(int64(count)), nil))
		total += ratio
		left -= int64(count)
	}
	all := new(big.Int).Exp(big.NewInt(total), big.NewInt(int64(p.atoms)), nil)
	probability, _ := new(big.Float).Quo(new(big.Float).SetInt(ways), new(big.Float).SetInt(all)).Float64()
	return probability
}

// everyWay lists all the ways to share atoms among sites.
func everyWay(atoms, sites int) (ways [][]int32) {
	if sites == 1 {
		return [][]int32{{int32(atoms)}}
	}
	for count := range atoms + 1 {
		for _, way := range everyWay(atoms-count, sites-1) {
			ways = append(ways, append(way, int32(count)))
		}
	}
	return ways
}

// check compares each entry with the formula, and with the entry before it.
func (p *part) check(t *testing.T, list *layer.List) {
	t.Helper()
	for i := range list.N {
		counts := p.countsOf(list, i)
		want, mass := p.exact(counts), 0.0
		for site, count := range counts {
			mass += float64(count) * (p.element.Isotopes[site].Mass - p.element.Mono.Mass)
		}
		switch {
		case !(math.Abs(list.Prob[i]/want-1) < 1e-12):
			t.Fatalf("%v: %v has the probability %v, want %v", p, counts, list.Prob[i], want)
		case !(math.Abs(list.Depth[i]-math.Log(p.tallest/want)) < 1e-11) || list.Depth[i] < 0:
			t.Fatalf("%v: %v has the depth %v, want %v", p, counts, list.Depth[i], math.Log(p.tallest/want))
		case math.Abs(list.Mass[i]-mass) > 1e-13*float64(p.atoms):
			t.Fatalf("%v: %v has the mass %v, want %v", p, counts, list.Mass[i], mass)
		case i > 0 && cmp.Or(cmp.Compare(list.Depth[i-1], list.Depth[i]), cmp.Compare(list.Mass[i-1], list.Mass[i])) >= 0:
			t.Fatalf("%v: entry %d, %v, is not after the one before it by depth and then mass", p, i, counts)
		}
	}
}

func randomPart(t *testing.T, random *rand.Rand, sites int) *part {
	ratios := make([]int64, sites)
	largest := []int64{3, 10, 1000}[random.IntN(3)] // small ratios make ties
	for i := range ratios {
		ratios[i] = 1 + random.Int64N(largest)
	}
	return newPart(t, 1+random.IntN(120/(sites*sites-sites)+3), ratios...)
}

func TestWholeListsEveryWayOnceAndInOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		p := randomPart(t, random, 2+random.IntN(4))
		all := p.whole(unbounded, math.MaxInt32)
		if want := len(everyWay(p.atoms, len(p.Sites))); all.N != want {
			t.Fatalf("%v: %d entries, want %d", p, all.N, want)
		}
		p.check(t, all)

		// A bound that an entry meets exactly lets it in.
		bound, limit := all.Depth[random.IntN(all.N)], 1+random.IntN(all.N)>>random.IntN(6)
		want := 0
		for want < limit && all.Depth[want] <= bound {
			want++
		}
		some := p.whole(bound, limit)
		if !slices.Equal(some.Mass[:some.N], all.Mass[:want]) || !slices.Equal(some.Prob[:some.N], all.Prob[:want]) {
			t.Fatalf("%v: the %d entries within %v and %d are not the first %d of all", p, some.N, bound, limit, want)
		}
	}
}

func TestTheExampleOfTheWalk(t *testing.T) {
	p := newPart(t, 4, 6, 3, 1)
	list := p.whole(1, 15)
	var got []string
	for i := range list.N {
		got = append(got, fmt.Sprintf("%v %.2f %.4f", p.countsOf(list, i), list.Depth[i], list.Prob[i]))
	}
	slices.Sort(got)
	want := []string{"[2 1 1] 0.69 0.1296", "[2 2 0] 0.29 0.1944", "[3 1 0] 0.00 0.2592", "[4 0 0] 0.69 0.1296"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestABinomialsTiesComeLightestFirst(t *testing.T) {
	for _, c := range []struct {
		part *part
		want []int // atoms of the heavier isotope
	}{
		{newPart(t, 4, 1, 1), []int{2, 1, 3, 0, 4}},
		{newPart(t, 5, 1, 1), []int{2, 3, 1, 4, 0, 5}},
		{newPart(t, 3, 3, 1), []int{0, 1, 2, 3}},
		{newPart(t, 3, 1, 3), []int{2, 3, 1, 0}}, // the rarer isotope is the lighter
	} {
		heavy := slices.IndexFunc(c.part.element.Isotopes, func(i element.Isotope) bool { return i.MassNumber == 11 })
		list := c.part.whole(unbounded, 10)
		var got []int
		for i := range list.N {
			got = append(got, int(c.part.countsOf(list, i)[heavy]))
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%v: got %v, want %v", c.part, got, c.want)
		}
	}
}

func TestLargeCountsKeepTheirDigits(t *testing.T) {
	for _, p := range []*part{
		newPart(t, 2050, 1, 1), // counts on both sides of the end of smallLogs
		newPart(t, 3075, 11, 10, 9),
		newPart(t, 20_000, 9893, 107),
		newPart(t, 5000, 99757, 38, 205),
		newPart(t, 500, 9893, 107), // few rare atoms, but many common
	} {
		p.check(t, p.whole(unbounded, 40))
	}
	p := newPart(t, 10_000_000, 9893, 107)
	list, total := p.whole(60, math.MaxInt32), 0.0
	for _, probability := range slices.Backward(list.Prob[:list.N]) {
		total += probability
	}
	if !(math.Abs(total-1) < 1e-12) {
		t.Errorf("%v: the probabilities add up to %v", p, total)
	}
}

func TestTwoGroupsMakeUpTheWhole(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 60 {
		p := randomPart(t, random, 4+random.IntN(2))
		split := 1 + random.IntN(3)
		left, right := Group{0, split}, Group{split, len(p.Sites)}
		p.Tabulate(left, unbounded)
		p.Tabulate(right, unbounded)
		listOf := func(g Group, total int) *layer.List {
			list := new(layer.List)
			list.Reset(true)
			p.List(list, g, total, unbounded, math.MaxInt32, 1)
			if math.Abs(p.Floor(g, total)-list.Depth[0]) > 1e-11 {
				t.Fatalf("%v: the floor at %d is %v, but the least depth is %v", p, total, p.Floor(g, total), list.Depth[0])
			}
			return list
		}
		leftLow, leftHigh := p.Offsets(left)
		rightLow, rightHigh := p.Offsets(right)
		entries, counts := 0, make([]int32, len(p.Sites))
		for moved := max(leftLow, -rightHigh); moved <= min(leftHigh, -rightLow); moved++ {
			a, b := listOf(left, moved), listOf(right, -moved)
			entries += a.N * b.N
			i, j := random.IntN(a.N), random.IntN(b.N)
			p.Counts(counts, a, int32(i))
			p.Counts(counts, b, int32(j))
			if got, want := p.tallest*a.Prob[i]*b.Prob[j], p.exact(counts); !(math.Abs(got/want-1) < 1e-12) {
				t.Fatalf("%v: %v has the probability %v, want %v", p, counts, got, want)
			}
			if got := p.Weight(left, counts, 1); got != a.Prob[i] {
				t.Fatalf("%v: %v has the weight %v, but %v in its list", p, counts, got, a.Prob[i])
			}
		}
		if want := len(everyWay(p.atoms, len(p.Sites))); entries != want {
			t.Fatalf("%v: %d entries, want %d", p, entries, want)
		}
	}
}

func TestAnEndedContextCutsAListShort(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for _, p := range []*part{newPart(t, 100_000, 2, 1), newPart(t, 1000, 3, 2, 1), newPart(t, 100, 4, 3, 2, 1)} {
		p.Context = t.Context()
		if list := p.whole(unbounded, 50_000); p.Overrun || list.N != 50_000 {
			t.Errorf("%v: a live context left %d entries", p, list.N)
		}
		p.Context = ended
		if list := p.whole(unbounded, 50_000); !p.Overrun || list.N > pollEvery {
			t.Errorf("%v: an ended context left %d entries, and Overrun is %v", p, list.N, p.Overrun)
		}
		p.Reset(1)
		if p.Overrun {
			t.Errorf("%v: Overrun outlasts Reset", p)
		}
	}
}

func TestMassesAddUpWithoutRounding(t *testing.T) {
	p := newPart(t, 1000, 1, 1, 1)
	for count := range 1000 {
		a, b := p.massOf(&p.Sites[0], count), p.massOf(&p.Sites[1], 1000-count)
		exact := new(big.Float).SetPrec(200).Add(big.NewFloat(a), big.NewFloat(b))
		if exact.Cmp(big.NewFloat(a+b)) != 0 {
			t.Fatalf("%v + %v is rounded", a, b)
		}
	}
}
