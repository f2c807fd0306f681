package isopeak

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/isopeak/isopeak/internal/infer/compose"
	"github.com/isopeak/isopeak/internal/infer/prior"
	"github.com/isopeak/isopeak/internal/notation/ranges"
)

// Compositions are some formulas of one ion, as arrays.
type Compositions struct {
	Ion    string
	Atoms  []string  // the kinds of atom, by symbol, named as in a formula
	Counts []int32   // of the molecules: a row of len(Atoms) for each
	MZ     []float64 // of their ions' monoisotopic peaks

	Estimate int // about how many this ion has in all its parts

	kinds      []ranges.Range
	carbonLast int   // where the kinds of carbon end in withCarbon
	withCarbon []int // the kinds in Hill order for a compound of carbon
}

// Compose passes yield every formula whose ion's monoisotopic peak lies within o.PPM of an
// m/z, with no chemical rule. They come in parts, in no useful order, and a part is valid
// only during the call. o's Top and Instrument do not apply, and its Spectrum gives only
// a polarity. Compose stops at yield's first error and returns it.
func Compose(mz float64, o FindOptions, yield func(part *Compositions) error) error {
	if yield == nil {
		return errNoYield
	}
	adducts, err := o.settle(mz)
	if err != nil {
		return err
	}
	window := cmp.Or(o.PPM, defaultFindPPM) * 1e-6 * mz
	for _, a := range adducts {
		part := newCompositions(a)
		var kinds []compose.Kind
		for _, r := range a.Atoms {
			kinds = append(kinds, compose.Kind{Mass: r.Element.Mono.Mass, Min: r.Min, Max: r.Max})
		}
		molecules, added, divisor := float64(a.Molecules), a.Added(), a.Divisor()
		err := compose.All(o.Context, kinds, a.MassAt(mz-window), a.MassAt(mz+window), func(b *compose.Block) error {
			for i, mass := range b.Masses {
				b.Masses[i] = (molecules*mass + added) / divisor
			}
			part.Counts, part.MZ, part.Estimate = b.Counts, b.Masses, b.Estimate
			return yield(part)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func newCompositions(a searchedAdduct) *Compositions {
	c := &Compositions{Ion: a.name, kinds: a.Atoms}
	for _, r := range a.Atoms {
		c.Atoms = append(c.Atoms, r.Element.String())
	}
	add := func(wanted func(symbol string) bool) {
		for i, r := range a.Atoms {
			if wanted(r.Element.Symbol) {
				c.withCarbon = append(c.withCarbon, i)
			}
		}
	}
	add(func(symbol string) bool { return symbol == "C" })
	c.carbonLast = len(c.withCarbon)
	add(func(symbol string) bool { return symbol == "H" })
	add(func(symbol string) bool { return symbol != "C" && symbol != "H" })
	return c
}

func (c *Compositions) row(i int) []int32 { return c.Counts[i*len(c.Atoms):][:len(c.Atoms)] }

// Formula writes molecule i in Hill order.
func (c *Compositions) Formula(i int) string {
	const usualLength = 40
	row, text := c.row(i), make([]byte, 0, usualLength)
	hasCarbon := slices.ContainsFunc(c.withCarbon[:c.carbonLast], func(kind int) bool { return row[kind] > 0 })
	for kind := range row {
		if hasCarbon {
			kind = c.withCarbon[kind]
		}
		if row[kind] > 0 {
			text = append(text, c.Atoms[kind]...)
		}
		if row[kind] > 1 {
			text = strconv.AppendInt(text, int64(row[kind]), 10)
		}
	}
	return string(text)
}

// RDBE is molecule i's rings and double bonds.
func (c *Compositions) RDBE(i int) float64 {
	total := 2
	for kind, count := range c.row(i)[:len(c.kinds)] {
		if count > 0 {
			halves, _ := prior.HalfRings(c.kinds[kind].Element.Symbol)
			total += int(count) * halves
		}
	}
	return float64(total) / 2
}
