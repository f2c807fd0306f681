package cli

import (
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/app/report"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

func peakColumnsHelp() string {
	var lines []string
	for _, c := range options.PeakColumns {
		lines = append(lines, fmt.Sprintf("  %-15s  %s", c.Name, strings.ReplaceAll(c.Help, "\n", "\n"+strings.Repeat(" ", 19))))
	}
	return strings.Join(lines, "\n")
}

// drawnPeaks bounds the picture beside a preview, which would otherwise wait for all
// the peaks of a large protein.
const drawnPeaks = 1_000_000

func (a *app) peaksCommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "peaks MOLECULE",
		Short: "The isotope peaks of one molecule",
		Long: `Lists the isotope peaks of a molecule. A peak must pass every cut-off. With none, it is
--threshold 1e-4, and the table on a terminal shows only the 50 tallest. A MOLECULE of -
is read from standard input. With --nominal and --resolution, every isotopologue counts,
and the cut-offs apply to the merged peaks.

A MOLECULE is a formula, such as C6H12O6, CuSO4.5H2O, [13C]6H12O6 or SO4^2-, or starts
with peptide: (ProForma), dna:, rna:, averagine:, smiles: or InChI=.

Columns (by default mz, probability and relative):
` + peakColumnsHelp(),
		Example: `  isopeak C254H377N65O75S6 --top 10
  isopeak "K4[Fe(CN)6]" --cover 99.9% --sort mz -o peaks.csv
  isopeak C8H10N4O2 --adduct "[M+H]+" --resolution 60k --analyzer orbitrap --plot caffeine.svg
  isopeak "peptide:EM[Oxidation]EVEESPEK" --charge 2..3 --nominal`,
		Args:              needs(1, 1, "one molecule, such as C6H12O6"),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE:              func(_ *cobra.Command, args []string) error { return a.peaks(args[0]) },
	}
	a.optionFlags(c, options.ForPeaks|options.Plotting)
	a.plotFlag(c)
	a.outputFlags(c)
	return c
}

func (a *app) peaks(arg string) error {
	j, err := a.job()
	if err != nil {
		return err
	}
	format, err := a.outputFormat()
	if err != nil {
		return err
	}
	text, err := a.moleculeText(arg)
	if err != nil {
		return err
	}
	subject, err := j.Read(text)
	if err != nil {
		if info, fault := os.Stat(arg); fault == nil && !info.IsDir() {
			return fmt.Errorf("%s is a file, and not a molecule; for a list of compounds, run isopeak batch %[1]s", inputName(arg))
		}
		return err
	}
	a.remarks(subject.Remarks)
	if a.plot != "" {
		if j.IsFine() && j.PlotHigh == 0 && j.Query.Clusters == nil {
			a.notef("overlapping-sticks", "the picture has a stick for each isotopologue, and close ones overlap; for the heights that you would measure, add --nominal, --fwhm or --resolution")
		}
		drawn := j
		if format == tabular.Table && isStandard(a.output) {
			drawn = j.Bounded(drawnPeaks)
		}
		picture, err := report.Picture(drawn, new(job.Worker), subject)
		if err == nil {
			err = a.writePlot(picture)
		}
		if err != nil {
			return err
		}
	}
	return a.write(a.output, func(out io.Writer) error {
		bar := a.progress("peaks")
		defer bar.end()
		progress := func(done, total int) {
			bar.set(int64(done), int64(total))
			if total == 0 {
				a.notef("no-peaks", "no peak passes the cut-offs")
			}
		}
		if format == tabular.Table {
			const forMore = "For more, give --top, --cover or\n--threshold, or write to a file with -o."
			return report.WritePreview(out, j, subject, forMore, progress)
		}
		return report.WritePeaks(newWriter(out, format, report.Header(j), j.Query.Threads), j, subject.Ions, progress)
	})
}
