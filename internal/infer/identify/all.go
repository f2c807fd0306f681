package identify

import (
	"context"
	"slices"
	"strconv"

	"github.com/isopeak/isopeak/internal/infer/compose"
	"github.com/isopeak/isopeak/internal/infer/prior"
	"github.com/isopeak/isopeak/internal/notation/ranges"
)

// EachComposition passes yield every formula of an ion whose monoisotopic peak lies within a
// distance of an m/z. The blocks' masses are those m/z values, and the counts follow the ion's Atoms.
func (i *Ion) EachComposition(ctx context.Context, mz, distance float64, yield func(*compose.Block) error) error {
	molecules, added, divisor := float64(i.Molecules), i.Added(), i.Divisor()
	return compose.All(ctx, i.kinds(), i.MassAt(mz-distance), i.MassAt(mz+distance), func(b *compose.Block) error {
		for k, mass := range b.Masses {
			b.Masses[k] = (molecules*mass + added) / divisor
		}
		return yield(b)
	})
}

// CheckListing returns the error of an EachComposition that is too large.
func (i *Ion) CheckListing(mz, distance float64) error {
	return compose.Check(i.kinds(), i.MassAt(mz-distance), i.MassAt(mz+distance))
}

func (i *Ion) kinds() (kinds []compose.Kind) {
	for k := range i.Atoms {
		kinds = append(kinds, kindOf(&i.Atoms[k]))
	}
	return kinds
}

// A Speller reads rows of counts.
type Speller struct {
	Atoms []string // the kinds of atom, named as in a formula

	kinds      []ranges.Range
	carbonLast int   // where the kinds of carbon end in withCarbon
	withCarbon []int // the kinds in Hill order for a compound of carbon
}

// Speller returns that of the ion's compositions.
func (i *Ion) Speller() Speller {
	c := Speller{kinds: i.Atoms}
	for _, r := range c.kinds {
		c.Atoms = append(c.Atoms, r.Element.String())
	}
	add := func(wanted func(symbol string) bool) {
		for kind, r := range c.kinds {
			if wanted(r.Element.Symbol) {
				c.withCarbon = append(c.withCarbon, kind)
			}
		}
	}
	add(func(symbol string) bool { return symbol == "C" })
	c.carbonLast = len(c.withCarbon)
	add(func(symbol string) bool { return symbol == "H" })
	add(func(symbol string) bool { return symbol != "C" && symbol != "H" })
	return c
}

// Formula writes a row in Hill order.
func (c *Speller) Formula(row []int32) string {
	const usualLength = 40
	text := make([]byte, 0, usualLength)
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

// RDBE is a row's rings and double bonds.
func (c *Speller) RDBE(row []int32) float64 {
	total := 2
	for kind, count := range row[:len(c.kinds)] {
		if count > 0 {
			halves, _ := prior.HalfRings(c.kinds[kind].Element.Symbol)
			total += int(count) * halves
		}
	}
	return float64(total) / 2
}
