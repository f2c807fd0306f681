package patterns

import (
	"bytes"
	"encoding/gob"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/isopeak/isopeak"
	. "github.com/isopeak/isopeak/internal/testutil/iontest"
)

// underflowing returns a molecule so finely divided that even its tallest peak has a
// probability of 0: 80 made-up elements, each with 200 atoms of 5 isotopes.
func underflowing() *isopeak.Molecule {
	var table, formula strings.Builder
	for i := range 80 {
		symbol := fmt.Sprintf("Q%c%c", 'a'+i/26, 'a'+i%26)
		table.WriteString(symbol)
		for k := range 5 {
			mass := float64(10+k) + float64(i*k*k)/1e5
			abundance := 0.2 + float64(k-2)*math.Sqrt(float64(i+2))/200 // unlike the others', so that peaks do not tie
			fmt.Fprintf(&table, " %v,%v", mass, abundance)
		}
		table.WriteString("\n")
		formula.WriteString(symbol + "200")
	}
	return Must(TableOf(table.String()).Parse(formula.String()))
}

func relatives(p *isopeak.Pattern) (heights []float64) {
	for i := range p.Len() {
		heights = append(heights, p.Relative(i))
	}
	return heights
}

func checkRelatives(t *testing.T, what string, p *isopeak.Pattern, want []float64) {
	t.Helper()
	var yielded []float64
	for _, peak := range p.Peaks() {
		yielded = append(yielded, peak.Relative)
	}
	for _, got := range [][]float64{relatives(p), p.AppendRelative([]float64{7})[1:], yielded} {
		if !slices.Equal(got, want) {
			t.Fatalf("%s: the heights are %.5v, want %.5v", what, got[:min(len(got), 5)], want[:min(len(want), 5)])
		}
	}
}

func checkRoundTrips(t *testing.T, p *isopeak.Pattern) {
	t.Helper()
	// The pattern that is decoded into has been used, and lies in a struct of the caller's.
	type named struct {
		isopeak.Pattern
		Name string
	}
	decoded := named{Pattern: *Must(isopeak.Fine(Parse("CH4"), isopeak.Query{}))}
	if err := json.Unmarshal(Must(json.Marshal(named{*p, "x"})), &decoded); err != nil || decoded.Name != "x" {
		t.Fatal(decoded.Name, err)
	}
	checkRelatives(t, "JSON", &decoded.Pattern, relatives(p))

	var buffer bytes.Buffer
	var fromGob isopeak.Pattern
	if err := errors.Join(gob.NewEncoder(&buffer).Encode(p), gob.NewDecoder(&buffer).Decode(&fromGob)); err != nil {
		t.Fatal(err)
	}
	checkRelatives(t, "gob", &fromGob, relatives(p))
}

func TestRelativeHeightsSurviveEncoding(t *testing.T) {
	checkRoundTrips(t, Must(isopeak.Nominal(Parse(Insulin), isopeak.Query{})))
	checkRoundTrips(t, Must(isopeak.Fine(underflowing(), isopeak.Query{Top: 50})))
	checkRoundTrips(t, Must(isopeak.Fine(Parse(Insulin), isopeak.Query{MinProbability: 0.9})))

	// The last part of this stream does not hold the tallest peak.
	err := new(isopeak.Calculator).Stream(Parse(Albumin), isopeak.Query{Top: 1<<17 + 10}, func(part *isopeak.Pattern, _ int) error {
		if part.Len() < 1000 {
			checkRoundTrips(t, part)
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestAPatternBuiltByHandFindsItsTallest(t *testing.T) {
	p := &isopeak.Pattern{MZ: []float64{1, 2, 3}, Probability: []float64{0.125, 0.5, 0.25}}
	checkRelatives(t, "by hand", p, []float64{25, 100, 50})
	p.Probability[0] = 1
	checkRelatives(t, "changed", p, []float64{100, 50, 25})
	clear(p.Probability)
	checkRelatives(t, "zeros", p, []float64{0, 0, 0})
	p.LogProbability = []float64{-2001, -2000, math.Inf(-1)}
	Near(t, "from logarithms", p.Relative(0), 100/math.E, 1e-15)
	Near(t, "the tallest", p.Relative(1), 100, 0)
	checkRelatives(t, "empty", &isopeak.Pattern{}, nil)
}

func TestPeaksYieldsEveryColumn(t *testing.T) {
	m := Parse("C5H11NO2S")
	full := Must(isopeak.Fine(m, isopeak.Query{LogProbability: true, Shift: true, Isotopes: true, Ions: 1e6}))
	var peaks []isopeak.Peak
	for i, got := range full.Peaks() {
		want := isopeak.Peak{
			MZ: full.MZ[i], Probability: full.Probability[i], Relative: full.Relative(i),
			LogProbability: full.LogProbability[i], Shift: full.Shift[i], Isotopes: full.Isotopes[i], Count: full.Count[i],
		}
		if got != want || i != len(peaks) {
			t.Fatalf("peak %d is %+v, want %+v", i, got, want)
		}
		peaks = append(peaks, got)
	}
	if len(peaks) != full.Len() {
		t.Fatalf("%d of %d peaks", len(peaks), full.Len())
	}
	for i, got := range Must(isopeak.Fine(m, isopeak.Query{})).Peaks() {
		Near(t, "a logarithm with no column", got.LogProbability, peaks[i].LogProbability, 1e-12)
		if i == 3 {
			break
		}
	}
}

// checkMultinomial compares counts with the heights that logarithms give, by χ².
func checkMultinomial(t *testing.T, what string, p *isopeak.Pattern, ions int) {
	t.Helper()
	logTotal := floats.LogSumExp(p.LogProbability)
	total, chiSquare := 0, 0.0
	for i, n := range p.Count {
		want := float64(ions) * math.Exp(p.LogProbability[i]-logTotal)
		total += n
		chiSquare += math.Pow(float64(n)-want, 2) / want
	}
	freedom := float64(p.Len() - 1)
	if total != ions || !(math.Abs(chiSquare-freedom) < 5*math.Sqrt(2*freedom)) {
		t.Errorf("%s: %d of %d ions, χ² %v for %d peaks", what, total, ions, chiSquare, p.Len())
	}
}

func TestIonsAreDrawnWhereProbabilitiesUnderflow(t *testing.T) {
	const ions = 1e9
	m := underflowing()
	for _, order := range []isopeak.Order{isopeak.ByProbability, isopeak.ByMZ, isopeak.Unordered} {
		q := isopeak.Query{Top: 3000, Ions: ions, Order: order}
		p := Must(isopeak.Fine(m, q))
		if p.Covered != 0 {
			t.Fatalf("the peaks cover %v", p.Covered)
		}
		checkMultinomial(t, "fine", p, ions)
		checkMultinomial(t, "binned", Must(isopeak.Binned(m, 0.001, q)), ions)
	}
}

func TestIonsAreDrawnAcrossPartsThatUnderflow(t *testing.T) {
	if testing.Short() {
		t.Skip("two parts of so many elements take seconds")
	}
	const ions = 1e9
	m := underflowing()
	var whole isopeak.Pattern
	err := new(isopeak.Calculator).Stream(m, isopeak.Query{Top: 140_000, Ions: ions}, func(part *isopeak.Pattern, _ int) error {
		whole.MZ = append(whole.MZ, part.MZ...)
		whole.LogProbability = append(whole.LogProbability, part.LogProbability...)
		whole.Count = append(whole.Count, part.Count...)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	checkMultinomial(t, "streamed", &whole, ions)
}

func TestIonsAreDrawnFromMergedPeaks(t *testing.T) {
	q := isopeak.Query{Ions: 1e9, LogProbability: true, Top: 40_000}
	checkMultinomial(t, "nominal", Must(isopeak.Nominal(Parse(Titin), isopeak.Query{Ions: q.Ions, LogProbability: true})), q.Ions)
	checkMultinomial(t, "binned", Must(isopeak.Binned(Parse(Albumin), 0, q)), q.Ions)
}
