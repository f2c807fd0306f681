package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"golang.org/x/term"

	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/text/syntax"
	"github.com/isopeak/isopeak/internal/write/outfile"
	"github.com/isopeak/isopeak/internal/write/parquetfile"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

const parquetFormat tabular.Format = "parquet"

var outputFormats = slices.Concat(tabular.Formats, []tabular.Format{parquetFormat})

func newWriter(out io.Writer, format tabular.Format, header tabular.Block, threads int) *tabular.Writer {
	if format == parquetFormat {
		return parquetfile.NewWriter(out, header, threads)
	}
	return tabular.NewWriter(out, format, header, threads)
}

func isGzipped(path string) bool { return strings.EqualFold(filepath.Ext(path), ".gz") }

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

func isStandard(path string) bool { return path == "" || path == "-" }

func samePlace(a, b string) bool {
	if isStandard(a) || isStandard(b) {
		return isStandard(a) && isStandard(b)
	}
	return outfile.AreSame(a, b)
}

// formatOf is the format that a file's extension asks for.
func formatOf(path string) (tabular.Format, error) {
	extension := strings.TrimPrefix(filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz")), ".")
	switch format := tabular.Format(extension); {
	case slices.Contains(outputFormats, format):
		return format, nil
	case slices.Contains([]string{"xlsx", "xls", "ods"}, extension):
		return "", options.Usagef("%s files are not written; name a .csv file, which spreadsheets open", extension)
	case slices.Contains([]string{"svg", "png", "pdf"}, extension):
		return "", options.Usagef("%s is a picture's name; give it to --plot", path)
	case isStandard(path) && isTerminal(os.Stdout):
		return tabular.Table, nil
	}
	return tabular.TSV, nil
}

// outputFormat is the format of the command's data.
func (a *app) outputFormat() (format tabular.Format, err error) {
	if a.format == string(parquetFormat) && isStandard(a.output) && isTerminal(os.Stdout) {
		return "", options.Usagef("Parquet is not for a terminal; name a file with -o")
	}
	format = tabular.Format(a.format)
	if format == "" {
		format, err = formatOf(a.output)
	}
	a.warnIfUnreadable(a.output, format)
	return format, err
}

func (a *app) warnIfUnreadable(path string, format tabular.Format) {
	if format == parquetFormat && isGzipped(path) {
		a.warnf("zipped-parquet", "no Parquet reader opens %s until it is unzipped; Parquet has its own compression, so leave out .gz", syntax.Printable(path))
	}
}

type standardOutput struct{}

func (standardOutput) Write(p []byte) (int, error) {
	n, err := os.Stdout.Write(p)
	if err != nil {
		err = fmt.Errorf("cannot write to standard output: %w", errors.Unwrap(err))
	}
	return n, err
}

// write passes f a file to fill. It appears only once the whole command has succeeded.
func (a *app) write(path string, f func(io.Writer) error) error {
	if isStandard(path) {
		return f(standardOutput{})
	}
	if existing, err := os.Stat(path); err == nil && existing.Mode().IsRegular() {
		for _, input := range a.inputs {
			info, err := os.Stat(input)
			if input == "-" {
				info, err = os.Stdin.Stat()
			}
			if err == nil && os.SameFile(existing, info) {
				return options.Usagef("%s is also read, and would be lost; name another file", path)
			}
		}
	}
	tidyOnInterrupt()
	file, err := outfile.Create(path)
	if err != nil {
		return err
	}
	if isGzipped(path) {
		zipped := gzip.NewWriter(file)
		if err = f(zipped); err == nil {
			err = zipped.Close()
		}
	} else {
		err = f(file)
	}
	if err != nil {
		file.Discard()
		return err
	}
	a.written = append(a.written, file)
	return nil
}

// finishFiles puts the written files in place, unless the command has failed. Some bad rows are
// no failure, nor is a reader of the standard output that has had enough.
func (a *app) finishFiles(err error) error {
	isDone := err == nil || errors.Is(err, status(statusBadRows)) || closedPipe(err)
	for _, file := range a.written {
		if isDone {
			if failure := file.Commit(); failure != nil {
				err, isDone = failure, false
			}
		}
		file.Discard()
	}
	return err
}

// checkOutputs refuses one file for two results, and warns of flags for a picture that is not drawn.
func (a *app) checkOutputs(c *cobra.Command) error {
	if a.plot != "" && samePlace(a.plot, a.output) {
		return options.Usagef("-o and --plot both name %s; give each a file of its own", syntax.Printable(a.plot))
	}
	c.Flags().Visit(func(flag *pflag.Flag) {
		if a.plot == "" && strings.HasPrefix(flag.Name, "plot-") {
			a.warnf("option-ignored", "{%s} does nothing without {plot}", flag.Name)
		}
	})
	return nil
}

// warnOfCaseTwins is for the user's own headings in Parquet, which is read by programs that ignore case.
func (a *app) warnOfCaseTwins(format tabular.Format, header tabular.Block) {
	if format != parquetFormat {
		return
	}
	seen := map[string]string{}
	for _, column := range header {
		folded := strings.ToLower(column.Name)
		if twin, isSeen := seen[folded]; isSeen {
			a.warnf("columns-differ-in-case", "the columns %q and %q differ only in case, which DuckDB and other SQL readers confuse; give yours another heading",
				syntax.Clip(twin), syntax.Clip(column.Name))
		}
		seen[folded] = column.Name
	}
}

// writeBlock writes a command's whole result.
func (a *app) writeBlock(b tabular.Block) error {
	format, err := a.outputFormat()
	if err != nil {
		return err
	}
	a.warnOfCaseTwins(format, b)
	return a.write(a.output, func(out io.Writer) error { return newWriter(out, format, b, 0).WriteLast(b) })
}
