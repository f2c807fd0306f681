package fine

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/sums/selection"
	"github.com/isopeak/isopeak/internal/sums/staircase"
	"github.com/isopeak/isopeak/internal/testutil/proptest"
)

const noLimit = 1 << 40 // peaks

type peak struct{ mz, probability float64 }

func part(symbol string, atoms int) molecule.Part {
	return molecule.Part{Element: element.NIST().Element(symbol), Count: atoms}
}

// madeUp is some atoms of an element whose isotopes are given as a table's line has them.
func madeUp(isotopes string, atoms int) molecule.Part {
	table, err := element.NIST().Read("Qq " + isotopes)
	if err != nil {
		panic(err)
	}
	return molecule.Part{Element: table.Element("Qq"), Count: atoms}
}

func moleculeOf(parts ...molecule.Part) *molecule.Data {
	m := &molecule.Data{Parts: parts}
	for _, p := range parts {
		m.Monoisotopic += float64(p.Count) * p.Element.Mono.Mass
	}
	return m
}

func loaded(m *molecule.Data) *Engine {
	e := new(Engine)
	e.Load(m)
	return e
}

// bruteForce lists every isotopologue from the multinomial formula, tallest first.
func bruteForce(m *molecule.Data) (peaks []peak) {
	logFactorial := func(n int) float64 {
		log, _ := math.Lgamma(float64(n + 1))
		return log
	}
	var place func(parts []molecule.Part, isotope, left int, mass, log float64)
	place = func(parts []molecule.Part, isotope, left int, mass, log float64) {
		isotopes := parts[0].Element.Isotopes
		if isotope == len(isotopes) {
			log += logFactorial(parts[0].Count)
			if len(parts) == 1 {
				peaks = append(peaks, peak{mass, math.Exp(log)})
			} else {
				place(parts[1:], 0, parts[1].Count, mass, log)
			}
			return
		}
		fewest := 0
		if isotope == len(isotopes)-1 {
			fewest = left
		}
		for n := fewest; n <= left; n++ {
			ownLog := float64(n)*math.Log(isotopes[isotope].Abundance) - logFactorial(n)
			place(parts, isotope+1, left-n, mass+float64(n)*isotopes[isotope].Mass, log+ownLog)
		}
	}
	place(m.Parts, 0, m.Parts[0].Count, 0, 0)
	slices.SortFunc(peaks, func(a, b peak) int { return cmp.Compare(b.probability, a.probability) })
	return peaks
}

// smallMolecule has up to 30,000 isotopologues. Some have a leaf that is split, and
// some have many ties.
func smallMolecule(t *rapid.T) *molecule.Data {
	if rapid.IntRange(0, 4).Draw(t, "split") == 0 {
		return moleculeOf(part("C", rapid.IntRange(1, 2).Draw(t, "C")), part("Sn", 6))
	}
	var parts []molecule.Part
	symbols := rapid.Permutation([]string{"C", "H", "O", "S", "Cl", "Br", "F", "Se", "Qq"}).Draw(t, "symbols")
	for _, symbol := range symbols[:rapid.IntRange(1, 6).Draw(t, "elements")] {
		atoms := rapid.IntRange(1, 9).Draw(t, "atoms")
		next := part(symbol, atoms)
		if symbol == "Qq" {
			next = madeUp("10,0.25 11.1,0.25 12.37,0.25 13.91,0.25", atoms)
		}
		if loaded(moleculeOf(append(parts, next)...)).Total() < 30_000 {
			parts = append(parts, next)
		}
	}
	return moleculeOf(parts...)
}

// anyRequest sets any mix of cut-offs.
func anyRequest(t *rapid.T) Request {
	r := Request{MaxPeaks: noLimit, KeepOrigins: rapid.Bool().Draw(t, "origins")}
	share := func(name string, digits float64) float64 {
		if rapid.Bool().Draw(t, name+" is set") {
			// The offset keeps it off round numbers, where rounding would decide.
			return math.Pow(10, -0.0137-rapid.Float64Range(0, digits).Draw(t, name))
		}
		return 0
	}
	if top := share("top", 4); top > 0 {
		r.Top = int(1 / top)
	}
	if leftOut := share("cover", 6); leftOut > 0 {
		r.Cover = 1 - leftOut
	}
	r.Threshold = share("threshold", 12)
	r.MinProbability = share("probability", 12)
	return r
}

// passing counts the peaks that r selects, and adds them up.
func passing(all []peak, r Request) (n int, covered float64) {
	for _, p := range all {
		if r.Top > 0 && n == r.Top || r.Cover > 0 && covered >= r.Cover ||
			p.probability < r.Threshold*all[0].probability || p.probability < r.MinProbability {
			break
		}
		n++
		covered += p.probability
	}
	return n, covered
}

// write returns the selection as one of the engine's writers gives it, in parts.
func write(e *Engine, writer func(Peaks, int) error, partSize, threads int) []peak {
	n := e.Count()
	out := Peaks{MZ: make([]float64, n), Probability: make([]float64, n)}
	if e.list.HasOrigins {
		out.Pairs = make([]staircase.Pair, n)
	}
	e.startWriting()
	for from := 0; from < n; from += partSize {
		if err := writer(out.slice(from, min(n, from+partSize)), threads); err != nil {
			panic(err)
		}
	}
	peaks := make([]peak, n)
	for i := range peaks {
		peaks[i] = peak{out.MZ[i], out.Probability[i]}
	}
	return peaks
}

func tallestFirst(e *Engine) []peak { return write(e, e.ByProbability, noLimit, 1) }

func near(got, want, tolerance float64) bool { return math.Abs(got-want) <= tolerance*want }

func lighter(a, b peak) int { return cmp.Compare(a.mz, b.mz) }

// checkTallest compares peaks with the first of all. Equally likely ones may have
// changed places.
func checkTallest(got, all []peak) error {
	byMZ := slices.SortedFunc(slices.Values(all), lighter)
	used := make([]bool, len(all))
	for rank, p := range got {
		if !near(p.probability, all[rank].probability, 1e-10) {
			return fmt.Errorf("peak %d is %v, want the probability of %v", rank, p, all[rank])
		}
		i, _ := slices.BinarySearchFunc(byMZ, peak{mz: p.mz * (1 - 1e-13)}, lighter)
		for i < len(all) && (used[i] || !near(byMZ[i].probability, p.probability, 1e-10)) {
			i++
		}
		if i == len(all) || !near(byMZ[i].mz, p.mz, 1e-13) {
			return fmt.Errorf("peak %d, %v, is no isotopologue, or comes twice", rank, p)
		}
		used[i] = true
	}
	return nil
}

func TestSelectionAgreesWithBruteForce(t *testing.T) {
	var e Engine // reused, so that anything left over would show
	splits := 0
	proptest.Check(t, func(t *rapid.T) {
		m, r := smallMolecule(t), anyRequest(t)
		r.Method = selection.Method(rapid.IntRange(0, 3).Draw(t, "method"))
		all := bruteForce(m)
		n, covered := passing(all, r)
		e.Load(m)
		if err := e.Select(r); err != nil {
			t.Fatal(err)
		}
		if e.Count() != n || !near(e.Covered(), covered, 1e-11) || !near(e.Total(), float64(len(all)), 1e-12) {
			t.Fatalf("%d of %v peaks cover %v, want %d of %d and %v", e.Count(), e.Total(), e.Covered(), n, len(all), covered)
		}
		if err := checkTallest(tallestFirst(&e), all); err != nil {
			t.Fatal(err)
		}
		if e.split {
			splits++
		}
	})
	if splits == 0 {
		t.Error("no leaf was split")
	}
}

// A poor first depth and a tiny cap make the search deepen and regrow its lists.
func TestTheFirstGuessChangesNoPeak(t *testing.T) {
	deepened, regrown := 0, 0
	proptest.Check(t, func(t *rapid.T) {
		e, r := loaded(smallMolecule(t)), anyRequest(t)
		if err := e.Select(r); err != nil {
			t.Fatal(err)
		}
		want, wantUnordered := tallestFirst(e), write(e, e.Unordered, noLimit, 1)

		s := e.newSearch(&r)
		firstCap := min(s.count, rapid.IntRange(1, 20).Draw(t, "cap"))
		s.listCap = firstCap
		s.depth = min(s.maxDepth, rapid.Float64Range(0, 20).Draw(t, "depth"))
		if err := s.find(); err != nil {
			t.Fatal(err)
		}
		if !slices.Equal(tallestFirst(e), want) || !slices.Equal(write(e, e.Unordered, noLimit, 1), wantUnordered) {
			t.Fatalf("%d peaks differ from the usual %d", e.Count(), len(want))
		}
		deepened += min(1, s.failures)
		if s.listCap > firstCap {
			regrown++
		}
	})
	wanted := 10
	if testing.Short() { // which tries a fifth of the cases
		wanted = 2
	}
	if deepened < wanted || regrown < wanted {
		t.Errorf("only %d searches went deeper, and %d regrew their lists", deepened, regrown)
	}
}

func TestAListRegrowsPastItsFirstCap(t *testing.T) {
	m := moleculeOf(madeUp("10,0.36 11.0013,0.33 12.0171717,0.31", 800))
	e := loaded(m)
	r := Request{Top: firstListCap + 1000, MaxPeaks: noLimit}
	s := e.newSearch(&r)
	if err := s.find(); err != nil || e.Count() != r.Top || s.listCap != r.Top {
		t.Fatalf("%d peaks, with a cap of %d: %v", e.Count(), s.listCap, err)
	}
	if err := checkTallest(tallestFirst(e), bruteForce(m)); err != nil {
		t.Error(err)
	}
}

func TestMaxPeaksIsExact(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		m, r := smallMolecule(t), anyRequest(t)
		n, _ := passing(bruteForce(m), r)
		e := loaded(m)
		r.MaxPeaks = n
		if err := e.Select(r); err != nil || e.Count() != n {
			t.Fatalf("%d of %d peaks at the limit: %v", e.Count(), n, err)
		}
		if n > 0 {
			r.MaxPeaks = n - 1
			if err := e.Select(r); !errors.Is(err, ErrTooMany) {
				t.Fatalf("%d peaks, one past the limit: %v", n, err)
			}
		}
	})
}

// Each has a list of over a million entries, so hopeless judges it.
func TestLongListsAreNotRefusedWithinTheLimit(t *testing.T) {
	silicon := moleculeOf(part("Br", 1), part("Si", 9_000_000))
	for name, c := range map[string]struct {
		m *molecule.Data
		r Request
	}{
		"threshold":  {silicon, Request{Threshold: 0.55}},
		"cover":      {silicon, Request{Cover: 0.45}},
		"everything": {moleculeOf(part("H", 1), part("O", 1500)), Request{Cover: 1}},
	} {
		e := loaded(c.m)
		c.r.MaxPeaks = noLimit
		if err := e.Select(c.r); err != nil || e.Count() <= 1<<20 {
			t.Fatalf("%s: %d peaks: %v", name, e.Count(), err)
		}
		c.r.MaxPeaks = e.Count()
		if err := e.Select(c.r); err != nil || e.Count() != c.r.MaxPeaks {
			t.Errorf("%s: %d of %d peaks: %v", name, e.Count(), c.r.MaxPeaks, err)
		}
	}
}

func TestAHopelessRequestIsRefusedBeforeItsListsGrow(t *testing.T) {
	e := loaded(moleculeOf(part("Br", 1), part("Si", 9_000_000)))
	for _, r := range []Request{{Threshold: 0.05}, {Cover: 0.95}} { // over 10 million peaks each
		r.MaxPeaks = 6_000_000
		if err := e.Select(r); !errors.Is(err, ErrTooMany) || e.listCap > 1<<20 {
			t.Errorf("%+v: %v, with a cap of %d", r, err, e.listCap)
		}
	}
}

// The rounded probabilities of some of these never add up to the cover. The search
// must then end where more peaks add nothing, and not list them all.
func TestACoverWithinRoundingOfOne(t *testing.T) {
	cover := math.Nextafter(1, 0)
	unmet := 0
	for carbons := 3000; carbons < 3020; carbons++ {
		m := moleculeOf(part("C", carbons), part("Cl", 20))
		e, all := loaded(m), bruteForce(m)
		if err := e.Select(Request{Cover: cover, MaxPeaks: noLimit}); err != nil {
			t.Fatal(err)
		}
		leftOut := 0.0
		for _, p := range all[e.Count():] {
			leftOut += p.probability
		}
		if leftOut > 1e-14 || leftOut < 1e-20 || !near(e.Covered(), 1, 1e-12) {
			t.Errorf("C%d: %d peaks cover %v, and leave out %v", carbons, e.Count(), e.Covered(), leftOut)
		}
		if e.Covered() < 1-2*coverTolerance {
			unmet++
		}
	}
	if unmet == 0 {
		t.Error("every cover was met, so the case is not tested")
	}
}

func TestAPeakOnACutOffPasses(t *testing.T) {
	// The probabilities are 27, 27, 9 and 1 in 64.
	e := loaded(moleculeOf(madeUp("10,0.75 11,0.25", 3)))
	for _, c := range []struct {
		r    Request
		want int
	}{
		{Request{Threshold: 1}, 2}, {Request{Threshold: 1.0 / 3}, 3}, {Request{Threshold: 1.0 / 27}, 4},
		{Request{MinProbability: 9.0 / 64}, 3}, {Request{MinProbability: 1.0 / 64}, 4}, {Request{MinProbability: 0.43}, 0},
		{Request{Cover: 27.0 / 64}, 1}, {Request{Cover: 54.0 / 64}, 2}, {Request{Cover: 63.0 / 64}, 3},
	} {
		c.r.MaxPeaks = c.want
		if err := e.Select(c.r); err != nil || e.Count() != c.want {
			t.Errorf("%+v: %d peaks: %v", c.r, e.Count(), err)
		}
	}
}

func TestEachPeakPassesItsOwnHeight(t *testing.T) {
	for atoms := 1; atoms <= 12; atoms++ {
		e := loaded(moleculeOf(madeUp("10,0.5 11,0.5", atoms)))
		middle := atoms / 2
		height := 1.0 // of k heavy atoms, which ties with atoms-k
		for k := middle; k >= 0; k-- {
			want := atoms - 2*k + 1
			if err := e.Select(Request{Threshold: height, MaxPeaks: want}); err != nil || e.Count() != want {
				t.Errorf("%d of %d atoms: %d peaks, want %d: %v", k, atoms, e.Count(), want, err)
			}
			height *= float64(k) / float64(atoms-k+1)
		}
	}
}

// coincidences has ties by symmetry, and peaks whose different factors happen to give
// the same probability.
func coincidences() *molecule.Data {
	return moleculeOf(madeUp("12,0.5 13.003,0.5", 1), madeUp("14,0.5 14.997,0.5", 6), madeUp("1,0.5 2.006,0.5", 4),
		madeUp("10,0.25 11.1,0.25 12.37,0.25 13.91,0.25", 3))
}

func TestACapAmongTiesChangesNoPeak(t *testing.T) {
	e := loaded(coincidences())
	if err := e.Select(Request{MaxPeaks: noLimit}); err != nil {
		t.Fatal(err)
	}
	all := tallestFirst(e)
	for top := 1; top < len(all); top += 1 + top/4 {
		for listCap := 1; listCap <= min(top, 20); listCap++ {
			s := e.newSearch(&Request{Top: top, MaxPeaks: top})
			s.listCap = listCap
			if err := s.find(); err != nil || !slices.Equal(tallestFirst(e), all[:top]) {
				t.Fatalf("the top %d differ with a cap of %d: %v", top, listCap, err)
			}
		}
	}
}

func TestNoProbabilityRisesBetweenParts(t *testing.T) {
	e := loaded(coincidences())
	if err := e.Select(Request{MaxPeaks: noLimit}); err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(write(e, e.ByProbability, 1, 1), tallestFirst(e)) {
		t.Error("peaks that are written one by one differ")
	}
}

func TestEveryOrderHasTheSamePeaks(t *testing.T) {
	for _, c := range []struct {
		m   *molecule.Data
		top int
	}{
		{moleculeOf(part("Cl", 2), part("Br", 2)), 6},
		{moleculeOf(part("C", 20), part("Sn", 12)), 3 * oneBin},
		{moleculeOf(part("C", 2934), part("H", 4615), part("N", 781), part("O", 897), part("S", 39)), sortedPerPoll*2 + 999},
	} {
		e := loaded(c.m)
		if err := e.Select(Request{Top: c.top, MaxPeaks: c.top}); err != nil {
			t.Fatal(err)
		}
		unordered, tallest := write(e, e.Unordered, noLimit, 1), tallestFirst(e)
		if !slices.Equal(write(e, e.Unordered, 600_000, 3), unordered) || !slices.Equal(write(e, e.ByProbability, 50_001, 3), tallest) {
			t.Errorf("top %d: parts and threads change the peaks", c.top)
		}
		if !slices.IsSortedFunc(tallest, func(a, b peak) int { return cmp.Compare(b.probability, a.probability) }) {
			t.Errorf("top %d: a probability rises", c.top)
		}
		slices.SortFunc(unordered, lighter)
		slices.SortFunc(tallest, lighter)
		for _, threads := range []int{1, 3} {
			lightest := write(e, e.ByMZ, noLimit, threads)
			for i, p := range lightest {
				distinct := (i == 0 || lightest[i-1].mz < p.mz) && (i+1 == c.top || p.mz < lightest[i+1].mz)
				if p.mz != unordered[i].mz || p.mz != tallest[i].mz ||
					distinct && (p != unordered[i] || !near(tallest[i].probability, p.probability, 1e-12)) {
					t.Fatalf("top %d: peak %d is %v, %v and %v", c.top, i, p, unordered[i], tallest[i])
				}
			}
		}
	}
}

func TestAShareLongerThanOneStretch(t *testing.T) {
	const top = unsortedPerPoll + 999
	e := loaded(moleculeOf(part("C", 20), part("Sn", 40)))
	if err := e.Select(Request{Top: top, MaxPeaks: top}); err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(write(e, e.Unordered, noLimit, 1), write(e, e.Unordered, top/3, 1)) {
		t.Error("the whole differs from its parts")
	}
}

// So many atoms at 50:50 make inner nodes longer than one stretch between polls.
func TestLongInnerNodesKeepTiesLightestFirst(t *testing.T) {
	const atoms, top = 40, sortedPerPoll + 999
	var parts []molecule.Part
	for i := range atoms {
		// The first 19 gaps double, and the rest pass their sum. So the kth lightest peak
		// lies k of the least gap above the first.
		parts = append(parts, madeUp(fmt.Sprintf("10,0.5 %v,0.5", 10+math.Ldexp(1, min(i, 19)-20)), 1))
	}
	e := loaded(moleculeOf(parts...))
	if err := e.Select(Request{Top: top, MaxPeaks: top}); err != nil || e.Count() != top {
		t.Fatalf("%d peaks: %v", e.Count(), err)
	}
	for k, p := range tallestFirst(e) {
		if want := (peak{10*atoms + math.Ldexp(float64(k), -20), math.Ldexp(1, -atoms)}); p != want {
			t.Fatalf("peak %d is %v, want %v", k, p, want)
		}
	}
}

// The comments of search.go, byprobability.go and bymz.go work through this case.
func TestTheWorkedExample(t *testing.T) {
	e := loaded(moleculeOf(part("Cl", 2), part("Br", 2)))
	for _, c := range []struct {
		r    Request
		want string
	}{
		{Request{Threshold: math.Exp(-1)}, "4 0.758"},
		{Request{Cover: 0.8}, "5 0.852"},
		{Request{Threshold: math.Exp(-1.5)}, "6 0.941"},
	} {
		c.r.MaxPeaks = noLimit
		err := e.Select(c.r)
		if got := fmt.Sprintf("%d %.3f", e.Count(), e.Covered()); err != nil || got != c.want {
			t.Errorf("%+v: %s, want %s: %v", c.r, got, c.want, err)
		}
	}
	got := ""
	for _, p := range write(e, e.Unordered, noLimit, 1) {
		got += fmt.Sprintf("%.3f ", p.mz)
	}
	if want := "229.772 227.774 231.770 231.769 229.771 233.767 "; got != want {
		t.Errorf("run after run: %s, want %s", got, want)
	}
}
