package report

import (
	"math"

	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// Fits returns a ranking's rows.
func Fits(r *job.Ranking) tabular.Block {
	b := tabular.Block{
		{Name: "molecule", Kind: tabular.Text},
		{Name: "ion", Kind: tabular.Text},
		{Name: "score", Style: "%.2f"},
		{Name: "ppm", Style: "%.2f", Optional: true},
		{Name: "cosine", Style: "%.5f"},
		{Name: "wasserstein", Style: "%.5f", Optional: true},
		{Name: "found", Kind: tabular.Int},
		{Name: "missing", Kind: tabular.Int},
		{Name: "rt", Style: "%.1f", Optional: true},
		{Name: "scan", Kind: tabular.Text},
	}
	for _, f := range r.Fits {
		c := r.Candidates[f.Candidate]
		rt, scan := math.NaN(), ""
		if f.Found > 0 {
			rt, scan = f.Measured.RT, f.Measured.ID
		}
		b.Add(c.Text, c.Ion.Ion(), f.Score, f.PPM, f.Cosine, f.Wasserstein, f.Found, f.Missing, rt, scan)
	}
	if !r.IsRun {
		return b[:len(b)-2]
	}
	return b
}
