package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/text/syntax"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// A Screening is the same candidates, ranked in each of some files, and how to show them as one table.
type Screening struct {
	Rankings []*job.Ranking // at least one

	NamesFiles bool     // there is a column for the rankings' File
	EachPeak   bool     // a row is an expected peak
	Columns    []string // nil unless the user chose them
	ForReading bool     // the table is the terminal's
}

// Table returns the rows, file by file.
func (s Screening) Table() (tabular.Block, error) {
	hasRun := slices.ContainsFunc(s.Rankings, func(r *job.Ranking) bool { return r.IsRun })
	if s.ForReading && s.Columns == nil && !s.EachPeak {
		return readable(s.overview(hasRun)), nil
	}
	b, err := s.allColumns(hasRun)
	if err == nil && s.Columns != nil {
		if b, err = choose(b, s.Columns); err != nil { // a script's columns serve for any file, and for one
			s.NamesFiles = true
			if b, err = s.allColumns(true); err == nil {
				b, err = choose(b, s.Columns)
			}
		}
	}
	if err == nil && s.ForReading {
		b = readable(b)
	}
	return b, err
}

func (s Screening) allColumns(asRun bool) (all tabular.Block, err error) {
	for _, r := range s.Rankings {
		var b tabular.Block
		if !s.EachPeak {
			b = screened(r, asRun)
		} else if b, r, err = screenedPeaks(r); err != nil {
			return nil, err
		}
		if s.NamesFiles {
			b = appendColumns(b, r, textColumn("file", func(matchRow) any { return r.File }))
		}
		all = stack(all, b)
	}
	return all, nil
}

// HRMS returns a row for each ion that has a line for a paper.
func (s Screening) HRMS() tabular.Block {
	b := tabular.Block{{Name: "name", Kind: tabular.Text}, {Name: "hrms", Kind: tabular.Text}, {Name: "file", Kind: tabular.Text}}
	for _, r := range s.Rankings {
		for _, f := range r.Fits {
			if line, err := f.HRMS(); err == nil {
				c := r.Candidates[f.Candidate]
				b.Add(cmp.Or(c.Name, c.Text), line, r.File)
			}
		}
	}
	return b
}

// stack puts a block's rows below those of another, which may be nil.
func stack(above, below tabular.Block) tabular.Block {
	if above == nil {
		return below
	}
	above.Append(below, 0)
	return above
}

// choose picks columns by name. Case matters only where it tells two apart, as with rt and a list's RT.
func choose(b tabular.Block, names []string) (chosen tabular.Block, err error) {
	var choices []string
	for _, c := range b {
		choices = append(choices, c.Name)
	}
	for _, name := range names {
		name = strings.TrimSpace(name)
		i := slices.Index(choices, name)
		if i < 0 {
			i = slices.IndexFunc(choices, func(choice string) bool { return strings.EqualFold(choice, name) })
		}
		switch {
		case i < 0:
			return nil, fmt.Errorf("%q is not one of %s", syntax.Clip(name), syntax.Printable(strings.Join(choices, ", ")))
		case chosen.Has(choices[i]):
			return nil, fmt.Errorf("%s is named twice", syntax.Clip(name))
		}
		chosen = append(chosen, b[i])
	}
	return chosen, nil
}
