package web

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"math"
	"net/http"
	"slices"

	"github.com/isopeak/isopeak/internal/app/batch"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/read/compounds"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// A listWork goes down a list, writes a table as CSV, and sets the log's Rows.
type listWork func(table *batch.Table, log *listLog, out io.Writer) error

// wholeBody is the size of a list that nothing follows.
const wholeBody = math.MaxInt64

// answerList reads a compound list from the body's first bytes. It answers with the work's table, the
// bad rows as CSV, a zero byte, and a listLog. The log comes last so that the table can be streamed.
func (b *board) answerList(x *exchange, size int64, scope options.Scope, work listWork) error {
	ticket := x.takeLast("ticket")
	defer b.remove(ticket)
	chosen, err := x.takeLayout()
	if err != nil {
		return err
	}
	j, err := x.job(x.ctx, scope, 1)
	if err != nil {
		return err
	}
	file, release, err := x.takeList(size)
	if err != nil {
		return err
	}
	defer release()
	log := &listLog{reader: x.reader, noted: map[string]bool{}, allBad: slices.Clone(batch.BadRowColumns)}
	table, err := openList(j, file, chosen, log)
	if refused, ok := errors.AsType[compounds.LayoutError](err); ok {
		return listError{err, choicesOf(refused.Outline)}
	} else if err != nil {
		return err
	}
	log.Choices = choicesOf(table.List.Outline)
	measure := progressOf(table, file)
	log.progressed = func() { b.post(ticket, measure()) }
	if err := x.writeList(table, log, work); err != nil {
		return listError{err, log.Choices}
	}
	return nil
}

func (x *exchange) writeList(table *batch.Table, log *listLog, work listWork) error {
	x.w.Header().Set("Content-Type", "application/octet-stream")
	var held heldTable
	out := io.Writer(&held) // so that the limit on work holds to the end
	if x.large != nil {
		out = x
	}
	switch err := work(table, log, out); {
	case err != nil && !x.streaming:
		return err
	case err != nil:
		log.Error = x.fault(err).Message
	case log.Rows == 0:
		return errors.New("the file holds no molecules")
	}
	rest := bytes.NewBuffer(held.text)
	if log.Bad > 0 {
		_ = tabular.WriteAll(rest, tabular.CSV, log.allBad) // a buffer takes everything
		log.BadBytes = rest.Len() - len(held.text)
	}
	if _, err := x.Write(append(rest.Bytes(), 0)); err != nil {
		return err
	}
	return json.NewEncoder(x).Encode(log)
}

func openList(j *job.Job, file io.Reader, chosen layout, log *listLog) (*batch.Table, error) {
	chosen.IsMolecule = func(text string) bool {
		_, err := j.Table.Parse(text)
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
	table := &batch.Table{Job: j, List: list, Log: log}
	if chosen.chargeMeans != nil {
		table.ChargeMeans = *chosen.chargeMeans
	} else if list.HasIons {
		table.GuessChargeMeaning()
	}
	if table.ChargeMeans == job.LikelyOwn {
		remarks = append(remarks, job.GuessedOwn)
	}
	log.Notes = log.reader.messages(remarks)
	return table, nil
}

// takeList takes in the body's first bytes, and leaves the rest as the body. The function gives back what holds them.
func (x *exchange) takeList(size int64) (*io.SectionReader, func(), error) {
	if x.large != nil {
		s, err := newSpool(x.ctx, io.LimitReader(x.large, size))
		if err != nil {
			return nil, nil, err
		}
		return io.NewSectionReader(s, 0, s.size), s.close, nil
	}
	size = min(size, int64(len(x.body)))
	list := exchange{body: x.body[:size]}
	x.body = x.body[size:]
	text, err := list.plainBody()
	if errors.Is(err, errArchive) {
		err = errors.New("a server that is open to the network reads no workbooks or archives; save the list as CSV")
	}
	return io.NewSectionReader(bytes.NewReader(text), 0, int64(len(text))), func() {}, err
}

// A heldTable is a list's table on a server that is open to the network.
type heldTable struct {
	text []byte
	rows int
}

func (t *heldTable) Write(p []byte) (int, error) {
	const mostBytes = 128 << 20 // a million usual rows; a long name is repeated in each of its rows
	t.rows += bytes.Count(p, []byte("\n"))
	if t.rows > maxPeaks || len(t.text)+len(p) > mostBytes {
		return 0, refusal(http.StatusUnprocessableEntity, "the table would pass the limit of a million rows or 128 MB; choose a stricter cut-off, or use isopeak batch")
	}
	t.text = append(t.text, p...)
	return len(p), nil
}
