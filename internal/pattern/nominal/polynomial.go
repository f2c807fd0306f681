package nominal

import (
	"context"
	"math/bits"

	"github.com/isopeak/isopeak/internal/machine/kernel"
	"github.com/isopeak/isopeak/internal/machine/scratch"
	"github.com/isopeak/isopeak/internal/machine/stop"
)

// A polynomial has a coefficient for each nucleon count from low on.
type polynomial struct {
	low    int
	values []float64
}

// A series is a distribution over nucleon counts, with each one's probability times
// its mean mass offset.
type series struct {
	polynomial
	moments []float64
}

// An arena hands out the memory of one pass.
type arena struct {
	ctx            context.Context
	memory, padded []float64
	overrun        bool // a product was too large to make
	trimmed        bool // some coefficient was dropped
}

func (a *arena) zeros(n int) []float64 {
	if len(a.memory)+n > cap(a.memory) {
		a.memory = make([]float64, 0, max(2*cap(a.memory), n, 1024))
	}
	a.memory = a.memory[:len(a.memory)+n]
	values := a.memory[len(a.memory)-n:]
	clear(values)
	return values
}

const pollEvery = 16 * kernel.ConvolveBlock

// product returns x·y, plus u·v if those are given, with the same lengths.
func (a *arena) product(factors ...[]float64) []float64 {
	const mostWork, longest = 3e10, 1 << 22
	short, n := min(len(factors[0]), len(factors[1])), len(factors[0])+len(factors[1])-1
	if a.overrun = a.overrun || float64(short)*float64(n) > mostWork || n > longest; a.overrun {
		return []float64{1}
	}
	dst := a.zeros((n + kernel.ConvolveBlock - 1) / kernel.ConvolveBlock * kernel.ConvolveBlock)
	a.padded = scratch.Resize(a.padded, len(dst)+short-1)
	clear(a.padded)
	for ; len(factors) > 0; factors = factors[2:] {
		x, y := factors[0], factors[1]
		if len(x) > len(y) {
			x, y = y, x
		}
		copy(a.padded[short-1:], y)
		for from := 0; from < len(dst); from += pollEvery {
			if from > 0 && stop.Err(a.ctx) != nil {
				a.overrun = true
				return []float64{1}
			}
			to := min(from+pollEvery, len(dst))
			kernel.Convolve(dst[from:to], x, a.padded[from:to+short-1])
		}
	}
	return dst[:n]
}

// trim returns the stretch of values without the ends below a floor.
func (a *arena) trim(values []float64, floor float64) (from, to int) {
	for to = len(values); to > 1 && values[to-1] < floor; to-- {
	}
	for ; from < to-1 && values[from] < floor; from++ {
	}
	a.trimmed = a.trimmed || to-from < len(values)
	return from, to
}

func (a *arena) times(x, y polynomial, floor float64) polynomial {
	values := a.product(x.values, y.values)
	from, to := a.trim(values, floor)
	return polynomial{x.low + y.low + from, values[from:to]}
}

// power returns the series of n atoms. Its moments are n times those of one atom
// beside the other n-1.
func (a *arena) power(atom series, n int, floor float64) series {
	if n == 1 {
		return atom
	}
	others := atom.polynomial
	for bit := bits.Len(uint(n-1)) - 2; bit >= 0; bit-- {
		// What is dropped here is lost once for each copy in the result.
		lower := floor / float64(int(1)<<bit)
		if others = a.times(others, others, lower); (n-1)>>bit&1 == 1 {
			others = a.times(others, atom.polynomial, lower)
		}
	}
	s := series{polynomial{others.low + atom.low, a.product(others.values, atom.values)}, a.product(others.values, atom.moments)}
	for i := range s.moments {
		s.moments[i] *= float64(n)
	}
	return a.trimmedSeries(s, floor)
}

func (a *arena) join(x, y series, floor float64) series {
	return a.trimmedSeries(series{polynomial{x.low + y.low, a.product(x.values, y.values)}, a.product(x.values, y.moments, x.moments, y.values)}, floor)
}

func (a *arena) trimmedSeries(s series, floor float64) series {
	from, to := a.trim(s.values, floor)
	return series{polynomial{s.low + from, s.values[from:to]}, s.moments[from:to]}
}
