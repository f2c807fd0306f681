package fine

// The search
//
// A threshold is a depth, so one build of the tree answers it. A count or a cover
// is not: the depth that holds it has to be found by trial.
//
//  1. Guess a depth (guess.go).
//  2. Build every list of the tree to that depth. The root then knows how many
//     pairs lie within the depth and what they weigh, without listing them.
//  3. If that is enough, move the root's end back to the exact count or cover.
//  4. If not, extrapolate to a greater depth, and go to 2.
//
// Take Cl2Br2, and a cover of 0.8. Each leaf has three entries. Their depths add,
// and their probabilities multiply:
//
//	          Br2:  0     0.67  0.72
//	Cl2:  0         0     0.67  0.72        0.287  0.147  0.140
//	      0.45      0.45  1.11  1.17        0.184  0.094  0.089
//	      2.28      2.28  2.94  3.00        0.029  0.015  0.014
//
// Suppose the guess is 1. Four pairs lie within it, and weigh 0.758: too little.
// At 1.5 there are six, which weigh 0.941. The first five weigh 0.852 and the
// first four too little, so the root ends after the pair at 1.11.
//
// # Capped lists
//
// A depth says nothing of memory: forty elements at 50:50 have a trillion peaks at
// depth 0. So no list may be longer than a cap. The first k pairs of two lists
// need only the first k entries of each, so a cap as large as the count that is
// wanted loses nothing. That count may be 100 million, though, so the cap starts
// lower. If a list then fills it, step 2 keeps only the pairs that no missing entry
// could precede, and step 4 raises the cap and leaves the depth as it is.

import (
	"math"

	"github.com/isopeak/isopeak/internal/machine/portable"
	"github.com/isopeak/isopeak/internal/machine/stop"
	"github.com/isopeak/isopeak/internal/sums/staircase"
)

const (
	// noDepthLimit is the maxDepth of a request without a threshold.
	noDepthLimit = math.MaxFloat64

	// depthTolerance lets a peak pass a threshold that it meets but for rounding. It
	// is two steps of the grid on which depths lie, 2^-46.
	depthTolerance = 3e-14

	// coverTolerance does the same for a cover: a few roundings of a sum near 1.
	coverTolerance = 1e-15

	// nearlyAll is a weight that may be the whole distribution, since each
	// probability may be off by 1e-12.
	nearlyAll = 1 - 1e-11

	// firstListCap keeps a first build's lists to 6 MB each. Lists grow as the square
	// root of the result, so only a lopsided tree or a mass of ties fills it.
	firstListCap = 1 << 18

	// listCapGrowth is the factor by which a cap rises. The builds that are thrown
	// away then hold a third as many entries as a full last one.
	listCapGrowth = 4
)

// A search is the state of one selection.
type search struct {
	*Engine
	keepOrigins bool

	// The selection ends at whichever of these it reaches first.
	maxDepth float64 // from the thresholds
	cover    float64 // or 0
	count    int     // the request's Top, or one more than its MaxPeaks

	refuseAtCount bool // count is the latter, so to reach it is an error

	// What the next build tries.
	depth   float64
	listCap int

	mostCap int // no cap need be higher, or may be

	shallow  attempt // the last one whose depth was too small
	failures int     // how many were
}

// An attempt is what one build of the tree was sure to hold.
type attempt struct {
	depth, weight float64
	count         int
	capped        bool // a list filled its cap, so there may be more within the build's depth
}

// newSearch turns a request into limits, and guesses the first depth.
func (e *Engine) newSearch(r *Request) search {
	s := search{Engine: e, keepOrigins: r.KeepOrigins, maxDepth: noDepthLimit, count: r.Top}
	if r.Threshold > 0 {
		s.maxDepth = depthTolerance - portable.Log(r.Threshold)
	}
	if r.MinProbability > 0 {
		s.maxDepth = min(s.maxDepth, depthTolerance+e.logTallest+e.logScale-portable.Log(r.MinProbability))
	}
	if r.Cover < 1 { // a cover of 1 leaves nothing out
		s.cover = r.Cover
	}
	if r.Top == 0 || r.Top > r.MaxPeaks {
		s.count = r.MaxPeaks + 1
		s.refuseAtCount = true
	}
	e.growth = e.gammaShape()
	s.listCap, s.mostCap = min(s.count, firstListCap), s.count
	if e.clusters.isChosen {
		s.keepToClusters()
	}
	s.depth = s.firstDepth()
	return s
}

// keepToClusters fits the limits and the guesses to a choice of clusters.
func (s *search) keepToClusters() {
	c := &s.clusters
	s.maxDepth = min(s.maxDepth, c.deepest-c.base)
	s.listCap, s.mostCap = max(s.listCap, leastClusterCap), mostClusterCap
	if c.choice.Low == c.choice.High { // one count fewer is free
		s.growth = max(leastGrowth, s.growth-0.5)
	}
}

// find ends the root after the selected peaks, or refuses the request.
func (s *search) find() error {
	if s.plainlyTooMany() {
		return ErrTooMany
	}
	if s.maxDepth < 0 { // not even the tallest peak has the least probability asked for
		s.clear(s.keepOrigins)
		s.makeRoot(0)
		return stop.Err(s.ctx)
	}
	for {
		if err := s.build(s.depth, s.listCap, s.keepOrigins); err != nil {
			return err
		}
		if s.refuseAtCount && s.cover == 0 && s.Count() >= s.count {
			return ErrTooMany // wherever exactly the cut would fall
		}
		now := s.measure()
		switch {
		case s.finish(now):
			return s.checkCount()
		case !now.capped:
			s.depth = min(s.maxDepth, s.nextDepth(now))
		case s.hopeless(now), s.listCap == s.mostCap:
			return ErrTooMany
		default:
			s.listCap = min(s.mostCap, listCapGrowth*s.listCap)
		}
	}
}

// plainlyTooMany reports whether the request can be refused without a build.
func (s *search) plainlyTooMany() bool {
	switch {
	case !s.refuseAtCount || s.maxDepth != noDepthLimit:
		return false
	case s.cover == 0:
		return s.hasAtLeast(s.count)
	}
	// Even peaks that were all as tall as the tallest would cover too little.
	return s.cover > float64(s.count)*s.tallest
}

// checkCount refuses a finished selection that has passed MaxPeaks.
func (s *search) checkCount() error {
	if s.refuseAtCount && s.Count() >= s.count {
		return ErrTooMany
	}
	return nil
}

// measure ends the root after the pairs that are sure to be the molecule's first,
// or after s.count of them if that is sooner, and weighs it.
func (s *search) measure() attempt {
	root := &s.root
	capped := (s.listCap < s.count || s.clusters.isChosen) && s.completeBelow <= s.depth
	if capped && s.clusters.isChosen {
		root.CutAt(&root.End, staircase.KeyBelow(s.completeBelow))
	} else if capped {
		// Two stretches are sure, and the longer counts: as many pairs as the cap, and
		// all that are shallower than any missing entry.
		s.seeker.Seek(root, &s.probe, &root.Start, &root.End, staircase.Goal{Count: s.listCap, Power: s.growth})
		root.CutAt(&root.End, staircase.KeyBelow(s.completeBelow))
		if root.End.Count < s.probe.Count {
			root.End.Set(&s.probe)
		}
	}
	if root.End.Count > s.count {
		s.seeker.Seek(root, &root.End, &root.Start, &root.End, staircase.Goal{Count: s.count, Power: s.growth})
	}
	root.Weigh(&root.End)
	return attempt{depth: root.End.Key, weight: root.End.Weight, count: root.End.Count, capped: capped}
}

// finish reports whether an attempt holds the whole selection. If so, it ends the
// root there.
func (s *search) finish(now attempt) bool {
	switch {
	case s.cover > 0 && now.weight >= lessRounding(s.cover):
		s.endAtCover(s.cover)
		return true
	case now.count >= s.count:
		return true
	case !now.capped && (s.depth >= s.maxDepth || !s.hasAtLeast(now.count+1)):
		return true // there is nothing deeper to take
	case s.cover > 0 && now.weight > nearlyAll && now.count > s.shallow.count && now.weight <= s.shallow.weight:
		// More peaks have added no weight, so the rest of the cover is lost to rounding.
		s.endAtCover(now.weight)
		return true
	}
	return false
}

// hasAtLeast reports whether the molecule has n isotopologues or more. Their total
// is a product of fractions, and may be a little off a whole number.
func (s *search) hasAtLeast(n int) bool { return s.total >= float64(n)-0.5 }

func lessRounding(cover float64) float64 { return float64(cover * (1 - coverTolerance)) }

// endAtCover ends the weighed root after the fewest pairs that weigh as much as cover.
func (s *search) endAtCover(cover float64) {
	root := &s.root
	s.seeker.Seek(root, &root.End, &root.Start, &root.End, staircase.Goal{Weight: lessRounding(cover), Power: s.growth})
}

// hopeless reports whether a capped attempt shows the request to be so far past
// MaxPeaks that counting it out would only burn memory. That happens when one list
// is about as long as the whole answer.
func (s *search) hopeless(now attempt) bool {
	const (
		// Shorter lists are cheap to lengthen, and give a rougher estimate.
		longList = 1 << 20
		// A request that seems to be this near to the limit is counted out.
		margin = 1.05
	)
	if !s.refuseAtCount || s.listCap < longList || now.depth <= 0 {
		return false
	}
	depth := s.depth
	if s.cover > 0 {
		// The build's depth is a generous guess. What counts here is the least that could
		// do: the weight that is left out falls by at most a factor e for each unit of
		// depth, as long as the peaks lie no sparser further down.
		depth = min(depth, now.depth+portable.Log(weightLeftOut(now.weight)/(1-s.cover)))
	}
	estimate := float64(now.count) * portable.Pow(depth/now.depth, s.growthSince(now, 0.5))
	return min(estimate, s.total) > margin*float64(s.count)
}

// growthSince measures the power of depth by which the count has grown since a
// fraction of an attempt's depth.
func (s *search) growthSince(now attempt, fraction float64) float64 {
	s.root.CutAt(&s.probe, fraction*now.depth)
	return portable.Log(float64(s.probe.Count)/float64(now.count)) / portable.Log(fraction)
}

// weightLeftOut is 1 - weight, but no less than the spacing of numbers near 1, so
// that it has a logarithm.
func weightLeftOut(weight float64) float64 { return max(1-weight, 1e-16) }
