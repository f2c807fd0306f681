package patterns

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/chem"
	. "github.com/isopeak/isopeak/internal/testutil/iontest"
	"github.com/isopeak/isopeak/internal/testutil/proptest"
	"github.com/isopeak/isopeak/topsum"
)

type stick struct {
	mass, probability float64
	shift             int
}

func occurring(table *chem.Table, symbol string) []chem.Isotope {
	return slices.DeleteFunc(table.Isotopes(symbol), func(i chem.Isotope) bool { return i.Abundance == 0 })
}

// atomByAtom lists every isotopologue, tallest first, by adding one atom at a time.
func atomByAtom(m *isopeak.Molecule, table *chem.Table) []stick {
	all := []stick{{0, 1, 0}}
	for symbol, atoms := range m.Composition() {
		isotopes := occurring(table, symbol)
		mono := slices.MaxFunc(isotopes, func(a, b chem.Isotope) int { return cmp.Compare(a.Abundance, b.Abundance) })
		mixes := map[[10]int]float64{{}: 1}
		for range atoms {
			next := map[[10]int]float64{}
			for mix, p := range mixes {
				for i, isotope := range isotopes {
					mix[i]++
					next[mix] += p * isotope.Abundance
					mix[i]--
				}
			}
			mixes = next
		}
		var next []stick
		for mix, p := range mixes {
			for _, s := range all {
				for i, isotope := range isotopes {
					s.mass += float64(mix[i]) * isotope.Mass
					s.shift += mix[i] * (isotope.MassNumber - mono.MassNumber)
				}
				s.probability *= p
				next = append(next, s)
			}
		}
		all = next
	}
	slices.SortFunc(all, func(a, b stick) int { return cmp.Compare(b.probability, a.probability) })
	return all
}

// smallMolecule draws one of at most some thousands of isotopologues.
func smallMolecule(t *rapid.T) *isopeak.Molecule {
	symbols := rapid.SliceOfNDistinct(rapid.SampledFrom(strings.Fields("C H N O S Cl Br B Fe Sn Se P Xe Si Li Mo Hg")), 1, 5, rapid.ID).Draw(t, "symbols")
	text, total := "", 1.0
	for _, symbol := range symbols {
		k := int64(len(occurring(nil, symbol)))
		atoms := rapid.Int64Range(1, 40).Draw(t, "atoms")
		ways := func() float64 { return float64(new(big.Int).Binomial(atoms+k-1, k-1).Int64()) }
		for atoms > 0 && total*ways() > 6000 {
			atoms--
		}
		text, total = text+symbol+strconv.Itoa(int(atoms)), total*ways()
	}
	return Parse(text)
}

func TestFineAgreesWithBruteForce(t *testing.T) {
	var c isopeak.Calculator
	var p isopeak.Pattern
	proptest.Check(t, func(t *rapid.T) {
		m := smallMolecule(t)
		all := atomByAtom(m, nil)
		q := isopeak.Query{
			Top:            rapid.SampledFrom([]int{0, 1, 2, 7, 100, 1500, 1 << 40}).Draw(t, "top"),
			Cover:          rapid.SampledFrom([]float64{0, 0.01, 0.5, 0.99, 0.99999, 1}).Draw(t, "cover"),
			Threshold:      rapid.SampledFrom([]float64{0, 1e-40, 1e-9, 1e-3, 0.3, 1}).Draw(t, "threshold"),
			MinProbability: rapid.SampledFrom([]float64{0, 0, 1e-12, 0.003, 0.9}).Draw(t, "least"),
			Order:          isopeak.Order(rapid.IntRange(0, 3).Draw(t, "order")),
			Method:         topsum.Method(rapid.IntRange(0, 3).Draw(t, "method")),
			Shift:          true,
		}
		if err := c.Fine(&p, m, q); err != nil {
			t.Fatal(err)
		}
		if q.Top == 0 && q.Cover+q.Threshold+q.MinProbability == 0 {
			q.Threshold = 1e-4
		}
		n, covered := 0, 0.0
		for n < len(all) && (q.Top == 0 || n < q.Top) && (q.Cover == 0 || q.Cover == 1 || covered < q.Cover) &&
			all[n].probability*(1+1e-14) >= max(q.MinProbability, q.Threshold*all[0].probability) {
			n, covered = n+1, covered+all[n].probability
		}
		if p.Len() != n {
			t.Fatalf("%v: %d peaks, want %d", m, p.Len(), n)
		}
		Near(t, "Covered", p.Covered, covered, 1e-12)
		if q.Order == isopeak.ByMZ && !slices.IsSorted(p.MZ) {
			t.Fatalf("%v: not in m/z order", m)
		}
		got := make([]stick, n)
		for i := range got {
			got[i] = stick{p.MZ[i], p.Probability[i], p.Shift[i]}
		}
		if q.Order > isopeak.ByProbability {
			slices.SortFunc(got, func(a, b stick) int { return cmp.Compare(b.probability, a.probability) })
		}
		for i, s := range got {
			Near(t, fmt.Sprint(m, " peak ", i), s.probability, all[i].probability, 1e-12)
			if !slices.ContainsFunc(all[max(0, i-20):min(len(all), i+20)], func(other stick) bool {
				return math.Abs(s.mass/other.mass-1) < 1e-14 && s.shift == other.shift
			}) {
				t.Fatalf("%v: peak %d is %v, want %v", m, i, s, all[i])
			}
		}
	})
}

// exactly gives an isotopologue's mass and the logarithm of its probability from
// 200-bit arithmetic on the table's decimal figures.
func exactly(m *isopeak.Molecule, isotopes string) (mass, logProbability float64) {
	number := func(x float64) *big.Float {
		f, _ := new(big.Float).SetPrec(200).SetString(strconv.FormatFloat(x, 'g', -1, 64))
		return f
	}
	named := map[string]int{}
	for field := range strings.FieldsSeq(isotopes) {
		name := strings.TrimRight(field, "0123456789")
		count, _ := strconv.Atoi(field[len(name):])
		named[name] = max(count, 1)
	}
	sum, product := number(0), number(1)
	for symbol, left := range m.Composition() {
		list := occurring(nil, symbol)
		slices.SortFunc(list, func(a, b chem.Isotope) int { return cmp.Compare(a.Abundance, b.Abundance) })
		for i, isotope := range list {
			count, share := named[strconv.Itoa(isotope.MassNumber)+symbol], number(isotope.Abundance)
			if i == len(list)-1 {
				count = left
			}
			for k := 1; i < len(list)-1 && k <= count; k++ {
				product.Mul(product, big.NewFloat(float64(left))).Quo(product, big.NewFloat(float64(k)))
				left--
			}
			for power := count; power > 0; power /= 2 {
				if power%2 == 1 {
					product.Mul(product, share)
				}
				share.Mul(share, share)
			}
			sum.Add(sum, number(0).Mul(number(isotope.Mass), number(float64(count))))
		}
	}
	mass, _ = sum.Float64()
	exponent := product.MantExp(product)
	mantissa, _ := product.Float64()
	return mass, math.Log(mantissa) + float64(exponent)*math.Ln2
}

func TestLargeMoleculesAgreeWithBigNumbers(t *testing.T) {
	for _, formula := range []string{Titin, Albumin, "Sn100000", "Xe50", "Au2Ca10Ga10Pd76", "C1000000H2000000", "Sn20Xe20Nd20Dy20", "Cl5000Br3001"} {
		m := Parse(formula)
		p := Must(isopeak.Fine(m, isopeak.Query{Top: 100_000, Isotopes: true}))
		for _, i := range []int{0, 1, 99, 31_415, 99_999} {
			mass, logProbability := exactly(m, p.Isotopes[i])
			Near(t, fmt.Sprint(formula, " mass ", i), p.MZ[i], mass, 1e-14)
			Near(t, fmt.Sprint(formula, " probability ", i), p.Probability[i], math.Exp(logProbability), 1e-12)
		}
	}
}

func TestLogProbabilityOutlivesUnderflow(t *testing.T) {
	m := Parse("C1000")
	p := Must(isopeak.Fine(m, isopeak.Query{Cover: 1, LogProbability: true, Isotopes: true}))
	if p.Len() != 1001 || p.Probability[1000] != 0 {
		t.Fatalf("%d peaks, the last of probability %v", p.Len(), p.Probability[p.Len()-1])
	}
	for i := range p.MZ {
		_, want := exactly(m, p.Isotopes[i])
		Near(t, p.Isotopes[i], p.LogProbability[i], want, 1e-13)
	}
}
