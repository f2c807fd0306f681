package main

import (
	"math"
	"math/rand/v2"
)

const (
	classes = 32 // of 24 numbers each
	rounds  = 150

	// leastSpread keeps a class from becoming a list of known formulas.
	leastSpread = 0.18
)

// A line gives the normal distribution of a count's square root, from that of the carbons.
type line struct{ intercept, slope, spread float64 }

// A run is the chances of a first atom, and of each further one.
type run struct{ first, further float64 }

type class struct {
	share  float64
	carbon line
	core   [3]line
	rare   [6]run
}

// An interval is what one count says of the normal variable behind it.
type interval struct{ probability, mean, square float64 }

func (l line) at(count int, x float64) interval {
	const far = 30 // spreads
	centre := l.intercept + l.slope*x
	low, high := float64(-far), (math.Sqrt(float64(count)+0.5)-centre)/l.spread
	if count > 0 {
		low = (math.Sqrt(float64(count)-0.5) - centre) / l.spread
	}
	p := (math.Erfc(low/math.Sqrt2) - math.Erfc(high/math.Sqrt2)) / 2
	if high < 0 {
		p = (math.Erfc(-high/math.Sqrt2) - math.Erfc(-low/math.Sqrt2)) / 2
	}
	if !(p > 1e-100) {
		return interval{1e-100, math.Sqrt(float64(count)), float64(count)}
	}
	density := func(z float64) float64 { return math.Exp(-z*z/2) / math.Sqrt(2*math.Pi) }
	first := (density(low) - density(high)) / p
	second := 1 + (low*density(low)-high*density(high))/p
	return interval{p, centre + l.spread*first, centre*centre + 2*centre*l.spread*first + l.spread*l.spread*second}
}

func (r run) probability(count int) float64 {
	if count == 0 {
		return 1 - r.first
	}
	return r.first * (1 - r.further) * math.Pow(r.further, float64(count-1))
}

// A regression gathers the sums for a weighted line.
type regression struct{ n, x, xx, y, xy, yy float64 }

func (r *regression) add(weight, x float64, y interval) {
	r.n += weight
	r.x += weight * x
	r.xx += weight * x * x
	r.y += weight * y.mean
	r.xy += weight * x * y.mean
	r.yy += weight * y.square
}

func (r *regression) line() line {
	const ridge = 0.5 // keeps the slope of a class of one size near 0
	slope := (r.xy - r.x*r.y/r.n) / (r.xx - r.x*r.x/r.n + ridge)
	intercept := (r.y - slope*r.x) / r.n
	residual := r.yy - 2*intercept*r.y - 2*slope*r.xy + intercept*intercept*r.n + 2*intercept*slope*r.x + slope*slope*r.xx
	return line{intercept, slope, max(leastSpread, math.Sqrt(residual/r.n))}
}

// A tally is what the samples say of one class.
type tally struct {
	carbon        regression
	core          [3]regression
	with, further [6]float64
}

// A view is one sample, as one class sees it.
type view struct {
	carbon interval
	core   [3]interval
}

func (t *tally) add(weight float64, s sample, v view) {
	t.carbon.add(weight, 0, v.carbon)
	for i := range v.core {
		t.core[i].add(weight, math.Sqrt(float64(s.carbon)), v.core[i])
	}
	for i, count := range s.rare {
		t.with[i] += weight * float64(min(1, count))
		t.further[i] += weight * float64(max(0, count-1))
	}
}

func (t *tally) class(total float64) (c class) {
	// Each class is taken to have had a fraction of a compound with each element, so that none is ruled out.
	const imagined = 0.05
	c.share, c.carbon = t.carbon.n/total, t.carbon.line()
	for i := range c.core {
		c.core[i] = t.core[i].line()
	}
	for i := range c.rare {
		c.rare[i] = run{(t.with[i] + imagined) / (t.carbon.n + 2*imagined), (t.further[i] + 0.3) / (t.further[i] + t.with[i] + 1)}
	}
	return c
}

func (c *class) see(s sample) (v view, probability float64) {
	v.carbon = c.carbon.at(s.carbon, 0)
	probability = c.share * v.carbon.probability
	for i, count := range s.core {
		v.core[i] = c.core[i].at(count, math.Sqrt(float64(s.carbon)))
		probability *= v.core[i].probability
	}
	for i, count := range s.rare {
		probability *= c.rare[i].probability(count)
	}
	return v, probability
}

// firstGuess centres each class on a sample.
func firstGuess(samples []sample) []class {
	const spread = 0.7
	random := rand.New(rand.NewPCG(1, 1))
	all := make([]class, classes)
	for k := range all {
		s := samples[random.IntN(len(samples))]
		all[k] = class{share: 1.0 / classes, carbon: line{math.Sqrt(float64(s.carbon)), 0, 2 * spread}}
		for i, count := range s.core {
			all[k].core[i] = line{0, math.Sqrt(float64(count) / float64(s.carbon)), spread}
		}
		for i, count := range s.rare {
			all[k].rare[i] = run{0.05 + 0.8*float64(min(1, count)), 0.3}
		}
	}
	return all
}

// distinct joins equal samples, in the order of their first.
func distinct(samples []sample) (joined []sample) {
	places := map[sample]int{}
	for _, s := range samples {
		if i, isKnown := places[s]; isKnown {
			joined[i].weight += s.weight
			continue
		}
		places[s] = len(joined)
		joined = append(joined, s)
	}
	return joined
}

// fit is expectation maximisation.
func fit(samples []sample) []class {
	const negligible = 1e-6 // of a sample, for a class
	samples = distinct(samples)
	all := firstGuess(samples)
	for range rounds {
		var tallies [classes]tally
		total := 0.0
		for _, s := range samples {
			var views [classes]view
			var probabilities [classes]float64
			sum := 0.0
			for k := range all {
				views[k], probabilities[k] = all[k].see(s)
				sum += probabilities[k]
			}
			for k, p := range probabilities {
				if p > negligible*sum {
					tallies[k].add(s.weight*p/sum, s, views[k])
				}
			}
			total += s.weight
		}
		for k := range all {
			all[k] = tallies[k].class(total)
		}
	}
	return all
}
