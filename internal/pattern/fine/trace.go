package fine

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/machine/scratch"
	"github.com/isopeak/isopeak/internal/sums/staircase"
)

// A Tracer tells what the peaks of a traced selection are made of.
type Tracer struct {
	engine *Engine
	counts []int32 // for each site
	others []other
	text   []byte
}

// An other is an isotope that the monoisotopic molecule does not have there.
type other struct {
	rank       int // of its element in the formula
	symbol     string
	massNumber int
	shift      int // nucleons that each atom adds
	site       int // or -1, where all of a part's atoms are this isotope
	atoms      int
}

// Reset prepares t for e's selection, which is of m.
func (t *Tracer) Reset(e *Engine, m *molecule.Data) {
	t.engine, t.counts, t.others = e, scratch.Resize(t.counts, len(e.walker.Sites)), t.others[:0]
	site, rank := 0, 0
	for i, part := range m.Parts {
		kind := part.Element
		if kind.Symbol != m.Parts[rank].Element.Symbol {
			rank = i
		}
		for _, isotope := range kind.Isotopes {
			o := other{rank, kind.Symbol, isotope.MassNumber, isotope.MassNumber - kind.Mono.MassNumber, -1, part.Count}
			if len(kind.Isotopes) > 1 {
				o.site = site
				site++
			}
			if isotope.Mass != kind.Mono.Mass {
				t.others = append(t.others, o)
			}
		}
	}
	slices.SortFunc(t.others, func(a, b other) int { return cmp.Or(a.rank-b.rank, a.massNumber-b.massNumber) })
}

// LogProbability is finite even where the peak's probability underflows.
func (e *Engine) LogProbability(peak staircase.Pair) float64 {
	return e.logTallest - (e.list.Depth[peak.A] + e.list.Depth[peak.B])
}

// Describe fills shifts and isotopes, each unless it is empty.
func (t *Tracer) Describe(peaks []staircase.Pair, shifts []int, isotopes []string) {
	const batch = 256 // peaks whose texts share one allocation
	var ends [batch]int
	for first := 0; first < len(peaks); first += batch {
		n := min(batch, len(peaks)-first)
		t.text = t.text[:0]
		for i, peak := range peaks[first : first+n] {
			t.engine.walker.Counts(t.counts, &t.engine.list, peak.A)
			t.engine.walker.Counts(t.counts, &t.engine.list, peak.B)
			if len(shifts) > 0 {
				shifts[first+i] = t.shift()
			}
			if len(isotopes) > 0 {
				t.text = t.appendIsotopes(t.text)
				ends[i] = len(t.text)
			}
		}
		if len(isotopes) > 0 {
			all, start := string(t.text), 0
			for i, end := range ends[:n] {
				isotopes[first+i], start = all[start:end], end
			}
		}
	}
}

func (t *Tracer) count(o *other) int {
	if o.site < 0 {
		return o.atoms
	}
	return int(t.counts[o.site])
}

// shift is the number of nucleons above the monoisotopic molecule.
func (t *Tracer) shift() (shift int) {
	for i := range t.others {
		shift += t.others[i].shift * t.count(&t.others[i])
	}
	return shift
}

// appendIsotopes appends the atoms that differ from the monoisotopic molecule,
// such as "13C2 34S".
func (t *Tracer) appendIsotopes(text []byte) []byte {
	start, count := len(text), 0
	for i := range t.others {
		o := &t.others[i]
		count += t.count(o)
		if count == 0 || i+1 < len(t.others) && t.others[i+1].rank == o.rank && t.others[i+1].massNumber == o.massNumber {
			continue
		}
		if len(text) > start {
			text = append(text, ' ')
		}
		text = append(strconv.AppendInt(text, int64(o.massNumber), 10), o.symbol...)
		if count > 1 {
			text = strconv.AppendInt(text, int64(count), 10)
		}
		count = 0
	}
	return text
}
