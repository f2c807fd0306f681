package web

import (
	"encoding/json"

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
	BadBytes int        `json:"badBytes"` // of the CSV of all the bad rows
	Warnings []rowIssue `json:"warnings"`
	Error    string     `json:"error,omitempty"` // the table is then only a part
	Choices  *choices   `json:"choices"`

	Shown json.RawMessage `json:"shown,omitempty"` // the start of a table of masses or fits
	Ions  int             `json:"ions"`            // the rows of all of that table

	Summary     string `json:"summary,omitempty"` // of a screening
	SearchNotes []said `json:"searchNotes,omitempty"`

	reader     reader
	allBad     tabular.Block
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
	l.allBad.Add(e.Line, e.Name, e.Molecule, reason.Write(l.reader.spell))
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
