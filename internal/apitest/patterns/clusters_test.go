package patterns

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/chem"
	. "github.com/isopeak/isopeak/internal/testutil/iontest"
	"github.com/isopeak/isopeak/internal/testutil/proptest"
	"github.com/isopeak/isopeak/internal/testutil/tsvtest"
)

const antibody = "C6460H9972N1724O2014S44"

func TestClustersAgreeWithBigNumberArithmetic(t *testing.T) {
	for _, row := range tsvtest.Read(Testdata + "clusters.tsv") {
		shift, rank := row.Int("shift"), row.Int("rank")
		p := Must(isopeak.Fine(Parse(row["formula"]), isopeak.Query{Top: rank, Clusters: Shifts(shift, shift), LogProbability: true, Shift: true}))
		what, want := fmt.Sprint(row), row.Float("log_probability")
		Near(t, what, p.MZ[rank-1], row.Float("mass"), 1e-13)
		Near(t, what, p.LogProbability[rank-1], want, max(1e-15, 1e-12/math.Abs(want)))
		if want > -600 {
			Near(t, what, p.Probability[rank-1], math.Exp(want), 1e-12)
		}
		if p.Shift[rank-1] != shift {
			t.Errorf("%s has the shift %d", what, p.Shift[rank-1])
		}
	}
}

func TestFragmentsAgreeWithTheirReference(t *testing.T) {
	for _, row := range tsvtest.Read(Testdata + "fragments.tsv") {
		isolation := &isopeak.Isolation{Precursor: Parse(row["precursor"])}
		for text := range strings.SplitSeq(row["isolated"], ",") {
			isolation.Shifts = append(isolation.Shifts, Must(strconv.Atoi(text)))
		}
		p := Must(isopeak.Nominal(Parse(row["fragment"]), isopeak.Query{Cover: 1, Isolation: isolation}))
		i := slices.Index(p.Shift, row.Int("shift"))
		Near(t, fmt.Sprint(row), p.MZ[i], row.Float("mass"), 1e-11)
		Near(t, fmt.Sprint(row), p.Probability[i], row.Float("probability"), 1e-10)
		Near(t, "total", p.Covered, 1, 1e-13)
	}
}

// labelledMolecule draws a small one, which may have labels and be enriched.
func labelledMolecule(t *rapid.T) *isopeak.Molecule {
	settings := rapid.SampledFrom([][]string{nil, nil, {"13C=0.6"}, {"2H=1", "15N=0.3"}}).Draw(t, "abundances")
	label := rapid.SampledFrom([]string{"", "", "[13C]2", "[15N:90%]2"}).Draw(t, "label")
	return Must(Must(chem.NIST().WithAbundances(settings...)).Parse(smallMolecule(t).String() + label))
}

func everyPeak(m *isopeak.Molecule) []isopeak.Peak {
	var all []isopeak.Peak
	for _, peak := range Must(isopeak.Fine(m, isopeak.Query{Cover: 1, Shift: true, Isotopes: true})).Peaks() {
		all = append(all, peak)
	}
	return all
}

// checkSelection holds a query to the peaks that it should select from.
func checkSelection(t *rapid.T, m *isopeak.Molecule, q isopeak.Query, from []isopeak.Peak) {
	slices.SortStableFunc(from, func(a, b isopeak.Peak) int { return cmp.Compare(b.Probability, a.Probability) })
	byIsotopes, total := map[string][]isopeak.Peak{}, 0.0
	for _, peak := range from {
		byIsotopes[peak.Isotopes] = append(byIsotopes[peak.Isotopes], peak)
		total += peak.Probability
	}
	count, sum := len(from), 0.0
	switch share := rapid.Float64Range(0.013, 0.97).Draw(t, "share"); rapid.IntRange(0, 4).Draw(t, "cut-off") {
	case 0:
		q.Cover = 1
	case 1:
		q.Top = rapid.IntRange(1, 50).Draw(t, "top")
		count = min(count, q.Top)
	case 2:
		q.Cover = share * math.Sqrt(0.999)
		count = 1 + slices.IndexFunc(from, func(p isopeak.Peak) bool { sum += p.Probability; return sum >= q.Cover*total })
	case 3:
		q.Threshold = math.Pow(share, 5.1)
		count = len(slices.DeleteFunc(slices.Clone(from), func(p isopeak.Peak) bool { return p.Probability < q.Threshold*from[0].Probability }))
	case 4:
		q.MinProbability = math.Pow(share, 5.1)
		count = len(slices.DeleteFunc(slices.Clone(from), func(p isopeak.Peak) bool { return p.Probability < q.MinProbability }))
	}
	q.Shift, q.Isotopes, q.Order = true, true, isopeak.Order(rapid.IntRange(1, 3).Draw(t, "order"))
	p := Must(isopeak.Fine(m, q))
	if p.Len() != count {
		t.Fatalf("%v, %+v: %d peaks, not %d", m, q, p.Len(), count)
	}
	for i, got := range p.Peaks() {
		isSame := func(want isopeak.Peak) bool {
			return math.Abs(got.Probability/want.Probability-1) < 1e-12 && math.Abs(got.MZ/want.MZ-1) < 1e-14 && got.Shift == want.Shift
		}
		if !slices.ContainsFunc(byIsotopes[got.Isotopes], isSame) || got.Probability < from[count-1].Probability*(1-1e-12) {
			t.Fatalf("%v, %+v: %+v, not %+v", m, q, got, byIsotopes[got.Isotopes])
		}
		Near(t, "relative", got.Relative, 100*got.Probability/from[0].Probability, 1e-12)
		if i > 0 && (q.Order == isopeak.ByProbability && got.Probability > p.Probability[i-1] || q.Order == isopeak.ByMZ && got.MZ < p.MZ[i-1]) {
			t.Fatalf("peak %d is out of order", i)
		}
	}
}

func checkNominal(t *rapid.T, m *isopeak.Molecule, q isopeak.Query, from []isopeak.Peak) {
	totals, tallest := map[int]float64{}, map[int]float64{}
	for _, peak := range from {
		totals[peak.Shift] += peak.Probability
		tallest[peak.Shift] = max(tallest[peak.Shift], peak.Probability)
	}
	q.Cover, q.Isotopes = 1, true
	p := Must(isopeak.Nominal(m, q))
	if p.Len() != len(totals) {
		t.Fatalf("%v: %d clusters, not %d", m, p.Len(), len(totals))
	}
	for _, got := range p.Peaks() {
		Near(t, "cluster", got.Probability, totals[got.Shift], 1e-11)
		Near(t, "share", got.Share, tallest[got.Shift]/totals[got.Shift], 1e-11)
	}
}

func TestClustersAreTheFullListFiltered(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		m := labelledMolecule(t)
		all := everyPeak(m)
		low := all[rapid.IntRange(0, len(all)-1).Draw(t, "peak")].Shift + rapid.IntRange(-1, 1).Draw(t, "beside")
		q := isopeak.Query{Clusters: Shifts(low, low+rapid.SampledFrom([]int{0, 0, 1, 3, 1000}).Draw(t, "width"))}
		within := slices.DeleteFunc(all, func(p isopeak.Peak) bool { return p.Shift < low || p.Shift > q.Clusters.High })
		checkSelection(t, m, q, within)
		checkNominal(t, m, q, within)
	})
}

func TestAFragmentIsTheFullListWeighed(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		fragment, rest := smallMolecule(t), smallMolecule(t)
		all, others := everyPeak(fragment), everyPeak(rest)
		first := all[rapid.IntRange(0, len(all)-1).Draw(t, "peak")].Shift + others[rapid.IntRange(0, len(others)-1).Draw(t, "other")].Shift
		isolated := []int{first, first + rapid.IntRange(0, 3).Draw(t, "gap")}
		ofRest := map[int]float64{}
		for _, other := range others {
			ofRest[other.Shift] += other.Probability
		}
		total := 0.0
		for i, peak := range all {
			weight := ofRest[isolated[0]-peak.Shift]
			if isolated[1] != isolated[0] {
				weight += ofRest[isolated[1]-peak.Shift]
			}
			all[i].Probability *= weight
			total += all[i].Probability
		}
		if total < 1e-100 {
			t.Skip("the brute force would underflow")
		}
		all = slices.DeleteFunc(all, func(p isopeak.Peak) bool { return p.Probability == 0 })
		for i := range all {
			all[i].Probability /= total
		}
		q := isopeak.Query{Isolation: &isopeak.Isolation{Precursor: Parse(fragment.String() + "·" + rest.String()), Shifts: isolated}}
		checkSelection(t, fragment, q, all)
		checkNominal(t, fragment, q, all)
	})
}

func TestLargeClustersAddUpToTheirNominalPeaks(t *testing.T) {
	for _, c := range []struct {
		formula string
		shift   int
	}{{Insulin, 40}, {Insulin, 3}, {Titin, 9}, {"Xe50", -30}, {"Sn40Cl10C20", -200}, {"Cl300H4", 151}, {antibody, 20}} {
		m, q := Parse(c.formula), isopeak.Query{Clusters: Shifts(c.shift, c.shift), Cover: 0.999, LogProbability: true}
		whole := Must(isopeak.Nominal(m, isopeak.Query{Clusters: q.Clusters, LogProbability: true}))
		p, sum := Must(isopeak.Fine(m, q)), 0.0
		for _, log := range p.LogProbability {
			sum += math.Exp(log - whole.LogProbability[0])
		}
		if last := math.Exp(p.LogProbability[p.Len()-1] - whole.LogProbability[0]); sum < 0.999-1e-10 || sum-last > 0.999+1e-10 {
			t.Errorf("%+v: %d peaks hold %v of the cluster", c, p.Len(), sum)
		}
	}
}

// Titin's M+2 is two of 13C, 2H, 15N, 17O and 33S, in 15 ways, or one of 18O and 34S.
func TestASmallClusterOfALargeMoleculeEnds(t *testing.T) {
	for shift, want := range map[int]int{-1: 0, 0: 1, 1: 5, 2: 17, 1 << 30: 0} {
		if p := Must(isopeak.Fine(Parse(Titin), isopeak.Query{Clusters: Shifts(shift, shift), Cover: 1})); p.Len() != want {
			t.Errorf("M+%d has %d peaks, not %d", shift, p.Len(), want)
		}
	}
}

func TestAWindowOfAProfileIsTheSumOfItsSticks(t *testing.T) {
	for _, c := range []struct {
		formula    string
		shift      int
		resolution float64
	}{{Insulin, 3, 2e6}, {Insulin, 40, 2e6}, {Insulin, 40, 3e4}, {Insulin, 30, 4e3}, {antibody, 6, 1e7}, {Titin, 4, 1e9}, {"C12H27Sn", -8, 1e5}} {
		m, in := Must(Parse(c.formula).WithCharge(2)), isopeak.Instrument{Resolution: c.resolution}
		p := Must(isopeak.Profile(m, in, isopeak.Query{Clusters: Shifts(c.shift, c.shift), LogProbability: true}))
		width := in.FWHM(m.Average())
		reach := int(10 * width)
		var sticks []isopeak.Peak
		for shift := c.shift - reach; shift <= c.shift+reach; shift++ {
			for _, stick := range Must(isopeak.Fine(m, isopeak.Query{Clusters: Shifts(shift, shift), Cover: 0.99999, LogProbability: true})).Peaks() {
				sticks = append(sticks, stick)
			}
		}
		sigma := width / math.Sqrt(8*math.Ln2)
		for i := 0; i < p.Len(); i += 1 + p.Len()/10 {
			want := 0.0
			for _, s := range sticks {
				want += math.Exp(s.LogProbability-p.LogTallest-math.Pow((p.MZ[i]-s.MZ)/sigma, 2)/2) * width / 10 / (sigma * math.Sqrt(2*math.Pi))
			}
			if math.Abs(p.Relative(i)/100-want) > 1e-4 {
				t.Errorf("%+v: %v at %v, not %v", c, p.Relative(i)/100, p.MZ[i], want)
			}
		}
		if p.Len() == 0 || p.MZ[p.Len()-1]-p.MZ[0] > 0.5 {
			t.Errorf("%+v: %d points", c, p.Len())
		}
	}
}

func TestCentroidsSayWhatTheyAreMadeOf(t *testing.T) {
	m := Protonated("C5H11NO2S")
	all := everyPeak(m)
	for _, q := range []isopeak.Query{{}, {Clusters: Shifts(2, 2)}, {Clusters: Shifts(9, 9)}, {Threshold: 1e-25}} {
		q.Isotopes = true
		for _, resolution := range []float64{50, 5e3, 140e3, 3e6} {
			in := isopeak.Instrument{Resolution: resolution}
			for _, centroid := range Must(isopeak.Centroids(m, in, q)).Peaks() {
				i := slices.IndexFunc(all, func(p isopeak.Peak) bool { return p.Isotopes == centroid.Isotopes })
				tallestNear := slices.IndexFunc(all, func(p isopeak.Peak) bool { return math.Abs(p.MZ-centroid.MZ) < in.FWHM(p.MZ)/2 })
				if math.IsNaN(centroid.Share) || tallestNear >= 0 && i > tallestNear || math.Abs(all[i].MZ-centroid.MZ) > 2*in.FWHM(centroid.MZ) {
					t.Fatalf("at %v: %+v", resolution, centroid)
				}
				Near(t, "share", centroid.Share, min(1, all[i].Probability/centroid.Probability), 1e-9)
			}
		}
	}
}

func TestAFragmentsViewsKeepItsTotal(t *testing.T) {
	fragment := Protonated("C20H26N4O3S")
	q := isopeak.Query{Cover: 1, Isolation: &isopeak.Isolation{Precursor: Parse("C62H89N17O14S2"), Shifts: []int{1, 2}}}
	for _, p := range []*isopeak.Pattern{
		Must(isopeak.Fine(fragment, q)), Must(isopeak.Binned(fragment, 0.1, q)), Must(isopeak.Centroids(fragment, isopeak.Instrument{Resolution: 60_000, Analyzer: isopeak.Orbitrap}, q)),
		Must(isopeak.Profile(fragment, isopeak.Instrument{Width: 0.7}, q)),
	} {
		mean := 0.0
		for i, mz := range p.MZ {
			mean += mz * p.Probability[i]
		}
		nominal := Must(isopeak.Nominal(fragment, q))
		Near(t, "mean", mean, nominal.MZ[0]*nominal.Probability[0]+nominal.MZ[1]*nominal.Probability[1]+nominal.MZ[2]*nominal.Probability[2], 1e-8)
	}
	for _, bad := range []isopeak.Isolation{{Precursor: Parse("C20H26N4O3S"), Shifts: []int{0}}, {Precursor: fragment, Shifts: []int{-1}}, {Precursor: fragment}, {Shifts: []int{0}}} {
		if _, err := isopeak.Fine(fragment, isopeak.Query{Isolation: &bad}); err == nil {
			t.Errorf("%+v is taken", bad)
		}
	}
}

func TestAResolutionTableIsFollowedAndNotOvershot(t *testing.T) {
	table := Must(isopeak.NewResolutionTable([]float64{400, 100, 200, 200, 900}, []float64{41e3, 20e3, 39e3, 41e3, 41e3}))
	for mz, want := range map[float64]float64{50: 20e3, 100: 20e3, 200: 40e3, 600: 41e3, 2000: 41e3} {
		Near(t, "width", isopeak.Instrument{Table: table}.FWHM(mz), mz/want, 1e-12)
	}
	for mz := 101.0; mz < 400; mz++ {
		if table.At(mz) < table.At(mz-1) || table.At(mz) > 41e3 {
			t.Fatalf("%v at %v", table.At(mz), mz)
		}
	}
	for _, bad := range []isopeak.Instrument{{Table: new(isopeak.ResolutionTable)}, {Table: table, Width: 1}, {Width: -1}, {Width: 1, Resolution: 5}} {
		if bad.Validate() == nil {
			t.Errorf("%+v is taken", bad)
		}
	}
}

func BenchmarkTopMillionOfACluster(b *testing.B) {
	for name, clusters := range map[string]*isopeak.ShiftRange{"whole": nil, "tallest": Shifts(2331, 2331), "tail": Shifts(4000, 4000)} {
		b.Run(name, func(b *testing.B) {
			var c isopeak.Calculator
			var p isopeak.Pattern
			for m := Parse(Titin); b.Loop(); {
				if err := c.Fine(&p, m, isopeak.Query{Top: 1e6, Threads: 1, Clusters: clusters}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// The search must end at the cluster's last isotopologue, and not at the element's.
func TestAHugeElementsClusterMayHaveFewerPeaksThanAreWanted(t *testing.T) {
	for formula, want := range map[string]int{"C9999999": 1, "C9999990H3": 4, "Br9999990Cl": 2} {
		p, err := isopeak.Fine(Parse(formula), isopeak.Query{Top: 10, Clusters: &isopeak.ShiftRange{Low: 5e6, High: 5e6}})
		if err != nil || p.Len() != want {
			t.Errorf("%s: %v, %v", formula, p, err)
		}
	}
}
