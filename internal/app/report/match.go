package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// A matchRow is a fit, and what it is of.
type matchRow struct {
	job.Candidate
	isopeak.Fit
	isOfRun bool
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

var nameColumn = textColumn("name", func(r matchRow) any { return r.Name })

var listColumns = []matchColumn{
	nameColumn,
	textColumn("note", func(r matchRow) any { return r.Note(job.Second) }),
}

// measuredColumns follow a list's own.
var measuredColumns = []matchColumn{
	textColumn("formula", func(r matchRow) any { return r.Ion.String() }),
	textColumn("verdict", func(r matchRow) any { return r.Verdict }),
	{tabular.Column{Name: "mz", Style: "%.5f"}, func(r matchRow) any { return r.MZ }},
	optionalColumn("measured", "%.5f", func(r matchRow) any { return r.MeasuredMZ }),
	optionalColumn("intensity", "%.4g", func(r matchRow) any { return r.Intensity }),
	{tabular.Column{Name: "mono_mz", Style: "%.5f"}, func(r matchRow) any { return r.MonoMZ }},
	optionalColumn("mono_measured", "%.5f", func(r matchRow) any { return cmp.Or(r.MonoMeasuredMZ, math.NaN()) }),
}

var areaColumn = optionalColumn("area", "%.4g", func(r matchRow) any { return r.Area })

// origin is the run's spectrum in which the ion was found.
func (r matchRow) origin() *isopeak.Spectrum {
	if r.Found == 0 || !r.isOfRun {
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
			one.Add(c.value(matchRow{r.Candidates[f.Candidate], f, r.IsRun}))
		}
		b = append(b, one...)
	}
	return b
}

// Fits returns a ranking's rows.
func Fits(r *job.Ranking) tabular.Block { return withMeasured(scores(r, r.IsRun), r, r.IsRun) }

func scores(r *job.Ranking, asRun bool) tabular.Block {
	b := appendColumns(nil, r, scoreColumns...)
	if asRun {
		b = appendColumns(b, r, runColumns...)
	}
	return b
}

func withMeasured(b tabular.Block, r *job.Ranking, asRun bool) tabular.Block {
	b = appendColumns(b, r, measuredColumns...)
	if asRun {
		b = appendColumns(b, r, areaColumn)
	}
	return withLetterValues(b, r)
}

func withLetterValues(b tabular.Block, r *job.Ranking) tabular.Block {
	return withValues(b, r.Letters, func(row int) []float64 { return r.Candidates[r.Fits[row].Candidate].Values })
}

// screened is Fits for a reader who goes down many rows. Of a run or a list it leaves empty
// what means nothing, and it adds a list's names, notes and own columns. asRun asks for a run's columns.
func screened(r *job.Ranking, asRun bool) tabular.Block {
	b := scores(r, asRun)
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
		b = withKeptCells(appendColumns(b, r, listColumns...), r)
	}
	return withMeasured(b, r, asRun)
}

func withKeptCells(b tabular.Block, r *job.Ranking) tabular.Block {
	b = WithKept(b, r.Kept)
	kept := b[len(b)-len(r.Kept):]
	for _, f := range r.Fits {
		for i, text := range r.Candidates[f.Candidate].Kept {
			kept[i].Texts = append(kept[i].Texts, text)
		}
	}
	return b
}

// screenedPeaks is FitPeaks with a list's names and own columns, and a series' letters. It also returns
// a ranking that has the fit of each row.
func screenedPeaks(r *job.Ranking) (tabular.Block, *job.Ranking, error) {
	one, byRow := *r, *r
	one.Fits, byRow.Fits = nil, nil
	b, _ := FitPeaks(&one) // only a fit can fail
	for i, f := range r.Fits {
		one.Fits = r.Fits[i : i+1]
		peaks, err := FitPeaks(&one)
		if err != nil {
			return nil, nil, err
		}
		b.Append(peaks, 0)
		byRow.Fits = tabular.Repeat(byRow.Fits, f, peaks.Len())
	}
	if r.IsList {
		b = withKeptCells(appendColumns(b, &byRow, nameColumn), &byRow)
	}
	return withLetterValues(b, &byRow), &byRow, nil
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
