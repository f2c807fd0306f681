package request

import (
	"fmt"
	"slices"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/chem"
	"github.com/isopeak/isopeak/topsum"
)

// A Job is options that have been checked. Goroutines may share one.
type Job struct {
	Options
	Table *chem.Table
	Notes []string // for the user, on the options

	shown []string // the columns
}

// Job checks the options together, and fills in their defaults.
func (o Options) Job() (*Job, error) {
	j := &Job{Options: o}
	if err := j.check(); err != nil {
		return nil, UsageError{err}
	}
	var err error
	if o.ElementsName != "" {
		if j.Table, err = j.Table.WithElements(strings.NewReader(o.Elements)); err != nil {
			return nil, fmt.Errorf("%s: %w", o.ElementsName, err)
		}
	}
	if o.abundances != nil {
		if j.Table, err = j.Table.WithAbundances(o.abundances...); err != nil {
			return nil, UsageError{err}
		}
	}
	if err := j.checkAdducts(); err != nil {
		return nil, err
	}
	return j, j.chooseColumns()
}

func (o *Options) isSet(name string) bool {
	switch name {
	case "nominal":
		return o.nominal
	case "profile":
		return o.profile
	case "method":
		return o.query.Method != topsum.Auto
	}
	return slices.Contains(o.given, name)
}

func (j *Job) check() error {
	for _, pair := range [][2]string{{"profile", "resolution"}, {"analyzer", "resolution"}, {"step", "resolution"}, {"shape", "resolution"}, {"seed", "ions"}} {
		if j.isSet(pair[0]) && !j.isSet(pair[1]) {
			return fmt.Errorf("--%s needs --%s", pair[0], pair[1])
		}
	}
	for _, pair := range [][2]string{
		{"nominal", "resolution"}, {"nominal", "bin"}, {"resolution", "bin"}, {"profile", "ions"}, {"method", "nominal"}, {"method", "resolution"},
	} {
		if j.isSet(pair[0]) && j.isSet(pair[1]) {
			return fmt.Errorf("--%s and --%s do not go together; give one", pair[0], pair[1])
		}
	}
	if j.instrument.At != 0 && !j.isSet("analyzer") {
		j.Notes = append(j.Notes, "note: the resolving power is the same at every m/z, unless --analyzer is orbitrap or fticr")
	}
	if !j.profile && (j.isSet("step") || j.instrument.Shape != isopeak.Gaussian) {
		j.Notes = append(j.Notes, "note: --step and --shape apply to a profile; centroids are always Gaussian")
	}
	if j.isSet("resolution") {
		if err := j.instrument.Validate(); err != nil {
			return err
		}
	}
	return j.query.Validate()
}

// HasCutOff reports whether the user gave one.
func (o *Options) HasCutOff() bool {
	q := &o.query
	return q.Top > 0 || q.Cover > 0 || q.Threshold > 0 || q.MinProbability > 0
}

// IsFine reports whether the peaks are isotopologues, and not merged.
func (o *Options) IsFine() bool { return !o.nominal && !o.isSet("resolution") && !o.isSet("bin") }

// IsProfile reports whether the peaks are the points of a curve.
func (o *Options) IsProfile() bool { return o.profile }

// PreviewPeaks is how many peaks people are shown when they give no cut-off.
const PreviewPeaks = 50

// Preview returns the job for a table that people read, and whether that is cut
// to PreviewPeaks.
func (j *Job) Preview() (*Job, bool) {
	p := j.Bounded(PreviewPeaks)
	p.query.Isotopes = j.IsFine()
	return p, p.query.Top != j.query.Top
}

// Bounded returns the job, with the default threshold cut to the most tallest if
// the user gave no cut-off.
func (j *Job) Bounded(most int) *Job {
	p := *j
	if !j.HasCutOff() && !j.profile && !j.isSet("bin") && !j.isSet("ions") {
		p.query.Top, p.query.Threshold = most, isopeak.DefaultThreshold
	}
	return &p
}

// IsMonoisotopic reports whether peak i of a preview is, or holds, the
// monoisotopic one.
func (j *Job) IsMonoisotopic(p Part, i int) bool {
	away := max(p.MZ[i]-p.Ion.Monoisotopic(), p.Ion.Monoisotopic()-p.MZ[i])
	switch {
	case j.IsFine():
		return p.Isotopes[i] == ""
	case j.nominal:
		return p.Shift[i] == 0
	case j.isSet("bin"):
		return away <= 1e-12*p.MZ[i]+min(j.bin, 0.01)/2
	}
	return !j.profile && away < min(0.1, j.instrument.FWHM(p.MZ[i])/2)
}
