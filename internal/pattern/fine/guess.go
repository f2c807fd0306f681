package fine

// Guessing depths
//
// A guess decides how much work is done, and never which peaks are selected. One
// that is too shallow costs another build, and one that is too deep costs longer
// lists. The margins here are judgements between those two costs: they are not
// derived, and BenchmarkCases in the root package is the way to weigh a change.
//
// A large molecule's isotope counts are nearly Gaussian. With d free counts, the
// depth of a random isotopologue has a gamma distribution of shape d/2, and the
// number within a depth grows as that power of it. An isotope that is rarely
// present counts for less.

import (
	"math"

	"github.com/isopeak/isopeak/internal/machine/portable"
	"github.com/isopeak/isopeak/internal/pattern/multinomial"
)

const (
	// leastGrowth keeps 1/growth moderate where there is hardly a free count.
	leastGrowth = 0.3

	// manyPeaks is a count from which lists are short beside the output, since they
	// grow only as its square root. A build is then cheap, and a guess can be bolder.
	manyPeaks = 1e4
)

// firstDepth guesses where the first of the search's limits lies.
func (s *search) firstDepth() float64 {
	// Aim at this many times the count, so that one build usually does.
	const spareOfFew, spareOfMany = 1.1, 1.35
	// ln2 is rounded down, so that the test below errs towards making a guess.
	const ln2 = 0.69

	depth := max(0, s.maxDepth)
	if s.cover > 0 {
		depth = min(depth, s.depthForCover(s.cover, s.growth))
	}
	// No more than 1/p peaks have a probability of p or more. So the count matters
	// only if the probability at this depth is below 1/count.
	count := float64(s.count)
	if count < s.total && depth-s.logTallest > ln2*roughLog2(count) {
		spare := spareOfFew
		if count > manyPeaks {
			spare = spareOfMany
		}
		depth = min(depth, s.depthForCount(spare*count, s.growth))
	}
	return depth
}

// nextDepth extrapolates from an attempt that was too shallow to a depth that
// should do.
func (s *search) nextDepth(now attempt) float64 {
	const (
		spareCount = 1.15 // aim past the count, since the growth is only an estimate
		maxFactor  = 4    // a power law says little about what lies further off

		// Gaps between depths can defeat any model, so there is a least step, as a
		// fraction of the depth. It starts small, and doubles with each failure.
		firstStep = 0.004
		// Among very few peaks, the gap to the next is wide.
		veryFew, stepOfVeryFew = 32, 0.1

		leastDepth = 1e-9 // no factor would move a depth of 0
	)
	s.updateGrowth(now)
	s.shallow = now
	s.failures++

	growth := max(1, s.growth)
	factor := min(maxFactor, portable.Pow(spareCount*float64(s.count)/float64(now.count), 1/growth))
	if s.cover > 0 && now.weight > 0 {
		factor = min(factor, factorForCover(now, s.cover, growth))
	}
	leastFactor := min(maxFactor, 1+math.Ldexp(firstStep, s.failures))
	if now.count < veryFew {
		leastFactor += stepOfVeryFew
	}
	return max(leastDepth, now.depth*max(factor, leastFactor))
}

// updateGrowth replaces the model's growth with a measured one, where the counts
// are large enough or far enough apart to give one.
func (s *search) updateGrowth(now attempt) {
	const (
		smooth = 1000 // peaks, from which their number is a smooth function of depth
		near   = 0.85 // the growth changes with depth, so measure it near the end
	)
	before := s.shallow
	switch {
	case now.count > smooth:
		s.growth = max(leastGrowth, s.growthSince(now, near))
	case before.count > 0 && before.depth > 0 && now.count > 2*before.count:
		s.growth = portable.Log(float64(now.count)/float64(before.count)) / portable.Log(now.depth/before.depth)
	}
}

// factorForCover guesses how many times deeper than an attempt a cover lies.
func factorForCover(now attempt, cover, growth float64) float64 {
	if now.weight < 0.5 {
		// Near the top the weight grows more slowly than the count. Take half the power.
		const spareCover = 1.2
		return portable.Pow(spareCover*cover/now.weight, 2/growth)
	}
	// The tail falls by a factor e in a little more than a unit of depth.
	const depthPerFactorE, spareDepth = 1.3, 0.3
	logExcess := portable.Log(weightLeftOut(now.weight) / (1 - cover))
	return 1 + (spareDepth+float64(depthPerFactorE*logExcess))/now.depth
}

// freeSites yields each site but the commonest of its element, whose count follows
// from the others.
func (t *tree) freeSites(yield func(*multinomial.Site) bool) {
	for i := range t.leaves {
		group := t.leaves[i].group
		for k := group.From + 1; k < group.To; k++ {
			if !yield(&t.walker.Sites[k]) {
				return
			}
		}
	}
}

// gammaShape is half the number of free counts, with rare isotopes discounted.
func (t *tree) gammaShape() float64 {
	// A count whose variance is under ½ mostly stays at its mode. It is discounted by
	// this much for each further halving.
	const discount = 0.3
	shape := 0.0
	for site := range t.freeSites {
		halvings := max(0, -1-roughLog2(site.Variance))
		shape += 0.5 / (1 + float64(discount*halvings))
	}
	return max(shape, leastGrowth)
}

// depthForCover is the Wilson-Hilferty quantile of the gamma distribution, a little
// deep.
func (t *tree) depthForCover(cover, shape float64) float64 {
	const (
		leastCubeRoot           = 0.1 // the formula goes negative for a small cover
		spareFactor, spareDepth = 1.03, 0.25

		// A molecule whose tallest peak is above e^-4, or 2%, is small. Its depths lie far
		// apart, and going deeper costs it less than a second build. More free counts
		// close the gaps.
		smallMolecule      = -4
		gap, gapsPerGrowth = 1.15, 0.8
	)
	cubeRoot := max(leastCubeRoot, 1-1/(9*shape)+normalQuantile(cover)/(3*math.Sqrt(shape)))
	margin := spareDepth
	if t.logTallest > smallMolecule {
		margin += gap / max(1, gapsPerGrowth*shape)
	}
	return float64(shape*cubeRoot*cubeRoot*cubeRoot*spareFactor) + margin
}

// normalQuantile is formula 26.2.22 of Abramowitz and Stegun.
func normalQuantile(p float64) float64 {
	u := math.Sqrt(-2 * portable.Log(min(p, 1-p)))
	z := u - (2.30753+float64(0.27061*u))/(1+float64(u*(0.99229+float64(0.04481*u))))
	if p < 0.5 {
		return -z
	}
	return z
}

// depthForCount is about the depth that holds count isotopologues.
func (t *tree) depthForCount(count, shape float64) float64 {
	logCount := portable.Log(count)
	logVolume := logCount + t.logTallest
	depth := gaussianDepth(logVolume, shape)
	if depth > shape {
		// Beyond the mean depth, rare isotopes count in full, and the growth is faster
		// than the model's. This line keeps the guess from running away.
		const slope, intercept = 3, 2
		return min(depth, shape+float64(slope*logVolume)+intercept)
	}
	depth = t.withoutNarrowSites(depth, logCount, shape)

	// With many free counts, a small error in depth is a large one in number. A shallow
	// build costs little, and measures the growth.
	const steep, shallowFactor = 6, 0.55
	if shape > steep && count > manyPeaks {
		depth *= shallowFactor
	}
	return depth
}

// withoutNarrowSites improves a depth that is near the top. There a site with a
// narrow distribution stays at its mode, and drops out of the model.
func (t *tree) withoutNarrowSites(depth, logCount, fullShape float64) float64 {
	// Which sites are narrow depends on the depth, so the first answer is refined once.
	const rounds = 2
	depthPerShape := depth / fullShape
	for range rounds {
		shape, logVolume := 0.0, logCount
		for site := range t.freeSites {
			squaredWidth := 2 * math.Pi * site.Variance
			if squaredWidth*depthPerShape > 1 {
				shape += 0.5
				logVolume -= float64(portable.Log(squaredWidth) / 2)
			}
		}
		if shape == 0 {
			break
		}
		narrowed := gaussianDepth(logVolume, shape)
		if narrowed < depth {
			depth = narrowed
			depthPerShape = narrowed / max(shape, fullShape/2)
		}
	}
	return depth
}

// gaussianDepth solves volume = depth^shape / Γ(shape+1), where volume is the number
// of peaks within the depth times the tallest one's probability.
func gaussianDepth(logVolume, shape float64) float64 {
	const stirlingConstant = 0.081 // 1 - ½ ln 2π
	logGamma := float64((shape+0.5)*portable.Log(shape+1)) - shape - stirlingConstant + 1/(float64(12*shape)+12)
	return portable.Exp((logVolume + logGamma) / shape)
}
