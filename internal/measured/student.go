package measured

import "math"

// Freedom is that of Student's distribution, which every error of a mass or a height is
// taken to follow. With so few degrees, one disturbed peak does not decide.
const Freedom = 4

// Student returns the density of a residual. excess is 1 for a perfect one, and grows
// with the square of an outlier.
func Student(residual, variance float64) (density, excess float64) {
	const atCentre = 0.375
	excess = 1 + residual*residual/(Freedom*variance)
	return atCentre / (excess * excess * math.Sqrt(excess*variance)), excess
}

// StudentBelow is the probability that an error lies below a bound.
func StudentBelow(bound, variance float64) float64 {
	x := bound / math.Sqrt(Freedom*variance+bound*bound)
	return (1 + x) * (1 + x) * (2 - x) / 4
}
