package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/isopeak/isopeak/internal/app/batch"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/read/compounds"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// How many of each go to standard error.
const (
	shownFaults        = 5
	shownDisagreements = 5
	shownWarnings      = 20
	shownNotes         = 20
)

// A rowLog reports a batch's bad rows, and the notes on its others.
type rowLog struct {
	*app
	path   string
	strict bool

	bar   *progress
	input *countingReader
	size  int64 // of the input, if that is known

	file  *tabular.Writer // nil without --errors
	block tabular.Block

	faults, disagreements, warnings int
	notes                           map[string]bool // the texts of those shown
	hiddenNotes                     int
}

var errStrict = errors.New("stopped at the first bad row, as --strict asks")

func (l *rowLog) addFlags(c *cobra.Command) {
	c.Flags().StringVar(&l.path, "errors", "", "write every bad row to `FILE`, with the columns line, name, text and reason")
	c.Flags().BoolVar(&l.strict, "strict", false, "stop at the first bad row, with exit status 1")
}

func (l *rowLog) print(e *compounds.Entry, message string) {
	l.bar.end()
	fmt.Fprintf(os.Stderr, "isopeak: line %d: %s: %s\n", e.Line, subjectOf(e), syntax.Printable(message))
}

// subjectOf says which compound a message is about.
func subjectOf(e *compounds.Entry) string {
	text, name := `"`+syntax.Clip(e.Molecule)+`"`, syntax.Clip(e.Name)
	switch {
	case e.Name == "" || e.Name == e.Molecule:
		return text
	case e.Molecule == "" || e.Fault != nil && strings.Contains(e.Molecule, e.Name): // the text is the whole row, and would pass for a formula
		return `the row named "` + name + `"`
	}
	return text + " (" + name + ")"
}

// Remark counts warnings and notes apart, so that notes never crowd out a warning. A
// note that holds for many rows is shown for the first.
func (l *rowLog) Remark(e *compounds.Entry, r remark.Remark) {
	switch {
	case r.Kind == remark.Warning:
		l.warnings++
		if l.warnings <= shownWarnings {
			l.print(e, l.say(r))
		}
	case !l.shows(r):
	case l.notes[r.Text] || len(l.notes) == shownNotes:
		l.hiddenNotes++
	default:
		l.notes[r.Text] = true
		l.print(e, l.say(r))
	}
}

func (l *rowLog) Disagreed(e *compounds.Entry, how string) {
	l.disagreements++
	if l.disagreements <= shownDisagreements {
		l.print(e, remark.Warnf("listed-mass-differs", "%s", how).String())
	}
}

// countRemarks sums up the notes and warnings, of which only the first were shown.
func (l *rowLog) countRemarks(rows int) {
	if l.hiddenNotes > 0 {
		l.statusf("%s more notes on rows are not shown", number.Grouped(l.hiddenNotes))
	}
	if l.warnings > shownWarnings {
		l.warnf("more-warnings", "%s more warnings on rows are not shown", number.Grouped(l.warnings-shownWarnings))
	}
	if l.disagreements > 0 {
		l.warnf("listed-mass-differs", "the listed mass or m/z disagrees in %s of %s rows", number.Grouped(l.disagreements), number.Grouped(rows))
	}
}

func (l *rowLog) Failed(e *compounds.Entry, why remark.Message) error {
	reason := why.Write(l.spell)
	l.faults++
	if l.faults <= shownFaults {
		l.print(e, reason)
	}
	if l.file != nil {
		l.block.Clear()
		l.block.Add(e.Line, e.Name, e.Molecule, reason)
		if err := l.file.Write(l.block); err != nil {
			return err
		}
	}
	if l.strict {
		return errStrict
	}
	return nil
}

func (l *rowLog) Progressed() { l.bar.set(l.input.read.Load(), l.size) }

// around runs a batch with the --errors file open, and ends with the count.
func (l *rowLog) around(run func() (rows int, err error)) error {
	var rows int
	var failure error
	if l.path == "" {
		rows, failure = run()
	} else if err := l.withFile(func() error { rows, failure = run(); return failure }); err != nil {
		return err
	}
	l.bar.end()
	if failure != nil {
		return failure
	}
	l.countRemarks(rows)
	if l.faults == 0 {
		l.statusf("%s of %[1]s rows done", number.Grouped(rows))
		return nil
	}
	where := ""
	if l.path != "" {
		where = "; see " + syntax.Printable(l.path)
	} else if l.faults > shownFaults {
		where = "; --errors FILE lists them all"
	}
	fmt.Fprintf(os.Stderr, "isopeak: %s of %s rows failed%s\n", number.Grouped(l.faults), number.Grouped(rows), where)
	return status(statusBadRows)
}

func (l *rowLog) withFile(run func() error) error {
	if samePlace(l.path, l.output) {
		return options.Usagef("--errors and the results would go to one place; name another file")
	}
	format, err := formatOf(l.path)
	if err != nil {
		return err
	}
	l.warnIfUnreadable(l.path, format)
	l.block = slices.Clone(batch.BadRowColumns)
	err = l.write(l.path, func(out io.Writer) error {
		l.file = newWriter(out, format, l.block, 1)
		if err := run(); err != nil && err != errStrict {
			return err
		}
		return l.file.Close()
	})
	if err != nil || isStandard(l.path) {
		return err
	}
	last := len(l.written) - 1 // it tells why a strict run has failed, so it does not wait for success
	file := l.written[last]
	l.written = l.written[:last]
	return file.Commit()
}
