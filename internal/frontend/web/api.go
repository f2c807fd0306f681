package web

import (
	"bytes"
	"cmp"
	"errors"
	"slices"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/chem"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/app/report"
	"github.com/isopeak/isopeak/internal/read/textfile"
	"github.com/isopeak/isopeak/internal/write/tabular"
	"github.com/isopeak/isopeak/spectrum"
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
		return t, options.Usagef("--format: %w", err)
	}
	t.format = tabular.Format(formats[i])
	x.w.Header().Set("Content-Type", []string{"application/json", "text/csv; charset=utf-8", "text/tab-separated-values; charset=utf-8"}[i])
	if t.texts, err = x.takeMolecules(molecules); err != nil {
		return t, err
	}
	t.job, err = x.job(x.ctx, scope, len(t.texts))
	return t, err
}

// messages lists each remark once, as far as a response's headers can hold them.
func messages(remarks ...[]chem.Remark) (texts []string) {
	const most = 20
	for _, r := range slices.Concat(remarks...) {
		if text := options.Advised(r).String(); len(texts) < most && !slices.Contains(texts, text) {
			texts = append(texts, text)
		}
	}
	return texts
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
	x.note(messages(t.job.Remarks, subject.Remarks))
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
	x.note(messages(t.job.Remarks, remarks))
	return tabular.WriteAll(x, t.format, block)
}

func match(x *exchange) error {
	t, err := x.task(options.ForMatch, maxIons)
	if err != nil {
		return err
	}
	s, remarks, err := x.spectrum(t.job.Pick)
	if err != nil {
		return err
	}
	ranking, err := t.job.Match(s, t.texts)
	if err != nil {
		return err
	}
	x.note(messages(t.job.Remarks, remarks, ranking.Remarks))
	return tabular.WriteAll(x, t.format, report.Fits(ranking))
}

// spectrum reads the body, which the limit bounds when it is unpacked too.
func (x *exchange) spectrum(pick spectrum.Options) (s isopeak.Spectrum, remarks []chem.Remark, err error) {
	in, err := textfile.Unpack(bytes.NewReader(x.body))
	if err != nil {
		return s, nil, err
	}
	plain, err := readBody(in)
	if err != nil {
		return s, nil, err
	}
	if bytes.HasPrefix(plain, []byte("PK\x03\x04")) || bytes.HasPrefix(plain, []byte("\x1f\x8b")) {
		return s, nil, errors.New("the server reads no workbooks or archives; paste the peaks, or save them as CSV")
	}
	pick.MaxPoints = maxPeaks
	return spectrum.Read(bytes.NewReader(plain), pick)
}
