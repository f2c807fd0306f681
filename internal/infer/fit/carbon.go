package fit

import (
	"context"
	"math"
)

// A sample's share of 13C is not quite the table's, and a little more of it looks like some of an ion that is
// one nucleon heavier. So the sample's "excess" of 13C is fitted too. It is counted in standard deviations of
// its prior, which is normal about 0. Each round of the fit takes the heights to be linear in it, about the last
// round's excess (the method of Gauss and Newton).
//
// Of the change that an excess makes in the heights, the amounts can mimic one part. The rest is all that shows
// the excess. Where that rest is lost in the noise the prior stands, and the amounts' errors take in all of it.

// CarbonReach is the excess of a Carbon's patterns.
const CarbonReach = 2

// Carbon is the components with an excess of ∓CarbonReach. It is empty if the share of 13C is known.
type Carbon struct{ Lighter, Heavier []Peaks }

// weighWithCarbon is weigh, repeated until the excess settles. It leaves the columns those of the sample's own carbon.
func (r *Result) weighWithCarbon(ctx context.Context, carbon Carbon) error {
	const (
		mostRounds = 4
		settled    = 0.05 // a change of the excess
	)
	if carbon.Heavier == nil {
		return r.weigh(ctx, make([]float64, len(r.MZ)))
	}
	curves := carbonCurves{r.columnsOf(carbon.Lighter), r.Columns, r.columnsOf(carbon.Heavier)}
	for range mostRounds {
		before := r.excess
		if err := r.weigh(ctx, curves.slope(r.excess, r.Amounts)); err != nil {
			return err
		}
		r.Columns = curves.columns(r.excess)
		if math.Abs(r.excess-before) < settled {
			break
		}
	}
	return nil
}

// columnsOf lays other patterns on the result's channels.
func (r *Result) columnsOf(components []Peaks) [][]float64 {
	if r.isProfile {
		return r.profileChannels(placesAt(r.MZ), components, r.RelativeOffset, r.weightsWidth).Columns
	}
	return r.centroidChannels(placesAt(r.MZ), components, r.RelativeOffset).Columns
}

// carbonCurves give each column's heights at any excess, by parabolas through those at three.
type carbonCurves struct{ lighter, natural, heavier [][]float64 }

// at returns component j's height in channel i, and its derivative by the excess.
func (c carbonCurves) at(excess float64, j, i int) (height, slope float64) {
	low, middle, high := c.lighter[j][i], c.natural[j][i], c.heavier[j][i]
	linear := (high - low) / (2 * CarbonReach)
	square := (high + low - 2*middle) / (2 * CarbonReach * CarbonReach)
	return middle + excess*(linear+excess*square), linear + 2*excess*square
}

func (c carbonCurves) columns(excess float64) [][]float64 {
	columns := make([][]float64, len(c.natural))
	for j := range columns {
		columns[j] = make([]float64, len(c.natural[j]))
		for i := range columns[j] {
			height, _ := c.at(excess, j, i)
			columns[j][i] = max(0, height)
		}
	}
	return columns
}

// slope is what a further excess of 1 would add to each channel.
func (c carbonCurves) slope(excess float64, amounts []float64) []float64 {
	sums := make([]float64, len(c.natural[0]))
	for j, amount := range amounts {
		for i := range sums {
			_, slope := c.at(excess, j, i)
			sums[i] += amount * slope
		}
	}
	return sums
}

// mimic returns the amounts, of either sign, whose columns add up to most nearly the slope.
func mimic(slope []float64, columns, covariance [][]float64) []float64 {
	products := make([]float64, len(columns))
	for j, column := range columns {
		products[j] = dot(column, slope)
	}
	amounts := make([]float64, len(columns))
	for j, row := range covariance {
		amounts[j] = dot(row, products)
	}
	return amounts
}

// A carbonEvidence is what the heights say of the excess: one of x lowers the misfit by 2×pull×x − stiffness×x².
type carbonEvidence struct{ pull, stiffness float64 }

// evidenceOf takes the residuals under some excess, and the rest of the slope that no amounts mimic.
func evidenceOf(excess float64, residuals, rest []float64) carbonEvidence {
	// Heights that ask for more than nature has are distorted, as an Orbitrap's often are, and say nothing of the carbon.
	const mostExcess = 4
	e := carbonEvidence{stiffness: sumOfSquares(rest)}
	e.pull = dot(rest, residuals) + excess*e.stiffness
	if math.Abs(e.pull) > mostExcess*e.stiffness {
		return carbonEvidence{}
	}
	return e
}

func (e carbonEvidence) gain(excess float64) float64 {
	return 2*e.pull*excess - e.stiffness*excess*excess
}

// posterior returns the likeliest excess under noise of some size, and its variance.
func (e carbonEvidence) posterior(size float64) (excess, variance float64) {
	variance = 1 / (1 + e.stiffness/(size*size))
	return variance * e.pull / (size * size), variance
}

// logOdds is how much likelier the heights are with the excess integrated out than with none.
func (e carbonEvidence) logOdds(size float64) float64 {
	excess, variance := e.posterior(size)
	return (e.gain(excess)/(size*size) - excess*excess + math.Log(variance)) / 2
}

func dot(a, b []float64) (sum float64) {
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}

// plus returns a + factor × b.
func plus(a []float64, factor float64, b []float64) []float64 {
	sum := make([]float64, len(a))
	for i := range a {
		sum[i] = a[i] + factor*b[i]
	}
	return sum
}
