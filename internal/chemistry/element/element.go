// Package element holds isotope tables: NIST's, and those that users derive
// from it. Every value is immutable once built.
package element

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/isopeak/isopeak/internal/machine/portable"
	"github.com/isopeak/isopeak/internal/text/number"
)

// MaxIsotopes is the most isotopes that one element may have.
const MaxIsotopes = 64

// An Isotope is one nuclide and its share of an element.
type Isotope struct {
	MassNumber int
	Mass       float64 // in Da
	Abundance  float64 // a fraction
}

// An Element is one kind of atom in a molecule: an element as a table has it,
// or a label such as [13C].
type Element struct {
	Symbol string
	Label  int     // the mass number of a label, or 0
	Purity float64 // the label's own share

	Mono     Isotope   // the isotope of the monoisotopic molecule
	Isotopes []Isotope // those that occur, commonest first; shares add up to 1
	Logs     []float64 // the logarithm of each share
	Roots    []float64 // the square root of each share

	Average, Lightest float64 // masses
	Reach             float64 // the farthest that an isotope's mass lies from Mono's
}

// newElement takes isotopes whose shares add up to 1. Mono is the commonest.
func newElement(symbol string, isotopes []Isotope) *Element {
	e := &Element{Symbol: symbol, Lightest: math.Inf(1)}
	e.Isotopes = slices.DeleteFunc(slices.Clone(isotopes), func(i Isotope) bool { return i.Abundance == 0 })
	slices.SortFunc(e.Isotopes, func(a, b Isotope) int {
		return cmp.Or(cmp.Compare(b.Abundance, a.Abundance), cmp.Compare(a.Mass, b.Mass))
	})
	n := len(e.Isotopes)
	e.Logs, e.Roots = make([]float64, n), make([]float64, n)
	rare := 0.0 // the share of all but the commonest, added smallest first
	for i := n - 1; i >= 0; i-- {
		isotope := e.Isotopes[i]
		e.Logs[i] = portable.Log(isotope.Abundance)
		e.Roots[i] = math.Sqrt(isotope.Abundance)
		e.Average += float64(isotope.Abundance * isotope.Mass)
		e.Lightest = min(e.Lightest, isotope.Mass)
		if i > 0 {
			rare += isotope.Abundance
		}
	}
	if rare < 0.5 {
		// This logarithm is multiplied by the atom count, so it must keep the
		// digits that a share near 1 has lost.
		e.Logs[0] = portable.Log1p(-rare)
	}
	return e.withMono(e.Isotopes[0])
}

// WithShares returns e with other shares for its isotopes, which must add up to 1.
func (e *Element) WithShares(share func(isotope int) float64) *Element {
	isotopes := slices.Clone(e.Isotopes)
	for i := range isotopes {
		isotopes[i].Abundance = share(i)
	}
	other := newElement(e.Symbol, isotopes).withMono(e.Mono)
	other.Label, other.Purity = e.Label, e.Purity
	return other
}

func (e *Element) withMono(mono Isotope) *Element {
	e.Mono = mono
	e.Reach = 0
	for _, isotope := range e.Isotopes {
		e.Reach = max(e.Reach, math.Abs(isotope.Mass-mono.Mass))
	}
	return e
}

// String gives the element as a formula writes it: C, [13C] or [13C:99%].
func (e *Element) String() string {
	if e.Label == 0 {
		return e.Symbol
	}
	text := "[" + strconv.Itoa(e.Label) + e.Symbol
	if e.Purity < 1 {
		text += ":" + strconv.FormatFloat(number.Percent(e.Purity), 'f', -1, 64) + "%"
	}
	return text + "]"
}

// Compare orders elements by symbol, with labels after the plain element.
func Compare(a, b *Element) int {
	if a == b {
		return 0
	}
	if a.Symbol[0] != b.Symbol[0] { // the usual case, and quicker than comparing strings
		return int(a.Symbol[0]) - int(b.Symbol[0])
	}
	return cmp.Or(cmp.Compare(a.Symbol, b.Symbol), cmp.Compare(a.Label, b.Label), cmp.Compare(b.Purity, a.Purity))
}

// shareRounding is how far from 1 rounding alone can take a sum of shares: about
// MaxIsotopes times 2^-53.
const shareRounding = 1e-14

// normalise scales shares to add up to 1. Shares that already do, but for
// rounding, keep their bits.
func normalise(isotopes []Isotope) {
	total := totalShare(isotopes)
	for i := range isotopes {
		switch {
		case math.Abs(total-100) < 100*shareRounding:
			isotopes[i].Abundance = number.FromPercent(isotopes[i].Abundance)
		case total > 0 && math.Abs(total-1) > shareRounding:
			isotopes[i].Abundance /= total
		}
	}
}

func totalShare(isotopes []Isotope) (total float64) {
	for _, isotope := range isotopes {
		total += isotope.Abundance
	}
	return total
}
