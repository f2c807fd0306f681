// Package report turns what a job computes into rows, pictures and messages, written
// once for all the front ends.
package report

import (
	"slices"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// Header returns the columns of a job's peaks, with no rows.
func Header(j *job.Job) tabular.Block { return options.Header(j.Shown) }

// Arrays is Header for a program, which always gets the basic columns, and is told
// the ions once.
func Arrays(j *job.Job) tabular.Block {
	b := make(tabular.Block, 0, len(options.BasicColumns))
	for _, c := range options.PeakColumns {
		if c.Name != "ion" && (j.Shows(c.Name) || slices.Contains(options.BasicColumns, c.Name)) {
			b = append(b, c.Column)
		}
	}
	return b
}

// stored returns a column that a pattern holds as an array, or an empty one.
func stored(p *isopeak.Pattern, name string) (floats []float64, ints []int, texts []string) {
	switch name {
	case "mz":
		floats = p.MZ
	case "probability":
		floats = p.Probability
	case "log_probability":
		floats = p.LogProbability
	case "share":
		floats = p.Share
	case "shift":
		ints = p.Shift
	case "count":
		ints = p.Count
	case "isotopes":
		texts = p.Isotopes
	}
	return floats, ints, texts
}

// AppendPeaks adds some of a part's peaks to a block of peak columns.
func AppendPeaks(b tabular.Block, p job.Part, from, to int) {
	if from == to {
		return
	}
	for i := range b {
		c := &b[i]
		floats, ints, texts := stored(p.Pattern, c.Name)
		switch {
		case floats != nil:
			c.Floats = append(c.Floats, floats[from:to]...)
		case ints != nil:
			c.Ints = append(c.Ints, ints[from:to]...)
		case texts != nil:
			c.Texts = append(c.Texts, texts[from:to]...)
		case c.Name == "ion":
			c.Texts = tabular.Repeat(c.Texts, p.Ion.Ion(), to-from)
		default:
			c.Floats = appendRelative(c.Floats, *p.Pattern, from, to)
		}
	}
}

// appendRelative narrows a copy of a pattern, which still knows its tallest peak.
func appendRelative(dst []float64, p isopeak.Pattern, from, to int) []float64 {
	p.Probability = p.Probability[from:to]
	if len(p.LogProbability) > 0 {
		p.LogProbability = p.LogProbability[from:to]
	}
	return p.AppendRelative(dst)
}

// Lend makes a pattern's arrays those of a block of Arrays, with no copy. It fills
// relative, which must be as long.
func Lend(b tabular.Block, p *isopeak.Pattern, relative []float64) {
	for i := range b {
		c := &b[i]
		c.Floats, c.Ints, c.Texts = stored(p, c.Name)
		if c.Name == "relative" {
			c.Floats = p.AppendRelative(relative[:0])
		}
	}
}

// tallestColumns are the fields of an [isopeak.Peak], in the order of AppendPeak.
var tallestColumns = slices.Concat(options.BasicColumns, []string{"log_probability", "shift", "isotopes"})

// TallestHeader returns the columns for peaks that come one at a time.
func TallestHeader() tabular.Block { return options.Header(tallestColumns) }

// AppendPeak adds a row to a TallestHeader.
func AppendPeak(b tabular.Block, p isopeak.Peak) {
	b.Add(p.MZ, p.Probability, p.Relative, p.LogProbability, p.Shift, p.Isotopes)
}
