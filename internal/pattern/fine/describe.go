package fine

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/isopeak/isopeak/internal/machine/scratch"
	"github.com/isopeak/isopeak/internal/sums/staircase"
)

// A Describer tells what the peaks of a selection are made of. The selection must
// keep origins.
type Describer struct {
	engine        *Engine
	substitutions []substitution // by element as the formula has them, then by mass number
	counts        []int32        // the current peak's atoms at each site
	text          []byte
}

// A substitution is an isotope that takes the place of a part's monoisotopic one.
type substitution struct {
	element    int // the index of the first part with its symbol
	symbol     string
	massNumber int
	shift      int // nucleons that each atom adds
	site       int // or noSite
	partAtoms  int
}

// noSite stands for the site of a part's only isotope, which all its atoms are.
const noSite = -1

// compare is 0 for the same nuclide, which a plain and a labelled part may share.
func (s *substitution) compare(other *substitution) int {
	return cmp.Or(s.element-other.element, s.massNumber-other.massNumber)
}

// Reset prepares d for e's selection.
func (d *Describer) Reset(e *Engine) {
	m := e.m
	d.engine = e
	d.counts = scratch.Resize(d.counts, len(e.walker.Sites))
	d.substitutions = d.substitutions[:0]
	nextSite, firstPart := 0, 0
	for i, part := range m.Parts {
		element := part.Element
		if element.Symbol != m.Parts[firstPart].Element.Symbol {
			firstPart = i
		}
		for _, isotope := range element.Isotopes {
			site := noSite
			if len(element.Isotopes) > 1 {
				site = nextSite
				nextSite++
			}
			if isotope.Mass == element.Mono.Mass {
				continue
			}
			d.substitutions = append(d.substitutions, substitution{
				element:    firstPart,
				symbol:     element.Symbol,
				massNumber: isotope.MassNumber,
				shift:      isotope.MassNumber - element.Mono.MassNumber,
				site:       site,
				partAtoms:  part.Count,
			})
		}
	}
	slices.SortFunc(d.substitutions, func(a, b substitution) int { return a.compare(&b) })
}

// LogProbability is finite even where the peak's probability underflows.
func (e *Engine) LogProbability(peak staircase.Pair) float64 {
	return e.logTallest + e.logScale - (e.list.Depth[peak.A] + e.list.Depth[peak.B])
}

// Describe fills shifts and isotopes, each unless it is empty.
func (d *Describer) Describe(peaks []staircase.Pair, shifts []int, isotopes []string) {
	// The texts of this many peaks share one allocation, so a text that is kept holds
	// on to a few kilobytes.
	const perAllocation = 256
	var ends [perAllocation]int
	for first := 0; first < len(peaks); first += perAllocation {
		n := min(perAllocation, len(peaks)-first)
		d.text = d.text[:0]
		for i, peak := range peaks[first : first+n] {
			d.engine.walker.Counts(d.counts, &d.engine.list, peak.A)
			d.engine.walker.Counts(d.counts, &d.engine.list, peak.B)
			if len(shifts) > 0 {
				shifts[first+i] = d.shift()
			}
			if len(isotopes) > 0 {
				d.text = d.appendIsotopes(d.text)
				ends[i] = len(d.text)
			}
		}
		if len(isotopes) > 0 {
			cutText(isotopes[first:], string(d.text), ends[:n])
		}
	}
}

// cutText sets dst to the pieces of text that stop at each of ends.
func cutText(dst []string, text string, ends []int) {
	start := 0
	for i, end := range ends {
		dst[i] = text[start:end]
		start = end
	}
}

// atoms is how many atoms of the current peak have a substitution.
func (d *Describer) atoms(s *substitution) int {
	if s.site == noSite {
		return s.partAtoms
	}
	return int(d.counts[s.site])
}

// shift is the current peak's number of nucleons above the monoisotopic molecule.
func (d *Describer) shift() (shift int) {
	for i := range d.substitutions {
		s := &d.substitutions[i]
		shift += s.shift * d.atoms(s)
	}
	return shift
}

// appendIsotopes appends the atoms in which the current peak differs from the
// monoisotopic molecule, such as "13C2 34S".
func (d *Describer) appendIsotopes(text []byte) []byte {
	start := len(text)
	atoms := 0
	for i := range d.substitutions {
		s := &d.substitutions[i]
		atoms += d.atoms(s)
		if atoms == 0 {
			continue
		}
		if i+1 < len(d.substitutions) && s.compare(&d.substitutions[i+1]) == 0 {
			continue // the next adds to the same nuclide
		}
		if len(text) > start {
			text = append(text, ' ')
		}
		text = strconv.AppendInt(text, int64(s.massNumber), 10)
		text = append(text, s.symbol...)
		if atoms > 1 {
			text = strconv.AppendInt(text, int64(atoms), 10)
		}
		atoms = 0
	}
	return text
}
