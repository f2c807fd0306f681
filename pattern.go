package isopeak

import (
	"math"

	"github.com/isopeak/isopeak/internal/machine/kernel"
	"github.com/isopeak/isopeak/internal/machine/scratch"
)

// A Pattern is a list of peaks, as parallel arrays.
type Pattern struct {
	MZ          []float64 // m/z, or the mass in Da of a neutral molecule
	Probability []float64
	Covered     float64 // the peaks' total probability

	// These are empty unless the Query asks for them.
	LogProbability []float64 // natural; finite even where Probability underflows to 0
	Shift          []int     // nucleons above the monoisotopic peak
	Isotopes       []string  // the atoms that differ from the monoisotopic molecule, such as "13C2 34S"
	Count          []int     // simulated ions

	tallest, logTallest float64
}

// tiny is a tallest probability below which others may underflow though they
// matter, so that relative heights are taken from logarithms.
const tiny = 1e-200

// Len is the number of peaks.
func (p *Pattern) Len() int { return len(p.MZ) }

// Relative is the height of peak i, in percent of the tallest.
func (p *Pattern) Relative(i int) float64 {
	if p.tallest < tiny && i < len(p.LogProbability) {
		return 100 * math.Exp(p.LogProbability[i]-p.logTallest)
	}
	return p.Probability[i] / p.tallest * 100
}

// AppendRelative appends every peak's [Pattern.Relative] height to dst.
func (p *Pattern) AppendRelative(dst []float64) []float64 {
	n := len(dst)
	if dst = scratch.Extend(dst, n+len(p.Probability)); p.tallest >= tiny {
		kernel.Percents(dst[n:], p.Probability, p.tallest)
		return dst
	}
	for i := range p.Probability {
		dst[n+i] = p.Relative(i)
	}
	return dst
}

// resize gives p room for n peaks, and for the details that q asks for.
func (p *Pattern) resize(n int, q *Query) {
	p.MZ, p.Probability = fit(p.MZ, n, true), fit(p.Probability, n, true)
	p.LogProbability = fit(p.LogProbability, n, q.LogProbability)
	p.Shift = fit(p.Shift, n, q.Shift)
	p.Isotopes = fit(p.Isotopes, n, q.Isotopes)
	p.Count = fit(p.Count, n, q.Ions > 0)
}

// slice returns some of the peaks, in the same memory.
func (p *Pattern) slice(from, to int) Pattern {
	s := *p
	s.MZ, s.Probability = p.MZ[from:to], p.Probability[from:to]
	s.LogProbability, s.Shift = within(p.LogProbability, from, to), within(p.Shift, from, to)
	s.Isotopes, s.Count = within(p.Isotopes, from, to), within(p.Count, from, to)
	return s
}

func within[T any](s []T, from, to int) []T { return s[min(from, len(s)):min(to, len(s))] }

func fit[T any](s []T, n int, wanted bool) []T {
	switch {
	case !wanted:
		return s[:0]
	case n <= cap(s):
		return s[:n]
	}
	return scratch.MakeToFill[T](n)
}

// A Peak is one isotopologue, with the fields of a [Pattern].
type Peak struct {
	MZ, Probability, Relative, LogProbability float64

	Shift    int    // if the Query asks for it
	Isotopes string // likewise
}
