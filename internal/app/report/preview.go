package report

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// previewPeaks is how many peaks people are shown when they give no cut-off: about a
// screenful.
const previewPeaks = 50

// WritePreview writes peaks for people: for each ion a heading, a table with a bar for
// each peak, and what the peaks cover. forMore says how to get the rest, where only the tallest are shown.
func WritePreview(out io.Writer, whole *job.Job, s job.Subject, forMore string, progress func(done, total int)) error {
	j := whole.Bounded(previewPeaks)
	j.Query.Isotopes = j.NamesIsotopes()
	isShortened := j.Query.Top != whole.Query.Top

	var table *tabular.Writer
	gap, done := "", 0
	return j.Stream(new(job.Worker), s.Ions, func(part job.Part, total int) error {
		progress(done, total)
		done += part.Len()
		block := previewBlock(j, part)
		if part.Before == 0 {
			if _, err := fmt.Fprintf(out, "%s%s\n\n", gap, heading(s.Molecule, part.Ion)); err != nil {
				return err
			}
			table = tabular.NewWriter(out, tabular.Table, block, 1)
			gap = "\n"
		}
		if err := table.Write(block); err != nil || part.Before+part.Len() < part.Total {
			return err
		}
		_, err := fmt.Fprintf(out, "\n%s\n", footer(part, isShortened, j.Profile, forMore))
		return err
	})
}

func heading(m, ion *isopeak.Molecule) string {
	if ion.Charge() == 0 {
		return fmt.Sprintf("%s: monoisotopic %.6f Da, average %.4f Da", Title(m, ion), ion.Monoisotopic(), ion.Average())
	}
	return fmt.Sprintf("%s: monoisotopic m/z %.6f, average %.4f", Title(m, ion), ion.Monoisotopic(), ion.Average())
}

func footer(part job.Part, isShortened, isProfile bool, forMore string) string {
	// Enough digits that a part never reads as the whole.
	digits := 4 + int(max(0, min(8, -1-math.Log10(1-part.Covered))))
	covered := strconv.FormatFloat(100*part.Covered, 'g', digits, 64)
	switch {
	case part.Total == 0:
		return "No peak passes the cut-offs."
	case isProfile:
		return fmt.Sprintf("%s points.", number.Grouped(part.Total))
	case part.Total == 1:
		return fmt.Sprintf("1 peak covers %s%% of the probability.", covered)
	case isShortened && part.Total == previewPeaks:
		return fmt.Sprintf("These %d tallest peaks cover %s%% of the probability. %s", part.Total, covered, forMore)
	}
	return fmt.Sprintf("%s peaks cover %s%% of the probability.", number.Grouped(part.Total), covered)
}

func previewBlock(j *job.Job, part job.Part) tabular.Block {
	block := Header(j)
	AppendPeaks(block, part, 0, part.Len())
	if j.Columns != nil { // the user's own choice stays as it is
		return block
	}
	block = slices.DeleteFunc(block, func(c tabular.Column) bool { return c.Name == "ion" }) // the heading has it
	block[0].Name = "m/z"
	if part.Ion.Charge() == 0 {
		block[0].Name = "mass"
	}
	bars, labels := tabular.Column{Kind: tabular.Text}, tabular.Column{Kind: tabular.Text}
	if len(part.Isotopes) > 0 {
		labels.Name = "isotopes"
	}
	for i := range part.Len() {
		bars.Texts = append(bars.Texts, bar(part.Relative(i)))
		labels.Texts = append(labels.Texts, label(j, part, i))
	}
	block = append(block, bars, labels)
	if len(part.Share) > 0 {
		shares := options.Header([]string{"share"})
		AppendPeaks(shares, part, 0, part.Len())
		block = append(block, shares...)
	}
	return block
}

func label(j *job.Job, part job.Part, i int) string {
	switch {
	case isMonoisotopic(j, part, i):
		return "monoisotopic"
	case len(part.Isotopes) > 0:
		return part.Isotopes[i]
	}
	return ""
}

// isMonoisotopic reports whether peak i is the monoisotopic one, or is named after it.
func isMonoisotopic(j *job.Job, p job.Part, i int) bool {
	// A wider bin holds other clusters too, and is not called so.
	const widestBin = 0.01
	const rounding = 1e-12
	away := math.Abs(p.MZ[i] - p.Ion.Monoisotopic())
	switch {
	case j.NamesIsotopes():
		return p.Isotopes[i] == "" && (j.IsFine() || !math.IsNaN(p.Share[i]))
	case j.IsBinned():
		return away <= rounding*p.MZ[i]+min(j.Bin, widestBin)/2
	}
	return false
}

func bar(percent float64) string {
	const width = 20
	eighths := max(1, int(math.Round(percent/100*width*8)))
	return strings.Repeat("█", eighths/8) + [...]string{"", "▏", "▎", "▍", "▌", "▋", "▊", "▉"}[eighths%8]
}
