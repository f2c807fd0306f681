package report

import (
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// Shares returns a row for each component.
func Shares(j *job.Job, f *job.Fitting) tabular.Block {
	b := tabular.Block{
		{Name: "molecule", Kind: tabular.Text},
		{Name: "ion", Kind: tabular.Text},
		{Name: "share", Style: "%.4f", Optional: true},
		{Name: "error", Style: "%.4f", Optional: true},
		{Name: "unexplained", Style: "%.3f"},
	}
	if j.Label != "" {
		b = append(b, tabular.Column{Name: "labels", Kind: tabular.Int}, tabular.Column{Name: "enrichment", Style: "%.4f"}, tabular.Column{Name: "uptake", Style: "%.3f"})
	}
	for k, m := range f.Mixtures {
		for i, c := range m.Components {
			if j.Label == "" {
				b.Add(f.Candidates[i].Text, c.Ion.Ion(), c.Share, c.Error, c.Unexplained)
			} else {
				b.Add(f.Candidates[k].Text, c.Ion.Ion(), c.Share, c.Error, c.Unexplained, i, m.Enrichment, m.Uptake)
			}
		}
	}
	return withValues(b, j.Series.Names(), func(row int) []float64 {
		if j.Label != "" { // there is one molecule
			return f.Candidates[0].Values
		}
		return f.Candidates[row].Values
	})
}
