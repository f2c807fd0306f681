package identify

import (
	"cmp"
	"container/heap"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/infer/compose"
	"github.com/isopeak/isopeak/internal/infer/prior"
	"github.com/isopeak/isopeak/internal/machine/stop"
	"github.com/isopeak/isopeak/internal/measured"
	"github.com/isopeak/isopeak/internal/notation/ranges"
	"github.com/isopeak/isopeak/internal/pattern/nominal"
)

// A request is one peak, and what is known of it.
type request struct {
	MZ, Window float64
	Likelihood func(mzError float64) float64 // at most 1
	Ions       []Ion
	Count      int // of the formulas that are wanted
	Context    context.Context

	probe *measured.Probe // of the spectrum, or nil
	peak  int             // its place there
}

// A candidate is a formula that may give the peak.
type candidate struct {
	Ion   int // its place in the request
	Parts []molecule.Part
	MZ    float64 // of the peak that is taken for the given one
	Shift int     // of that peak, from the monoisotopic

	Prior  float64 // of the formula
	Pick   float64 // how likely that peak of it is to be the one given
	Weight float64 // both, times a rough likelihood
}

// isPlausible reports whether a formula's prior is like that of real compounds of its
// mass, which falls as there are more formulas to share it.
func isPlausible(f candidate, mass float64) bool {
	const logAtNoMass, logPerDa = -16, -0.015
	return math.Log(f.Prior) > logAtNoMass+logPerDa*mass
}

// The limits keep a search to about a second.
const (
	maxWork = 3.6e7 // in cores looked at, some 25 ns each

	// What other steps cost, in the same unit.
	workPerEntry = 8 // of a table; the limit then holds one to 220 MB
	workPerRest  = 300
	workPerPrior = 3
)

// negligible is the share of the best weight below which a formula adds nothing to the total.
const negligible = 1e-5

// A searcher keeps what it has computed of the prior. The zero searcher is ready.
type searcher struct {
	request
	core    prior.Core
	nominal nominal.Engine

	kept      formulas
	best      float64 // weight
	total     float64 // of all formulas that were seen
	work      int
	hits      []compose.Hit
	bounds    []*prior.Vector // by the core's mass
	byCarbons []prior.Vector  // the same
}

// search returns the best formulas, best first, and the weight of all.
func (s *searcher) search(r request) (best []candidate, total float64, err error) {
	s.request, s.kept, s.best, s.total, s.work = r, nil, 0, 0, 0
	defer func() { s.request = request{} }()
	searches := make([]*ionSearch, len(r.Ions))
	for i := range searches { // all are planned first, so that what is plainly too much is refused at once
		if searches[i], err = s.plan(i); err != nil {
			return nil, 0, err
		}
	}
	for _, q := range searches {
		if err := q.run(); err != nil {
			return nil, 0, err
		}
	}
	best = s.kept
	slices.SortFunc(best, func(a, b candidate) int { return cmp.Or(cmp.Compare(b.Weight, a.Weight), cmp.Compare(a.MZ, b.MZ)) })
	return best, s.total, nil
}

// cutOff is the weight that a further formula must pass.
func (s *searcher) cutOff() float64 {
	if len(s.kept) < s.Count {
		return 0
	}
	return s.kept[0].Weight
}

// An ionSearch is the state for one ion.
type ionSearch struct {
	*searcher
	*Ion
	place    int
	heaviest float64 // of its formulas
	isOpen   bool    // its formula may have half a ring

	tabled  [compose.TableKinds]*ranges.Range // C, N and O, each nil if there is none
	filler  *ranges.Range                     // H
	others  []ranges.Range
	table   *compose.Table
	rests   rests
	shaping int // the first kinds of the rests, which shape the isotope pattern
}

func kindOf(r *ranges.Range) compose.Kind {
	if r == nil {
		return compose.Kind{Mass: 1}
	}
	return compose.Kind{Mass: r.Element.Mono.Mass, Min: r.Min, Max: r.Max}
}

// plan sorts an ion's atoms, and counts the work of its table.
func (s *searcher) plan(place int) (*ionSearch, error) {
	// The given peak may be lighter than the monoisotopic one, as tin's are, by this share.
	const lighterBy = 0.07
	q := &ionSearch{searcher: s, Ion: &s.Ions[place], place: place}
	q.isOpen = len(q.Gained) == 0 && q.Charge != 0
	q.heaviest = q.MassAt(s.MZ + s.Window)
	var others []ranges.Range
	for i := range q.Atoms {
		r := &q.Atoms[i]
		switch at := slices.Index([]string{"C", "N", "O", "H"}, r.Element.String()); {
		case at == len(q.tabled):
			q.filler = r
		case at >= 0:
			q.tabled[at] = r
		default:
			others = append(others, *r)
		}
	}
	if slices.ContainsFunc(others, func(r ranges.Range) bool { return r.Element.Lightest < r.Element.Mono.Mass }) {
		q.heaviest *= 1 + lighterBy
	}
	if q.heaviest <= 0 {
		return q, nil
	}
	s.work += workPerEntry * int(min(maxWork, compose.Size(q.tabledKinds(), q.heaviest)))
	if q.heaviest > compose.MaxMass || s.work > maxWork || q.coresPerLookUp() > maxWork/(1+workPerPrior) {
		return nil, fmt.Errorf("%w: masses of up to %.0f Da have too many formulas to rank", compose.ErrTooLarge, q.heaviest)
	}
	// With the kinds that shape the pattern first, the spectrum soon rules whole branches out.
	shaping := slices.DeleteFunc(slices.Clone(others), func(r ranges.Range) bool { return isNearlyPure(r.Element) })
	q.others = append(shaping, slices.DeleteFunc(others, func(r ranges.Range) bool { return !isNearlyPure(r.Element) })...)
	q.shaping = len(shaping)
	return q, nil
}

func (q *ionSearch) tabledKinds() []compose.Kind {
	return []compose.Kind{kindOf(q.tabled[0]), kindOf(q.tabled[1]), kindOf(q.tabled[2])}
}

// massWindow is the width of the window, in the formula's mass.
func (q *ionSearch) massWindow() float64 { return q.MassAt(q.MZ+q.Window) - q.MassAt(q.MZ-q.Window) }

func (q *ionSearch) coresPerLookUp() float64 {
	return compose.Estimate(append(q.tabledKinds(), kindOf(q.filler)), max(0, q.heaviest-q.massWindow()), q.heaviest)
}

func (q *ionSearch) run() error {
	if q.heaviest <= 0 {
		return nil
	}
	q.table = compose.NewTable(q.Context, kindOf(q.filler), q.tabledKinds(), q.heaviest, q.massWindow())
	defer func() { q.table, q.rests = nil, rests{} }() // the next ion needs the memory
	q.rests.start(q.others, q.heaviest, q.bound)
	for r := range q.rests.likeliest(q.shaping, q.cutOff) {
		if err := cmp.Or(stop.Err(q.Context), q.tryRest(r)); err != nil {
			return err
		}
		if q.work += workPerRest; q.work > maxWork {
			return fmt.Errorf("%w: too many formulas are about equally likely", compose.ErrTooLarge)
		}
	}
	return stop.Err(q.Context)
}

// bound is about the most that a core of some mass can multiply each class by.
func (s *searcher) bound(mass float64) *prior.Vector {
	const (
		step                  = 10     // in Da
		leanest, richest      = 12, 40 // the core's Da for each carbon: from graphite to a nitro compound
		allowanceForInorganic = 100    // in Da
	)
	place := int(max(0, mass) / step)
	for len(s.bounds) <= place {
		s.bounds = append(s.bounds, nil)
	}
	if s.bounds[place] == nil {
		var v prior.Vector
		most := (place + 1) * step / leanest
		for len(s.byCarbons) <= most {
			s.byCarbons = append(s.byCarbons, prior.Bound(len(s.byCarbons)))
		}
		for _, one := range s.byCarbons[max(0, (place*step-allowanceForInorganic)/richest) : most+1] {
			for k := range v {
				v[k] = max(v[k], one[k])
			}
		}
		s.bounds[place] = &v
	}
	return s.bounds[place]
}

// tryRest weighs every formula with one rest.
func (q *ionSearch) tryRest(r *rest) (err error) {
	if r.last < q.shaping || r.picks == nil { // else it has those of the rest that it came from
		if r.picks, err = q.picks(q.rests.parts(r)); err != nil {
			return err
		}
	}
	byClass := q.rests.probability(r)
	bound := dot(&byClass, q.bound(q.heaviest-r.mass))
	for _, p := range r.picks {
		if bound*p.weight*p.allowed > q.cutOff() && q.work <= maxWork {
			q.core.SetRest(&byClass)
			q.tryCores(q.rests.parts(r), r.mass, p)
		}
	}
	return nil
}

// A census counts atoms by the part that they have in the prior.
type census struct {
	core      [compose.TableKinds]int // C, N and O
	halfRings int
	isOpen    bool
}

func censusOf(parts []molecule.Part) census {
	c := census{halfRings: 2}
	for _, part := range parts {
		halves, isKnown := prior.HalfRings(part.Element.Symbol)
		c.halfRings += part.Count * halves
		c.isOpen = c.isOpen || !isKnown
		if at := slices.Index([]string{"C", "N", "O"}, part.Element.Symbol); at >= 0 {
			c.core[at] += part.Count
		}
	}
	return c
}

// rings is the number of rings and double bonds of some atoms.
func rings(parts []molecule.Part) float64 { return float64(censusOf(parts).halfRings) / 2 }

// tryCores weighs the formulas with one rest that have one of their peaks at the given one.
func (q *ionSearch) tryCores(rest []molecule.Part, restMass float64, p pick) {
	low, high := q.MassAt(q.MZ-p.offset-q.Window)-restMass, q.MassAt(q.MZ-p.offset+q.Window)-restMass
	q.hits = q.table.AppendWithin(q.hits[:0], low, high)
	q.work += len(q.hits)
	c, fillerMass := censusOf(rest), kindOf(q.filler).Mass
	mzPerDa := float64(q.Molecules) / q.Divisor()
	for _, hit := range q.hits {
		carbons, nitrogens, oxygens := int(hit.Counts[0]), int(hit.Counts[1]), int(hit.Counts[2])
		rings, factor := prior.Rings(c.halfRings+2*carbons+nitrogens-int(hit.Fillers), c.isOpen || q.isOpen)
		coreMass := hit.Mass + float64(hit.Fillers)*fillerMass
		if factor == 0 || coreMass+restMass == 0 || carbons < p.carbons {
			continue
		}
		q.work += workPerPrior
		f := candidate{Ion: q.place, Shift: p.shift, Pick: p.weight}
		least := min(q.cutOff(), negligible*q.best) / (factor * p.weight * p.allowed)
		probability := q.core.Of(c.core[0]+carbons, rings, c.core[1]+nitrogens, c.core[2]+oxygens, least)
		if probability <= least {
			continue
		}
		f.Prior = factor * probability
		f.MZ = q.MZ - q.Window + (coreMass-low)*mzPerDa
		f.Weight = f.Prior * p.weight * p.allowed * q.Likelihood(q.MZ-f.MZ)
		q.total += f.Weight
		if f.Weight > q.cutOff() {
			f.Parts = q.partsOf(rest, hit)
			q.keep(f)
		}
	}
}

func (q *ionSearch) partsOf(rest []molecule.Part, hit compose.Hit) []molecule.Part {
	parts := append(make([]molecule.Part, 0, len(rest)+len(q.tabled)+1), rest...)
	for i, r := range q.tabled {
		if hit.Counts[i] > 0 {
			parts = append(parts, molecule.Part{Element: r.Element, Count: int(hit.Counts[i])})
		}
	}
	if hit.Fillers > 0 {
		parts = append(parts, molecule.Part{Element: q.filler.Element, Count: int(hit.Fillers)})
	}
	return parts
}

func (s *searcher) keep(f candidate) {
	s.best = max(s.best, f.Weight)
	heap.Push(&s.kept, f)
	if len(s.kept) > s.Count {
		heap.Pop(&s.kept)
	}
}

// formulas are a heap, with the least weight on top.
type formulas []candidate

func (h formulas) Len() int           { return len(h) }
func (h formulas) Less(i, j int) bool { return h[i].Weight < h[j].Weight }
func (h formulas) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *formulas) Push(f any)        { *h = append(*h, f.(candidate)) }
func (h *formulas) Pop() any {
	*h = (*h)[:len(*h)-1]
	return nil
}
