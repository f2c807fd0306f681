package correct

import (
	"math"
	"slices"
	"strconv"

	"github.com/isopeak/isopeak/internal/write/tabular"
)

// Block returns the rows: one for each isotopologue in each sample, or as the job asks, a column for each sample.
func (r *Run) Block() tabular.Block {
	if r.Job.Wide {
		return r.wide()
	}
	b := tabular.Block{
		{Name: "sample", Kind: tabular.Text}, {Name: "name", Kind: tabular.Text}, {Name: "formula", Kind: tabular.Text},
		{Name: "isotopologue", Kind: tabular.Text}, {Name: "area", Style: "%.6g", Optional: true}, {Name: "corrected", Style: "%.6g", Optional: true},
		{Name: "fraction", Style: "%.4f", Optional: true}, {Name: "residual", Style: "%.4f", Optional: true},
		{Name: "enrichment", Style: "%.4f", Optional: true}, {Name: "group", Kind: tabular.Int},
	}
	for _, c := range r.Clusters {
		n := len(c.Areas)
		for k, text := range []string{c.Sample, c.Name, c.Formula} {
			b[k].Texts = tabular.Repeat(b[k].Texts, text, n)
		}
		b[3].Texts = append(b[3].Texts, c.Isotopologues...)
		for k, values := range [][]float64{c.Areas, c.Corrected, c.Fraction, c.Residual} {
			b[4+k].Floats = append(b[4+k].Floats, values...)
		}
		b[8].Floats = tabular.Repeat(b[8].Floats, c.Enrichment, n)
		b[9].Ints = tabular.Repeat(b[9].Ints, c.Group, n)
	}
	if slices.ContainsFunc(r.Clusters, func(c Cluster) bool { return c.Derivative != "" }) {
		derivatives := tabular.Column{Name: "derivative", Kind: tabular.Text}
		for _, c := range r.Clusters {
			derivatives.Texts = tabular.Repeat(derivatives.Texts, c.Derivative, len(c.Areas))
		}
		b = append(b, derivatives)
	}
	var kept [][]string
	for _, c := range r.Clusters {
		kept = append(kept, c.kept...)
	}
	return r.withCounts(r.withKept(b, kept), 3)
}

// withCounts makes the isotopologues numbers, where there is one tracer.
func (r *Run) withCounts(b tabular.Block, column int) tabular.Block {
	if len(r.tracers) > 1 {
		return b
	}
	counts := tabular.Column{Name: b[column].Name, Kind: tabular.Int}
	for _, text := range b[column].Texts {
		count, _ := strconv.Atoi(text) // nameOf wrote it
		counts.Ints = append(counts.Ints, count)
	}
	b[column] = counts
	return b
}

// freeName puts input_ before a heading that is taken, as batch does.
func freeName(b tabular.Block, name string) string {
	for b.Has(name) {
		name = "input_" + name
	}
	return name
}

// A series is one peak group in every sample.
type series struct {
	*Cluster              // the first
	bySample   []*Cluster // nil where a sample lacks it
	derivative string     // unless the samples differ in it
}

// fractions are NaN for a sample that lacks the group.
func (s *series) fractions(sample int) []float64 {
	if c := s.bySample[sample]; c != nil {
		return c.Fraction
	}
	return tabular.Repeat(nil, math.NaN(), len(s.Areas))
}

// bySeries lists the peak groups and the samples, in the order in which they first come.
func (r *Run) bySeries() (all []*series, samples []string) {
	type seriesKey struct {
		name, formula        string
		group, isotopologues int
	}
	type sampleKey struct {
		name   string
		repeat int // of a heading that a table has twice
	}
	known, columns := map[seriesKey]*series{}, map[sampleKey]int{}
	for i := range r.Clusters {
		c := &r.Clusters[i]
		key := seriesKey{c.Name, c.Formula, c.Group, len(c.Areas)}
		if known[key] == nil {
			known[key] = &series{Cluster: c, derivative: c.Derivative}
			all = append(all, known[key])
		}
		s := known[key]
		if s.derivative != c.Derivative {
			s.derivative = ""
		}
		for sample := (sampleKey{name: c.Sample}); ; sample.repeat++ {
			if _, isKnown := columns[sample]; !isKnown {
				columns[sample] = len(samples)
				samples = append(samples, c.Sample)
			}
			s.bySample = tabular.Repeat(s.bySample, nil, len(samples)-len(s.bySample))
			if column := columns[sample]; s.bySample[column] == nil {
				s.bySample[column] = c
				break
			}
		}
	}
	for _, s := range all {
		s.bySample = tabular.Repeat(s.bySample, nil, len(samples)-len(s.bySample))
	}
	return all, samples
}

// wide has the columns group and derivative only where they tell rows apart.
func (r *Run) wide() tabular.Block {
	all, samples := r.bySeries()
	b := tabular.Block{
		{Name: "name", Kind: tabular.Text}, {Name: "formula", Kind: tabular.Text}, {Name: "isotopologue", Kind: tabular.Text},
		{Name: "group", Kind: tabular.Int}, {Name: "derivative", Kind: tabular.Text},
	}
	var kept [][]string
	for _, s := range all {
		for i, isotopologue := range s.Isotopologues {
			b.Add(s.Name, s.Formula, isotopologue, s.Group, s.derivative)
			kept = append(kept, s.keptCells(i))
		}
	}
	if !slices.ContainsFunc(all, func(s *series) bool { return s.Group > 1 }) {
		b = b[:3]
	} else if !slices.ContainsFunc(all, func(s *series) bool { return s.derivative != "" }) {
		b = b[:4]
	}
	b = r.withKept(b, kept)
	for k, sample := range samples {
		column := tabular.Column{Name: freeName(b, sample), Style: "%.4f", Optional: true}
		for _, s := range all {
			column.Floats = append(column.Floats, s.fractions(k)...)
		}
		b = append(b, column)
	}
	return r.withCounts(b, 2)
}
