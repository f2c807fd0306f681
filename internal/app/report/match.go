package report

import (
	"math"
	"slices"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// A matchRow is a fit, and what it is of.
type matchRow struct {
	job.Candidate
	isopeak.Fit
}

// A matchColumn is one that a table of fits can have.
type matchColumn struct {
	tabular.Column
	value func(matchRow) any
}

func textColumn(name string, value func(matchRow) any) matchColumn {
	return matchColumn{tabular.Column{Name: name, Kind: tabular.Text}, value}
}

func countColumn(name string, value func(matchRow) any) matchColumn {
	return matchColumn{tabular.Column{Name: name, Kind: tabular.Int}, value}
}

// optionalColumn holds numbers, of which NaN is an empty cell.
func optionalColumn(name, style string, value func(matchRow) any) matchColumn {
	return matchColumn{tabular.Column{Name: name, Style: style, Optional: true}, value}
}

var scoreColumns = []matchColumn{
	textColumn("molecule", func(r matchRow) any { return r.Text }),
	textColumn("ion", func(r matchRow) any { return r.IonNames() }),
	{tabular.Column{Name: "score", Style: "%.2f"}, func(r matchRow) any { return r.Score }},
	optionalColumn("ppm", "%.2f", func(r matchRow) any { return r.PPM }),
	{tabular.Column{Name: "cosine", Style: "%.5f"}, func(r matchRow) any { return r.Cosine }},
	optionalColumn("wasserstein", "%.5f", func(r matchRow) any { return r.Wasserstein }),
	countColumn("found", func(r matchRow) any { return r.Found }),
	countColumn("missing", func(r matchRow) any { return r.Missing }),
}

var runColumns = []matchColumn{
	optionalColumn("rt", "%.1f", func(r matchRow) any { return r.origin().RT }),
	textColumn("scan", func(r matchRow) any { return r.origin().ID }),
}

var listColumns = []matchColumn{
	textColumn("name", func(r matchRow) any { return r.Name }),
	textColumn("note", func(r matchRow) any { return strings.Join(r.Notes, "; ") }),
}

// measuredColumns follow a list's own.
var measuredColumns = []matchColumn{
	textColumn("formula", func(r matchRow) any { return r.Ion.String() }),
	textColumn("verdict", func(r matchRow) any { return r.Verdict }),
	{tabular.Column{Name: "mz", Style: "%.5f"}, func(r matchRow) any { return r.MZ }},
	optionalColumn("measured", "%.5f", func(r matchRow) any { return r.MeasuredMZ }),
	optionalColumn("intensity", "%.4g", func(r matchRow) any { return r.Intensity }),
	{tabular.Column{Name: "mono_mz", Style: "%.5f"}, func(r matchRow) any { return r.MonoMZ }},
	optionalColumn("mono_measured", "%.5f", func(r matchRow) any { return r.MonoMeasuredMZ }),
}

var areaColumn = optionalColumn("area", "%.4g", func(r matchRow) any { return r.Area })

// origin is the spectrum in which the ion was found.
func (r matchRow) origin() *isopeak.Spectrum {
	if r.Found == 0 {
		return &isopeak.Spectrum{RT: math.NaN()}
	}
	return r.Measured
}

// appendColumns gives match_ before a name that a list's own column has taken.
func appendColumns(b tabular.Block, r *job.Ranking, columns ...matchColumn) tabular.Block {
	for _, c := range columns {
		for b.Has(c.Name) {
			c.Name = "match_" + c.Name
		}
		one := tabular.Block{c.Column}
		for _, f := range r.Fits {
			one.Add(c.value(matchRow{r.Candidates[f.Candidate], f}))
		}
		b = append(b, one...)
	}
	return b
}

// Fits returns a ranking's rows.
func Fits(r *job.Ranking) tabular.Block { return withMeasured(scores(r), r) }

func scores(r *job.Ranking) tabular.Block {
	b := appendColumns(nil, r, scoreColumns...)
	if r.IsRun {
		b = appendColumns(b, r, runColumns...)
	}
	return b
}

func withMeasured(b tabular.Block, r *job.Ranking) tabular.Block {
	b = appendColumns(b, r, measuredColumns...)
	if r.IsRun {
		b = appendColumns(b, r, areaColumn)
	}
	return withValues(b, r.Letters, func(row int) []float64 { return r.Candidates[r.Fits[row].Candidate].Values })
}

// Screened is Fits for a reader who goes down many rows. Of a run or a list it leaves empty
// what means nothing, and it adds a list's names, notes and own columns.
func Screened(r *job.Ranking) tabular.Block {
	b := scores(r)
	if r.IsRun || r.IsList {
		cosine := &b[slices.IndexFunc(b, func(c tabular.Column) bool { return c.Name == "cosine" })]
		cosine.Optional = true
		for i, f := range r.Fits {
			if f.Found+f.Missing < 2 || f.Found == 0 { // one peak has no shape
				cosine.Floats[i] = math.NaN()
			}
		}
	}
	if r.IsList {
		b = WithKept(appendColumns(b, r, listColumns...), r.Kept)
		kept := b[len(b)-len(r.Kept):]
		for _, f := range r.Fits {
			for i, text := range r.Candidates[f.Candidate].Kept {
				kept[i].Texts = append(kept[i].Texts, text)
			}
		}
	}
	return withMeasured(b, r)
}

// FitPeaks returns a row for each expected peak of each fit.
func FitPeaks(r *job.Ranking) (tabular.Block, error) {
	b := tabular.Block{
		{Name: "molecule", Kind: tabular.Text},
		{Name: "ion", Kind: tabular.Text},
		{Name: "shift", Kind: tabular.Int},
		{Name: "isotopes", Kind: tabular.Text},
		{Name: "mz", Style: "%.5f"},
		{Name: "measured", Style: "%.5f", Optional: true},
		{Name: "ppm", Style: "%.2f", Optional: true},
		{Name: "relative", Style: "%.2f"},
		{Name: "measured_relative", Style: "%.2f", Optional: true},
	}
	for _, f := range r.Fits {
		peaks, err := f.Peaks()
		if err != nil {
			return nil, err
		}
		c := r.Candidates[f.Candidate]
		for _, p := range peaks {
			b.Add(c.Text, c.Ion.Ion(), p.Shift, p.Isotopes, p.MZ, p.MeasuredMZ, p.PPM, p.Relative, p.MeasuredRelative)
		}
	}
	return b, nil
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
