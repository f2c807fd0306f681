package cli

import (
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/app/request"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

const peakColumnsHelp = `  ion              the adduct, or M for the molecule as written
  mz               m/z, or the mass in Da of a neutral molecule
  probability      the peak's share of all the ion's molecules
  relative         its height, in percent of the ion's tallest peak
  log_probability  the natural logarithm; finite where probability underflows to 0
  shift            nucleons above the monoisotopic peak
  isotopes         the atoms that differ from the monoisotopic molecule, as in 13C2 34S
  count            the ions that --ions drew from the peak`

func (a *app) peaksCommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "peaks MOLECULE",
		Short: "The isotope peaks of one molecule",
		Long: `Lists the isotope peaks of a molecule. A peak must pass every cut-off. With none, it is
--threshold 1e-4, and the table on a terminal shows only the 50 tallest. A MOLECULE of -
is read from standard input. With --nominal and --resolution, every isotopologue counts,
and the cut-offs apply to the merged peaks.

A MOLECULE is a formula, such as C6H12O6, CuSO4.5H2O, [13C]6H12O6 or SO4^2-, or starts
with peptide: (ProForma), dna:, rna: or averagine:.

Columns (by default mz, probability and relative):
` + peakColumnsHelp,
		Example: `  isopeak C254H377N65O75S6 --top 10
  isopeak 'K4[Fe(CN)6]' --cover 99.9% --sort mz -o peaks.csv
  isopeak C8H10N4O2 --adduct '[M+H]+' --resolution 60k --analyzer orbitrap --plot caffeine.svg
  isopeak 'peptide:EM[Oxidation]EVEESPEK' --charge 2,3 --nominal`,
		Args:              needs(1, 1, "one molecule, such as C6H12O6"),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE:              func(_ *cobra.Command, args []string) error { return a.peaks(args[0]) },
	}
	a.optionFlags(c, request.PeakOptions|request.Plotting)
	a.plotFlag(c)
	a.outputFlags(c)
	return c
}

func (a *app) peaks(arg string) error {
	job, err := a.job()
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
	m, ions, err := a.ions(job, text)
	if err != nil {
		if info, fault := os.Stat(arg); fault == nil && !info.IsDir() {
			return fmt.Errorf("%s is a file, and not a molecule; for a list of compounds, run isopeak batch %[1]s", inputName(arg))
		}
		return err
	}
	if a.plot != "" {
		drawn := job
		if format == tabular.Table && isStandard(a.output) {
			drawn = job.Bounded(1e6)
		}
		picture, err := drawn.Picture(new(request.Worker), m, ions)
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
			if bar.set(int64(done), int64(total)); total == 0 {
				a.notef("note: no peak passes the cut-offs")
			}
		}
		if format == tabular.Table {
			return writeReport(out, job, m, ions, progress)
		}
		return job.WritePeaks(out, format, new(request.Worker), ions, progress)
	})
}

// ions reads a molecule and makes its ions, and passes on their notes.
func (a *app) ions(job *request.Job, text string) (*isopeak.Molecule, []*isopeak.Molecule, error) {
	m, ions, err := job.Ions(text)
	for _, ion := range ions {
		a.notes(ion.Notes())
	}
	return m, ions, err
}
