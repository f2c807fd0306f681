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
}

// A Cluster is one compound's isotopologues in one sample.
type Cluster struct {
	Sample, Name, Formula string
	Group                 int // counts the peak groups of one name, from 1
	Isotopologues         []string
	Areas                 []float64 // NaN for a bad one
	isopeak.Correction              // NaN throughout if an area is bad
}

// A Fault is a row that could not be used, or not for every sample.
type Fault struct {
	Row    *areas.Row
	Reason string
}

// A peakGroup is the rows of one compound.
type peakGroup struct {
	rows   []*areas.Row
	labels [][]int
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
	model := r.describe(t)
	r.Model, r.Remarks = model.Text, append(slices.Clone(t.Remarks), model)
	groupsOf := map[[2]string]int{}
	for _, g := range r.group(t) {
		if err := r.Job.Stopped(); err != nil {
			return err
		}
		key := [2]string{g.rows[0].Sample, g.rows[0].Name}
		groupsOf[key]++
		r.correct(g, groupsOf[key], t.Samples)
	}
	slices.SortStableFunc(r.Faults, func(a, b Fault) int { return cmp.Compare(a.Row.Line, b.Row.Line) })
	if r.unresolved != nil && r.Clusters == nil {
		return r.unresolved
	}
	return r.Job.Stopped()
}

func (r *Run) describe(t *areas.Table) remark.Remark {
	var tracers []string
	for _, tracer := range r.tracers {
		tracers = append(tracers, fmt.Sprintf("%s of purity %v", tracer.Isotope, tracer.Purity))
	}
	resolution := "at nominal mass, since no --resolution is given"
	switch in := r.Job.Instrument; {
	case r.Job.Nominal:
		resolution = "at nominal mass"
	case in.IsSet():
		const usualMZ = 200
		at := cmp.Or(in.At, usualMZ)
		resolution = fmt.Sprintf("at a resolution of %s at m/z %v, and %s at twice that",
			number.Grouped(int(math.Round(at/in.FWHM(at)))), at, number.Grouped(int(math.Round(2*at/in.FWHM(2*at)))))
	case slices.ContainsFunc(t.Rows, func(row areas.Row) bool { return row.Resolution != "" }):
		resolution = "at each row's own resolution"
	}
	natural := "removed"
	if r.Job.KeepNatural {
		natural = "left in"
	}
	return remark.About(job.ErrAssumed, remark.Notef("corrected for %s, %s; the tracer's natural abundance at unlabelled positions is %s",
		strings.Join(tracers, " and "), resolution, natural))
}

func (r *Run) fail(row *areas.Row, format string, args ...any) {
	r.Faults = append(r.Faults, Fault{row, fmt.Sprintf(format, args...)})
}

// group gathers each compound's rows. An unlabelled row that comes again starts another peak group.
func (r *Run) group(t *areas.Table) (groups []*peakGroup) {
	latest := map[[5]string]*peakGroup{}
	for i := range t.Rows {
		row := &t.Rows[i]
		labels, err := areas.Labels(row.Label, r.isotopes)
		if row.Fault != "" || err != nil {
			r.fail(row, "%s", cmp.Or(row.Fault, fmt.Sprint(err)))
			continue
		}
		key := [5]string{row.Sample, row.Name, row.Formula, row.Derivative, row.Group}
		g := latest[key]
		isRepeat := g != nil && slices.ContainsFunc(g.labels, func(other []int) bool { return slices.Equal(labels, other) })
		if isRepeat && slices.Max(labels) > 0 {
			r.fail(row, "the isotopologue %s comes twice in one peak group; the first is used", syntax.Clip(row.Label))
			continue
		}
		if g == nil || isRepeat {
			g = new(peakGroup)
			latest[key] = g
			groups = append(groups, g)
		}
		g.rows = append(g.rows, row)
		g.labels = append(g.labels, labels)
	}
	return groups
}

func (r *Run) correct(g *peakGroup, ordinal int, samples []string) {
	first := g.rows[0]
	c := r.compoundOf(g)
	if c.err != nil {
		if errors.Is(c.err, isopeak.ErrUnresolved) {
			r.unresolved = fmt.Errorf("for %s, %w", syntax.Clip(first.Name), c.err)
		}
		for _, row := range g.rows {
			r.fail(row, "%s", oneLine(c.err))
		}
		return
	}
	if samples == nil {
		samples = []string{first.Sample}
	}
	clusters := make([]Cluster, len(samples))
	for k, sample := range samples {
		clusters[k] = Cluster{Sample: sample, Name: first.Name, Formula: c.formula, Group: ordinal, Isotopologues: c.names, Areas: make([]float64, len(c.names))}
	}
	for i, row := range g.rows {
		place := slices.Index(c.names, nameOf(g.labels[i]))
		if place < 0 {
			r.fail(row, "the isotopologue %s has more labels than %s has atoms for", syntax.Clip(row.Label), c.formula)
			continue
		}
		r.setAreas(clusters, place, row)
	}
	for k := range clusters {
		var err error
		if clusters[k].Correction, err = c.Correct(clusters[k].Areas); err != nil { // a bad area, which has been reported
			clusters[k].Correction, _ = c.Correct(make([]float64, len(c.names)))
		}
	}
	r.Clusters = append(r.Clusters, clusters...)
}

// setAreas reports a row once, however many of its areas are bad.
func (r *Run) setAreas(clusters []Cluster, place int, row *areas.Row) {
	const largest = 1e100 // far beyond any detector's, and far from overflow
	var bad []string
	for k, text := range row.Areas {
		area, err := number.Float(cmp.Or(text, "0"))
		if err != nil || area < 0 || area > largest {
			area = math.NaN()
			bad = append(bad, fmt.Sprintf("%q in %s", syntax.Clip(text), syntax.Clip(clusters[k].Sample)))
		}
		clusters[k].Areas[place] = area
	}
	if bad != nil {
		r.fail(row, "an area is negative or no number: %s; the compound's results there are empty", strings.Join(bad, ", "))
	}
}

func oneLine(err error) string {
	if fault, isSyntax := errors.AsType[*syntax.Error](err); isSyntax {
		return fmt.Sprintf("in %q, %s", syntax.Clip(fault.Text), fault.Reason)
	}
	return options.Explain(err)
}
