package portable

import "math"

// Exp returns e**x, to less than one unit in the last place. Its special cases are
// those of [math.Exp].
//
// With x = k ln 2 + r for a whole k, e**x is 2**k e**r. As |r| ≤ ½ ln 2, Taylor's
// series of e**r is good to 6e-18 after the term in r**13.
func Exp(x float64) float64 {
	const (
		overflows  = 710      // e**x is above the largest float64
		underflows = -746     // e**x is below half the smallest
		toWhole    = 0x1.8p52 // a sum with this has no bits left for a fraction
	)
	switch {
	case math.IsNaN(x):
		return x
	case x > overflows:
		return math.Inf(1)
	case x < underflows:
		return 0
	}
	k := mulAdd(x, math.Log2E, toWhole) - toWhole
	rHigh := mulAdd(k, -ln2High, x) // exact
	rLow := float64(k * -ln2Low)
	r := rHigh + rLow

	// The terms from r²/2 on, in groups that the processor can work on at once.
	r2 := float64(r * r)
	r4 := float64(r2 * r2)
	from2 := mulAdd(r2, mulAdd(r, 1.0/120, 1.0/24), mulAdd(r, 1.0/6, 1.0/2))
	from6 := mulAdd(r2, mulAdd(r, 1.0/362880, 1.0/40320), mulAdd(r, 1.0/5040, 1.0/720))
	from10 := mulAdd(r2, mulAdd(r, 1.0/6227020800, 1.0/479001600), mulAdd(r, 1.0/39916800, 1.0/3628800))
	tail := float64(r2 * mulAdd(r4, mulAdd(r4, from10, from6), from2))

	// What 1 + r loses to rounding joins the small terms.
	head := 1 + rHigh
	lost := (1 - head) + rHigh
	return timesPowerOfTwo(head+(tail+(lost+rLow)), int(k))
}

// timesPowerOfTwo is a quicker [math.Ldexp].
func timesPowerOfTwo(x float64, k int) float64 {
	if k <= -exponentBias || k > exponentBias {
		return math.Ldexp(x, k)
	}
	return float64(x * math.Float64frombits(uint64(k+exponentBias)<<fractionBits))
}
