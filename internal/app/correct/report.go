package correct

import (
	"math"
	"slices"
	"strconv"

	"github.com/isopeak/isopeak/internal/write/tabular"
	"github.com/isopeak/isopeak/internal/write/thin"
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
	return r.withCounts(b, 3)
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

// byCompound lists each peak group's clusters, in the order in which they first come.
func (r *Run) byCompound() (all [][]*Cluster) {
	type key struct {
		name, formula        string
		group, isotopologues int
	}
	places := map[key]int{}
	for i := range r.Clusters {
		c := &r.Clusters[i]
		k := key{c.Name, c.Formula, c.Group, len(c.Areas)}
		if _, isKnown := places[k]; !isKnown {
			places[k] = len(all)
			all = append(all, nil)
		}
		all[places[k]] = append(all[places[k]], c)
	}
	return all
}

func (r *Run) wide() tabular.Block {
	b := tabular.Block{{Name: "name", Kind: tabular.Text}, {Name: "formula", Kind: tabular.Text}, {Name: "isotopologue", Kind: tabular.Text}}
	type key struct {
		sample string
		repeat int // of a heading that a table has twice
	}
	columns := map[key]int{}
	for _, clusters := range r.byCompound() {
		start, first := len(b[0].Texts), clusters[0]
		b[0].Texts = tabular.Repeat(b[0].Texts, first.Name, len(first.Areas))
		b[1].Texts = tabular.Repeat(b[1].Texts, first.Formula, len(first.Areas))
		b[2].Texts = append(b[2].Texts, first.Isotopologues...)
		repeats := map[string]int{}
		for _, c := range clusters {
			k := key{c.Sample, repeats[c.Sample]}
			repeats[c.Sample]++
			if _, isKnown := columns[k]; !isKnown {
				name := c.Sample
				for b.Has(name) {
					name = "input_" + name
				}
				columns[k] = len(b)
				b = append(b, tabular.Column{Name: name, Style: "%.4f", Optional: true})
			}
			column := &b[columns[k]]
			column.Floats = append(tabular.Repeat(column.Floats, math.NaN(), start-len(column.Floats)), c.Fraction...)
		}
	}
	for _, i := range columns {
		b[i].Floats = tabular.Repeat(b[i].Floats, math.NaN(), len(b[0].Texts)-len(b[i].Floats))
	}
	return r.withCounts(b, 2)
}

// Panels has one for each compound, with a bar for each sample.
func (r *Run) Panels() (panels []thin.Panel) {
	for _, clusters := range r.byCompound() {
		p := thin.Panel{Title: clusters[0].Name}
		if group := clusters[0].Group; group > 1 {
			p.Title += " (peak group " + strconv.Itoa(group) + ")"
		}
		for _, name := range clusters[0].Isotopologues {
			p.Parts = append(p.Parts, "M+"+name)
		}
		for _, c := range clusters {
			p.Bars = append(p.Bars, c.Sample)
			p.Shares = append(p.Shares, slices.Clone(c.Fraction))
		}
		panels = append(panels, p)
	}
	return panels
}
