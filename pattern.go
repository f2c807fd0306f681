package isopeak

import (
	"iter"
	"slices"

	"github.com/isopeak/isopeak/internal/machine/kernel"
	"github.com/isopeak/isopeak/internal/machine/portable"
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

	// A merged peak's Isotopes are those of its tallest isotopologue, and Share is that
	// one's part of the peak. It is NaN, with no Isotopes, if that is not found quickly.
	Share []float64

	// Tallest is the probability that relative heights are measured against, and
	// LogTallest its logarithm. In a part of a stream they are those of the whole
	// result. Where both are 0, the pattern's own tallest peak is looked for.
	Tallest, LogTallest float64
}

// tiny is a tallest probability below which others may underflow though they
// matter, so that relative heights are taken from logarithms.
const tiny = 1e-200

// Len is the number of peaks.
func (p *Pattern) Len() int { return len(p.MZ) }

// Relative is the height of peak i, in percent of the tallest. In a pattern built
// without Tallest each call looks at every peak, which [Pattern.AppendRelative] and
// [Pattern.Peaks] do only once.
func (p *Pattern) Relative(i int) float64 {
	if !p.knowsTallest() {
		p = p.withTallest()
	}
	switch {
	case p.Tallest < tiny && i < len(p.LogProbability):
		return float64(100 * portable.Exp(p.LogProbability[i]-p.LogTallest))
	case p.Tallest == 0:
		return 0
	}
	return float64(p.Probability[i] / p.Tallest * 100)
}

// AppendRelative appends every peak's [Pattern.Relative] height to dst.
func (p *Pattern) AppendRelative(dst []float64) []float64 {
	if !p.knowsTallest() {
		p = p.withTallest()
	}
	start := len(dst)
	dst = scratch.Extend(dst, start+len(p.Probability))
	if p.Tallest >= tiny {
		kernel.Percents(dst[start:], p.Probability, p.Tallest)
		return dst
	}
	for i := range p.Probability {
		dst[start+i] = p.Relative(i)
	}
	return dst
}

// Peaks yields each peak with its index, in the pattern's order.
func (p *Pattern) Peaks() iter.Seq2[int, Peak] {
	return func(yield func(int, Peak) bool) {
		measured := p
		if !p.knowsTallest() {
			measured = p.withTallest()
		}
		for i := range measured.MZ {
			if !yield(i, measured.peak(i)) {
				return
			}
		}
	}
}

func (p *Pattern) peak(i int) Peak {
	peak := Peak{MZ: p.MZ[i], Probability: p.Probability[i], Relative: p.Relative(i)}
	if i < len(p.LogProbability) {
		peak.LogProbability = p.LogProbability[i]
	} else {
		peak.LogProbability = portable.Log(peak.Probability)
	}
	if i < len(p.Shift) {
		peak.Shift = p.Shift[i]
	}
	if i < len(p.Isotopes) {
		peak.Isotopes = p.Isotopes[i]
	}
	if i < len(p.Count) {
		peak.Count = p.Count[i]
	}
	if i < len(p.Share) {
		peak.Share = p.Share[i]
	}
	return peak
}

func (p *Pattern) knowsTallest() bool { return p.Tallest != 0 || p.LogTallest != 0 }

// withTallest returns a copy that knows its tallest peak. p stays as it is, since
// other goroutines may be reading it.
func (p *Pattern) withTallest() *Pattern {
	measured := *p
	for _, probability := range p.Probability {
		measured.Tallest = max(measured.Tallest, probability)
	}
	if len(p.LogProbability) > 0 {
		measured.LogTallest = slices.Max(p.LogProbability)
	} else {
		measured.LogTallest = portable.Log(measured.Tallest)
	}
	return &measured
}

// resize gives p room for n peaks, and for the details that q asks for.
func (p *Pattern) resize(n int, q *Query) {
	p.MZ = resized(p.MZ, n, true)
	p.Probability = resized(p.Probability, n, true)
	p.LogProbability = resized(p.LogProbability, n, q.LogProbability)
	p.Shift = resized(p.Shift, n, q.Shift)
	p.Isotopes = resized(p.Isotopes, n, q.Isotopes)
	p.Count = resized(p.Count, n, q.Ions > 0)
	p.Share = p.Share[:0]
}

// slice returns some of the peaks, in the same memory.
func (p *Pattern) slice(from, to int) Pattern {
	s := *p
	s.MZ = p.MZ[from:to]
	s.Probability = p.Probability[from:to]
	s.LogProbability = within(p.LogProbability, from, to)
	s.Shift = within(p.Shift, from, to)
	s.Isotopes = within(p.Isotopes, from, to)
	s.Count = within(p.Count, from, to)
	s.Share = within(p.Share, from, to)
	return s
}

// within slices a column that may be empty.
func within[T any](s []T, from, to int) []T { return s[min(from, len(s)):min(to, len(s))] }

// resized returns a column of n values, or of none if it is not wanted.
func resized[T any](s []T, n int, wanted bool) []T {
	switch {
	case !wanted:
		return s[:0]
	case n <= cap(s):
		return s[:n]
	}
	return scratch.MakeToFill[T](n)
}

// A Peak is one row of a [Pattern]. Its LogProbability is always filled, but is
// -Inf if the probability underflows in a pattern without that column.
type Peak struct {
	MZ, Probability, Relative, LogProbability float64

	Shift    int     // if the Query asks for it
	Isotopes string  // likewise
	Count    int     // likewise
	Share    float64 // likewise
}
