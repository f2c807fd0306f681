package web

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/app/report"
	"github.com/isopeak/isopeak/internal/read/textfile"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// A task is what every route of the API reads from its parameters.
type task struct {
	job    *job.Job
	texts  []string
	format tabular.Format
}

func (x *exchange) task(scope options.Scope, molecules int) (t task, err error) {
	formats := []string{"json", "csv", "tsv"}
	i, err := options.Choose(cmp.Or(x.takeLast("format"), "json"), formats)
	if err != nil {
		return t, options.Usagef("{format}: %w", err)
	}
	t.format = tabular.Format(formats[i])
	x.w.Header().Set("Content-Type", []string{"application/json", "text/csv; charset=utf-8", "text/tab-separated-values; charset=utf-8"}[i])
	if molecules > 0 {
		if t.texts, err = x.takeMolecules(molecules); err != nil {
			return t, err
		}
	}
	t.job, err = x.job(x.ctx, scope, max(1, len(t.texts)))
	if err != nil || t.job.Series == nil {
		return t, err
	}
	members, _, err := t.job.Members(t.texts)
	if len(members)*max(1, len(t.job.Ions)) > maxIons {
		return t, refusal(http.StatusUnprocessableEntity, "the series has more than the limit of %d ions", maxIons)
	}
	return t, err
}

func peaks(x *exchange) error {
	t, err := x.task(options.ForPeaks, 1)
	if err != nil {
		return err
	}
	subject, err := t.job.Read(t.texts[0])
	if err != nil {
		return err
	}
	x.note(t.job.Remarks, subject.Remarks)
	table := tabular.NewWriter(x, t.format, report.Header(t.job), 1)
	return report.WritePeaks(table, t.job, subject.Ions, func(int, int) {})
}

func mass(x *exchange) error {
	t, err := x.task(options.ForMass, maxIons)
	if err != nil {
		return err
	}
	block, remarks, err := report.Masses(t.job, t.texts)
	if err != nil {
		return err
	}
	x.note(t.job.Remarks, remarks)
	return tabular.WriteAll(x, t.format, block)
}

func match(x *exchange) error {
	t, err := x.task(options.ForMatch|options.Series|options.Pooling|options.Confirming, maxIons)
	if err != nil {
		return err
	}
	ranking, err := x.match(t.job, t.texts)
	if err != nil {
		return err
	}
	if t.job.HRMS {
		return x.writeHRMS(t.job, ranking)
	}
	rows := report.Fits(ranking)
	if t.job.EachPeak {
		if rows, err = report.FitPeaks(ranking); err != nil {
			return err
		}
	}
	x.note(t.job.Remarks, ranking.Remarks)
	return tabular.WriteAll(x, t.format, rows)
}

// writeHRMS writes plain lines in any format, as the command does.
func (x *exchange) writeHRMS(j *job.Job, ranking *job.Ranking) error {
	lines := ranking.HRMSLines() // it adds to the remarks
	x.note(j.Remarks, ranking.Remarks)
	x.w.Header().Set("Content-Type", "text/plain; charset=utf-8")
	_, err := io.WriteString(x, strings.Join(append(lines, ""), "\n"))
	return err
}

func find(x *exchange) error {
	search, err := job.NewSearch(x.takeLast("mz"))
	if err != nil {
		return err
	}
	t, err := x.task(options.ForFind, 0)
	if err != nil {
		return err
	}
	if len(x.body) > 0 {
		if err := x.readSpectrumFor(t.job, search); err != nil {
			return err
		}
	}
	rows, err := findRows(t.job, search)
	if err != nil {
		return err
	}
	x.note(t.job.Remarks, search.Remarks)
	return tabular.WriteAll(x, t.format, rows)
}

func (x *exchange) readSpectrumFor(j *job.Job, search *job.Search) error {
	file, err := x.spectra()
	if err != nil {
		return err
	}
	return j.ReadSpectrumFor(search, file)
}

// findRows holds all the rows, so that too many are refused before any is sent.
func findRows(j *job.Job, search *job.Search) (tabular.Block, error) {
	if !j.All {
		findings, err := j.Find(search)
		return report.Findings(findings), err
	}
	rows := report.FindHeader()
	return rows, report.EachComposition(j, search, func(b tabular.Block) error {
		if rows.Append(b, 0); rows.Len() > maxPeaks {
			return fmt.Errorf("%w: it has more than the limit of a million compositions", isopeak.ErrSearchTooLarge)
		}
		return nil
	})
}

// match scores molecules against the body.
func (x *exchange) match(j *job.Job, texts []string) (*job.Ranking, error) {
	ranking, err := j.Candidates(texts)
	if err != nil {
		return nil, err
	}
	file, err := x.spectra()
	if err != nil {
		return nil, err
	}
	return ranking, j.MatchFile(ranking, file)
}

// spectra opens the body, which the limit bounds when it is unpacked too, unless it is streamed.
func (x *exchange) spectra() (io.Reader, error) {
	if x.large != nil {
		return streamedSpectra(x.large)
	}
	plain, err := x.plainBody()
	return bytes.NewReader(plain), err
}

func (x *exchange) plainBody() ([]byte, error) {
	in, err := textfile.Unpack(bytes.NewReader(x.body))
	if err != nil {
		return nil, err
	}
	plain, err := readBody(in)
	if err != nil {
		return nil, err
	}
	if isArchive(plain) {
		return nil, errArchive
	}
	return plain, nil
}

func streamedSpectra(body io.Reader) (io.Reader, error) {
	in, err := textfile.Unpack(body)
	if err != nil {
		return nil, err
	}
	if start, _ := in.Peek(len(zipStart)); isArchive(start) { // any error comes again at the first read
		return nil, errArchive
	}
	return in, nil
}

const zipStart, gzipStart = "PK\x03\x04", "\x1f\x8b"

var errArchive = errors.New("a spectrum cannot be read from a workbook or an archive here; paste the peaks, or save them as CSV")

func isArchive(start []byte) bool {
	return bytes.HasPrefix(start, []byte(zipStart)) || bytes.HasPrefix(start, []byte(gzipStart))
}
