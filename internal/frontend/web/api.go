package web

import (
	"bytes"
	"cmp"
	"errors"
	"slices"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/app/request"
	"github.com/isopeak/isopeak/internal/read/mzml"
	"github.com/isopeak/isopeak/internal/read/spectrum"
	"github.com/isopeak/isopeak/internal/read/textfile"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// A task is what every route of the API reads from its parameters.
type task struct {
	*request.Job
	texts  []string
	format tabular.Format
}

func (x *exchange) task(scope request.Scope, molecules int) (t task, err error) {
	formats := []string{"json", "csv", "tsv"}
	i, err := request.Choose(cmp.Or(x.takeLast("format"), "json"), formats)
	if err != nil {
		return t, request.Usagef("--format: %w", err)
	}
	t.format = tabular.Format(formats[i])
	x.w.Header().Set("Content-Type", []string{"application/json", "text/csv; charset=utf-8", "text/tab-separated-values; charset=utf-8"}[i])
	if t.texts, err = x.takeMolecules(molecules); err != nil {
		return t, err
	}
	t.Job, err = x.job(scope, len(t.texts))
	return t, err
}

// notesOn lists each note on a job and its ions once.
func notesOn(job *request.Job, ions []*isopeak.Molecule, more ...string) (notes []string) {
	all := slices.Concat(job.Notes, more)
	for _, ion := range ions {
		all = append(all, ion.Notes()...)
	}
	for _, note := range all {
		if len(notes) < 20 && !slices.Contains(notes, note) {
			notes = append(notes, note)
		}
	}
	return notes
}

func peaks(x *exchange) error {
	t, err := x.task(request.PeakOptions, 1)
	if err != nil {
		return err
	}
	_, ions, err := t.Ions(t.texts[0])
	if err != nil {
		return err
	}
	x.note(notesOn(t.Job, ions))
	return t.WritePeaks(x, t.format, &x.worker, ions, func(int, int) {})
}

func mass(x *exchange) error {
	t, err := x.task(request.Ions|request.Abundances, maxIons)
	if err != nil {
		return err
	}
	block, notes, err := t.Masses(&x.worker, t.texts)
	if err != nil {
		return err
	}
	x.note(notesOn(t.Job, nil, notes...))
	return tabular.WriteAll(x, t.format, block)
}

func match(x *exchange) error {
	pick := mzml.Pick{Scan: x.takeLast("scan"), Time: x.takeLast("rt")}
	if pick.Scan != "" && pick.Time != "" {
		return request.Usagef("--scan and --rt do not go together; give one")
	}
	t, err := x.task(request.MatchOptions, maxIons)
	if err != nil {
		return err
	}
	s, notes, err := x.spectrum(pick)
	if err != nil {
		return err
	}
	ranking, err := t.Match(&x.worker, s, t.texts)
	if err != nil {
		return err
	}
	x.note(notesOn(t.Job, nil, append(notes, ranking.Notes...)...))
	return tabular.WriteAll(x, t.format, ranking.Block())
}

// spectrum reads the body, which the limit bounds when it is unpacked too.
func (x *exchange) spectrum(pick mzml.Pick) (s isopeak.Spectrum, notes []string, err error) {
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
