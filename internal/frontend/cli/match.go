package cli

import (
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
	"github.com/isopeak/isopeak/internal/app/report"
	"github.com/isopeak/isopeak/internal/read/codepage"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

func (a *app) matchCommand() *cobra.Command {
	var listPath string
	list := a.newListFlags()
	c := &cobra.Command{
		Use:   "match SPECTRUM {MOLECULE... | --list FILE}",
		Short: "Score candidates against a measured spectrum",
		Long: `Scores each ion of each molecule against a spectrum, best first. SPECTRUM is a list of m/z
and intensity, or mzML, mzXML, JCAMP-DX, MSP, MGF, MassBank, SIRIUS or Bruker text. With no
--ppm and no resolution, both come from the spectrum. With no --rt or --scan, a run is searched
whole, and each ion is scored where it is strongest. A MOLECULE of - reads one a line from
standard input.

--list screens a list of suspects, which is read as by batch, and with its flags: --keep,
--sheet, --errors, --strict, --sequence, --charge-means, --formula-column, --name-column,
--adduct-column and --charge-column. See isopeak batch --help.

Columns:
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

With --peaks: molecule, ion, and for each expected peak its shift, isotopes and mz, the measured
m/z and its ppm, and its relative and measured_relative heights, in percent of the tallest.`,
		Example: `  isopeak match peaks.txt C8H10N4O2 C7H14O6 --adduct "[M+H]+"
  isopeak match peaks.txt C8H10N4O2 --adduct "[M+H]+" --hrms --plot si.pdf
  isopeak match run.mzML peptide:DLGEEHFK -z 2..3 --rt 30.8min --plot match.svg
  isopeak match run.mzML --list suspects.xlsx --adduct "[M+H]+,[M-H]-" --keep RT -o hits.csv`,
		RunE: func(_ *cobra.Command, args []string) error {
			if listPath != "" {
				return a.matchList(args[0], listPath, list)
			}
			return a.match(args[0], args[1:])
		},
	}
	list.addInPlaceOfMolecules(c, &listPath, "suspects")
	a.optionFlags(c, options.ForMatch|options.Series|options.Pooling|options.Confirming|options.Plotting|options.PlottingSpectra)
	a.plotFlag(c)
	a.encodingFlag(c)
	a.outputFlags(c)
	return c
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

func (a *app) match(path string, args []string) error {
	j, err := a.job()
	if err != nil {
		return err
	}
	texts, err := a.moleculeTexts(args)
	if err != nil {
		return err
	}
	ranking, err := j.Candidates(texts)
	if err != nil {
		return pointToList(err, args, "isopeak match "+syntax.Printable(path)+" --list")
	}
	if err := a.rank(j, ranking, path); err != nil {
		return err
	}
	if ranking.IsRun && len(ranking.Fits) > 1 {
		a.statusf("%s", ranking.Tally())
	}
	return nil
}

func (a *app) matchList(path, listPath string, list *listFlags) error {
	j, err := a.job()
	if err != nil {
		return err
	}
	ranking, listErr := a.readSuspects(j, listPath, list, path)
	if ranking == nil {
		return listErr
	}
	if err := a.rank(j, ranking, path); err != nil {
		return err
	}
	a.statusf("%s", ranking.Tally())
	return listErr
}

// readSuspects reads a list's ions, to be looked for in some files. If there are both ions and bad rows, it returns
// the ions, and the status to end with.
func (a *app) readSuspects(j *job.Job, listPath string, list *listFlags, spectra ...string) (*job.Ranking, error) {
	var ranking *job.Ranking
	reserved := len(a.inputs)
	a.inputs = append(a.inputs, spectra...) // they are opened after --errors is written, which must not replace them
	listErr := a.readList(listPath, list, j, func(table *batch.Table) (rows int, err error) {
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

// rank scores the candidates against a file, and writes the result.
func (a *app) rank(j *job.Job, ranking *job.Ranking, path string) error {
	if _, err := a.outputFormat(); err != nil { // a search may take minutes
		return err
	}
	if err := a.readSpectra(path, func(file io.Reader) error { return j.MatchFile(ranking, file) }); err != nil {
		return err
	}
	a.remarks(ranking.Remarks)
	if a.plot != "" {
		if err := a.writePlot(report.MatchPicture(j, ranking)); err != nil {
			return err
		}
	}
	switch {
	case j.HRMS:
		return a.writeHRMS(ranking)
	case j.EachPeak:
		peaks, err := report.FitPeaks(ranking)
		if err != nil {
			return err
		}
		return a.writeBlock(peaks)
	}
	return a.writeBlock(report.Screened(ranking))
}

func (a *app) writeHRMS(ranking *job.Ranking) error {
	lines := ranking.HRMSLines()
	a.remarks(ranking.Remarks)
	if a.format != "" {
		a.warnf("option-ignored", "{format} does nothing with {hrms}, which writes plain lines")
	}
	return a.write(a.output, func(out io.Writer) error {
		_, err := io.WriteString(out, strings.Join(append(lines, ""), "\n"))
		return err
	})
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
