package instrument

import "math"

// addGaussian adds one peak to consecutive points. Lengths are in steps, and start is
// how far the first point lies past the centre.
//
// The ratio of neighbouring values changes by a constant factor, so a point takes two
// products and no exponential.
func addGaussian(values []float64, start, sigma, height float64) {
	const (
		stretch     = 256 // points that ratios can step through without losing digits
		maxExponent = 700 // keeps a ratio finite
	)
	c := -1 / (2 * sigma * sigma)
	ratioChange := math.Exp(2 * c)
	for from := 0; from < len(values); from += stretch {
		x := start + float64(from)
		value := height * math.Exp(c*x*x)
		ratio := math.Exp(min(maxExponent, c*(2*x+1)))
		for i := range values[from:min(from+stretch, len(values))] {
			values[from+i] += value
			value = float64(value * ratio)
			ratio *= ratioChange
		}
	}
}

// addLorentzian is like addGaussian.
func addLorentzian(values []float64, start, halfWidth, area float64) {
	scale := area * halfWidth / math.Pi
	for i := range values {
		x := start + float64(i)
		values[i] += scale / (float64(x*x) + float64(halfWidth*halfWidth))
	}
}
