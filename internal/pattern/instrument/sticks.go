package instrument

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/machine/scratch"
	"github.com/isopeak/isopeak/internal/machine/stop"
	"github.com/isopeak/isopeak/internal/pattern/fine"
)

const (
	// Rough nanoseconds, as for the transform.
	workPerStick         = 400 // to select it, sort it and find its window
	workPerGaussianPoint = 2

	// maxSticks keeps them and their windows to 200 MB.
	maxSticks = 5e6

	// Sticks are taken far below the threshold, since many small ones add up. At
	// the Floor, where they are most numerous, a tenth of the depth has to do.
	stickDepth        = 1e-6
	stickDepthAtFloor = 1e-5

	// leastStick keeps a stick's tails, and their noise, from underflow.
	leastStick = 1e-270

	// negligible is the share of the least stick's height at which Gaussians are cut.
	negligible = 1e-8
)

// A window is the points that one stick matters to.
type window struct{ from, to, stick int }

func byStart(a, b window) int { return cmp.Or(a.from-b.from, a.stick-b.stick) }

// planSticks lists the sticks and their windows. ok is whether summing them is less
// work than a budget; it means nothing once the context has ended. A small
// molecule's sticks are all taken, down to the threshold that the caller asked for.
func (r *Renderer) planSticks(budget, askedThreshold float64) (need cost, ok bool) {
	if r.Fragment == nil {
		r.engine.Load(r.m)
	} else if r.engine.LoadClusters(r.Context, r.m, *r.Fragment) != nil {
		return cost{}, false
	}
	least := r.Threshold * stickDepthAtFloor
	if r.Threshold > Floor {
		least = min(accuracy, r.Threshold) * stickDepth
	}
	if r.engine.Total() <= fewIsotopologues && !r.Lorentzian {
		budget = maxWork
		r.floor = 0
		r.Threshold = askedThreshold
		least = max(leastStick, min(least, askedThreshold*stickDepth))
	}
	if !r.listSticks(least, budget) {
		return cost{}, false
	}
	need.work, ok = r.listWindows()
	if !ok {
		return cost{}, false
	}

	longest := 0
	for group := range r.groups() {
		need.points += group.to - group.from
		longest = max(longest, group.to-group.from)
	}
	if r.Lorentzian { // every stick adds to every point
		need.work = float64(need.points) * float64(len(r.mz))
	}
	if r.Step == centroidStep(r.Width) { // centroids hold one segment at a time
		need.points = longest
	}
	return need, need.work <= budget && need.points <= maxPoints
}

// listSticks sets r.mz and r.probability to the sticks above a share of the tallest,
// by m/z, unless they are too many for a budget of work.
func (r *Renderer) listSticks(threshold, budget float64) (ok bool) {
	// The probabilities add up to 1, so there are at least 1 ÷ tallest sticks.
	tallest, _ := r.engine.Tallest()
	if tallest*budget/workPerStick < 1 {
		return false
	}
	limit := 1 + int(min(budget/workPerStick, maxSticks))
	if err := r.engine.Select(fine.Request{Threshold: threshold, MaxPeaks: limit, Context: r.Context}); err != nil {
		return false
	}
	n := r.engine.Count()
	r.mz = scratch.Resize(r.mz, n)
	r.probability = scratch.Resize(r.probability, n)
	return r.engine.ByMZ(fine.Peaks{MZ: r.mz, Probability: r.probability}, 1) == nil
}

// listWindows sets r.windows, by their start, unless one is too wide. It returns the
// work of filling them with Gaussians.
func (r *Renderer) listWindows() (work float64, ok bool) {
	reachOf := r.reach()
	r.windows = scratch.Resize(r.windows, len(r.mz))
	for i, mz := range r.mz {
		reach := reachOf(r.probability[i])
		if reach/r.Step > maxPoints {
			return 0, false
		}
		work += workPerGaussianPoint * 2 * reach / r.Step
		first := int(math.Ceil((mz - reach) / r.Step))
		last := int(math.Floor((mz + reach) / r.Step))
		r.windows[i] = window{from: first, to: last + 1, stick: i}
	}
	slices.SortFunc(r.windows, stop.Comparing(r.Context, len(r.windows), byStart))
	return work, true
}

// reach returns how far from its m/z a stick of some probability matters.
func (r *Renderer) reach() func(probability float64) float64 {
	if !r.Lorentzian {
		sigma := r.Width / sigmasInWidth
		logLeast := math.Log(negligible * slices.Min(r.probability))
		return func(p float64) float64 { return sigma * math.Sqrt(2*(math.Log(p)-logLeast)) }
	}
	// Outside all windows, the tails add up to less than the threshold.
	roots := 0.0
	for _, p := range r.probability {
		roots += math.Sqrt(p)
	}
	scale := 2 * roots / (r.Threshold * slices.Max(r.probability))
	return func(p float64) float64 { return r.Width/2*math.Sqrt(math.Sqrt(p)*scale) + r.Step }
}

// A group is windows that overlap, and the points that they cover.
type group struct {
	from, to int
	windows  []window
}

// groups yields the groups by rising m/z.
func (r *Renderer) groups() iter.Seq[group] {
	return func(yield func(group) bool) {
		rest := r.windows
		for len(rest) > 0 {
			to := rest[0].to
			n := 1
			for n < len(rest) && rest[n].from <= to {
				to = max(to, rest[n].to)
				n++
			}
			if !yield(group{from: rest[0].from, to: to, windows: rest[:n]}) {
				return
			}
			rest = rest[n:]
		}
	}
}

// sumSticks passes yield one segment for each group.
func (r *Renderer) sumSticks(yield func(segment) error) error {
	const cutTails = 10 // allows for several Gaussians being cut at one point
	sigma := r.Width / sigmasInWidth / r.Step
	unitHeight := 1 / (sigma * math.Sqrt(2*math.Pi))
	noise := cutTails * negligible * slices.Min(r.probability) * unitHeight
	for g := range r.groups() {
		r.values = scratch.Resize(r.values, g.to-g.from)
		clear(r.values)
		var err error
		if r.Lorentzian {
			err = r.sumLorentzians(g)
		} else {
			err = r.sumGaussians(g, sigma, unitHeight)
		}
		if err != nil {
			return err
		}
		if err := yield(segment{first: g.from, values: r.values, noise: noise}); err != nil {
			return err
		}
	}
	return nil
}

func (r *Renderer) sumGaussians(g group, sigma, unitHeight float64) error {
	for _, w := range g.windows {
		if err := stop.Err(r.Context); err != nil {
			return err
		}
		values := r.values[w.from-g.from : w.to-g.from]
		addGaussian(values, r.stepsPast(w.from, w.stick), sigma, r.probability[w.stick]*unitHeight)
	}
	return nil
}

// sumLorentzians takes every stick, since far tails still add up.
func (r *Renderer) sumLorentzians(g group) error {
	halfWidth := r.Width / 2 / r.Step
	for stick, probability := range r.probability {
		if err := stop.Err(r.Context); err != nil {
			return err
		}
		addLorentzian(r.values, r.stepsPast(g.from, stick), halfWidth, probability)
	}
	return nil
}

// stepsPast is how far a point lies past a stick. The fused product keeps the digits
// of a small difference between large m/z values.
func (r *Renderer) stepsPast(point, stick int) float64 {
	return math.FMA(float64(point), r.Step, -r.mz[stick]) / r.Step
}
