package web

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"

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
	Notes    []string   `json:"notes"`
	BadRows  []rowIssue `json:"badRows"`
	Warnings []rowIssue `json:"warnings"`
	Error    string     `json:"error,omitempty"` // the table is then only a part

	noted map[string]bool
}

type rowIssue struct {
	Line     int    `json:"line"`
	Name     string `json:"name"`
	Molecule string `json:"molecule"`
	Says     string `json:"says"`
}

// withIssue lists the first few, which is all that anyone reads on a page.
func withIssue(issues []rowIssue, e *compounds.Entry, says string) []rowIssue {
	const most = 500
	if len(issues) == most {
		return issues
	}
	return append(issues, rowIssue{e.Line, syntax.Clip(e.Name), syntax.Clip(e.Molecule), says})
}

func (l *listLog) Failed(e *compounds.Entry, reason string) error {
	l.Bad++
	l.BadRows = withIssue(l.BadRows, e, reason)
	return nil
}

// Remark tells every warning, and each note at its first row.
func (l *listLog) Remark(e *compounds.Entry, r remark.Remark) {
	const mostNotes = 20
	switch {
	case r.Kind == remark.Warning:
		l.Disagreed(e, r.Text)
	case !l.noted[r.Text] && len(l.noted) < mostNotes:
		l.noted[r.Text] = true
		l.Notes = append(l.Notes, fmt.Sprintf("note: line %d: %s", e.Line, r.Text))
	}
}

func (l *listLog) Disagreed(e *compounds.Entry, how string) {
	l.Warned++
	l.Warnings = withIssue(l.Warnings, e, how)
}

func (l *listLog) Progressed() {}

// listPeaks answers a compound list with its peaks as CSV, a zero byte, and a listLog.
// The log comes last so that the table can be streamed.
func listPeaks(x *exchange) error {
	log := &listLog{noted: map[string]bool{}}
	table, err := x.openList(log)
	if err != nil {
		return err
	}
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
		log.Error = options.Explain(err)
	case log.Rows == 0:
		return errors.New("the file holds no molecules")
	}
	if _, err := x.Write(append(held.text, 0)); err != nil {
		return err
	}
	return json.NewEncoder(x).Encode(log)
}

func (x *exchange) openList(log *listLog) (*batch.Table, error) {
	kind := x.takeLast("sticks")
	p, err := x.forSticks(kind)
	if err != nil {
		return nil, err
	}
	j, err := p.job(x.ctx, options.ForPeaks, 1)
	if err != nil {
		return nil, err
	}
	file, err := x.listFile()
	if err != nil {
		return nil, err
	}
	isotopes := j.Table
	list, err := compounds.Open(file, compounds.Options{IsMolecule: func(text string) bool {
		_, err := isotopes.Parse(text)
		return err == nil
	}})
	if err != nil {
		return nil, err
	}
	log.Notes = messages(j.Remarks, list.Remarks)
	if list.HasIons && len(j.Ions) > 0 {
		log.Notes = append(log.Notes, "note: rows that name an ion keep it, and the others get the page's")
	}
	if list.IsFASTA && j.IsFine() && !j.HasCutOff() {
		log.Notes = append(log.Notes, "note: FASTA gets nominal peaks; for the fine structure, give a cut-off")
		if j, err = append(p, [2]string{"nominal", "true"}).job(x.ctx, options.ForPeaks, 1); err != nil {
			return nil, err
		}
	}
	table := &batch.Table{Job: j, List: list, Log: log}
	if list.HasIons {
		table.GuessChargeMeaning()
	}
	if table.ChargeMeans == job.LikelyOwn {
		log.Notes = append(log.Notes, "warning: each charge is read as its formula's own, since most formulas of odd charge "+
			"would be radicals when neutral; isopeak batch --charge-means protons adds or removes protons instead")
	}
	return table, nil
}

// listFile reads the whole body, since a browser takes no answer while it is sending.
func (x *exchange) listFile() (io.Reader, error) {
	if x.large != nil {
		file, err := io.ReadAll(x.large)
		return bytes.NewReader(file), err
	}
	file, err := x.spectra()
	if errors.Is(err, errArchive) {
		return nil, errors.New("a server that is open to the network reads no workbooks or archives; save the list as CSV")
	}
	return file, err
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
