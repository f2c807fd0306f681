package fine

// Chosen clusters
//
// The isotopologues of one shift are the pairs whose two entries' shifts add up to it.
// So group each of the root's lists by shift. A group of the left list and the matching
// group of the right one make a staircase, and the root is the union of those.
//
// Take Cl2Br2 (search.go) at a shift of 4. Each group has one entry, and three match:
//
//	Cl2 at 0, depth 0     with  Br2 at 4, depth 0.72:  0.72
//	Cl2 at 2, depth 0.45  with  Br2 at 2, depth 0:     0.45
//	Cl2 at 4, depth 2.28  with  Br2 at 0, depth 0.67:  2.94
//
// The least of these is the base. The groups are copied with the base taken off their
// depths, and with their probabilities divided by the cluster's. The root then looks like
// that of any molecule: it starts at depth 0, and weighs 1 in all. The search and the
// writers need to know nothing more.
//
// A cluster in a tail would have a deep base, under very many entries. So the lists are
// those of the molecule tilted (package tilt) until the cluster is its middle. Of several
// clusters, each gets a handicap: the depth that undoes the tilt and applies its weight,
// measured from the most favoured one. No handicap is negative, so lists to some depth
// still hold every pair within it.

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/machine/portable"
	"github.com/isopeak/isopeak/internal/machine/scratch"
	"github.com/isopeak/isopeak/internal/pattern/cluster"
	"github.com/isopeak/isopeak/internal/pattern/multinomial"
	"github.com/isopeak/isopeak/internal/pattern/tilt"
)

// The first k pairs of a cluster may need more than k entries of a list, so the caps of
// its lists do not end at the count that is wanted.
const (
	leastClusterCap = 1 << 12 // a tenth of a millisecond
	mostClusterCap  = 1 << 24 // 600 MB, with origins
)

// clusters is what a tree needs to keep only some clusters.
type clusters struct {
	isChosen bool
	choice   cluster.Choice

	steepness float64
	logGain   float64 // of the favoured cluster
	logUnit   float64 // turns a pair's weight, less its handicap, into its share of the choice
	base      float64
	deepest   float64 // no chosen isotopologue lies deeper than this, before the base is taken off

	siteShifts []int // the nucleons that an atom at each site adds
	fixedShift int   // of the parts that have one isotope
	shifts     []int // of the list's entries

	first struct{ depth, share float64 } // the tallest pair of the last build

	unsorted    [][2]span // the blocks before they are grouped
	order       []int32
	left, right []shiftGroup
}

// A shiftGroup is a stretch of clusters.order: a list's entries of one shift, by depth.
type shiftGroup struct{ shift, from, to int }

// LoadClusters is Load for a choice of clusters, which has been weighed. The errors are
// those of Select.
func (e *Engine) LoadClusters(ctx context.Context, m *molecule.Data, choice cluster.Choice) error {
	c := &e.clusters
	c.choice, c.steepness = choice, 0
	if !choice.IsEmpty() {
		c.steepness = choice.Steepness(m)
	}
	tilted, logScale := tilt.Tilt{Steepness: c.steepness}.Molecule(m)
	e.Load(tilted)
	e.setContext(ctx)
	c.isChosen, c.base = true, 0
	e.logScale = choice.LogTotal
	if choice.IsEmpty() {
		c.deepest = -1
		return nil
	}
	_, c.logGain = choice.Favoured(c.steepness)
	c.logUnit = e.logTallest + logScale + c.logGain - choice.LogTotal
	c.setSites(tilted)
	c.deepest = c.boundDepth(tilted, e.logTallest)
	return e.findBase()
}

func (c *clusters) setSites(m *molecule.Data) {
	c.siteShifts, c.fixedShift = c.siteShifts[:0], 0
	for _, part := range m.Parts {
		for _, isotope := range part.Element.Isotopes {
			shift := isotope.MassNumber - part.Element.Mono.MassNumber
			if len(part.Element.Isotopes) == 1 {
				c.fixedShift += part.Count * shift
			} else {
				c.siteShifts = append(c.siteShifts, shift)
			}
		}
	}
}

// handicap is the depth that a cluster's pairs have beyond that of their entries.
func (c *clusters) handicap(shift int) float64 {
	return max(0, c.logGain-(c.choice.LogWeight(shift)-float64(c.steepness*float64(shift))))
}

// boundDepth tells the search where to end if a cluster has fewer peaks than are asked for.
// From the lightest isotopologue, each nucleon costs at most the worst exchange of one
// isotope for another; and likewise from the heaviest. Counting orders of atoms only adds.
func (c *clusters) boundDepth(m *molecule.Data, logTallest float64) float64 {
	lightest, heaviest := tilt.Shifts(m)
	fromEdge := func(direction, nucleons int) (depth float64) {
		perNucleon := 0.0
		for _, part := range m.Parts {
			e, edge := part.Element, 0
			for i, isotope := range e.Isotopes {
				if direction*(isotope.MassNumber-e.Isotopes[edge].MassNumber) < 0 {
					edge = i
				}
			}
			depth -= float64(float64(part.Count) * e.Logs[edge])
			for i, isotope := range e.Isotopes {
				if i != edge { // a user's table may have two of one mass number, which gives no bound
					steps := direction * (isotope.MassNumber - e.Isotopes[edge].MassNumber)
					perNucleon = max(perNucleon, (math.Abs(e.Logs[edge]-e.Logs[i])+1e-9)/float64(steps))
				}
			}
		}
		return depth + float64(perNucleon*(float64(nucleons)+1e-9))
	}
	rarest := 0.0 // every part at its least likely
	for _, part := range m.Parts {
		// The other parts make up only so many nucleons, which leaves this one these above its lightest.
		rarest += rarestWithin(part, c.choice.Low-heaviest+spanOf(part), c.choice.High-lightest)
	}
	handicap := 0.0
	if c.choice.LogWeights == nil {
		handicap = max(c.handicap(c.choice.Low), c.handicap(c.choice.High))
	}
	for i, logWeight := range c.choice.LogWeights {
		if !math.IsInf(logWeight, -1) {
			handicap = max(handicap, c.handicap(c.choice.Low+i))
		}
	}
	const spare = 1 // for rounding
	return logTallest + min(rarest, fromEdge(1, c.choice.High-lightest), fromEdge(-1, heaviest-c.choice.Low)) + handicap + spare
}

// spanOf is the nucleons from a part's lightest isotopologue to its heaviest.
func spanOf(part molecule.Part) int {
	byMassNumber := func(a, b element.Isotope) int { return a.MassNumber - b.MassNumber }
	isotopes := part.Element.Isotopes
	return part.Count * (slices.MaxFunc(isotopes, byMassNumber).MassNumber - slices.MinFunc(isotopes, byMassNumber).MassNumber)
}

// rarestWithin bounds -log of the probability of a part's entries that lie from low to high nucleons
// above its lightest. With two isotopes, k heavy atoms of n have at least exp(-n × KL(k/n)) ÷ (n+1).
// Without that, a cluster of few isotopologues would list all the counts of a huge element.
func rarestWithin(part molecule.Part, low, high int) float64 {
	e, atoms := part.Element, float64(part.Count)
	rarest := -float64(atoms * slices.Min(e.Logs)) // every atom as its rarest isotope
	span := float64(spanOf(part))
	if len(e.Isotopes) != 2 || span == 0 {
		return rarest
	}
	logLight, logHeavy := e.Logs[0], e.Logs[1]
	if e.Isotopes[0].MassNumber > e.Isotopes[1].MassNumber {
		logLight, logHeavy = logHeavy, logLight
	}
	term := func(share, logAbundance float64) float64 {
		if share <= 0 {
			return 0
		}
		return float64(share * (portable.Log(share) - logAbundance))
	}
	at := func(nucleons int) float64 {
		heavy := min(1, max(0, float64(nucleons)/span))
		return float64(atoms*(term(heavy, logHeavy)+term(1-heavy, logLight))) + portable.Log(atoms+1)
	}
	return min(rarest, max(at(low), at(high))) // the bound is convex
}

// findBase builds ever deeper until it is sure of the tallest chosen pair.
func (e *Engine) findBase() error {
	// A large molecule's tallest peaks lie close, and many are within a small depth.
	const firstDepth, growth, step = 0.01, 1.5, 0.2
	c := &e.clusters
	depth, listCap := firstDepth+float64(step*e.tallest), leastClusterCap
	for {
		if err := e.build(depth, listCap, true); err != nil {
			return err
		}
		switch isCapped := e.completeBelow <= depth; {
		case e.Count() > 0 && c.first.depth <= e.completeBelow:
			c.base, e.tallest = c.first.depth, c.first.share
			e.logTallest = c.logUnit - c.base
			return nil
		case isCapped && listCap == mostClusterCap:
			return ErrTies
		case isCapped:
			listCap *= listCapGrowth
		case depth > c.deepest: // the isotopes that it needs have been lost to underflow
			c.deepest = -1
			return nil
		default:
			depth = float64(growth*depth) + min(step, depth)
		}
	}
}

// noteShifts works out the shifts of the entries that have none yet.
func (t *tree) noteShifts() {
	c := &t.clusters
	for i := len(c.shifts); i < t.list.N; i++ {
		c.shifts = append(c.shifts, t.walker.Sum(t.list.Origin[i], c.siteShifts, c.shifts))
	}
}

// shiftsOf is the range of shifts of some leaves together.
func (t *tree) shiftsOf(leaves []leaf) (low, high int) {
	for _, l := range leaves {
		atoms := 0
		for _, site := range t.walker.Sites[l.group.From:l.group.To] {
			atoms += site.Mode
		}
		shifts := t.clusters.siteShifts[l.group.From:l.group.To]
		low += atoms * slices.Min(shifts)
		high += atoms * slices.Max(shifts)
	}
	return low, high
}

// prune drops, from the list just made of some leaves, the entries that the other leaves
// cannot bring to a chosen shift. That keeps the lists short for a cluster near an edge,
// however deep they go.
func (t *tree) prune(list span, from, to int) span {
	c := &t.clusters
	if !c.isChosen {
		return list
	}
	t.noteShifts()
	lowBefore, highBefore := t.shiftsOf(t.leaves[:from])
	lowAfter, highAfter := t.shiftsOf(t.leaves[to:])
	low := c.choice.Low - c.fixedShift - highBefore - highAfter
	high := c.choice.High - c.fixedShift - lowBefore - lowAfter
	t.list.N = int(list.From)
	for i := list.From; i < list.To; i++ {
		if shift := c.shifts[i]; shift >= low && shift <= high {
			c.shifts[t.list.N] = shift
			t.copyEntry(i, t.list.Depth[i], t.list.Prob[i])
		}
	}
	c.shifts = c.shifts[:t.list.N]
	return t.list.Since(int(list.From))
}

// copyEntry appends an entry with another depth and probability. There must be room.
func (t *tree) copyEntry(entry int32, depth, prob float64) {
	t.list.Origin[t.list.N] = t.list.Origin[entry]
	t.list.Push(depth, prob, t.list.Mass[entry])
}

// groupBlocks replaces the blocks with those of the chosen clusters, within a depth from
// the base.
func (t *tree) groupBlocks(depth float64) {
	c := &t.clusters
	t.noteShifts()
	t.completeBelow -= c.base
	c.first.depth = math.Inf(1)
	c.unsorted = append(c.unsorted[:0], t.blocks...)
	t.blocks = t.blocks[:0]
	for _, block := range c.unsorted {
		c.order = c.order[:0]
		c.left = c.appendGroups(c.left[:0], block[0])
		c.right = c.appendGroups(c.right[:0], block[1])
		for _, left := range c.left {
			if t.stopped() {
				return
			}
			t.pairGroup(left, depth)
		}
	}
}

// appendGroups sorts a list's entries by shift into c.order, by counting.
func (c *clusters) appendGroups(groups []shiftGroup, list span) []shiftGroup {
	shifts := c.shifts[list.From:list.To]
	if len(shifts) == 0 {
		return groups
	}
	low, start := slices.Min(shifts), len(c.order)
	for shift := range slices.Max(shifts) - low + 1 {
		groups = append(groups, shiftGroup{shift: low + shift})
	}
	for _, shift := range shifts {
		groups[shift-low].to++
	}
	for i := range groups {
		size := groups[i].to
		groups[i].from, groups[i].to = start, start
		start += size
	}
	c.order = scratch.Extend(c.order, start)
	for i, shift := range shifts {
		group := &groups[shift-low]
		c.order[group.to] = list.From + int32(i)
		group.to++
	}
	return slices.DeleteFunc(groups, func(g shiftGroup) bool { return g.from == g.to })
}

// pairGroup adds a block for each right group that makes a chosen cluster with a left
// one. The left copy starts at depth 0 and weight 1, and the right copies bear the rest.
func (t *tree) pairGroup(left shiftGroup, depth float64) {
	c := &t.clusters
	leftEntries := c.order[left.from:left.to]
	leftDepth, leftProb := t.list.Depth[leftEntries[0]], t.list.Prob[leftEntries[0]]
	var leftCopy span
	others := left.shift + c.fixedShift
	first, _ := slices.BinarySearchFunc(c.right, c.choice.Low-others, func(g shiftGroup, shift int) int { return cmp.Compare(g.shift, shift) })
	for _, right := range c.right[first:] {
		if right.shift+others > c.choice.High {
			break
		}
		handicap := c.handicap(right.shift + others)
		added := leftDepth + multinomial.RoundDepth(handicap) - c.base
		if !(t.list.Depth[c.order[right.from]]+added <= depth) {
			continue
		}
		if leftCopy.Len() == 0 {
			leftCopy = t.copyGroup(leftEntries, -leftDepth, leftProb, 1, depth)
		}
		rightCopy := t.copyGroup(c.order[right.from:right.to], added, 1, leftProb*portable.Exp(c.logUnit-handicap), depth)
		top := t.list.Depth[rightCopy.From]
		if top < c.first.depth {
			c.first.depth, c.first.share = top, t.list.Prob[rightCopy.From]
		}
		needed := sort.Search(leftCopy.Len(), func(i int) bool { return t.list.Depth[int(leftCopy.From)+i]+top > depth })
		t.blocks = append(t.blocks, [2]span{{From: leftCopy.From, To: leftCopy.From + int32(needed)}, rightCopy})
	}
}

// copyGroup appends the entries that lie within a depth once they are moved by added.
func (t *tree) copyGroup(entries []int32, added, divisor, factor, depth float64) span {
	start := t.list.N
	t.list.Reserve(len(entries))
	for _, entry := range entries {
		moved := max(0, t.list.Depth[entry]+added)
		if moved > depth {
			break
		}
		prob := 0.0
		if divisor > 0 { // far down, a weight underflows
			prob = t.list.Prob[entry] / divisor * factor
		}
		t.copyEntry(entry, moved, prob)
	}
	return t.list.Since(start)
}

// restoreScale turns the root's shares of the choice into the molecule's probabilities.
func (e *Engine) restoreScale() {
	scale := e.scale()
	for _, block := range e.blocks {
		for i := block[1].From; i < block[1].To; i++ {
			e.list.Prob[i] *= scale
		}
	}
}
