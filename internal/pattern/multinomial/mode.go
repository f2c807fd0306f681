package multinomial

import (
	"math"

	"github.com/isopeak/isopeak/internal/chemistry/element"
)

// findMode sets each site's Mode, by the highest-averages rule. It returns the
// site whose last atom was the least welcome.
func findMode(sites []Site, isotopes []element.Isotope, atoms int) (last int) {
	if float64(atoms)*isotopes[1].Abundance <= isotopes[0].Abundance {
		for i := range sites {
			sites[i].Mode = 0
		}
		sites[0].Mode = atoms
		return 0
	}
	left := atoms
	for i := range sites {
		// Starting just low leaves at least one atom for the loop below.
		sites[i].Mode = int(float64(atoms) * isotopes[i].Abundance * (1 - 1e-12))
		left -= sites[i].Mode
	}
	for ; left > 0; left-- {
		last = 0
		for i := 1; i < len(sites); i++ {
			if isotopes[i].Abundance*float64(sites[last].Mode+1) > isotopes[last].Abundance*float64(sites[i].Mode+1) {
				last = i
			}
		}
		sites[last].Mode++
	}
	return last
}

// modeProbability returns the mode's probability as factor × exp(logPart).
func modeProbability(sites []Site, e *element.Element, atoms int) (factor, logPart float64) {
	const direct = 12 // atoms that are quicker and more exact to multiply out
	if atoms-sites[0].Mode > direct {
		return 1, saddlePoint(sites, e.Isotopes, atoms)
	}
	factor = 1
	left := atoms
	for i := 1; i < len(sites); i++ {
		for k := 1; k <= sites[i].Mode; k++ {
			factor *= e.Isotopes[i].Abundance * float64(left) / float64(k)
			left--
		}
	}
	if left > direct {
		return factor, float64(left) * e.Logs[0]
	}
	for ; left > 0; left-- {
		factor *= e.Isotopes[0].Abundance
	}
	return factor, 0
}

// saddlePoint is the mode's log-probability in the form that Loader (2000) gives
// for binomial densities. Unlike a difference of log-factorials, it subtracts no
// large numbers.
func saddlePoint(sites []Site, isotopes []element.Isotope, atoms int) float64 {
	sum := stirlingError(atoms)
	spread := 2 * math.Pi * float64(atoms)
	for i := range sites {
		k, mean := float64(sites[i].Mode), float64(float64(atoms)*isotopes[i].Abundance)
		if k == 0 {
			sum -= mean
			continue
		}
		sum -= stirlingError(sites[i].Mode) + deviance(k, mean)
		if spread /= 2 * math.Pi * k; spread < 1e-200 {
			sum, spread = sum+math.Log(spread)/2, 1
		}
	}
	return sum + math.Log(spread)/2
}

// stirlingError is log k! less the logarithm of Stirling's formula.
func stirlingError(k int) float64 {
	n := float64(k)
	if k < 16 {
		ratio := 1.0 // k! / k^k
		for i := 1.0; i < n; i++ {
			ratio *= i / n
		}
		return math.Log(ratio/math.Sqrt(2*math.Pi*n)) + n
	}
	x := 1 / (n * n)
	return (1.0/12 - x*(1.0/360-x*(1.0/1260-x*(1.0/1680-x/1188)))) / n
}

// deviance is k log(k/mean) + mean - k. Near the mode its terms are no larger
// than k - mean, so nothing large cancels.
func deviance(k, mean float64) float64 {
	gap := k - mean
	return float64(k*math.Log1p(gap/mean)) - gap
}
