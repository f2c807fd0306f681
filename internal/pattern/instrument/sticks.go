package instrument

import (
	"cmp"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/machine/scratch"
	"github.com/isopeak/isopeak/internal/pattern/fine"
)

// A window is the points that one stick matters to.
type window struct{ from, to, stick int }

// planSticks lists the sticks and their windows, if summing them is less work than
// a budget. A small molecule's are all taken, down to the threshold. It returns the
// points that must be held.
func (r *Renderer) planSticks(budget, threshold float64) (held int, work float64, ok bool) {
	const perStick = 400
	r.engine.Load(r.m)
	least := r.Threshold * 1e-5
	if r.Threshold > Floor {
		least = min(1e-4, r.Threshold) * 1e-6
	}
	if r.engine.Total() <= few && !r.Lorentzian {
		budget, r.floor, r.Threshold = mostWork, 0, threshold
		least = max(1e-270, min(least, threshold*1e-6))
	}
	if tallest, _ := r.engine.Tallest(); tallest*budget/perStick < 1 ||
		r.engine.Select(fine.Request{Threshold: least, Most: 1 + int(min(budget/perStick, 5e6))}) != nil {
		return 0, 0, false
	}
	n := r.engine.Count()
	r.mz, r.probability = scratch.Resize(r.mz, n), scratch.Resize(r.probability, n)
	r.engine.ByMZ(fine.Peaks{MZ: r.mz, Probability: r.probability}, 1)

	reach := r.reach()
	r.windows = r.windows[:0]
	for i, mz := range r.mz {
		w := reach(r.probability[i])
		if work += 4 * w / r.Step; w/r.Step > mostPoints {
			return 0, 0, false
		}
		r.windows = append(r.windows, window{int(math.Ceil((mz - w) / r.Step)), int(math.Floor((mz+w)/r.Step)) + 1, i})
	}
	slices.SortFunc(r.windows, func(a, b window) int { return cmp.Or(a.from-b.from, a.stick-b.stick) })
	points, longest := 0, 0
	r.eachRun(func(from, to int, _ []window) { points, longest = points+to-from, max(longest, to-from) })
	if r.Lorentzian {
		work = float64(points) * float64(n)
	}
	if r.Step == r.Width/sigmasInWidth/perSigma { // centroids hold one run at a time
		points = longest
	}
	return points, work, work <= budget && points <= mostPoints
}

// negligible is the share of the least stick's height at which Gaussians are cut.
const negligible = 1e-8

// reach returns how far from its m/z a stick of some probability matters.
func (r *Renderer) reach() func(probability float64) float64 {
	if !r.Lorentzian {
		sigma, logLeast := r.Width/sigmasInWidth, math.Log(negligible*slices.Min(r.probability))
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

// eachRun passes f each stretch of windows that overlap.
func (r *Renderer) eachRun(f func(from, to int, windows []window)) {
	for rest := r.windows; len(rest) > 0; {
		n, to := 1, rest[0].to
		for ; n < len(rest) && rest[n].from <= to; n++ {
			to = max(to, rest[n].to)
		}
		f(rest[0].from, to, rest[:n])
		rest = rest[n:]
	}
}

func (r *Renderer) sumSticks(f func(run)) {
	sigma, gamma := r.Width/sigmasInWidth/r.Step, r.Width/2/r.Step
	height := 1 / (sigma * math.Sqrt(2*math.Pi))
	noise := 10 * negligible * slices.Min(r.probability) * height
	r.eachRun(func(from, to int, windows []window) {
		r.values = scratch.Resize(r.values, to-from)
		clear(r.values)
		away := func(point, stick int) float64 { return math.FMA(float64(point), r.Step, -r.mz[stick]) / r.Step }
		if r.Lorentzian {
			for stick, p := range r.probability {
				addLorentzian(r.values, away(from, stick), gamma, p)
			}
		} else {
			for _, w := range windows {
				addGaussian(r.values[w.from-from:w.to-from], away(w.from, w.stick), sigma, r.probability[w.stick]*height)
			}
		}
		f(run{from, r.values, noise})
	})
}

// addGaussian and addLorentzian measure in steps. start is how far the first point
// lies past the centre.
func addGaussian(values []float64, start, sigma, height float64) {
	const stretch = 256 // points that ratios can step through without losing digits
	c := -1 / (2 * sigma * sigma)
	bend := math.Exp(2 * c)
	for from := 0; from < len(values); from += stretch {
		x := start + float64(from)
		value, ratio := height*math.Exp(c*x*x), math.Exp(min(700, c*(2*x+1)))
		for i := range values[from:min(from+stretch, len(values))] {
			values[from+i] += value
			value, ratio = float64(value*ratio), ratio*bend
		}
	}
}

func addLorentzian(values []float64, start, gamma, area float64) {
	scale := area * gamma / math.Pi
	for i := range values {
		x := start + float64(i)
		values[i] += scale / (float64(x*x) + float64(gamma*gamma))
	}
}
