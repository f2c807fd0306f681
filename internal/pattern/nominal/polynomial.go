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

// Limits on one product. They catch the patterns that are far wider than their
// variance says, such as those with one rare and distant isotope.
const (
	maxMultiplications = 3e10    // a little over the square of maxWidth
	maxCoefficients    = 1 << 22 // 32 MB
)

// pollEvery is how many coefficients of a product are made between two polls of the
// context. They take at most some tens of milliseconds.
const pollEvery = 16 * kernel.ConvolveBlock

// An arena does the arithmetic of one pass, and hands out its memory.
type arena struct {
	ctx            context.Context
	memory, padded []float64
	err            error // why a product was not made; all results since are meaningless
	trimmed        bool  // some coefficient was dropped
}

func (a *arena) reset() {
	a.memory = a.memory[:0]
	a.trimmed = false
}

func (a *arena) zeros(n int) []float64 {
	const smallest = 1024 // enough for a whole pass over a small molecule
	if len(a.memory)+n > cap(a.memory) {
		a.memory = make([]float64, 0, max(2*cap(a.memory), n, smallest))
	}
	a.memory = a.memory[:len(a.memory)+n]
	values := a.memory[len(a.memory)-n:]
	clear(values)
	return values
}

// product returns the coefficients of x·y.
func (a *arena) product(x, y []float64) []float64 {
	n := len(x) + len(y) - 1
	multiplications := float64(min(len(x), len(y))) * float64(n)
	if multiplications > maxMultiplications || n > maxCoefficients {
		a.err = ErrTooWide
	}
	if a.err != nil {
		return a.zeros(1)
	}
	dst := a.zeros(wholeBlocks(n))[:n]
	a.addProduct(dst, x, y)
	return dst
}

// addProduct adds x·y to dst, which came from a product of the same lengths.
func (a *arena) addProduct(dst, x, y []float64) {
	if a.err != nil {
		return
	}
	short, long := x, y
	if len(x) > len(y) {
		short, long = y, x
	}
	// The kernel takes whole blocks, and zeros on both sides of the longer factor.
	dst = dst[:wholeBlocks(len(dst))]
	overlap := len(short) - 1
	a.padded = scratch.Resize(a.padded, len(dst)+overlap)
	clear(a.padded)
	copy(a.padded[overlap:], long)
	for from := 0; from < len(dst); from += pollEvery {
		if from > 0 {
			a.err = stop.Err(a.ctx)
		}
		if a.err != nil {
			return
		}
		to := min(from+pollEvery, len(dst))
		// Terms that meet only the padding add nothing, and are half of a square's.
		first := max(0, overlap-(to-1))
		end := min(len(short), overlap+len(long)-from)
		kernel.Convolve(dst[from:to], short[len(short)-end:len(short)-first], a.padded[from+first:to+end-1])
	}
}

func wholeBlocks(n int) int {
	return (n + kernel.ConvolveBlock - 1) / kernel.ConvolveBlock * kernel.ConvolveBlock
}

// trim returns the stretch of values without the ends below a floor. It keeps at
// least one value.
func (a *arena) trim(values []float64, floor float64) (from, to int) {
	to = len(values)
	for to > 1 && values[to-1] < floor {
		to--
	}
	for from < to-1 && values[from] < floor {
		from++
	}
	if to-from < len(values) {
		a.trimmed = true
	}
	return from, to
}

func (a *arena) times(x, y polynomial, floor float64) polynomial {
	values := a.product(x.values, y.values)
	from, to := a.trim(values, floor)
	return polynomial{x.low + y.low + from, values[from:to]}
}

// power returns the series of n atoms. Its moments are n times those of one atom
// beside the other n-1, whose polynomial comes from repeated squaring.
func (a *arena) power(atom series, n int, floor float64) series {
	if n == 1 {
		return atom
	}
	exponent := uint(n - 1)
	others := atom.polynomial // stands for the exponent's leading bit
	for bit := bits.Len(exponent) - 2; bit >= 0; bit-- {
		// What is dropped here is lost once for each copy in the result.
		copies := 1 << bit
		lowerFloor := floor / float64(copies)
		others = a.times(others, others, lowerFloor)
		if exponent>>bit&1 == 1 {
			others = a.times(others, atom.polynomial, lowerFloor)
		}
	}
	values := a.product(others.values, atom.values)
	moments := a.product(others.values, atom.moments)
	for i := range moments {
		moments[i] *= float64(n)
	}
	return a.trimmedSeries(others.low+atom.low, values, moments, floor)
}

// join returns the series of two sets of atoms together. Mass offsets add, so the
// moments follow the product rule.
func (a *arena) join(x, y series, floor float64) series {
	values := a.product(x.values, y.values)
	moments := a.product(x.values, y.moments)
	a.addProduct(moments, x.moments, y.values)
	return a.trimmedSeries(x.low+y.low, values, moments, floor)
}

func (a *arena) trimmedSeries(low int, values, moments []float64, floor float64) series {
	if a.err != nil { // the two may differ in length
		values = moments
	}
	from, to := a.trim(values, floor)
	return series{polynomial{low + from, values[from:to]}, moments[from:to]}
}
