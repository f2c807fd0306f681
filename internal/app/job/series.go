package job

import (
	"errors"
	"fmt"
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/notation/series"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A Member is one of the molecules that a text stands for.
type Member = series.Member

// An Expansion turns one request's texts into molecules by the job's series, and remembers
// which letters they use.
type Expansion struct {
	job  *Job
	used map[int]bool
}

// NewExpansion starts with no letter used.
func (j *Job) NewExpansion() *Expansion { return &Expansion{j, map[int]bool{}} }

// Members gives a text's molecules, of which there is at least one. Those with no atoms are left out.
func (x *Expansion) Members(text string) ([]Member, error) {
	j := x.job
	if j.Series == nil {
		return []Member{{Text: text}}, nil
	}
	for _, i := range j.Series.Uses(text) {
		x.used[i] = true
	}
	members, err := j.Series.Expand(text)
	if err != nil {
		return nil, j.AdviseSeries(text, err)
	}
	members = slices.DeleteFunc(members, func(m Member) bool {
		if !m.HasZero {
			return false
		}
		_, err := j.Table.Parse(m.Text)
		return errors.Is(err, molecule.ErrNoAtoms)
	})
	if len(members) == 0 {
		return nil, fault.New("empty-series", "every combination of the series leaves %s a negative count or no atoms", syntax.Clip(text))
	}
	return members, nil
}

// Remarks warns of each letter that no text has used.
func (x *Expansion) Remarks() (remarks []remark.Remark) {
	const places = "(CH2)%[1]s or C{%[1]s}"
	for i, name := range x.job.Series.Names() {
		if !x.used[i] {
			remarks = append(remarks, remark.Warnf("unused-letter", "no molecule has the series' letter %s as a count, as in %s", name, fmt.Sprintf(places, name)))
		}
	}
	return remarks
}

// Members gives the molecules of typed texts, and the remarks on the series.
func (j *Job) Members(texts []string) (all []Member, _ []remark.Remark, _ error) {
	x := j.NewExpansion()
	for i, text := range texts {
		members, err := x.Members(text)
		if err != nil {
			return nil, nil, err
		}
		if all = append(all, members...); len(all)-i > series.MaxMembers {
			return nil, nil, series.ErrTooMany
		}
	}
	return all, x.Remarks(), nil
}

// IsMolecule reports whether a text is a molecule or a series of them, as a list's heading is not.
func (j *Job) IsMolecule(text string) bool {
	if j.Series != nil && j.Series.Uses(text) != nil {
		return true
	}
	_, err := j.Table.Parse(text)
	return err == nil
}

// AdviseSeries adds the option to the error of a text that has a letter with no values.
func (j *Job) AdviseSeries(text string, err error) error {
	letter := j.Series.Lacking(text)
	if letter == "" || !errors.As(err, new(*syntax.Error)) {
		return err
	}
	return fault.New("", "%w; {series=%s} makes a molecule for each value", err, letter+"=2..8")
}
