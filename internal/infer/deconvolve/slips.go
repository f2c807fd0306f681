package deconvolve

import (
	"math"

	"github.com/isopeak/isopeak/internal/infer/score"
)

// A large molecule's monoisotopic peak is too faint to be seen, and is told from the pattern's middle. That
// middle moves with the molecule's carbon and sulfur, which are the same at all its charges. So each
// slip is weighed for several contents of carbon, and those are summed over only once the charges are joined.

// carbonPoints are Gauss and Hermite's five for a normal distribution, in spreads, with their log weights.
var carbonPoints = [...]struct{ spreads, logWeight float64 }{{0, -0.629}, {-1.356, -1.505}, {1.356, -1.505}, {-2.857, -4.487}, {2.857, -4.487}}

// byCarbons is some evidence at each of carbonPoints.
type byCarbons [len(carbonPoints)]float64

// flat is evidence that does not depend on them.
func flat(evidence float64) (b byCarbons) {
	for i := range b {
		b[i] = evidence
	}
	return b
}

func (b *byCarbons) add(other *byCarbons) {
	for i := range b {
		b[i] += other[i]
	}
}

// overall sums over the contents of carbon.
func (b *byCarbons) overall() float64 {
	if b[1] == b[0] && b[2] == b[0] {
		return b[0]
	}
	sum := math.Inf(-1)
	for i, point := range carbonPoints {
		sum = score.LogSum(sum, b[i]+point.logWeight)
	}
	return sum
}

// narrow is a pattern's breadth, below which its monoisotopic peak is seen.
const narrow = 1.6

// relatedPeaks is how often, for each unit of log height, some other form of an ion puts a peak just where its next
// isotope would be, as one with an H less does. A slip therefore gains little by explaining one peak more.
const relatedPeaks = 0.05

// impossible is the evidence against a slip that was not weighed.
const impossible = -50

// weighSlips sets a cluster's slips, counted from the best, and returns by how much that moves the anchor's shift.
func (w *worker) weighSlips(c *cluster, r reading) (moved int) {
	const (
		beaten = 12 // the evidence by which a slip must trail, for the next beyond it to be passed over
	)
	w.related = relatedPeaks
	defer func() { w.related = 0 }()
	mass := w.monoisotopicOf(&r)
	spread := carbonSpread(mass)
	// A weak cluster cannot tell its carbons, and most are weak. One weighing with the whole spread serves it.
	isWeak := r.evidence-breadthCosts*math.Log(max(1, r.pattern.breadth)) < sure
	weigh := func(shift int) (b byCarbons) {
		one := r
		one.shift = shift
		if isWeak || r.pattern.breadth < narrow || r.pattern.extra.parts != nil {
			return flat(w.weighAt(&one, spread))
		}
		for i, point := range carbonPoints {
			one.pattern = w.table.at(mass * math.Exp(spread*point.spreads))
			b[i] = w.weighAt(&one, spread/3) // what lies between two points
		}
		return b
	}
	var all [4*mostSlip + 1]byCarbons // by the change of the shift
	const middle = 2 * mostSlip
	for i := range all {
		all[i] = flat(math.Inf(-1))
	}
	all[middle] = weigh(r.shift)
	best := all[middle].overall()
	for _, step := range []int{1, -1} {
		for change := step; change*step <= middle && change*step <= moved*step+mostSlip; change += step {
			all[middle+change] = weigh(r.shift + change)
			evidence := all[middle+change].overall()
			if evidence > best && change*step <= mostSlip {
				best, moved = evidence, change
			}
			if evidence < best-beaten {
				break
			}
		}
	}
	for slip := -mostSlip; slip <= mostSlip; slip++ { // a higher shift is a lower mass
		for i, evidence := range all[middle+moved-slip] {
			c.slips[mostSlip+slip][i] = max(impossible, evidence-best)
		}
	}
	return moved
}

// weighAt is weigh for a shift that the pattern may lack.
func (w *worker) weighAt(r *reading, spread float64) float64 {
	if r.shift < 0 || r.shift >= len(r.pattern.peaks) {
		return math.Inf(-1)
	}
	return w.weigh(r, spread)
}
