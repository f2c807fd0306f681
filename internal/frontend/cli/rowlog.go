package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/isopeak/isopeak/internal/app/batch"
	"github.com/isopeak/isopeak/internal/app/request"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/syntax"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// How many of each go to standard error.
const shownFaults, shownNotes = 5, 20

// A rowLog reports a batch's bad rows, and the notes on its others.
type rowLog struct {
	*app
	path   string
	strict bool
	bar    *progress

	file          *tabular.Writer // nil without --errors
	block         tabular.Block
	faults, noted int
	last          batch.Remark
}

var errStrict = errors.New("stopped at the first bad row, as --strict asks")

func (l *rowLog) add(r batch.Remark) error {
	if r == l.last { // each ion of a row has the row's notes
		return nil
	}
	count, most := &l.noted, shownNotes
	if l.last = r; r.IsFault {
		count, most = &l.faults, shownFaults
	}
	if *count++; *count <= most && (r.IsFault || l.shows(r.Says)) {
		l.bar.end()
		fmt.Fprintf(os.Stderr, "isopeak: line %d: \"%s\": %s\n", r.Line, syntax.Clip(r.Text), syntax.Printable(r.Says))
	}
	if r.IsFault && l.file != nil {
		l.block.Clear()
		l.block.Add(r.Line, r.Name, r.Text, r.Says)
		if err := l.file.Write(l.block); err != nil {
			return err
		}
	}
	if r.IsFault && l.strict {
		return errStrict
	}
	return nil
}

// around runs a batch with the --errors file open, and ends with the count.
func (l *rowLog) around(run func() (rows int, err error)) error {
	var rows int
	var failure error
	if l.path == "" {
		rows, failure = run()
	} else if err := l.withFile(func() error { rows, failure = run(); return failure }); err != nil {
		return err
	}
	if l.bar.end(); failure != nil {
		return failure
	}
	if l.noted > shownNotes {
		l.notef("%s more notes on rows are not shown", number.Grouped(l.noted-shownNotes))
	}
	if l.faults == 0 {
		l.notef("%s of %[1]s rows done", number.Grouped(rows))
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
		return request.Usagef("--errors and the peaks would go to one place; name another file")
	}
	format, err := formatOf(l.path)
	if err != nil {
		return err
	}
	l.block = tabular.Block{{Name: "line", Kind: tabular.Int}, {Name: "name", Kind: tabular.Text}, {Name: "text", Kind: tabular.Text}, {Name: "reason", Kind: tabular.Text}}
	return l.write(l.path, func(out io.Writer) error {
		l.file = tabular.NewWriter(out, format, l.block, 1)
		if err := run(); err != nil && err != errStrict {
			return err
		}
		return l.file.Close()
	})
}

func samePlace(a, b string) bool {
	if isStandard(a) || isStandard(b) {
		return isStandard(a) && isStandard(b)
	}
	same := func(a, b string) bool {
		first, err := os.Stat(a)
		second, other := os.Stat(b)
		return err == nil && other == nil && os.SameFile(first, second) && first.Mode()&os.ModeDevice == 0
	}
	return same(a, b) || filepath.Base(a) == filepath.Base(b) && a != os.DevNull && same(filepath.Dir(a), filepath.Dir(b))
}
