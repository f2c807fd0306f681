package deconvolve

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"

	"github.com/isopeak/isopeak/internal/chemistry/averagine"
	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
)

// A pattern is the isotope peaks of an average molecule of about some mass. A peak's place
// in it is its shift: its nucleons above the monoisotopic peak.
type pattern struct {
	peaks   []isotopePeak // by shift, until they are negligible
	order   []int         // the shifts of those that may be seen, tallest first
	excess  float64       // the average mass less the monoisotopic, in Da
	breadth float64       // the standard deviation of the shift

	extra *heteroatoms
}

type isotopePeak struct {
	height, logHeight float64 // the tallest is 1
	offset            float64 // its mass above the monoisotopic, in Da
	blur              float64 // how far that differs between molecules, and from that of its tallest isotopologue
	light             float64 // the part of its shift that comes from the organic elements
}

func (p *pattern) top() int { return p.order[0] }

// heteroatoms are those whose M+2 peaks no average molecule has.
type heteroatoms struct {
	parts    []molecule.Part
	logPrior float64 // against none
}

// halogens names those among them, as in BrCl2.
func (h *heteroatoms) halogens() (text string) {
	for _, part := range h.parts {
		if symbol := part.Element.Symbol; symbol == "Br" || symbol == "Cl" {
			text += symbol
			if part.Count > 1 {
				text += strconv.Itoa(part.Count)
			}
		}
	}
	return text
}

// allHeteroatoms begin with none. They reach to the fully chlorinated biphenyl. Sulfur and the siloxanes
// of every laboratory's air are among them, so that those do not pass for chlorine.
var allHeteroatoms = sync.OnceValue(func() []heteroatoms {
	// About one compound in ten has chlorine, and one in fifty bromine. Each further atom halves that.
	const logChlorine, logBromine, logFurther, logOther = -3.0, -4.5, -0.7, -5.0
	with := func(h heteroatoms, symbol string, count int, logPrior float64) heteroatoms {
		if count == 0 {
			return h
		}
		return heteroatoms{append(slices.Clip(h.parts), molecule.Part{Element: element.NIST().Element(symbol), Count: count}), h.logPrior + logPrior}
	}
	var all []heteroatoms
	for bromine := range 9 {
		for chlorine := range 11 {
			if bromine == 0 || chlorine == 0 || bromine+chlorine <= 4 {
				h := with(heteroatoms{}, "Br", bromine, logBromine+logFurther*float64(bromine-1))
				all = append(all, with(h, "Cl", chlorine, logChlorine+logFurther*float64(chlorine-1)))
			}
		}
	}
	for _, count := range []int{4, 6, 8, 11} {
		all = append(all, with(heteroatoms{}, "S", count, logOther), with(heteroatoms{}, "Si", count, logOther))
	}
	return all
})

const (
	// Isotopes are looked for between these masses, in Da. No instrument resolves those of more.
	lightest, heaviest = 10, 250e3

	// heaviestHalogenated is where a small molecule ends, in Da. Beyond it, one Cl is lost among the carbons' isotopes.
	heaviestHalogenated = 1500

	// stepsPerOctave of mass keep a pattern's middle within a twentieth of a nucleon up to 30 kDa.
	stepsPerOctave = 256
	steps          = 19 * stepsPerOctave // 2^19 Da lies well beyond the heaviest

	// halogenCoarseness is how many steps share a halogenated pattern, whose carbons are a mere guess.
	halogenCoarseness = 16
)

// A table holds a unit's patterns, each computed when it is first needed. Goroutines share it.
type table struct {
	unit        *averagine.Unit
	plain       [steps]atomic.Pointer[pattern]
	halogenated [steps / halogenCoarseness]atomic.Pointer[[]*pattern]
}

var tables = func() (all [len(averagine.Units)]*table) {
	for i := range all {
		all[i] = &table{unit: &averagine.Units[i]}
	}
	return all
}()

// stepOf reads the step from a mass's exponent and its first bits, which is a logarithm for no work.
func stepOf(mass float64) int {
	const bitsPerOctave = 1 << 52
	return int((math.Float64bits(max(1, mass)) - math.Float64bits(1)) / (bitsPerOctave / stepsPerOctave))
}

func massAt(step int) float64 {
	return math.Ldexp(1+(float64(step%stepsPerOctave)+0.5)/stepsPerOctave, step/stepsPerOctave)
}

// at returns the pattern for a monoisotopic mass.
func (t *table) at(mass float64) *pattern {
	step := stepOf(mass)
	p := t.plain[step].Load()
	if p == nil {
		p = newPattern(t.unit, massAt(step), &allHeteroatoms()[0])
		t.plain[step].Store(p)
	}
	return p
}

// halogenatedAt returns a pattern for each set of heteroatoms that a mass has room for.
func (t *table) halogenatedAt(mass float64) []*pattern {
	step := stepOf(mass) / halogenCoarseness
	if known := t.halogenated[step].Load(); known != nil {
		return *known
	}
	var all []*pattern
	for i := 1; i < len(allHeteroatoms()); i++ {
		if p := newPattern(t.unit, massAt(step*halogenCoarseness+halogenCoarseness/2), &allHeteroatoms()[i]); p != nil {
			all = append(all, p)
		}
	}
	t.halogenated[step].Store(&all)
	return all
}

// A term is the isotopologues of one shift: their probability, and that times their mass and their light shift.
type term struct{ weight, mass, light float64 }

// organicTerms takes the count of each heavy isotope to be Poisson, which allows fractions of atoms and
// is within a percent of the binomial. Panjer's recursion then gives each shift from those below it.
func organicTerms(unit *averagine.Unit, mass float64) []term {
	const negligible = 1e-5 // of the tallest
	type heavy struct {
		shift      int
		rate, mass float64
	}
	var isotopes []heavy
	units := mass / unit.Mass(averagine.Monoisotopic)
	for i, symbol := range averagine.Symbols {
		e := element.NIST().Element(symbol)
		for _, isotope := range e.Isotopes[1:] {
			isotopes = append(isotopes, heavy{isotope.MassNumber - e.Mono.MassNumber, units * unit.Counts[i] * isotope.Abundance, isotope.Mass - e.Mono.Mass})
		}
	}
	terms := []term{{weight: 1}}
	for tallest := 1.0; len(terms) < 3 || terms[len(terms)-1].weight > negligible*tallest; {
		var next term
		shift := len(terms)
		for _, h := range isotopes {
			if h.shift <= shift {
				from := h.rate * terms[shift-h.shift].weight
				next.weight += from * float64(h.shift) / float64(shift)
				next.mass += from * h.mass
			}
		}
		next.light = next.weight * float64(shift)
		terms, tallest = append(terms, next), max(tallest, next.weight)
	}
	return terms
}

// withAtom adds one atom of an element whose lightest isotope is its monoisotopic one.
func withAtom(terms []term, e *element.Element) []term {
	const widest = 4 // nucleons, to 36S
	sum := make([]term, len(terms)+widest)
	for shift, t := range terms {
		for _, isotope := range e.Isotopes {
			into := &sum[shift+isotope.MassNumber-e.Mono.MassNumber]
			into.weight += isotope.Abundance * t.weight
			into.mass += isotope.Abundance * (t.mass + (isotope.Mass-e.Mono.Mass)*t.weight)
			into.light += isotope.Abundance * t.light
		}
	}
	return slices.DeleteFunc(sum, func(t term) bool { return t.weight == 0 }) // which are at its end
}

// newPattern gives nil if the heteroatoms leave no room for carbon.
func newPattern(unit *averagine.Unit, mass float64, h *heteroatoms) *pattern {
	const (
		aromatic = 1.25 // a halogenated compound's carbons, over those of a peptide of the same mass
		faintest = 1e-3 // of the tallest peak
	)
	for _, part := range h.parts {
		mass -= float64(part.Count) * part.Element.Mono.Mass
	}
	if h.parts != nil {
		mass *= aromatic
	}
	if mass < 0 {
		return nil
	}
	terms := organicTerms(unit, max(mass, lightest))
	for _, part := range h.parts {
		for range part.Count {
			terms = withAtom(terms, part.Element)
		}
	}
	tallest := slices.MaxFunc(terms, func(a, b term) int { return cmp.Compare(a.weight, b.weight) }).weight
	p := &pattern{extra: h}
	var total, mean, square float64
	for shift, t := range terms {
		height := t.weight / tallest
		p.peaks = append(p.peaks, isotopePeak{height: height, logHeight: math.Log(height), offset: t.mass / t.weight, light: t.light / t.weight})
		p.peaks[shift].blur = blurOf(p.peaks[shift].light, mass)
		if height >= faintest {
			p.order = append(p.order, shift)
		}
		total += height
		mean += height * float64(shift)
		square += height * float64(shift*shift)
		p.excess += t.mass / tallest
	}
	p.excess /= total
	p.breadth = math.Sqrt(square/total - mean*mean/total/total)
	slices.SortStableFunc(p.order, func(a, b int) int { return cmp.Compare(p.peaks[b].height, p.peaks[a].height) })
	return p
}

// blurOf is in Da. A small molecule's M+2 may be that of 13C2, 18O or 34S, which lie 0.011 apart.
// In a large one they mix, and every step is alike.
func blurOf(light, mass float64) float64 {
	const (
		least, most = 0.0005, 0.003
		mixedFrom   = 1000 // Da
	)
	if light < 1.5 {
		return least * light
	}
	return max(least, most*min(1, mixedFrom/mass))
}
