package request

import (
	"fmt"
	"slices"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/chem"
)

// A Job is options that have been checked. Goroutines may share one.
type Job struct {
	Options
	Table *chem.Table

	shown []string // the columns
}

// Job checks the options together, and fills in their defaults.
func (o Options) Job() (*Job, error) {
	j := &Job{Options: o}
	if err := o.query.Validate(); err != nil {
		return nil, UsageError{err}
	}
	if o.ElementsName != "" {
		var err error
		if j.Table, err = j.Table.WithElements(strings.NewReader(o.Elements)); err != nil {
			return nil, fmt.Errorf("%s: %w", o.ElementsName, err)
		}
	}
	if j.shown = o.columns; j.shown == nil {
		j.shown = []string{"mz", "probability", "relative"}
	}
	j.query.LogProbability, j.query.Shift, j.query.Isotopes = j.has("log_probability"), j.has("shift"), j.has("isotopes")
	return j, nil
}

func (j *Job) has(column string) bool { return slices.Contains(j.shown, column) }

// ColumnsChosen reports whether the user named the columns.
func (j *Job) ColumnsChosen() bool { return j.columns != nil }

// HasCutOff reports whether the user gave one.
func (o *Options) HasCutOff() bool {
	q := &o.query
	return q.Top > 0 || q.Cover > 0 || q.Threshold > 0 || q.MinProbability > 0
}

// PreviewPeaks is how many peaks people are shown when they give no cut-off.
const PreviewPeaks = 50

// Preview returns the job for a table that people read, and whether that is cut
// to PreviewPeaks.
func (j *Job) Preview() (*Job, bool) {
	p := *j
	p.query.Isotopes = true
	if j.HasCutOff() {
		return &p, false
	}
	p.query.Top, p.query.Threshold = PreviewPeaks, isopeak.DefaultThreshold
	return &p, true
}

// IsMonoisotopic reports whether peak i of a preview is the monoisotopic one.
func (j *Job) IsMonoisotopic(p Part, i int) bool { return p.Isotopes[i] == "" }

// Ions reads a molecule, and makes the ions that the job asks for.
func (j *Job) Ions(text string) (m *isopeak.Molecule, ions []*isopeak.Molecule, err error) {
	if m, err = isopeak.ParseWith(text, j.Table); err != nil {
		return nil, nil, err
	}
	return m, []*isopeak.Molecule{m}, nil
}

// Title names an ion of a molecule.
func Title(m, ion *isopeak.Molecule) string { return m.String() }
