package deconvolve

import (
	"cmp"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/measured"
)

// A group is the clusters of one mass. The first is the surest, and the others' slips are counted from its mass.
type group struct {
	clusters []*cluster
	slips    []int
}

// largeStep is the gap between a large molecule's isotope peaks, in Da.
const largeStep = 1.00235

// join gathers the charges of each mass. Their monoisotopic peaks may be some isotopes apart, where neither is sure of it.
func (w *worker) join() (groups []group) {
	byMass := w.clustersBy(func(c *cluster) float64 { return c.mass })
	surestFirst := w.clustersBy(func(c *cluster) float64 { return -c.evidence })
	groups = make([]group, 0, len(w.clusters))
	members, slips := make([]*cluster, 0, len(w.clusters)), make([]int, 0, len(w.clusters)) // of all the groups
	for _, first := range surestFirst {
		if first.isJoined {
			continue
		}
		first.isJoined = true
		start := len(members)
		members, slips = append(members, first), append(slips, 0)
		tolerance := w.massTolerance(first.mass, first.charge)
		from, _ := slices.BinarySearchFunc(byMass, first.mass-mostSlip-0.5, func(c *cluster, mass float64) int { return cmp.Compare(c.mass, mass) })
		for _, c := range byMass[from:] {
			slip := int(math.Round((c.mass - first.mass) / largeStep))
			if slip > mostSlip {
				break
			}
			if c.isJoined || slip < -mostSlip || math.Abs(c.mass-first.mass-float64(slip)*largeStep) > max(tolerance, w.massTolerance(c.mass, c.charge)) {
				continue
			}
			if slip == 0 || mayBeOne(first, c, slip) {
				c.isJoined = true
				members, slips = append(members, c), append(slips, slip)
			}
		}
		groups = append(groups, group{members[start:], slips[start:]})
	}
	return groups
}

// clustersBy sorts them by a key, and equal ones as they were found.
func (w *worker) clustersBy(key func(*cluster) float64) []*cluster {
	sorted := make([]*cluster, len(w.clusters))
	for i, place := range orderBy(w.clusters, key) {
		sorted[i] = &w.clusters[place.index]
	}
	return sorted
}

type ranked struct {
	key   float64
	index int
}

// orderBy gives the order of a stable sort, which for items this large is far slower.
func orderBy[T any](items []T, key func(*T) float64) []ranked {
	order := make([]ranked, len(items))
	for i := range items {
		order[i] = ranked{key(&items[i]), i}
	}
	slices.SortFunc(order, func(a, b ranked) int { return cmp.Or(cmp.Compare(a.key, b.key), a.index-b.index) })
	return order
}

// mayBeOne reports whether two clusters that lie some isotopes apart are of one mass. Large ones that near cannot be told
// apart. Small ones are two if they have one charge, or if both are sure.
func mayBeOne(first, other *cluster, slip int) bool {
	const unsure = -8 // the evidence against a slip that a cluster is still moved by
	if first.pattern.breadth > narrow && max(slip, -slip) < mostSlip {
		return true
	}
	return first.charge != other.charge && max(other.slips[mostSlip-slip].overall(), first.slips[mostSlip+slip].overall()) > unsure
}

// massTolerance is how far apart two charges may give one mass. They lie far apart in the
// spectrum, so the calibration counts too.
func (w *worker) massTolerance(mass float64, charge int) float64 {
	const calibration = 2 * measured.UsualPPM * 1e-6
	return min(0.45, calibration*mass+2*float64(charge)*w.accuracy.floor)
}

// massOf chooses a group's monoisotopic peak from the evidence of all its charges.
func (w *worker) massOf(g group) Mass {
	first := g.clusters[0]
	var bySlip [2*mostSlip + 1]float64
	best := mostSlip
	for i := range bySlip {
		var sum byCarbons
		for k, c := range g.clusters {
			if slices.ContainsFunc(g.clusters[:k], func(other *cluster) bool { return other.charge == c.charge }) {
				continue // it is only what the surer one has left
			}
			own := max(0, min(2*mostSlip, i-g.slips[k]))
			sum.add(&c.slips[own])
		}
		bySlip[i] = sum.overall()
	}
	for i := range bySlip {
		if bySlip[i] > bySlip[best] {
			best = i
		}
	}
	second := (best + 1) % len(bySlip)
	for i := range bySlip {
		if i != best && bySlip[i] > bySlip[second] {
			second = i
		}
	}

	var m Mass
	var weight, evidence float64
	peaks := 0
	for _, c := range g.clusters {
		peaks += len(c.shares)
	}
	m.Peaks = make([]MassPeak, 0, peaks)
	for k, c := range g.clusters {
		m.Monoisotopic += c.weight * (c.mass + float64(best-mostSlip-g.slips[k])*largeStep)
		weight += c.weight
		evidence += c.evidence
		w.addShares(&m, c.charge, c.shares)
	}
	m.Monoisotopic /= weight
	m.Average = m.Monoisotopic + first.pattern.excess
	m.tolerance = w.massTolerance(m.Monoisotopic, first.charge)
	m.Halogens = first.pattern.extra.halogens()
	m.Score = evidence / math.Ln10
	lead := bySlip[best] - bySlip[second]
	if first.pattern.breadth > narrow { // however true the peaks are, the molecule may be that far from the average
		spread := first.pattern.excess * carbonSpread(m.Monoisotopic)
		_, excess := measured.Student(1, spread*spread)
		lead = min(lead, (measured.Freedom+1)/2.0*math.Log(excess))
	}
	m.Alternative = m.Monoisotopic + float64(second-best)*nucleon
	// Each other charge speaks for this mass against a reading of the first at another charge.
	if rivalLead := first.rivalLead + evidence - first.evidence; rivalLead < lead && math.Abs(first.rival-m.Monoisotopic) > 0.5 {
		lead, m.Alternative = rivalLead, first.rival
	}
	m.Lead = max(0, lead) / math.Ln10
	m.finish()
	return m
}
