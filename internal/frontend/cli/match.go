package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/isopeak/isopeak/internal/app/batch"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/read/codepage"
)

func (a *app) matchCommand() *cobra.Command {
	m := &matchRun{app: a, list: a.newListFlags(), timeWindow: defaultTimeWindow}
	c := &cobra.Command{
		Use:   "match {SPECTRUM MOLECULE... | SPECTRUM... --list FILE}",
		Short: "Score candidates against a measured spectrum",
		Long: `Scores each ion of each molecule against a spectrum, best first. SPECTRUM is a list of m/z
and intensity, or mzML, mzXML, JCAMP-DX, MSP, MGF, MassBank, SIRIUS or Bruker text. With no
--ppm and no resolution, both come from the spectrum. With no --rt or --scan, a run is searched
whole, and each ion is scored where it is strongest. A MOLECULE of - reads one a line from
standard input.

--list screens a list of suspects, which is read as by batch, and with its flags: --keep,
--sheet, --errors, --strict, --sequence, --charge-means, --formula-column, --name-column,
--adduct-column and --charge-column. See isopeak batch --help. Several spectrum files then give
one table. A bad row or file is passed over, and the exit status is 3. --plot draws the best hit.

Columns (a terminal shows the main ones, and times in minutes; see --columns):
  molecule     as typed, with the counts of --series written out
  ion          the adduct, or M for the molecule as written
  score        log10 of how much likelier the peaks are with this ion than by chance or
               from some other ion; 0 if its tallest peak is not found.
               A lead of 1 is odds of 10 to 1
  ppm          the tallest peak's measured m/z less its expected, in parts per million
  cosine       between the expected and the measured heights; 1 is the same shape. Of
               one peak alone it says nothing, and a list or a whole run leaves it empty
  wasserstein  the mean m/z by which the one must move to become the other
  found        expected peaks that were measured
  missing      those that were not, though expected at over 1.5 times the weakest peak nearby
  rt           for a whole run: the time in seconds at which the ion is strongest
  scan         and that spectrum's id
  name         with --list: the row's name
  note         and its other times, and any doubt of the hit. The columns of --keep follow
  formula      of the ion
  verdict      found: a score of 3, a second peak, and no grave doubt; possible; not found;
               outscored by another candidate for the same peaks; or not measured by any scan
  mz           of the tallest peak, as calculated
  measured     that peak's measured m/z
  intensity    and its height
  mono_mz      of the monoisotopic peak, as calculated
  mono_measured  its measured m/z, where it is seen by itself
  area         for a whole run: intensity, integrated over the elution peak in seconds
  file         with several spectrum files

With --peaks: molecule, ion, and for each expected peak its shift, isotopes and mz, the measured
m/z and its ppm, and its relative and measured_relative heights, in percent of the tallest.`,
		Example: `  isopeak match peaks.txt C8H10N4O2 C7H14O6 --adduct "[M+H]+"
  isopeak match peaks.txt C8H10N4O2 --adduct "[M+H]+" --hrms --plot si.pdf
  isopeak match run.mzML peptide:DLGEEHFK -z 2..3 --rt 30.8min --plot match.svg
  isopeak match run.mzML --list suspects.xlsx --adduct "[M+H]+,[M-H]-" --keep RT -o hits.csv
  isopeak match blank.mzML sample.mzML --list suspects.csv -z 1 --rt-column "RT [min]"`,
		RunE: func(_ *cobra.Command, args []string) error {
			if m.listPath != "" {
				m.paths = args
				return m.matchList()
			}
			m.paths = args[:1]
			return m.matchMolecules(args[1:])
		},
	}
	m.list.addInPlaceOfMolecules(c, &m.listPath, "suspects")
	c.Flags().StringVar(&m.list.timeColumn, "rt-column", "", "look for each row of the list only near its time in this `COLUMN`")
	addFlag(c, "rt-window", "", "how near: a `TIME` either side, such as 20s or 0.5min (default: 30s)", nil, func(text string) (err error) {
		m.timeWindow, err = job.ReadTimeWindow(text)
		return err
	})
	checkForOneFile := c.Args
	c.Args = func(c *cobra.Command, args []string) error {
		if m.listPath != "" { // matchList tells any further files from molecules
			args = args[:min(1, len(args))]
		}
		return cmp.Or(checkForOneFile(c, args), m.checkTimeFlags(c))
	}
	a.optionFlags(c, options.ForMatch|options.Series|options.Pooling|options.Confirming|options.Plotting|options.PlottingSpectra)
	addFlag(c, "columns", "", "the columns to write, as `a,b`", nil, func(text string) error {
		m.columns = append(m.columns, strings.Split(text, ",")...)
		return nil
	})
	a.plotFlag(c)
	a.encodingFlag(c)
	a.outputFlags(c)
	return c
}

func (m *matchRun) checkTimeFlags(c *cobra.Command) error {
	switch given := c.Flags().Changed; {
	case given("rt-column") && m.listPath == "":
		return errors.New("--rt-column needs --list")
	case given("rt-window") && m.list.timeColumn == "":
		return errors.New("--rt-window needs --rt-column")
	case given("rt-column") && (given("rt") || given("scan")):
		return errors.New("--rt-column gives each row its own time, so leave out --rt and --scan")
	}
	return nil
}

// addInPlaceOfMolecules adds --list and its flags to a command that has no flags yet, and that takes a spectrum and molecules.
func (l *listFlags) addInPlaceOfMolecules(c *cobra.Command, path *string, rows string) {
	l.addTo(c)
	var forList []*pflag.Flag
	c.Flags().VisitAll(func(flag *pflag.Flag) {
		flag.Hidden = true // the command's text names them, and batch's help explains them
		forList = append(forList, flag)
	})
	c.Args = func(c *cobra.Command, args []string) error { return checkMatchArgs(c, args, *path != "", forList) }
	c.Flags().StringVar(path, "list", "", "in place of molecules, a `FILE` of "+rows+": CSV, TSV, xlsx, SDF, MSP, FASTA or one a line")
}

func checkMatchArgs(c *cobra.Command, args []string, hasList bool, forList []*pflag.Flag) error {
	if hasList && len(args) > 1 {
		return errors.New("give molecules or --list, not both")
	}
	if hasList {
		return needs(1, 1, "a spectrum's file")(c, args)
	}
	for _, flag := range forList {
		if flag.Changed {
			return fmt.Errorf("--%s needs --list", flag.Name)
		}
	}
	return needs(2, -1, "a spectrum's file, and a molecule or more, or --list FILE")(c, args)
}

// readSuspects reads a list's ions, to be looked for in some files. If there are both ions and bad rows, it returns
// the ions, and the status to end with.
func (a *app) readSuspects(j *job.Job, listPath string, list *listFlags, spectra ...string) (*job.Ranking, error) {
	if list.timeColumn != "" {
		list.layout.Keep = append(list.layout.Keep, list.timeColumn)
	}
	var ranking *job.Ranking
	reserved := len(a.inputs)
	a.inputs = append(a.inputs, spectra...) // they are opened after --errors is written, which must not replace them
	listErr := a.readList(listPath, list, j, func(table *batch.Table) (rows int, err error) {
		table.HasTimes = list.timeColumn != ""
		ranking, rows, err = table.Suspects()
		return rows, listError(listPath, rows, err)
	})
	a.inputs = slices.Delete(a.inputs, reserved, reserved+len(spectra))
	if listErr != nil && listErr != status(statusBadRows) {
		return nil, listErr
	}
	if len(ranking.Candidates) == 0 {
		return nil, fmt.Errorf("%s has no row to look for", inputName(listPath))
	}
	return ranking, listErr
}

// readSpectra passes a file of spectra to f, and shows how much of it has been read.
func (a *app) readSpectra(path string, f func(io.Reader) error) error {
	return a.read(path, func(file *os.File) error {
		in := &countingReader{file: file}
		bar, size := a.progressBeforeOutput("reading"), in.size()
		defer bar.end()
		in.onRead = func() { bar.set(in.read.Load(), size) }
		return f(codepage.Recode(in, a.encoding))
	})
}
