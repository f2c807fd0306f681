package element

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func shareOf(e *Element, massNumber int) float64 {
	if i := find(e.Isotopes, massNumber); i >= 0 {
		return e.Isotopes[i].Abundance
	}
	return 0
}

func near(got, want float64) bool { return math.Abs(got-want) <= 1e-14*math.Abs(want) }

// checkFields works out each field of an element from its isotopes.
func checkFields(t *testing.T, e *Element) {
	t.Helper()
	var total, average, reach float64
	lightest := math.Inf(1)
	for i, isotope := range e.Isotopes {
		if isotope.Abundance <= 0 || i > 0 && isotope.Abundance > e.Isotopes[i-1].Abundance {
			t.Fatalf("%v: %v are not commonest first", e, e.Isotopes)
		}
		if !near(math.Exp(e.Logs[i]), isotope.Abundance) || !near(e.Roots[i]*e.Roots[i], isotope.Abundance) {
			t.Fatalf("%v: %v has the logarithm %v and the root %v", e, isotope, e.Logs[i], e.Roots[i])
		}
		total += isotope.Abundance
		average += isotope.Abundance * isotope.Mass
		lightest = min(lightest, isotope.Mass)
		reach = max(reach, isotope.Mass-e.Mono.Mass, e.Mono.Mass-isotope.Mass)
	}
	if !near(total, 1) || !near(e.Average, average) || e.Lightest != lightest || e.Reach != reach {
		t.Fatalf("%+v: want a total of 1, not %v, and %v, %v, %v", *e, total, average, lightest, reach)
	}
}

func TestEveryNaturalElementIsConsistent(t *testing.T) {
	natural := 0
	for _, symbol := range NIST().Symbols() {
		for _, nuclide := range NIST().Nuclides(symbol) {
			if math.Abs(nuclide.Mass-float64(nuclide.MassNumber)) > 0.25 {
				t.Errorf("%s has the nuclide %v", symbol, nuclide)
			}
		}
		if e := NIST().Element(symbol); e != nil {
			natural++
			checkFields(t, e)
			if e.Mono != e.Isotopes[0] {
				t.Errorf("%v: the monoisotopic isotope is %v", e, e.Mono)
			}
		}
	}
	if natural != 84 || len(NIST().Symbols()) != 118 {
		t.Errorf("%d of %d elements have a composition", natural, len(NIST().Symbols()))
	}
	// IUPAC's standard atomic weights.
	for symbol, want := range map[string]float64{"H": 1.008, "C": 12.011, "O": 15.999, "Cl": 35.45, "Fe": 55.845, "Sn": 118.710} {
		if got := NIST().Element(symbol).Average; math.Abs(got/want-1) > 1e-4 {
			t.Errorf("%s weighs %v, want %v", symbol, got, want)
		}
	}
}

func TestTheLogarithmOfAShareNearOneKeepsItsDigits(t *testing.T) {
	e := must(NIST().Enrich([]string{"13C=1e-12"})).Element("C")
	if want := -1e-12 - 0.5e-24; !near(e.Logs[0], want) {
		t.Errorf("got %v, want %v", e.Logs[0], want)
	}
}

func TestEnrichmentAndLabelsKeepTheOtherRatios(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, symbol := range NIST().Symbols() {
		natural := NIST().Element(symbol)
		if natural == nil || len(natural.Isotopes) == 1 {
			continue
		}
		before := slices.Clone(NIST().Nuclides(symbol))
		chosen, share := natural.Isotopes[random.IntN(len(natural.Isotopes))], random.Float64()
		enriched := must(NIST().Enrich([]string{fmt.Sprintf("%d%s=%v", chosen.MassNumber, symbol, share)})).Element(symbol)
		label := must(NIST().Label(symbol, chosen.MassNumber, share))
		for _, e := range []*Element{enriched, label} {
			checkFields(t, e)
			for _, isotope := range natural.Isotopes {
				want := isotope.Abundance * (1 - share) / (1 - chosen.Abundance)
				if isotope == chosen {
					want = share
				}
				if got := shareOf(e, isotope.MassNumber); math.Abs(got/want-1) > 1e-9 {
					t.Errorf("%v: %d has the share %v, want %v", e, isotope.MassNumber, got, want)
				}
			}
		}
		if enriched.Mono.Mass != natural.Mono.Mass || label.Mono.Mass != chosen.Mass {
			t.Errorf("%v: the monoisotopic isotopes are %v and %v", label, enriched.Mono, label.Mono)
		}
		if !slices.Equal(NIST().Nuclides(symbol), before) {
			t.Errorf("NIST's %s has changed", symbol)
		}
	}
}

func TestIsotopesThatEnrichmentRemovedComeBack(t *testing.T) {
	pure := must(NIST().Enrich([]string{"18O=1"}))
	half := must(pure.Enrich([]string{"18O=50%"})).Element("O")
	natural := NIST().Element("O")
	if !near(shareOf(half, 17)/shareOf(half, 16), shareOf(natural, 17)/shareOf(natural, 16)) || len(pure.Element("O").Isotopes) != 1 {
		t.Errorf("got %v after %v", half.Isotopes, pure.Element("O").Isotopes)
	}
}

func TestReadTakesFractionsAndPercentsAlike(t *testing.T) {
	for _, text := range []string{
		"C 12,0.25 13.5,0.75",
		"C 13.5,75 12,25",
		"\ufeffSymbol mass share\r\nc;12;25%;13.5;75% # a comment\r\n",
		"C 12,0.255 13.5,0.765", // 2% over
	} {
		e := must(NIST().Read(text)).Element("C")
		checkFields(t, e)
		if !near(e.Average, 13.125) || e.Mono.Mass != 13.5 || e.Mono.MassNumber != 14 {
			t.Errorf("%q gives %+v", text, *e)
		}
	}
}

func TestRefusalsNameTheirCause(t *testing.T) {
	many := func(n int) string {
		line := "Q"
		for i := range n {
			line += fmt.Sprintf(" %d,%v", 1+i, 1/float64(n))
		}
		return line
	}
	checkFields(t, must(NIST().Read(many(MaxIsotopes))).Element("Q"))
	for text, want := range map[string]string{
		"":                    "no elements",
		"C 12,0.5 13,0.53":    "add up to 1.03",
		"C 12,1\nC 13,1":      "line 2: C is already given on line 1",
		"C 12,0.5 12,0.5":     "twice",
		"C 12,1.5 13,-0.5":    "negative",
		"C 0,1":               "the mass 0",
		"C 12,0.5 13":         "pair",
		"Abcdefghi 12,1":      "no element symbol",
		many(MaxIsotopes + 1): "limit of 64",
	} {
		if _, err := NIST().Read(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
	for settings, want := range map[string]string{
		"13C":             "as in 13C=0.5",
		"99C=0.5":         "no isotope 99C",
		"13C=1.01":        "between 0 and 1",
		"13C=0.5 C13=0.6": "set twice",
		"17O=0.6 18O=0.6": "more than 1",
		"19F=0.5":         "no other isotope",
	} {
		if _, err := NIST().Enrich(strings.Fields(settings)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", settings, err, want)
		}
	}
}

func TestParseNuclide(t *testing.T) {
	for name, want := range map[string]string{
		"13C": "C 13", "C13": "C 13", "c-13": "C 13", "[37cl]": "Cl 37", "¹³C": "C 13", "D": "H 2", "T": "H 3", "13": " 0", "1C3": " 0",
		"C[13]": "C 13", "[13]C": "C 13", "C(13)": "C 13", "(13C)": "C 13", "C[13]6": " 0", "13C%": " 0",
	} {
		symbol, massNumber := ParseNuclide(name)
		if got := fmt.Sprint(symbol, " ", massNumber); got != want {
			t.Errorf("%q is %q, want %q", name, got, want)
		}
	}
}

func TestCompareAndString(t *testing.T) {
	label := func(massNumber int, purity float64) *Element { return must(NIST().Label("C", massNumber, purity)) }
	elements := []*Element{NIST().Element("H"), NIST().Element("Cl"), label(14, 1), label(13, 0.99), label(13, 1), NIST().Element("C")}
	slices.SortFunc(elements, Compare)
	if got, want := fmt.Sprint(elements), "[C [13C] [13C:99%] [14C] Cl H]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if Compare(label(13, 0.5), label(13, 0.5)) != 0 {
		t.Error("two equal labels differ")
	}
}
