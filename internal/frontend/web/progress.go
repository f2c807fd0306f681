package web

import (
	"bytes"
	"encoding/json"
	"io"
	"net/http"
	"sync"

	"github.com/isopeak/isopeak/internal/app/batch"
	"github.com/isopeak/isopeak/internal/read/textfile"
)

// A progress is how far a list has come.
type progress struct {
	Rows  int     `json:"rows"`
	Share float64 `json:"share"`
}

// A board holds the progress of the lists that are being computed, each under a ticket that
// its page chose. The page asks apart, since it cannot look into an answer before its end.
type board struct {
	byTicket sync.Map
	onPost   func(ticket string, p progress) // it may be nil
}

func (b *board) post(ticket string, p progress) {
	if ticket != "" {
		b.byTicket.Store(ticket, p)
		if b.onPost != nil {
			b.onPost(ticket, p)
		}
	}
}

func (b *board) remove(ticket string) { b.byTicket.Delete(ticket) }

// answer gives a ticket's progress, or null before its first row and after its end. It computes
// nothing, and so waits for no place.
func (b *board) answer(w http.ResponseWriter, r *http.Request) {
	p, _ := b.byTicket.Load(r.URL.Query().Get("ticket"))
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(p) // the client has gone
}

// countLines counts as the readers of lists do. They report any fault of the text.
func countLines(file *io.SectionReader) int {
	text, err := textfile.Decode(io.NewSectionReader(file, 0, file.Size()))
	if err != nil {
		return 0
	}
	var lines lineCounter
	_, _ = text.WriteTo(&lines)
	return int(lines)
}

type lineCounter int

func (c *lineCounter) Write(p []byte) (int, error) {
	*c += lineCounter(bytes.Count(p, []byte("\n")))
	return len(p), nil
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
