package nominal

// The tallest peak of a wide pattern
//
// A product of polynomials takes the square of the pattern's width, and keeps the digits
// of tails that the tallest peak does not need. But a wide pattern is smooth, so it is a
// sum of few waves:
//
//  1. Choose a period that holds all of the pattern but a negligible part.
//  2. At each frequency of that period, the molecule's wave is the product of its atoms'.
//     Keep the few dozen that millions of atoms have not damped to nothing.
//  3. Add those up at every nucleon count, and take the greatest.
//
// Errors are then relative to the tallest peak, so this serves for no other.

import (
	"context"
	"math"
	"math/bits"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/machine/stop"
)

const (
	// What is left out, of the tails or of a wave, is below e^-50, or 2e-22.
	negligibleLog = 50

	// Up to this period, the polynomials take under a second, and are used for their bits.
	minPeriod = 40_000
	// Natural elements stay far below these. They hold memory to 16 MB, and step 3 to
	// about a second.
	maxPeriod = 1 << 20
	maxTerms  = 1 << 29

	// Heights this close are equal but for rounding, and the lighter peak is taken.
	tieTolerance = 1e-13
)

// A wave is a series at one frequency.
type wave struct {
	frequency     int
	value, moment complex128
}

// TallestOfWide returns the m/z of the tallest peak, in a time that is linear in the
// pattern's width. ok is false if the pattern is not wide and smooth, and is better left
// to an Engine. The only error is that of ctx, which may be nil.
func TallestOfWide(ctx context.Context, m *molecule.Data) (mz float64, ok bool, err error) {
	low, period := support(m)
	if period < minPeriod || period > maxPeriod {
		return 0, false, nil
	}
	c := newCircle(period)
	var waves []wave
	for frequency := 0; 2*frequency < period; frequency++ {
		if frequency%pollEvery == 0 && stop.Err(ctx) != nil {
			return 0, false, stop.Err(ctx)
		}
		if !c.damped(m, frequency) {
			waves = append(waves, c.waveOf(m, frequency))
		}
		if len(waves) > maxTerms/period {
			return 0, false, nil
		}
	}

	heights := make([]float64, period)
	for _, w := range waves {
		if err := stop.Err(ctx); err != nil {
			return 0, false, err
		}
		c.add(heights, low, w.frequency, w.value)
	}
	tallest := 0
	for i, height := range heights {
		if height > heights[tallest]*(1+tieTolerance) {
			tallest = i
		}
	}
	var moment [1]float64
	for _, w := range waves {
		c.add(moment[:], low+tallest, w.frequency, w.moment)
	}
	return m.Monoisotopic + moment[0]/heights[tallest]/m.Divisor(), true, nil
}

// step is how many nucleons isotope i has more than the commonest. Counting from that
// one keeps an atom's wave near 1 wherever the molecule's is not negligible.
func step(part molecule.Part, i int) int {
	return part.Element.Isotopes[i].MassNumber - part.Element.Isotopes[0].MassNumber
}

// support returns the stretch of total steps outside which the pattern is negligible, by
// Bernstein's inequality. Its length is odd, so every frequency but 0 has a mirror image.
func support(m *molecule.Data) (low, length int) {
	var mean, variance float64
	reach := 0 // bounds how far one atom can be from its mean
	for _, part := range m.Parts {
		var first, second float64
		for i, isotope := range part.Element.Isotopes {
			s := step(part, i)
			first += float64(isotope.Abundance * float64(s))
			second += float64(isotope.Abundance * float64(s) * float64(s))
			reach = max(reach, 2*s, -2*s)
		}
		mean += float64(float64(part.Count) * first)
		variance += float64(float64(part.Count) * (second - float64(first*first)))
	}
	skew := negligibleLog * float64(reach) / 3
	radius := int(skew+math.Sqrt(float64(skew*skew)+float64(2*negligibleLog*variance))) + 1
	return int(mean) - radius, 2*radius + 1
}

// A circle holds exp(2πik/period) - 1 for each k. Numbers near 1 are all kept less 1
// here, since a power of ten million would magnify their rounding as many times.
type circle []complex128

func newCircle(period int) circle {
	const terms = 30 // of the exponential series: π^30/30! is 3e-18
	c := make(circle, period)
	for k := 1; 2*k < period; k++ {
		angle := 2 * math.Pi * float64(k) / float64(period)
		var z complex128
		for n := float64(terms); n > 0; n-- {
			z = multiply(complex(0, angle/n), 1+z)
		}
		c[k] = z
		c[period-k] = complex(real(z), -imag(z))
	}
	return c
}

// index is the place of a wave on the circle after some steps.
func (c circle) index(frequency, steps int) int {
	k := frequency * steps % len(c)
	if k < 0 {
		k += len(c)
	}
	return k
}

// atom returns the value of one atom's wave, less 1, and its moment.
func (c circle) atom(part molecule.Part, frequency int) (less1, moment complex128) {
	for i, isotope := range part.Element.Isotopes {
		z := c[c.index(frequency, step(part, i))]
		less1 += scale(z, isotope.Abundance)
		moment += scale(1+z, isotope.Abundance*(isotope.Mass-part.Element.Mono.Mass))
	}
	return less1, moment
}

// damped reports whether a wave is negligible, given that log |1+z|² ≤ 2 Re z + |z|².
func (c circle) damped(m *molecule.Data, frequency int) bool {
	logSquare := 0.0
	for _, part := range m.Parts {
		z, _ := c.atom(part, frequency)
		excess := float64(real(z)*(2+real(z))) + float64(imag(z)*imag(z))
		logSquare += float64(float64(part.Count) * excess)
		if logSquare < -2*negligibleLog {
			return true
		}
	}
	return false
}

// waveOf is the molecule's wave. Its moments follow the rules of arena.power and arena.join.
func (c circle) waveOf(m *molecule.Data, frequency int) wave {
	all := wave{frequency: frequency, value: 2} // it stands for its mirror image too
	if frequency == 0 {
		all.value = 1
	}
	for _, part := range m.Parts {
		atom, atomMoment := c.atom(part, frequency)
		others := 1 + powerLess1(atom, uint(part.Count-1))
		value := multiply(others, 1+atom)
		moment := scale(multiply(others, atomMoment), float64(part.Count))
		all.moment = multiply(all.moment, value) + multiply(all.value, moment)
		all.value = multiply(all.value, value)
	}
	return all
}

// add adds a wave to dst, which starts at a total step of low.
func (c circle) add(dst []float64, low, frequency int, amplitude complex128) {
	k := c.index(frequency, low)
	for i := range dst {
		dst[i] += float64(real(amplitude)*(1+real(c[k]))) + float64(imag(amplitude)*imag(c[k]))
		k += frequency
		if k >= len(c) {
			k -= len(c)
		}
	}
}

// powerLess1 is (1+z)^n - 1.
func powerLess1(z complex128, n uint) (power complex128) {
	for bit := bits.Len(n) - 1; bit >= 0; bit-- {
		power = multiply(power, 2+power)
		if n>>bit&1 == 1 {
			power += z + multiply(power, z)
		}
	}
	return power
}

// multiply and scale round every product, so that all processors agree.
func multiply(a, b complex128) complex128 {
	re := float64(real(a)*real(b)) - float64(imag(a)*imag(b))
	im := float64(real(a)*imag(b)) + float64(imag(a)*real(b))
	return complex(re, im)
}

func scale(z complex128, factor float64) complex128 {
	return complex(float64(real(z)*factor), float64(imag(z)*factor))
}
