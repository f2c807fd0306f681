package inference

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/isopeak/isopeak"
	. "github.com/isopeak/isopeak/internal/testutil/iontest"
	"github.com/isopeak/isopeak/internal/testutil/proptest"
	"github.com/isopeak/isopeak/internal/testutil/tsvtest"
)

func within(ppm float64) isopeak.MatchOptions { return isopeak.MatchOptions{PPM: ppm} }

func TestCompositionsAreAsManyAsTheReferenceHas(t *testing.T) {
	for _, row := range tsvtest.Read(Testdata + "formula_counts.tsv") {
		count := 0
		o := isopeak.FindOptions{Adducts: []string{"M"}, Atoms: row["elements"], MatchOptions: within(row.Float("ppm"))}
		err := isopeak.Compose(row.Float("mass"), o, func(part *isopeak.Compositions) error {
			count += len(part.MZ)
			return nil
		})
		if err != nil || count != row.Int("compositions") {
			t.Errorf("%v: %d, %v", row, count, err)
		}
	}
}

// nestedLoops returns the m/z of each ion in a window, by its molecule's formula.
func nestedLoops(names []string, least, most []int, adduct string, low, high float64) map[string]float64 {
	found, counts := map[string]float64{}, map[string]int{}
	var descend func(level int, mass float64)
	descend = func(level int, mass float64) {
		if level < len(names) {
			each := Parse(names[level]).Monoisotopic()
			for n := least[level]; n <= most[level] && mass+float64(n)*each < 2*high+40; n++ {
				counts[names[level]] = n
				descend(level+1, mass+float64(n)*each)
			}
			return
		}
		if m, err := isopeak.FromComposition(counts, 0); err == nil {
			if ion, err := m.WithAdduct(adduct); err == nil && ion.Monoisotopic() >= low && ion.Monoisotopic() <= high {
				found[m.String()] = ion.Monoisotopic()
			}
		}
	}
	descend(0, 0)
	return found
}

func TestCompositionsAreThoseOfNestedLoops(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		names := rapid.SliceOfNDistinct(rapid.SampledFrom(strings.Fields("C H N O S Cl B Na Si Fe [13C]")), 1, 5, rapid.ID).Draw(t, "atoms")
		var atoms []string
		var least, most []int
		for _, name := range names {
			low := rapid.IntRange(0, 3).Draw(t, "least") / 2
			least, most = append(least, low), append(most, low+rapid.IntRange(0, 7).Draw(t, "more"))
			atoms = append(atoms, fmt.Sprintf("%s%d-%d", name, low, most[len(most)-1]))
		}
		adduct := rapid.SampledFrom([]string{"M", "[M+H]+", "[M-H]-", "[2M+Na]+", "[M+2H]2+", "[M-2H]2-", "[2M-2H]2-", "[M-H2O+H]+", "[M]+"}).Draw(t, "adduct")
		mz := math.Pi * float64(rapid.IntRange(5, 60).Draw(t, "m/z"))
		ppm := rapid.SampledFrom([]float64{300, 3000, 30_000}).Draw(t, "ppm")
		want := nestedLoops(names, least, most, adduct, mz*(1-ppm/1e6), mz*(1+ppm/1e6))
		got, rows := map[string]float64{}, 0
		err := isopeak.Compose(mz, isopeak.FindOptions{Adducts: []string{adduct}, Atoms: strings.Join(atoms, " "), MatchOptions: within(ppm)},
			func(part *isopeak.Compositions) error {
				for i, mz := range part.MZ {
					got[part.Formula(i)] = mz
					rows++
				}
				return nil
			})
		if err != nil || rows != len(want) || !maps.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-10 }) {
			t.Fatalf("%v, %v; want %v", got, err, want)
		}
	})
}

func ionOfAdduct(formula, adduct string) *isopeak.Molecule {
	return Must(Parse(formula).WithAdduct(adduct))
}

func TestASpectrumGivesItsFormula(t *testing.T) {
	for _, c := range []struct {
		formula, adduct, atoms string
		shift                  int
		rdbe                   float64
	}{
		{"C8H10N4O2", "[M+H]+", "", 0, 6},
		{"C8H10N4O2", "[M+H]+", "", 1, 6},
		{"C5H14NO", "[M]+", "", 0, -0.5},
		{"C14H11Cl2NO2", "[M-H]-", "", 0, 9},
		{"C12H22O11", "[2M+Na]+", "", 0, 2},
		{"C6H12O6", "[M+Cl]-", "", 0, 1},
		{"C8HF15O2", "[M-H]-", "", 0, 1},
		{"C15H12Br4O2", "[M-H]-", "", 4, 8},
		{"C12Br10O", "[M]+", "", 10, 8},
		{"C12H27Sn", "[M]+", "CHNOSn", -2, 0.5},
		{"C36H30ClP2Pd", "[M]+", "C0-60 H N0-4 P0-2 Cl Pd1", 0, 22.5},
		{"C2[13C]4H12O6", "[M+Na]+", "C H N O [13C]0-6", 0, 1},
		{"Na3Cl2", "[M]+", "NaClCHO", 0, -1.5},
	} {
		ion := ionOfAdduct(c.formula, c.adduct)
		s := measure(ion, 2e-3, 0.3)
		cluster := Must(isopeak.Centroids(ion, orbitrap, isopeak.Query{Top: 1, Clusters: Shifts(c.shift, c.shift)}))
		findings, err := isopeak.Find(cluster.MZ[0], isopeak.FindOptions{Adducts: []string{c.adduct}, Atoms: c.atoms, Spectrum: &s})
		if err != nil || len(findings) == 0 {
			t.Errorf("%+v: %v", c, err)
			continue
		}
		best := findings[0]
		if best.Molecule.String() != Parse(c.formula).String() || best.Shift != c.shift || best.RDBE != c.rdbe || math.Abs(best.PPM) > 2 {
			t.Errorf("%+v: %+v", c, best)
		}
		if score := Must(isopeak.Match(s, []*isopeak.Molecule{best.Ion}, isopeak.MatchOptions{}))[0].Score; best.Fit.Score != score {
			t.Errorf("%+v: the score is %v, but Match gives %v", c, best.Fit.Score, score)
		}
	}
}

func TestTheBestFewAreTheFirstOfMany(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		mz := float64(rapid.IntRange(100, 420).Draw(t, "nominal")) + rapid.Float64Range(-0.05, 0.25).Draw(t, "defect")
		few, many := Must(isopeak.Find(mz, isopeak.FindOptions{Top: 3})), Must(isopeak.Find(mz, isopeak.FindOptions{Top: 500}))
		total := 0.0
		for i, f := range many {
			total += f.Probability
			if math.Abs(f.PPM) > 5.001 || i < len(few) && (few[i].Ion.String() != f.Ion.String() || math.Abs(few[i].Probability-f.Probability) > 0.02) {
				t.Fatalf("at %v, formula %d is %+v", mz, i, f)
			}
		}
		if len(many) > 0 && math.Abs(total-1) > 0.02 {
			t.Fatalf("the probabilities add up to %v", total)
		}
	})
}

func TestMassAloneAlsoTriesTheTallestPeak(t *testing.T) {
	findings := Must(isopeak.Find(313.77590, isopeak.FindOptions{Adducts: []string{"M"}, Atoms: "CHBr"}))
	if !slices.ContainsFunc(findings[:1], func(f isopeak.Finding) bool { return f.Molecule.String() == "C6H3Br3" && f.Shift == 2 }) {
		t.Errorf("%+v", findings)
	}
}

func TestSearchesThatCannotBeMade(t *testing.T) {
	ignore := func(*isopeak.Compositions) error { return nil }
	for _, mz := range []float64{4000, 1e8} {
		_, err := isopeak.Find(mz, isopeak.FindOptions{})
		if !errors.Is(err, isopeak.ErrSearchTooLarge) || !errors.Is(isopeak.Compose(mz, isopeak.FindOptions{}, ignore), isopeak.ErrSearchTooLarge) {
			t.Errorf("%v: %v", mz, err)
		}
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	elsewhere := measure(Protonated("H2O"), 1e-3, 0)
	for _, o := range []isopeak.FindOptions{
		{Atoms: "CHXx"}, {Atoms: "C5-2"}, {Atoms: "CHC"}, {Atoms: "chno"}, {Adducts: []string{"[M+"}}, {Top: -1},
		{Spectrum: &elsewhere}, {MatchOptions: isopeak.MatchOptions{Context: ended}},
	} {
		if _, err := isopeak.Find(300.1, o); err == nil {
			t.Errorf("%+v is taken", o)
		}
	}
}

func FuzzAtoms(f *testing.F) {
	f.Add("C0-40 H N0-5 O Pd1 [13C]0-6", "[M+H]+")
	f.Add("CHNOPS,D2..3", "[2M-H2O]-")
	f.Fuzz(func(t *testing.T, atoms, adduct string) {
		findings, _ := isopeak.Find(61.03, isopeak.FindOptions{Atoms: atoms, Adducts: []string{adduct}, MatchOptions: within(100)})
		for _, f := range findings {
			if !(math.Abs(f.PPM) < 100.1 && f.Probability >= 0 && f.Probability <= 1) {
				t.Errorf("%+v", f)
			}
		}
	})
}

func BenchmarkFind(b *testing.B) {
	for _, formula := range []string{"C29H31N7O", "C66H75Cl2N9O24"} {
		s := measure(Protonated(formula), 3e-3, 0)
		b.Run(formula, func(b *testing.B) {
			for b.Loop() {
				Must(isopeak.Find(s.MZ[0], isopeak.FindOptions{Spectrum: &s}))
			}
		})
	}
}

func BenchmarkCompose(b *testing.B) {
	for b.Loop() {
		_ = isopeak.Compose(1000.4, isopeak.FindOptions{Adducts: []string{"M"}}, func(*isopeak.Compositions) error { return nil })
	}
}
