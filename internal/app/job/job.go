// Package job turns checked options into calls of the library.
package job

import (
	"fmt"
	"slices"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/chem"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/machine/stop"
	"github.com/isopeak/isopeak/internal/text/fault"
)

// A Job is options that have been checked. Goroutines may share one. It stops when
// its query's Context ends.
type Job struct {
	options.Options
	Table   *chem.Table
	Shown   []string      // the columns of its peaks
	Remarks []chem.Remark // on the options
}

// New checks the options together, and fills in their defaults.
func New(o options.Options) (*Job, error) {
	remarks, err := o.Check()
	if err != nil {
		return nil, err
	}
	j := &Job{Options: o, Shown: o.ShownColumns(), Remarks: remarks}
	j.Query.LogProbability = j.Shows("log_probability")
	j.Query.Shift = j.Shows("shift")
	j.Query.Isotopes = j.Shows("isotopes") || j.Shows("share")
	if j.Table, err = tableOf(&o); err != nil {
		return nil, err
	}
	if o.Isolated != nil {
		precursor, err := j.Table.Parse(o.Precursor)
		if err != nil {
			return nil, fault.New("", "{precursor}: %w", err)
		}
		j.Query.Isolation = &isopeak.Isolation{Precursor: precursor, Shifts: o.Isolated}
		j.Remarks = append(j.Remarks, precursor.Remarks()...)
	}
	for _, ion := range o.Ions {
		if ion.Adduct == "" {
			continue
		}
		if err := j.Table.ValidateAdduct(ion.Adduct); err != nil {
			return nil, err
		}
	}
	return j, nil
}

func tableOf(o *options.Options) (table *chem.Table, err error) {
	if o.ElementsName != "" {
		if table, err = table.WithElements(strings.NewReader(o.Elements)); err != nil {
			return nil, fmt.Errorf("%s: %w", o.ElementsName, err)
		}
	}
	if o.Abundances != nil {
		if table, err = table.WithAbundances(o.Abundances...); err != nil {
			return nil, options.Usagef("%w", err)
		}
	}
	if o.Definitions != nil {
		if table, err = table.WithDefinitions(o.Definitions...); err != nil {
			return nil, options.Usagef("%w", err)
		}
	}
	return table, nil
}

// Shows reports whether the job's peaks have a column.
func (j *Job) Shows(column string) bool { return slices.Contains(j.Shown, column) }

// Stopped returns the cause once the job's context has ended.
func (j *Job) Stopped() error { return stop.Err(j.Query.Context) }

// OnOneThread returns the job for a caller that runs several at once.
func (j *Job) OnOneThread() *Job {
	one := *j
	one.Query.Threads = 1
	return &one
}

// Bounded returns the job, with the default threshold cut to the tallest few if the
// user gave no cut-off.
func (j *Job) Bounded(peaks int) *Job {
	bounded := *j
	if !j.HasCutOff() && !j.Profile && !j.IsBinned() && j.Query.Ions == 0 {
		bounded.Query.Top = peaks
		bounded.Query.Threshold = isopeak.DefaultThreshold
	}
	return &bounded
}

// The codes of remarks that a front end treats apart.
const (
	Assumed          = "assumed"            // what a match, a fit or a correction took for granted
	CoarseMZ         = "coarse-mz"          // an m/z has too few digits
	ChargedByProtons = "charged-by-protons" // a bare charge may have been meant as the formula's own
)
