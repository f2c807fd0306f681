package main

import (
	"math"

	"github.com/isopeak/isopeak/internal/infer/score"
)

// A parameter is fitted from a first guess, and held near that by a prior.
type parameter struct {
	value *float64
	guess float64
}

// parameters lists those that are fitted. The rest of the model is judgement.
func parameters(m *score.Model) []parameter {
	return []parameter{
		{&m.Spacing, 0.5},
		{&m.Good.Error, 0.02}, {&m.Good.WeakError, 0.05}, {&m.Good.Steepness, 0.02}, {&m.Good.Bend, 0.025},
		{&m.Poor.Error, 0.12}, {&m.Poor.WeakError, 0.2}, {&m.Poor.Steepness, 0.1}, {&m.Poor.Bend, 0.12},
		{&m.PoorShare, 0.25}, {&m.WeakLoss, 0.1}, {&m.Correlation, 0.25},
	}
}

// loss is minus the log probability of the truths, and of the parameters.
func loss(samples []sample, parameters []parameter) (total float64) {
	const (
		mislabelled = 0.005 // the share of truths that may be wrong, so that no one spectrum decides
		priorSpread = 0.7   // of a parameter's log: about a factor of two
	)
	for _, s := range samples {
		total -= math.Log((1-mislabelled)*s.run().probability + mislabelled/float64(len(s.ions)))
	}
	for _, p := range parameters {
		total += math.Pow(math.Log(*p.value/p.guess)/priorSpread, 2) / 2
	}
	return total
}

// fit changes the model, one parameter at a time, by ever smaller factors. It fits the
// plain sum, since otherwise the parameters would move to undo the score's caution.
func fit(samples []sample) {
	caution := model.Caution
	model.Caution = 0
	defer func() { model.Caution = caution }()

	parameters := parameters(&model)
	for _, p := range parameters {
		*p.value = p.guess
	}
	best := loss(samples, parameters)
	improves := func(p parameter, factor float64) bool {
		old := *p.value
		*p.value *= factor
		if next := loss(samples, parameters); next < best {
			best = next
			return true
		}
		*p.value = old
		return false
	}
	for _, factor := range []float64{1.8, 1.4, 1.2} {
		for _, p := range parameters {
			for improves(p, factor) || improves(p, 1/factor) {
			}
		}
	}
}
