// Package portable has exponentials and logarithms whose bits are the same on
// every processor.
//
// Those of package math are not: they choose their instructions by processor, and
// the compiler may fuse x*y + z into one operation with one rounding, as it does on
// arm64. The functions here use only +, -, × and ÷, which IEEE 754 defines to the
// bit, and round every product before it is added.
//
// Code that promises equal bits must do the same, by writing float64(x*y) + z. That
// holds across statements and inlined calls too, and for x/2, which is compiled as
// a product. math.Sqrt, math.FMA and the functions that do not round, such as
// math.Floor and math.Ldexp, are safe.
package portable

import "math"

// ln 2 in two parts. The first has 32 bits, so that its product with the exponent
// of any float64 is exact.
const (
	ln2High = 0xb17217f7p-32
	ln2Low  = math.Ln2 - ln2High
)

// The layout of a float64.
const (
	fractionBits   = 52
	exponentBias   = 1023
	smallestNormal = 0x1p-1022
)

// mulAdd is x*y + z with two roundings.
func mulAdd(x, y, z float64) float64 { return float64(x*y) + z }

// Pow returns x**y for a finite y and an x that is not negative. It is meant for
// estimates: its error is up to 1 + 3|y log x| units in the last place.
func Pow(x, y float64) float64 {
	if y == 0 {
		return 1
	}
	return Exp(float64(y * Log(x)))
}
