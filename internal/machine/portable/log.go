package portable

import "math"

// Log returns the natural logarithm of x, to less than one unit in the last place.
// Its special cases are those of [math.Log].
func Log(x float64) float64 {
	switch {
	case x >= smallestNormal && x <= math.MaxFloat64:
		k, f := split(x)
		return logOfParts(k, f, 0)
	case x == 0:
		return math.Inf(-1)
	case x < 0:
		return math.NaN()
	case x < smallestNormal:
		k, f := split(x * (1 << fractionBits))
		return logOfParts(k-fractionBits, f, 0)
	}
	return x // +Inf or NaN
}

// Log1p returns the natural logarithm of 1 + x, to less than one unit in the last
// place even where x is near 0. Its special cases are those of [math.Log1p].
func Log1p(x float64) float64 {
	switch {
	case x == 0:
		return x // with its sign
	case x > math.Sqrt2/2-1 && x < math.Sqrt2-1:
		return logOfParts(0, x, 0)
	case x > -1 && x <= math.MaxFloat64:
		sum := 1 + x
		lost := min(1, x) - (sum - max(1, x))
		k, f := split(sum)
		return logOfParts(k, f, lost/sum)
	}
	return Log(1 + x)
}

// split writes a positive, normal x as 2**k (1 + f), with 1 + f between √½ and √2.
func split(x float64) (k int, f float64) {
	bits := int64(math.Float64bits(x))
	exponent := (bits - int64(math.Float64bits(math.Sqrt2/2))) >> fractionBits
	return int(exponent), math.Float64frombits(uint64(bits-exponent<<fractionBits)) - 1
}

// logOfParts returns k ln 2 + log(1 + f) + correction, for a k and f as from split.
//
// With s = f / (2 + f),
//
//	log(1 + f) = 2 atanh s = 2s + s·tail,  where tail = 2s²/3 + 2s⁴/5 + …
//
// As |s| < 0.172, ten terms are good to 1e-18. The division rounds s, so 2s is
// replaced by its equal f - f²/2 + s·f²/2, in which the largest term is exact.
func logOfParts(k int, f, correction float64) float64 {
	s := f / (2 + f)
	s2 := float64(s * s)
	s4 := float64(s2 * s2)
	s8 := float64(s4 * s4)
	from3 := mulAdd(s4, mulAdd(s2, 2.0/9, 2.0/7), mulAdd(s2, 2.0/5, 2.0/3))
	from11 := mulAdd(s4, mulAdd(s2, 2.0/17, 2.0/15), mulAdd(s2, 2.0/13, 2.0/11))
	from19 := mulAdd(s2, 2.0/21, 2.0/19)
	tail := float64(s2 * mulAdd(s8, mulAdd(s8, from19, from11), from3))

	halfSquare := float64(0.5 * f * f)
	small := mulAdd(s, halfSquare+tail, mulAdd(float64(k), ln2Low, correction))

	// What k ln 2 + f loses to rounding joins the small terms.
	whole := float64(float64(k) * ln2High)
	head := whole + f
	lost := (whole - head) + f
	return head + (small + (lost - halfSquare))
}
