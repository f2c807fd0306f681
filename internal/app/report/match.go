package report

import (
	"math"
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// Fits returns a ranking's rows.
func Fits(r *job.Ranking) tabular.Block { return withLettersOf(r, fits(r)) }

func withLettersOf(r *job.Ranking, b tabular.Block) tabular.Block {
	return withValues(b, r.Letters, func(row int) []float64 { return r.Candidates[r.Fits[row].Candidate].Values })
}

func fits(r *job.Ranking) tabular.Block {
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

// Screened is Fits for a reader who goes down many rows. Of a run or a list it leaves empty
// what means nothing, and it adds a list's names, notes and own columns.
func Screened(r *job.Ranking) tabular.Block { return withLettersOf(r, screened(r)) }

func screened(r *job.Ranking) tabular.Block {
	b := fits(r)
	if !r.IsRun && !r.IsList {
		return b
	}
	cosine := &b[slices.IndexFunc(b, func(c tabular.Column) bool { return c.Name == "cosine" })]
	cosine.Optional = true
	for i, f := range r.Fits {
		if f.Found+f.Missing < 2 || f.Found == 0 { // one peak has no shape
			cosine.Floats[i] = math.NaN()
		}
	}
	if !r.IsList {
		return b
	}
	name := len(b)
	b = append(b, tabular.Column{Name: "name", Kind: tabular.Text}, tabular.Column{Name: "note", Kind: tabular.Text})
	b = WithKept(b, r.Kept)
	for _, f := range r.Fits {
		c := r.Candidates[f.Candidate]
		for i, text := range append([]string{c.Name, strings.Join(c.Notes, "; ")}, c.Kept...) {
			b[name+i].Texts = append(b[name+i].Texts, text)
		}
	}
	return b
}

// WithKept appends a list's own columns. One whose name is taken gets input_ before it.
func WithKept(b tabular.Block, headings []string) tabular.Block {
	for _, name := range headings {
		for b.Has(name) {
			name = "input_" + name
		}
		b = append(b, tabular.Column{Name: name, Kind: tabular.Text})
	}
	return b
}
