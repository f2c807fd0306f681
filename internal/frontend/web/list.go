package web

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"slices"

	"github.com/isopeak/isopeak/internal/app/batch"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/read/compounds"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// A listLog is what the page shows of a compound list.
type listLog struct {
	Rows     int        `json:"rows"`
	Bad      int        `json:"bad"`
	Warned   int        `json:"warned"`
	Notes    []said     `json:"notes"`
	BadRows  []rowIssue `json:"badRows"`
	Warnings []rowIssue `json:"warnings"`
	Error    string     `json:"error,omitempty"` // the table is then only a part
	Choices  *choices   `json:"choices"`

	reader     reader
	noted      map[string]bool
	progressed func()
}

type rowIssue struct {
	Line     int    `json:"line"`
	Name     string `json:"name"`
	Molecule string `json:"molecule"`
	said
}

// withIssue lists the first few, which is all that anyone reads on a page.
func withIssue(issues []rowIssue, e *compounds.Entry, says said) []rowIssue {
	const most = 500
	if len(issues) == most {
		return issues
	}
	return append(issues, rowIssue{e.Line, syntax.Clip(e.Name), syntax.Clip(e.Molecule), says})
}

func (l *listLog) Failed(e *compounds.Entry, reason remark.Message) error {
	l.Bad++
	l.BadRows = withIssue(l.BadRows, e, l.reader.say("error", reason))
	return nil
}

// Remark tells every warning, and each note at its first row.
func (l *listLog) Remark(e *compounds.Entry, r remark.Remark) {
	const mostNotes = 20
	switch {
	case r.Kind == remark.Warning:
		l.Warned++
		l.Warnings = withIssue(l.Warnings, e, l.reader.say(r.Kind.String(), remark.MessageOf(r)))
	case !l.noted[r.Text] && len(l.noted) < mostNotes:
		l.noted[r.Text] = true
		l.Notes = append(l.Notes, l.reader.say(r.Kind.String(), remark.MessageOf(remark.OnLine(e.Line, r))))
	}
}

func (l *listLog) Disagreed(e *compounds.Entry, how string) {
	l.Remark(e, remark.Warnf("listed-mass-differs", "%s", how))
}

func (l *listLog) Progressed() { l.progressed() }

// listPeaks answers a compound list with its peaks as CSV, a zero byte, and a listLog.
// The log comes last so that the table can be streamed.
func (b *board) listPeaks(x *exchange) error {
	ticket := x.takeLast("ticket")
	defer b.remove(ticket)
	chosen, err := x.takeLayout()
	if err != nil {
		return err
	}
	file, release, err := x.listFile()
	if err != nil {
		return err
	}
	defer release()
	log := &listLog{reader: x.reader, noted: map[string]bool{}}
	table, err := x.openList(file, chosen, log)
	if refused, ok := errors.AsType[compounds.LayoutError](err); ok {
		return listError{err, choicesOf(refused.Outline)}
	} else if err != nil {
		return err
	}
	log.Choices = choicesOf(table.List.Outline)
	measure := progressOf(table, file)
	log.progressed = func() { b.post(ticket, measure()) }
	if err := x.writeList(table, log); err != nil {
		return listError{err, log.Choices}
	}
	return nil
}

// progressOf measures a workbook by its rows, and a text by its lines. The bytes read would
// not do: a short list of proteins is read at once, and computed long after.
func progressOf(table *batch.Table, file *io.SectionReader) func() progress {
	book, lines := table.List.Outline.Workbook, 0
	if book.Sheet == "" {
		lines = countLines(file)
	}
	return func() progress {
		rows, line := table.Done()
		if book.Sheet != "" {
			return progress{rows, min(1, float64(rows)/float64(max(1, book.Rows)))}
		}
		return progress{rows, min(1, float64(line)/float64(max(1, lines)))}
	}
}

func (x *exchange) writeList(table *batch.Table, log *listLog) (err error) {
	x.w.Header().Set("Content-Type", "application/octet-stream")
	var held heldTable
	out := io.Writer(&held) // so that the limit on work holds to the end
	if x.large != nil {
		out = x
	}
	w := tabular.NewWriter(out, tabular.CSV, table.Header(), 1)
	if log.Rows, err = table.Write(w); err == nil {
		err = w.Close()
	}
	switch {
	case err != nil && !x.streaming:
		return err
	case err != nil:
		log.Error = x.fault(err).Message
	case log.Rows == 0:
		return errors.New("the file holds no molecules")
	}
	if _, err := x.Write(append(held.text, 0)); err != nil {
		return err
	}
	return json.NewEncoder(x).Encode(log)
}

func (x *exchange) openList(file io.Reader, chosen layout, log *listLog) (*batch.Table, error) {
	kind, usual := x.takeLast("sticks"), x.takeAutoWidth()
	x.params = append(x.params, usual...)
	p, err := x.forSticks(kind)
	if err != nil {
		return nil, err
	}
	j, err := p.job(x.ctx, options.ForPeaks, 1)
	if err != nil {
		return nil, err
	}
	isotopes := j.Table
	chosen.IsMolecule = func(text string) bool {
		_, err := isotopes.Parse(text)
		return err == nil
	}
	list, err := compounds.Open(file, chosen.Options)
	if err != nil {
		return nil, err
	}
	remarks := slices.Concat(j.Remarks, list.Remarks)
	if list.HasIons && len(j.Ions) > 0 {
		remarks = append(remarks, remark.Notef("rows-keep-ions", "rows that name an ion keep it, and the others get the page's"))
	}
	if list.IsFASTA && j.IsFine() && !j.HasCutOff() {
		remarks = append(remarks, remark.Notef("nominal-for-fasta", "FASTA gets nominal peaks; for the fine structure, give a cut-off"))
		if j, err = append(p, [2]string{"nominal", "true"}).job(x.ctx, options.ForPeaks, 1); err != nil {
			return nil, err
		}
	}
	table := &batch.Table{Job: j, List: list, Log: log}
	if chosen.chargeMeans != nil {
		table.ChargeMeans = *chosen.chargeMeans
	} else if list.HasIons {
		table.GuessChargeMeaning()
	}
	if table.ChargeMeans == job.LikelyOwn {
		remarks = append(remarks, job.GuessedOwn)
	}
	log.Notes = x.messages(remarks)
	return table, nil
}

// listFile takes in the whole body. The function gives back what holds it.
func (x *exchange) listFile() (*io.SectionReader, func(), error) {
	if x.large != nil {
		s, err := newSpool(x.ctx, x.large)
		if err != nil {
			return nil, nil, err
		}
		return io.NewSectionReader(s, 0, s.size), s.close, nil
	}
	text, err := x.plainBody()
	if errors.Is(err, errArchive) {
		err = errors.New("a server that is open to the network reads no workbooks or archives; save the list as CSV")
	}
	return io.NewSectionReader(bytes.NewReader(text), 0, int64(len(text))), func() {}, err
}

// A heldTable is a list's peaks on a server that is open to the network.
type heldTable struct {
	text []byte
	rows int
}

func (t *heldTable) Write(p []byte) (int, error) {
	const mostBytes = 128 << 20 // a million usual rows; a long name is repeated in each of its rows
	t.rows += bytes.Count(p, []byte("\n"))
	if t.rows > maxPeaks || len(t.text)+len(p) > mostBytes {
		return 0, refusal(http.StatusUnprocessableEntity, "the table would pass the limit of a million peaks or 128 MB; choose a stricter cut-off, or use isopeak batch")
	}
	t.text = append(t.text, p...)
	return len(p), nil
}
