package cli

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/app/request"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// writeReport writes peaks for people: for each ion a heading, a table with a
// bar for each peak, and what the peaks cover.
func writeReport(out io.Writer, job *request.Job, m *isopeak.Molecule, ions []*isopeak.Molecule, progress func(done, total int)) error {
	job, shortened := job.Preview()
	var w *tabular.Writer
	gap, done := "", 0
	return job.Stream(new(request.Worker), ions, func(part request.Part, total int) error {
		progress(done, total)
		done += part.Len()
		block := reportBlock(job, part)
		if part.Before == 0 {
			if _, err := fmt.Fprintf(out, "%s%s\n\n", gap, heading(m, part.Ion)); err != nil {
				return err
			}
			w, gap = tabular.NewWriter(out, tabular.Table, block, 1), "\n"
		}
		if err := w.Write(block); err != nil || part.Before+part.Len() < part.Total {
			return err
		}
		_, err := fmt.Fprintf(out, "\n%s\n", footer(part, shortened, job.IsProfile()))
		return err
	})
}

func heading(m, ion *isopeak.Molecule) string {
	if ion.Charge() == 0 {
		return fmt.Sprintf("%s: monoisotopic %.6f Da, average %.4f Da", request.Title(m, ion), ion.Monoisotopic(), ion.Average())
	}
	return fmt.Sprintf("%s: monoisotopic m/z %.6f, average %.4f", request.Title(m, ion), ion.Monoisotopic(), ion.Average())
}

func footer(part request.Part, shortened, isProfile bool) string {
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
	case shortened && part.Total == request.PreviewPeaks:
		return fmt.Sprintf("These %d tallest peaks cover %s%% of the probability. For more, give --top, --cover or\n--threshold, or write to a file with -o.", part.Total, covered)
	}
	return fmt.Sprintf("%s peaks cover %s%% of the probability.", number.Grouped(part.Total), covered)
}

func reportBlock(job *request.Job, part request.Part) tabular.Block {
	block := job.Header()
	part.AppendTo(block, 0, part.Len())
	if job.ColumnsChosen() {
		return block
	}
	block = slices.DeleteFunc(block, func(c tabular.Column) bool { return c.Name == "ion" }) // the heading has it
	for i := range block {
		if block[i].Name == "mz" {
			block[i].Name = map[bool]string{true: "mass", false: "m/z"}[part.Ion.Charge() == 0]
		}
	}
	bars, labels := tabular.Column{Kind: tabular.Text}, tabular.Column{Kind: tabular.Text}
	if len(part.Isotopes) > 0 {
		labels.Name = "isotopes"
	}
	for i := range part.Len() {
		label := ""
		if len(part.Isotopes) > 0 {
			label = part.Isotopes[i]
		}
		if job.IsMonoisotopic(part, i) {
			label = "monoisotopic"
		}
		bars.Texts, labels.Texts = append(bars.Texts, bar(part.Relative(i))), append(labels.Texts, label)
	}
	return append(block, bars, labels)
}

func bar(percent float64) string {
	const width = 20
	eighths := max(1, int(math.Round(percent/100*width*8)))
	return strings.Repeat("█", eighths/8) + [...]string{"", "▏", "▎", "▍", "▌", "▋", "▊", "▉"}[eighths%8]
}
