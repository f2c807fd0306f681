package request

import (
	"fmt"
	"slices"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

var peakColumns = tabular.Block{
	{Name: "ion", Kind: tabular.Text},
	{Name: "mz", Style: "%.6f"},
	{Name: "probability", Style: "%#.4g"},
	{Name: "relative", Style: "%#.4g"},
	{Name: "log_probability", Style: "%.4f"},
	{Name: "shift", Kind: tabular.Int},
	{Name: "isotopes", Kind: tabular.Text},
	{Name: "count", Kind: tabular.Int},
}

func columnNames() (names []string) {
	for _, c := range peakColumns {
		names = append(names, c.Name)
	}
	return names
}

func (o *Options) setColumns(text string) error {
	names := columnNames()
	for name := range strings.SplitSeq(text, ",") {
		i, err := Choose(name, names)
		if err != nil {
			return err
		}
		if slices.Contains(o.columns, names[i]) {
			return fmt.Errorf("%s is named twice", names[i])
		}
		o.columns = append(o.columns, names[i])
	}
	return nil
}

// chooseColumns settles the columns, and asks the library for what they need.
func (j *Job) chooseColumns() error {
	if j.shown = slices.Clone(j.columns); j.shown == nil {
		j.shown = []string{"mz", "probability", "relative"}
		switch {
		case j.profile:
			j.shown = []string{"mz", "relative"}
		case j.nominal:
			j.shown = append(j.shown, "shift")
		}
		if len(j.ions) > 1 {
			j.shown = slices.Insert(j.shown, 0, "ion")
		}
	}
	q := &j.query
	if q.Ions > 0 && !j.has("count") {
		j.shown = append(j.shown, "count")
	}
	q.LogProbability, q.Shift, q.Isotopes = j.has("log_probability"), j.has("shift"), j.has("isotopes")
	switch {
	case j.has("count") && q.Ions == 0:
		return Usagef("the column count needs --ions")
	case q.Isotopes && !j.IsFine():
		return Usagef("a merged peak has no one set of isotopes; only the fine structure has that column")
	case q.Shift && !j.IsFine() && !j.nominal:
		return Usagef("only the fine structure and --nominal have the column shift")
	}
	return nil
}

func (j *Job) has(column string) bool { return slices.Contains(j.shown, column) }

// ColumnsChosen reports whether the user named the columns.
func (j *Job) ColumnsChosen() bool { return j.columns != nil }

// Header returns the job's columns, with no rows.
func (j *Job) Header() (header tabular.Block) {
	for _, name := range j.shown {
		header = append(header, peakColumns[slices.IndexFunc(peakColumns, func(c tabular.Column) bool { return c.Name == name })])
	}
	return header
}

// Columns names those of Header. Callers must not change it.
func (j *Job) Columns() []string { return j.shown }

// Arrays is Header for a program, which always gets mz, probability and relative,
// and is told the ions once.
func (j *Job) Arrays() tabular.Block {
	b := slices.Clone(peakColumns[1:4])
	for _, c := range peakColumns[4:] {
		if j.has(c.Name) {
			b = append(b, c)
		}
	}
	return b
}

// A Part is some peaks of one ion.
type Part struct {
	*isopeak.Pattern
	Ion           *isopeak.Molecule
	Before, Total int // the ion's peaks in earlier parts, and in all
}

// stored returns a column of the pattern's own, or an empty one.
func (p Part) stored(name string) (floats []float64, ints []int, texts []string) {
	switch name {
	case "mz":
		floats = p.MZ
	case "probability":
		floats = p.Probability
	case "log_probability":
		floats = p.LogProbability
	case "shift":
		ints = p.Shift
	case "count":
		ints = p.Count
	case "isotopes":
		texts = p.Isotopes
	}
	return floats, ints, texts
}

// AppendTo adds some of the part's peaks to a block with a job's columns.
func (p Part) AppendTo(b tabular.Block, from, to int) {
	for i := 0; i < len(b) && from < to; i++ {
		c := &b[i]
		switch floats, ints, texts := p.stored(c.Name); {
		case floats != nil:
			c.Floats = append(c.Floats, floats[from:to]...)
		case ints != nil:
			c.Ints = append(c.Ints, ints[from:to]...)
		case texts != nil:
			c.Texts = append(c.Texts, texts[from:to]...)
		case c.Name == "ion":
			c.Texts = tabular.Repeat(c.Texts, p.Ion.Ion(), to-from)
		default:
			some := *p.Pattern
			if some.Probability = p.Probability[from:to]; len(p.LogProbability) > 0 {
				some.LogProbability = p.LogProbability[from:to]
			}
			c.Floats = some.AppendRelative(c.Floats)
		}
	}
}

// Lend makes the part's arrays those of a job's Arrays, with no copy. It fills
// relative, which must be as long.
func (p Part) Lend(b tabular.Block, relative []float64) {
	for i := range b {
		c := &b[i]
		if c.Floats, c.Ints, c.Texts = p.stored(c.Name); c.Name == "relative" {
			c.Floats = p.AppendRelative(relative[:0])
		}
	}
}
