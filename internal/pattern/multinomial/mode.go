package multinomial

import (
	"math"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/machine/portable"
)

// findMode sets each site's Mode, and returns the site that took the last atom.
//
// One more atom multiplies an entry's probability by abundance / (count + 1) of its
// site, so each atom in turn goes to the site where that is greatest. This is the
// highest-averages rule for sharing out seats.
func findMode(sites []Site, isotopes []element.Isotope, atoms int) (last int) {
	if float64(atoms)*isotopes[1].Abundance <= isotopes[0].Abundance { // the commonest takes all
		for i := range sites {
			sites[i].Mode = 0
		}
		sites[0].Mode = atoms
		return 0
	}
	// Each site gets at least the whole part of its mean. Starting below that, by
	// more than any rounding, leaves at least one atom for the rule.
	const justBelow = 1 - 1e-12
	left := atoms
	for i := range sites {
		sites[i].Mode = int(float64(atoms) * isotopes[i].Abundance * justBelow)
		left -= sites[i].Mode
	}
	for range left {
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

// fewAtoms are multiplied out one by one. A dozen products cost about as much as
// the logarithms that they spare, and gather less error.
const fewAtoms = 12

// modeProbability returns the mode's probability as factor × exp(logPart).
func modeProbability(sites []Site, e *element.Element, atoms int) (factor, logPart float64) {
	if atoms-sites[0].Mode > fewAtoms {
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
	if left > fewAtoms {
		return factor, float64(left) * e.Logs[0]
	}
	for range left {
		factor *= e.Isotopes[0].Abundance
	}
	return factor, 0
}

// saddlePoint is the mode's log-probability in the form that Loader (2000) gives
// for binomial densities. For n atoms, with k at each site, it is
//
//	stirlingError(n) - Σ (stirlingError(k) + deviance(k, mean)) + ½ log(2πn / Π 2πk).
//
// Unlike a difference of log-factorials, it subtracts no large numbers.
func saddlePoint(sites []Site, isotopes []element.Isotope, atoms int) float64 {
	const nearUnderflow = 1e-200 // with ample room for one more division by 2πk
	sum := stirlingError(atoms)
	quotient := 2 * math.Pi * float64(atoms)
	for i := range sites {
		k := float64(sites[i].Mode)
		mean := float64(float64(atoms) * isotopes[i].Abundance)
		if k == 0 {
			sum -= mean
			continue
		}
		sum -= stirlingError(sites[i].Mode) + deviance(k, mean)
		quotient /= 2 * math.Pi * k
		if quotient < nearUnderflow {
			sum += halfLog(quotient)
			quotient = 1
		}
	}
	return sum + halfLog(quotient)
}

func halfLog(x float64) float64 { return float64(portable.Log(x) / 2) }

// stirlingError is log k! less the logarithm of Stirling's formula.
func stirlingError(k int) float64 {
	const seriesFrom = 16 // where the first term left out falls to 1e-16
	n := float64(k)
	if k < seriesFrom {
		ratio := 1.0 // k! / k^k
		for i := 1.0; i < n; i++ {
			ratio *= i / n
		}
		return portable.Log(ratio/math.Sqrt(2*math.Pi*n)) + n
	}
	// Stirling's series: 1/12n - 1/360n³ + 1/1260n⁵ - 1/1680n⁷ + 1/1188n⁹.
	x := 1 / (n * n)
	series := 1.0/1680 - x/1188
	series = 1.0/1260 - float64(x*series)
	series = 1.0/360 - float64(x*series)
	series = 1.0/12 - float64(x*series)
	return series / n
}

// deviance is k log(k/mean) + mean - k. Near the mode its terms are no larger
// than k - mean, so nothing large cancels.
func deviance(k, mean float64) float64 {
	gap := k - mean
	return float64(k*portable.Log1p(gap/mean)) - gap
}
