// Package prior says how likely a formula is before any measurement.
//
// Known compounds are taken to be a mixture of classes, such as lipids or chlorinated
// aromatics, which tools/priorgen finds. Within a class:
//
//   - The square root of the number of carbons is normal.
//   - So are those of the rings and double bonds, the nitrogens and the oxygens, each about
//     a line in the first. These four are the core.
//   - Each rare element has a chance of a first atom, and another of each further one.
//
// The hydrogens follow from the rest. One wide class more keeps any formula from being ruled out.
package prior

import (
	_ "embed"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"
)

//go:embed prior.txt
var fitted string

// Classes is the number of those that are fitted, and the wide one.
const Classes = 33

// A Vector has a probability for each class.
type Vector [Classes]float64

// RareSymbols are the elements beside C, H, N and O that the prior knows.
var RareSymbols = []string{"S", "P", "F", "Cl", "Br", "I"}

// The quantities that depend on the carbons.
const (
	rings = iota
	nitrogen
	oxygen
	quantities
)

// A line gives the normal distribution of a count's square root, from that of the carbons.
type line struct{ intercept, slope, spread float64 }

// A run is the chances of a first atom, and of each further one.
type run struct{ first, further float64 }

type class struct {
	share  float64
	carbon line
	core   [quantities]line
	rare   [6]run
}

// wide stands for what the lists lack, such as inorganic ions and large peptides.
var wide = class{
	share:  1e-3,
	carbon: line{3, 0, 4},
	core:   [quantities]line{{0.5, 0.45, 1.2}, {0.5, 0.2, 1.3}, {1, 0.3, 1.5}},
	rare:   [6]run{{0.2, 0.5}, {0.2, 0.5}, {0.15, 0.8}, {0.2, 0.6}, {0.1, 0.6}, {0.05, 0.5}},
}

var classes = sync.OnceValue(func() *[Classes]class {
	var all []class
	for text := range strings.Lines(fitted) {
		if text[0] == '#' {
			continue
		}
		fields := strings.Fields(text)
		next := func() float64 {
			x, _ := strconv.ParseFloat(fields[0], 64) // the generator wrote it
			fields = fields[1:]
			return x
		}
		c := class{share: next(), carbon: line{intercept: next(), spread: next()}}
		for i := range c.core {
			c.core[i] = line{next(), next(), next()}
		}
		for i := range c.rare {
			c.rare[i] = run{next(), next()}
		}
		all = append(all, c)
	}
	return (*[Classes]class)(append(all, wide))
})

// probability is that of a count. All that lies below a half counts as 0.
func (l line) probability(count, carbons int) float64 {
	centre := l.intercept + l.slope*math.Sqrt(float64(carbons))
	low, high := math.Inf(-1), (math.Sqrt(float64(count)+0.5)-centre)/(l.spread*math.Sqrt2)
	if count > 0 {
		low = (math.Sqrt(float64(count)-0.5) - centre) / (l.spread * math.Sqrt2)
	}
	if high < 0 { // the same, without losing the lower tail's digits
		low, high = -high, -low
	}
	return (math.Erfc(low) - math.Erfc(high)) / 2
}

// Shares are the classes' own probabilities.
func Shares() (v Vector) {
	for k, c := range classes() {
		v[k] = c.share
	}
	return v
}

// Rare returns the probability of a count of one of the RareSymbols, and of that or more.
// The atoms up to given are taken for granted.
func Rare(symbol string, count, given int) (exactly, atLeast Vector) {
	place := slices.Index(RareSymbols, symbol)
	for k, c := range classes() {
		r := c.rare[place]
		atLeast[k] = math.Pow(r.further, float64(count-given))
		if given == 0 && count > 0 {
			atLeast[k] *= r.first / r.further
		}
		exactly[k] = atLeast[k] * (1 - r.further)
		if count == 0 {
			exactly[k] = 1 - r.first
		}
	}
	return exactly, atLeast
}

// A Core gives the probabilities of the core's counts, and remembers them. The zero Core is ready.
type Core struct {
	byCarbons []*row
	rest      Vector
	rests     int // how many have been set
}

// A row is for one number of carbons.
type row struct {
	rest             int // the one that withRest and its total are for
	total            float64
	carbon, withRest Vector
	byCount          [quantities][]*Vector

	// most is the greatest of each Vector, or 0 until it is computed. It rules out most formulas
	// by itself, so it is kept apart, where it stays in the cache.
	most [quantities][]float32
}

func (c *Core) row(carbons int) *row {
	for len(c.byCarbons) <= carbons {
		c.byCarbons = append(c.byCarbons, nil)
	}
	if c.byCarbons[carbons] == nil {
		r := new(row)
		for k := range r.carbon {
			r.carbon[k] = classes()[k].carbon.probability(carbons, 0)
		}
		c.byCarbons[carbons] = r
	}
	return c.byCarbons[carbons]
}

func (r *row) mostAt(quantity, count, carbons int) float64 {
	if known := r.most[quantity]; count < len(known) && known[count] != 0 {
		return float64(known[count])
	}
	return r.addCount(quantity, count, carbons)
}

// addCount computes a count's probabilities, and returns a little more than the greatest.
func (r *row) addCount(quantity, count, carbons int) float64 {
	v := new(Vector)
	for k := range v {
		v[k] = classes()[k].core[quantity].probability(count, carbons)
	}
	for len(r.most[quantity]) <= count {
		r.byCount[quantity], r.most[quantity] = append(r.byCount[quantity], nil), append(r.most[quantity], 0)
	}
	most := math.Nextafter32(float32(slices.Max(v[:])), 2)
	r.byCount[quantity][count], r.most[quantity][count] = v, most
	return float64(most)
}

// SetRest takes the product of the Shares and the Rare vectors of the formulas that follow.
func (c *Core) SetRest(rest *Vector) {
	c.rest = *rest
	c.rests++
}

// Of is a formula's probability. It may be 0 for one that is plainly below a floor.
func (c *Core) Of(carbons, ringCount, nitrogens, oxygens int, floor float64) (sum float64) {
	r := c.row(carbons)
	if r.rest != c.rests {
		r.rest, r.total = c.rests, 0
		for k := range r.withRest {
			r.withRest[k] = c.rest[k] * r.carbon[k]
			r.total += r.withRest[k]
		}
	}
	bound := r.total
	for quantity, count := range [quantities]int{ringCount, nitrogens, oxygens} {
		if bound < floor {
			return 0
		}
		bound *= r.mostAt(quantity, count, carbons)
	}
	if bound < floor {
		return 0
	}
	byRings, byNitrogen, byOxygen := r.byCount[rings][ringCount], r.byCount[nitrogen][nitrogens], r.byCount[oxygen][oxygens]
	for k := range r.withRest {
		sum += r.withRest[k] * byRings[k] * byNitrogen[k] * byOxygen[k]
	}
	return sum
}

// Bound is the most that a core with some number of carbons multiplies each class by.
func Bound(carbons int) (v Vector) {
	for k, c := range classes() {
		v[k] = c.carbon.probability(carbons, 0)
		for _, l := range c.core {
			v[k] *= l.highest(carbons)
		}
	}
	return v
}

// highest is the probability of the likeliest count. Equal steps in a count are wider in its root
// the smaller it is, so that is at the centre or somewhat below.
func (l line) highest(carbons int) (best float64) {
	centre := max(0, l.intercept+l.slope*math.Sqrt(float64(carbons)))
	for count := int(centre*centre) + 1; count > 0; count-- {
		probability := l.probability(count, carbons)
		if probability < best {
			break
		}
		best = probability
	}
	return max(best, l.probability(0, carbons), l.probability(1, carbons))
}
