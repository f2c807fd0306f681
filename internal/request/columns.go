package request

import (
	"fmt"
	"slices"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/tabular"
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

// A Part is some peaks of one ion.
type Part struct {
	*isopeak.Pattern
	Ion           *isopeak.Molecule
	Before, Total int // the ion's peaks in earlier parts, and in all
}

// AppendTo adds some of the part's peaks to a block with a job's columns.
func (p Part) AppendTo(b tabular.Block, from, to int) {
	for i := range b {
		switch c := &b[i]; c.Name {
		case "ion":
			c.Texts = tabular.Repeat(c.Texts, p.Ion.Ion(), to-from)
		case "mz":
			c.Floats = append(c.Floats, p.MZ[from:to]...)
		case "probability":
			c.Floats = append(c.Floats, p.Probability[from:to]...)
		case "relative":
			for k := from; k < to; k++ {
				c.Floats = append(c.Floats, p.Relative(k))
			}
		case "log_probability":
			c.Floats = append(c.Floats, p.LogProbability[from:to]...)
		case "shift":
			c.Ints = append(c.Ints, p.Shift[from:to]...)
		case "count":
			c.Ints = append(c.Ints, p.Count[from:to]...)
		case "isotopes":
			c.Texts = append(c.Texts, p.Isotopes[from:to]...)
		}
	}
}
