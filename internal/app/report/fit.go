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
	var candidates []job.Candidate // of each row
	for k, m := range f.Mixtures {
		for i, c := range m.Components {
			if j.Label == "" {
				candidates = append(candidates, f.Candidates[i])
				b.Add(f.Candidates[i].Text, f.Candidates[i].IonNames(), c.Share, c.Error, c.Unexplained)
			} else {
				candidates = append(candidates, f.Candidates[k])
				b.Add(f.Candidates[k].Text, c.Ion.Ion(), c.Share, c.Error, c.Unexplained, i, m.Enrichment, m.Uptake)
			}
		}
	}
	if f.IsList {
		b = withRowsOf(b, f.Kept, candidates)
	}
	return withValues(b, j.Series.Names(), func(row int) []float64 { return candidates[row].Values })
}

// withRowsOf appends the name and the kept cells that each candidate has from a list.
func withRowsOf(b tabular.Block, kept []string, candidates []job.Candidate) tabular.Block {
	name := len(b)
	b = WithKept(append(b, tabular.Column{Name: "name", Kind: tabular.Text}), kept)
	for _, c := range candidates {
		for i, text := range append([]string{c.Name}, c.Kept...) {
			b[name+i].Texts = append(b[name+i].Texts, text)
		}
	}
	return b
}
