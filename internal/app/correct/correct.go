// Package correct removes natural abundance from a whole table of areas.
package correct

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/read/areas"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A Run corrects one table.
type Run struct {
	Job                      *job.Job
	Metabolites, Derivatives Names

	Clusters []Cluster
	Faults   []Fault // by line
	Remarks  []remark.Remark
	Model    string // the purity, resolution and model that were used; one of the remarks too

	tracers    []isopeak.Tracer
	isotopes   []string // the tracers, as package areas spells them
	compounds  map[compoundKey]*compound
	unresolved error
	kept       []string // the headings of the columns to copy
	failed     map[*areas.Row]bool

	blanks, parentless, cutShort, unlabellable tally
}

// A Cluster is one compound's isotopologues in one sample.
type Cluster struct {
	Sample, Name, Formula, Derivative string
	Group                             int // counts the peak groups of one name, from 1, alike in every sample
	Isotopologues                     []string
	Areas                             []float64 // NaN for a bad one, or one that is not known
	isopeak.Correction                          // NaN throughout if an area is bad, or a row is lost

	kept [][]string // by isotopologue, then by column; nil where there is no value
}

// A Fault is a row that could not be used, or not for every sample.
type Fault struct {
	Row    *areas.Row
	Reason remark.Message
}

// Correct fills Clusters, Faults and Remarks.
func (r *Run) Correct(t *areas.Table) (err error) {
	if r.tracers, err = r.Job.Tracers(); err != nil {
		return err
	}
	for _, tracer := range r.tracers {
		r.isotopes = append(r.isotopes, areas.Isotope(tracer.Isotope))
	}
	r.compounds = map[compoundKey]*compound{}
	r.failed = map[*areas.Row]bool{}
	r.kept = t.Kept
	model := r.describe(t)
	r.Model, r.Remarks = model.Text, append(slices.Clone(t.Remarks), model)
	if t.Samples != nil {
		r.Remarks = append(r.Remarks, noteSamples(t))
	}
	if t.Rows[0].IsHighResolution() && !r.Job.Instrument.IsSet() {
		r.Remarks = append(r.Remarks, remark.Warnf("resolution-needed", "labels such as _C2 are of high resolution, but the correction is at nominal mass; give {resolution}"))
	}
	if err := r.checkTracers(t); err != nil {
		return err
	}
	groups := r.group(t)
	numberGroups(groups)
	for _, g := range groups {
		if err := r.Job.Stopped(); err != nil {
			return err
		}
		r.correct(g, t.Samples)
	}
	r.remarkOnAssumptions()
	slices.SortStableFunc(r.Faults, func(a, b Fault) int { return cmp.Compare(a.Row.Line, b.Row.Line) })
	if r.unresolved != nil && r.Clusters == nil {
		return r.unresolved
	}
	return r.Job.Stopped()
}

// emptied ends the reason for a fault that costs a compound its results.
const emptied = "; the compound's results are left empty"

// fail reports a row's first fault, so that the faults count rows.
func (r *Run) fail(row *areas.Row, reason error) {
	if r.failed[row] {
		return
	}
	r.failed[row] = true
	r.Faults = append(r.Faults, Fault{row, oneLine(reason)})
}

// checkTracers refuses a table whose labels are all of other isotopes. Its unlabelled rows alone would read as no labelling.
func (r *Run) checkTracers(t *areas.Table) error {
	var other error
	for _, row := range t.Rows {
		labels, err := areas.Labels(row.Label, r.isotopes)
		if err == nil && slices.Max(labels) > 0 {
			return nil
		}
		if other == nil && errors.Is(err, areas.ErrOtherIsotope) {
			other = fault.New("no-tracer-label", "no row is labelled with %s alone; on {line=%d}, %w", r.tracerNames(), row.Line, err)
		}
	}
	return other
}

func (r *Run) correct(g *peakGroup, samples []string) {
	first := g.rows[0]
	c := r.compoundOf(g)
	if c.err != nil {
		if errors.Is(c.err, isopeak.ErrUnresolved) {
			r.unresolved = fmt.Errorf("for %s, %w", syntax.Clip(first.Name), c.err)
		}
		for _, row := range g.rows {
			r.fail(row.Row, c.err)
		}
		return
	}
	if samples == nil {
		samples = []string{first.Sample}
	}
	rows, isWhole := r.place(g, c)
	if len(rows) == 1 {
		r.unlabellable.add(first.Row, "")
	}
	if isWhole && rows[0] == nil {
		r.parentless.add(first.Row, first.Sample)
	}
	kept := keptCells(rows)
	clusters := make([]Cluster, len(samples))
	for k, sample := range samples {
		clusters[k] = Cluster{
			Sample: sample, Name: first.Name, Formula: c.formula, Derivative: first.Derivative, Group: g.number,
			Isotopologues: c.names, Areas: make([]float64, len(rows)), kept: kept,
		}
	}
	for place, row := range rows {
		if row != nil {
			r.setAreas(clusters, place, row)
		} else if !isWhole { // the lost row may be this one
			for k := range clusters {
				clusters[k].Areas[place] = math.NaN()
			}
		}
	}
	for k := range clusters {
		var err error
		clusters[k].Correction, err = c.Correct(clusters[k].Areas)
		if err != nil || !isWhole { // the cause has been reported, and no areas give empty results
			clusters[k].Correction, _ = c.Correct(make([]float64, len(rows)))
		}
	}
	if k := slices.IndexFunc(clusters, func(cluster Cluster) bool { return c.restsOnAbsentRows(cluster, rows) }); k >= 0 {
		r.cutShort.add(first.Row, samples[k])
	}
	r.Clusters = append(r.Clusters, clusters...)
}

// place returns each isotopologue's row, or nil. The group is whole if it has lost none.
func (r *Run) place(g *peakGroup, c *compound) (rows []*areas.Row, isWhole bool) {
	rows = make([]*areas.Row, len(c.names))
	if g.isInDoubt {
		return rows, false
	}
	isWhole = true
	for _, row := range g.rows {
		switch place := slices.Index(c.names, row.isotopologue); {
		case place >= 0:
			rows[place] = row.Row
		case row.isotopologue == "":
			isWhole = false
		case slices.ContainsFunc(row.Areas, isSignal): // or else it pads the compound to the length of the others
			r.fail(row.Row, fault.New("too-many-labels", "the isotopologue %s has more labels than %s has atoms for"+emptied, syntax.Clip(row.Label), c.formula))
			isWhole = false
		}
	}
	return rows, isWhole
}

func isSignal(text string) bool {
	area, err := number.Float(cmp.Or(text, "0"))
	return err != nil || area != 0
}

// setAreas reports a row once, however many of its areas are bad.
func (r *Run) setAreas(clusters []Cluster, place int, row *areas.Row) {
	const largest = 1e100 // far beyond any detector's, and far from overflow
	var bad []string
	for k, text := range row.Areas {
		if text == "" {
			r.blanks.add(row, clusters[k].Sample)
			continue
		}
		area, err := number.Float(text)
		if err != nil || area < 0 || area > largest {
			area = math.NaN()
			bad = append(bad, fmt.Sprintf("%q in %s", syntax.Clip(text), syntax.Clip(clusters[k].Sample)))
		}
		clusters[k].Areas[place] = area
	}
	if bad != nil {
		r.fail(row, fault.New("bad-area", "an area is negative or no number: %s"+emptied+" there", strings.Join(bad, ", ")))
	}
}

func oneLine(err error) remark.Message {
	if unread, isSyntax := errors.AsType[*syntax.Error](err); isSyntax {
		return options.Shortened(err, fmt.Sprintf("in %q, %s", syntax.Clip(unread.Text), unread.Reason))
	}
	return options.MessageOf(err)
}
