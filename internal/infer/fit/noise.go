package fit

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/infer/nnls"
	"github.com/isopeak/isopeak/internal/machine/stop"
)

// A pattern has few peaks, too few to tell from its residuals how large the noise is, or whether it
// grows with the height. Taking the likeliest of each would give errors that are far too small. So the fit
// is made for each shape of noise, and the errors are averaged over shapes and sizes by their likelihood.

// noiseShapes give a channel's variance from its height, where the tallest is 1: the same for all,
// that of counting ions, and in proportion to the height down to several floors.
var noiseShapes = []func(height float64) float64{
	func(float64) float64 { return 1 },
	func(h float64) float64 { return h + 0.003 },
	func(h float64) float64 { return h*h + 0.3*0.3 },
	func(h float64) float64 { return h*h + 0.1*0.1 },
	func(h float64) float64 { return h*h + 0.03*0.03 },
	func(h float64) float64 { return h*h + 0.01*0.01 },
}

// The sizes of noise at the tallest peak, as a share of it. Natural abundances vary too much for any less.
const (
	leastNoise, mostNoise = 0.001, 0.5
	noiseStep             = 1.15

	// Where the residuals say little, the noise is taken to be about 2%, within a factor of three.
	usualNoise, usualFactor = 0.02, 3.0
)

// A noise is the fit under one shape.
type noise struct {
	amounts []float64
	excess  float64 // of 13C, under which the amounts were fitted
	carbon  carbonEvidence
	all     sensitivity
	ofMain  sensitivity // with near-zero components fixed at zero
	sizes   []weighted
}

// A sensitivity is how far the amounts move with the noise, and with the sample's carbon.
type sensitivity struct {
	covariance [][]float64 // at a size of 1
	toCarbon   []float64   // the amounts that an excess of 1 passes for
}

type weighted struct{ value, weight float64 }

// weigh refits under each shape, and keeps the amounts and the excess of 13C of the likeliest.
func (r *Result) weigh(ctx context.Context, slope []float64) error {
	fitted := r.fitted()
	tallest := slices.Max(fitted)
	rows := r.informative(fitted)
	r.noises = nil
	likeliest, excess := math.Inf(-1), r.excess
	for _, shape := range noiseShapes {
		if err := stop.Err(ctx); err != nil {
			return err
		}
		spreads := make([]float64, len(rows))
		for k, i := range rows {
			spreads[k] = tallest * math.Sqrt(shape(fitted[i]/tallest))
		}
		n := r.fitUnder(rows, spreads, slope)
		r.noises = append(r.noises, n)
		for _, size := range n.sizes {
			if size.weight > likeliest && slices.Max(n.amounts) > 0 {
				likeliest, r.Amounts, excess = size.weight, n.amounts, n.excess
			}
		}
	}
	r.excess = excess
	for _, n := range r.noises {
		for i, size := range n.sizes {
			unusual := math.Log(size.value/usualNoise) / math.Log(usualFactor)
			n.sizes[i].weight = math.Exp(size.weight - likeliest - unusual*unusual/2)
		}
	}
	return nil
}

// informative lists the channels that say something. A list leaves out its weakest peaks, so an empty
// channel says nothing if no more than those was expected in it. It also sets unseen.
func (r *Result) informative(fitted []float64) (rows []int) {
	weakest := math.Inf(1)
	for _, height := range r.Measured {
		if height > 0 {
			weakest = min(weakest, height)
		}
	}
	r.unseen = make([]float64, len(r.Columns))
	isTallestOfOne := make([]bool, len(fitted))
	for j, column := range r.Columns {
		main := r.mainOf(j)
		if r.isAbsent(j, r.floor) && column[main] > 0 {
			r.unseen[j] = cmp.Or(r.floor, weakest) / column[main] / 2
		} else {
			isTallestOfOne[main] = true
		}
	}
	for i, height := range r.Measured {
		if height != 0 || fitted[i] > weakest || isTallestOfOne[i] {
			rows = append(rows, i)
		}
	}
	return rows
}

// fitUnder gives each size the logarithm of its restricted likelihood, in which the amounts and the
// excess of 13C are integrated out. The slope is what an excess of 1 adds to each channel.
func (r *Result) fitUnder(rows []int, spreads, slope []float64) noise {
	scaled := func(values []float64) []float64 {
		out := make([]float64, len(rows))
		for k, i := range rows {
			out[k] = values[i] / spreads[k]
		}
		return out
	}
	columns := make([][]float64, len(r.Columns))
	freedom := len(rows)
	for j, column := range r.Columns {
		columns[j] = scaled(column)
		if r.unseen[j] > 0 || !r.IsScanned(j) {
			clear(columns[j])
		} else {
			freedom--
		}
	}
	problem, heights, slope := nnls.New(columns), scaled(r.Measured), scaled(slope)
	covariance, logDeterminant := problem.Covariance()
	logLikelihood := logDeterminant / 2
	for _, spread := range spreads {
		logLikelihood -= math.Log(spread)
	}
	n := noise{amounts: problem.Solve(heights), all: sensitivity{covariance, mimic(slope, columns, covariance)}}
	residuals := plus(heights, -1, problem.Fitted(n.amounts))
	n.carbon = evidenceOf(r.excess, residuals, plus(slope, -1, problem.Fitted(n.all.toCarbon)))
	misfit := sumOfSquares(residuals) + n.carbon.gain(r.excess) // with no excess
	for size := leastNoise; size < mostNoise; size *= noiseStep {
		ofSize := n.carbon.logOdds(size) - float64(max(0, freedom))*math.Log(size) - misfit/(2*size*size)
		n.sizes = append(n.sizes, weighted{size, logLikelihood + ofSize})
	}
	likeliest := slices.MaxFunc(n.sizes, func(a, b weighted) int { return cmp.Compare(a.weight, b.weight) })
	if n.excess, _ = n.carbon.posterior(likeliest.value); n.excess != r.excess {
		n.amounts = problem.Solve(plus(heights, r.excess-n.excess, slope))
	}
	const nextToNothing = 0.005 // of the largest amount
	floor := nextToNothing * slices.Max(n.amounts)
	for j, amount := range n.amounts {
		if amount < floor {
			clear(columns[j])
		}
	}
	covariance, _ = nnls.New(columns).Covariance()
	n.ofMain = sensitivity{covariance, mimic(slope, columns, covariance)}
	return n
}

// Estimate returns Σ weight × amount ÷ Σ amount over the components from a first one on, and its
// standard error: half the distance within which the truth lies 95% of the time.
func (r *Result) Estimate(first int, weights []float64) (value, standardError float64) {
	return r.estimate(first, weights, func(n noise) sensitivity { return n.all })
}

// EstimateOverSeries is Estimate for many overlapping species. Those in their tails could cancel one another in
// any amounts, were they not barred from going below 0, so they are left out of the error.
func (r *Result) EstimateOverSeries(first int, weights []float64) (value, standardError float64) {
	return r.estimate(first, weights, func(n noise) sensitivity { return n.ofMain })
}

func (r *Result) estimate(first int, weights []float64, sensitivityOf func(noise) sensitivity) (value, standardError float64) {
	mean := func(amounts []float64) (mean, total float64) {
		for j := first; j < len(amounts); j++ {
			mean += weights[j] * amounts[j]
			total += amounts[j]
		}
		return mean / total, total
	}
	value, total := mean(r.Amounts)
	hidden := 0.0
	for j := first; j < len(weights); j++ {
		hidden = math.Hypot(hidden, (weights[j]-value)*r.unseen[j]/total)
	}
	hidden = math.Hypot(hidden, r.rough.spreadOf(func(amounts []float64) float64 {
		value, _ := mean(amounts)
		return value
	}))
	var spreads []weighted
	for _, n := range r.noises {
		own, _ := mean(n.amounts)
		if math.IsNaN(own) {
			continue
		}
		moves := sensitivityOf(n)
		var variance, perExcess float64
		for j := first; j < len(weights); j++ {
			perExcess += (weights[j] - value) * moves.toCarbon[j] / total
			for k := first; k < len(weights); k++ {
				variance += (weights[j] - value) * (weights[k] - value) * moves.covariance[j][k]
			}
		}
		for _, size := range n.sizes {
			excess, excessVariance := n.carbon.posterior(size.value)
			bias := own - perExcess*(excess-n.excess) - value
			ofNoise := size.value * size.value * max(0, variance) / (total * total)
			ofCarbon := perExcess * perExcess * excessVariance
			spreads = append(spreads, weighted{math.Sqrt(ofNoise + ofCarbon + bias*bias + hidden*hidden), size.weight})
		}
	}
	return value, halfInterval(spreads) / 2
}

// halfInterval is the distance from 0 within which a mixture of normal distributions has as much as one has within two spreads.
func halfInterval(spreads []weighted) float64 {
	const (
		halvings = 40
		widest   = 1.0 // a share is off by no more
	)
	spreads = slices.DeleteFunc(spreads, func(s weighted) bool { return s.weight < 1e-6 })
	low, high := 0.0, widest
	for range halvings {
		middle, excess := (low+high)/2, 0.0
		for _, s := range spreads {
			excess += s.weight * (math.Erf(middle/(math.Sqrt2*s.value)) - math.Erf(math.Sqrt2))
		}
		if excess > 0 {
			high = middle
		} else {
			low = middle
		}
	}
	return low
}
