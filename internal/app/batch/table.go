package batch

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/app/report"
	"github.com/isopeak/isopeak/internal/read/compounds"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// EntryColumns say which entry a row belongs to. They are always written, and first.
var EntryColumns = tabular.Block{
	{Name: "line", Kind: tabular.Int},
	{Name: "name", Kind: tabular.Text},
	{Name: "formula", Kind: tabular.Text},
}

// BadRowColumns are those of a table of the entries that are left out.
var BadRowColumns = tabular.Block{
	{Name: "line", Kind: tabular.Int},
	{Name: "name", Kind: tabular.Text},
	{Name: "text", Kind: tabular.Text},
	{Name: "reason", Kind: tabular.Text},
}

// A Log is told what happens to a list, in the list's order.
type Log interface {
	// Failed is told of an entry that is left out. An error ends the run.
	Failed(e *compounds.Entry, reason remark.Message) error
	Remark(*compounds.Entry, remark.Remark)
	// Disagreed is told of an entry whose listed mass or m/z is not the computed one.
	Disagreed(e *compounds.Entry, how string)
	// Progressed is called as the output grows.
	Progressed()
}

// A Table is a list's peaks, with a row for each.
type Table struct {
	Job  *job.Job
	List *compounds.Reader
	Log  Log

	ChargeMeans job.ChargeMeaning
	HasTimes    bool // for Suspects

	out     *tabular.Writer
	entries int
	line    int
	series  openSeries

	ahead       []compounds.Entry // read, and not yet computed
	aheadErr    error             // what ended the list, if it ended there
	toldUnnamed bool              // of an m/z whose ion the list does not name
}

// Write runs the list, and returns its number of entries. out must have t's Header.
func (t *Table) Write(out *tabular.Writer) (entries int, err error) {
	const heldRows = 1 << 13 // their text stays in the cache until it is written
	t.out = out
	err = Run{Job: t.Job, Read: t.read, ChargeMeans: t.ChargeMeans, HeldRows: heldRows}.To(t)
	return t.entries, err
}

// Done gives the number of entries that have been written, and the line of the last. It is for a Log's Progressed.
func (t *Table) Done() (entries, line int) { return t.entries, t.line }

// Header returns the output's columns.
func (t *Table) Header() tabular.Block {
	peakColumns := slices.DeleteFunc(slices.Clone(t.Job.Shown), func(name string) bool { return name == "ion" })
	b := slices.Concat(EntryColumns, options.Header([]string{"ion"}), options.Header(peakColumns))
	return report.WithLetters(report.WithKept(b, t.List.Kept), t.Job.Series.Names())
}

// AppendRows is part of [Sink].
func (t *Table) AppendRows(b tabular.Block, o *Outcome, part job.Part, from, to int) {
	rows := to - from
	b[0].Ints = tabular.Repeat(b[0].Ints, o.Entry.Line, rows)
	b[1].Texts = tabular.Repeat(b[1].Texts, o.Entry.Name, rows)
	b[2].Texts = tabular.Repeat(b[2].Texts, o.Formula, rows)
	firstLetter := len(b) - len(t.Job.Series)
	report.AppendValues(b[firstLetter:], o.Entry.Values, rows)
	firstKept := firstLetter - len(o.Entry.Kept)
	report.AppendPeaks(b[len(EntryColumns):firstKept], part, from, to)
	for i, text := range o.Entry.Kept {
		b[firstKept+i].Texts = tabular.Repeat(b[firstKept+i].Texts, text, rows)
	}
}

// Prepare is part of [Sink].
func (t *Table) Prepare(p *tabular.Piece) { t.out.Prepare(p) }

// Deliver is part of [Sink].
func (t *Table) Deliver(outcomes []Outcome, p *tabular.Piece) error {
	for i := range outcomes {
		if err := t.tell(&outcomes[i]); err != nil {
			return err
		}
		t.line = outcomes[i].Entry.Line
	}
	t.entries += len(outcomes)
	defer t.Log.Progressed()
	return t.out.Commit(p)
}

// eachGood goes down the list on one thread. An error of read leaves its entry out, and one of use ends the run.
func (t *Table) eachGood(read, use func(*Outcome) error) error {
	for {
		o := Outcome{Entry: new(compounds.Entry)} // its kept cells may outlive it
		if err := t.read(o.Entry); err == io.EOF {
			return nil
		} else if err != nil {
			return ReadError{err}
		}
		o.Fault = read(&o)
		if err := t.Job.Stopped(); err != nil {
			return err
		}
		if err := t.tell(&o); err != nil {
			return err
		}
		t.entries, t.line = t.entries+1, o.Entry.Line
		t.Log.Progressed()
		if o.Fault != nil {
			continue
		}
		if err := use(&o); err != nil {
			return err
		}
	}
}

func (t *Table) tell(o *Outcome) error {
	if o.Fault != nil {
		return t.Log.Failed(o.Entry, reason(o.Fault, o.Entry))
	}
	if o.Entry.Note != "" {
		t.Log.Remark(o.Entry, remark.Notef("row-reading", "%s", o.Entry.Note))
	}
	if o.Entry.Warning != "" {
		t.Log.Remark(o.Entry, remark.Warnf("doubtful-row", "%s", o.Entry.Warning))
	}
	if o.Disagreement != "" {
		t.Log.Disagreed(o.Entry, o.Disagreement)
	}
	if o.UnnamedIon != "" && !t.toldUnnamed {
		t.toldUnnamed = true
		t.Log.Remark(o.Entry, remark.Warnf("unnamed-ion", "the listed m/z fits %s, but a row that names no ion, as here, gets the neutral "+
			"molecule's peaks; {adduct} names one for all such rows", o.UnnamedIon))
	}
	for _, r := range o.Remarks {
		t.Log.Remark(o.Entry, r)
	}
	if slices.Contains(o.Peaks, 0) {
		t.Log.Remark(o.Entry, remark.Warnf("no-peaks", "no peak passes the cut-offs"))
	}
	return nil
}

// reason puts an error on one line.
func reason(err error, e *compounds.Entry) remark.Message {
	unread, ok := errors.AsType[*syntax.Error](err)
	if !ok {
		return options.MessageOf(err)
	}
	where := fmt.Sprintf("at character %d", unread.Position+1-len(e.Prefix))
	if unread.Text != e.Prefix+e.Molecule {
		where = fmt.Sprintf("at character %d of the adduct %s", unread.Position+1, syntax.Clip(unread.Text))
	}
	text := strings.TrimSuffix(fmt.Sprintf("%s (%s); %s", unread.Reason, where, unread.Suggestion), "; ")
	return options.Shortened(err, text)
}
