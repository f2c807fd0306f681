package staircase

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/isopeak/isopeak/internal/machine/kernel"
)

// A knownPair is one pair, worked out without the staircase.
type knownPair struct {
	Pair
	key, tie, weight float64
	run              int
}

// An example is some staircases, and all their pairs in the documented order.
type example struct {
	stairs Stairs[float64]
	pairs  []knownPair
}

// addList appends a sorted list with keys of the given number of levels. Keys, ties
// and weights are small multiples of powers of two, so that all arithmetic is exact.
func (e *example) addList(random *rand.Rand, n, levels int) Span {
	s := &e.stairs
	entries := make([][2]float64, n)
	for i := range entries {
		entries[i] = [2]float64{float64(random.IntN(levels)) / 8, float64(random.IntN(3))}
	}
	slices.SortFunc(entries, func(a, b [2]float64) int { return slices.Compare(a[:], b[:]) })
	from := int32(len(s.Keys))
	total := 0.0
	for _, entry := range entries {
		weight := float64(1+random.IntN(4)) / 2048
		total += weight
		s.Keys = append(s.Keys, entry[0])
		s.Ties = append(s.Ties, entry[1])
		s.Weights = append(s.Weights, weight)
		s.Totals = append(s.Totals, total)
	}
	return Span{from, int32(len(s.Keys))}
}

func newExample(random *rand.Rand, maxLength int) *example {
	e := new(example)
	s := &e.stairs
	levels := []int{1, 3, 40, 1 << 40}[random.IntN(4)]
	var spans []Span
	for range 2 * (1 + random.IntN(2)) {
		spans = append(spans, e.addList(random, random.IntN(maxLength+1), levels))
	}
	bound := float64(random.IntN(3*levels)) / 8
	if random.IntN(2) == 0 {
		s.Ties = nil
	}
	s.Reset(s.Keys, s.Ties, bound)
	for i := 0; i < len(spans); i += 2 {
		s.Add(spans[i], spans[i+1])
		e.enumerate(spans[i], spans[i+1], bound, 2*i*maxLength)
	}
	s.Weigh(&s.End)
	slices.SortFunc(e.pairs, func(p, q knownPair) int {
		return cmp.Or(cmp.Compare(p.key, q.key), cmp.Compare(p.tie, q.tie), p.run-q.run, int(p.A-q.A), int(p.B-q.B))
	})
	return e
}

func (e *example) enumerate(a, b Span, bound float64, firstRun int) {
	s := &e.stairs
	for i := a.From; i < a.To; i++ {
		for j := b.From; j < b.To; j++ {
			p := knownPair{Pair: Pair{i, j}, key: s.Keys[i] + s.Keys[j], weight: s.Weights[i] * s.Weights[j]}
			if s.Ties != nil {
				p.tie = s.Ties[i] + s.Ties[j]
			}
			row, column := int(i-a.From), int(j-b.From)
			p.run = firstRun + min(2*row, 2*column+1)
			if p.key <= bound {
				e.pairs = append(e.pairs, p)
			}
		}
	}
}

// checkCut checks that a cut holds just the first pairs, and that its key divides them.
func (e *example) checkCut(t *testing.T, c *Cut[float64], count int) {
	t.Helper()
	if c.Count != count {
		t.Fatalf("the cut counts %d pairs, want %d", c.Count, count)
	}
	got := make([]Pair, count)
	Pairs(got, e.stairs.Anchors, e.stairs.Start.At, c.At)
	taken := map[Pair]bool{}
	for _, pair := range got {
		taken[pair] = true
	}
	for rank, p := range e.pairs {
		before := rank < count
		if taken[p.Pair] != before || before && p.key > c.Key || !before && p.key < c.Key {
			t.Fatalf("pair %d, %+v, is on the wrong side of the cut after %d at %v", rank, p, count, c.Key)
		}
	}
}

// forExamples runs a check on seeded examples, on every path of the kernels.
func forExamples(t *testing.T, n, maxLength int, check func(*example, *rand.Rand)) {
	t.Cleanup(func() { kernel.Active = kernel.Best() })
	for kernel.Active = kernel.Plain; kernel.Active <= kernel.Best(); kernel.Active++ {
		random := rand.New(rand.NewPCG(uint64(n), uint64(maxLength)))
		for range n {
			check(newExample(random, maxLength), random)
		}
	}
}

func TestAddHoldsThePairsWithinTheBound(t *testing.T) {
	forExamples(t, 200, 25, func(e *example, _ *rand.Rand) {
		s := &e.stairs
		e.checkCut(t, &s.Start, 0)
		e.checkCut(t, &s.End, len(e.pairs))
		s.DropEmptyRuns()
		e.checkCut(t, &s.End, len(e.pairs))
		for run := range s.Anchors {
			if s.Start.At[run] == s.End.At[run] {
				t.Fatalf("run %d is empty", run)
			}
		}
	})
}

func TestCutAtTakesEqualSums(t *testing.T) {
	forExamples(t, 200, 25, func(e *example, random *rand.Rand) {
		if len(e.pairs) == 0 {
			return
		}
		key := e.pairs[random.IntN(len(e.pairs))].key
		upTo, below := 0, 0
		for _, p := range e.pairs {
			if p.key <= key {
				upTo++
			}
			if p.key < key {
				below++
			}
		}
		var c Cut[float64]
		e.stairs.CutAt(&c, key)
		e.checkCut(t, &c, upTo)
		e.stairs.CutAt(&c, KeyBelow(key))
		e.checkCut(t, &c, below)
	})
}

func TestSeekACount(t *testing.T) {
	var seeker Seeker[float64]
	forExamples(t, 200, 50, func(e *example, random *rand.Rand) {
		s := &e.stairs
		var c Cut[float64]
		goal := Goal{Count: random.IntN(len(e.pairs) + 1), Power: float64(random.IntN(5))}
		seeker.Seek(s, &c, &s.Start, &s.End, goal)
		e.checkCut(t, &c, goal.Count)

		// From there, into the same cut, with slack.
		goal.Count += random.IntN(len(e.pairs) - goal.Count + 1)
		goal.Slack = random.IntN(20)
		seeker.Seek(s, &c, &c, &s.End, goal)
		e.checkCut(t, &c, c.Count)
		if c.Count < goal.Count-goal.Slack || c.Count > goal.Count+goal.Slack {
			t.Fatalf("%d pairs miss %+v", c.Count, goal)
		}
	})
}

func TestSeekTheFewestPairsOfAWeight(t *testing.T) {
	var seeker Seeker[float64]
	forExamples(t, 200, 50, func(e *example, random *rand.Rand) {
		if len(e.pairs) == 0 {
			return
		}
		count := 1 + random.IntN(len(e.pairs))
		weight := 0.0
		for _, p := range e.pairs[:count] {
			weight += p.weight
		}
		justPastTheLast := math.Nextafter(weight-e.pairs[count-1].weight, 1)
		for _, goal := range []float64{weight, justPastTheLast} {
			var c Cut[float64]
			seeker.Seek(&e.stairs, &c, &e.stairs.Start, &e.stairs.End, Goal{Weight: goal, Power: 2})
			e.checkCut(t, &c, count)
			if c.Weight != weight {
				t.Fatalf("the cut weighs %v, want %v", c.Weight, weight)
			}
		}
	})
}

func TestShellsGiveEveryPairInOrder(t *testing.T) {
	var seeker Seeker[float64]
	mostShells := 0
	forExamples(t, 30, 200, func(e *example, _ *rand.Rand) {
		s := &e.stairs
		var got []Pair
		shells := 0
		seeker.Shells(s, &s.Start, &s.End, 2, func(shell Shell) {
			if len(shell.Records) > s.ShellSize()*3/2 {
				t.Fatalf("a shell has %d pairs", len(shell.Records))
			}
			pairs := make([]Pair, len(shell.Records))
			shell.Pairs(pairs, s.Anchors)
			got = append(got, pairs...)
			shells++
		})
		mostShells = max(mostShells, shells)
		if !slices.EqualFunc(got, e.pairs, func(p Pair, q knownPair) bool { return p == q.Pair }) {
			t.Fatalf("%d pairs in %d shells are not the %d in order", len(got), shells, len(e.pairs))
		}
	})
	if mostShells < 3 {
		t.Errorf("no example has more than %d shells", mostShells)
	}
}

func TestPrecedesIsTheOrderOfEqualSums(t *testing.T) {
	const side = 6
	var s Stairs[uint64]
	var seeker Seeker[uint64]
	s.Reset(make([]uint64, 2*side), nil, 0)
	s.Add(Span{0, side}, Span{side, 2 * side})
	pairs := make([]Pair, side*side)
	seeker.Sort(&s, &s.Start, &s.End).Pairs(pairs, s.Anchors)
	for i, p := range pairs {
		for j, q := range pairs {
			if Precedes(p.A, p.B-side, q.A, q.B-side) != (i < j) {
				t.Fatalf("%v at %d, and %v at %d", p, i, q, j)
			}
		}
	}
}

func TestKeyBelow(t *testing.T) {
	if KeyBelow(uint64(7)) != 6 || KeyBelow(1.0) != 1-0x1p-53 || KeyBelow(-1.0) != -1-0x1p-52 {
		t.Error("a key is not the next below")
	}
}

// A wrong approximation would leave every cut right, and only slow the search.
func TestRoughFunctionsAreNearTheExact(t *testing.T) {
	for x := 0.1; x < 10; x *= 1.05 {
		if math.Abs(roughLog(x)-math.Log(x)) > 0.002 || math.Abs(roughExp(math.Log(x))/x-1) > 0.001 {
			t.Errorf("at %v: %v and %v", x, roughLog(x), roughExp(math.Log(x)))
		}
	}
}
