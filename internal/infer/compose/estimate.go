package compose

import "math"

// Estimate is about how many compositions lie from low to high, were their mass defects even.
func Estimate(kinds []Kind, low, high float64) float64 {
	const averagedOver = 20 // whole masses, since some kinds reach only a few of them
	counts := countByMass(kinds, high)
	near := counts[max(0, min(len(counts)-averagedOver, int(low))):]
	return sum(near) / float64(len(near)) * (high - low)
}

// countByMass counts the compositions of each whole mass up to a limit, with each kind's
// mass rounded.
func countByMass(kinds []Kind, limit float64) []float64 {
	counts := make([]float64, int(limit)+1)
	counts[0] = 1
	running := make([]float64, len(counts))
	for _, k := range kinds {
		step := int(max(1, math.Round(k.Mass)))
		upTo := func(mass int) float64 { // with any number of this kind
			if mass < 0 {
				return 0
			}
			return running[mass]
		}
		for mass, count := range counts {
			running[mass] = count + upTo(mass-step)
		}
		for mass := range counts {
			counts[mass] = max(0, upTo(mass-k.Min*step)-upTo(mass-(k.Max+1)*step))
		}
	}
	return counts
}

func sum(values []float64) (total float64) {
	for _, value := range values {
		total += value
	}
	return total
}
