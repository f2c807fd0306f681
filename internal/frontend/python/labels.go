package python

import (
	"fmt"
	"io"
	"strings"

	"github.com/isopeak/isopeak/internal/app/correct"
	"github.com/isopeak/isopeak/internal/app/report"
	"github.com/isopeak/isopeak/internal/read/areas"
)

// fit takes a spectrum, and the molecules.
func fit(c call, r *Reply) error {
	fitting, err := c.job.NewFitting(c.args)
	if err != nil {
		return err
	}
	fitting.Spectrum = spectrumOf(c)
	if err := c.job.Fit(fitting); err != nil {
		return err
	}
	r.addRemarks(fitting.Remarks)
	r.addBlock(report.Shares(c.job, fitting))
	return nil
}

// readTable takes "" for no table, "csv:" and its text, or "file:" and its path.
func readTable(source string, read func(io.Reader) error) error {
	switch kind, content, _ := strings.Cut(source, ":"); kind {
	case "csv":
		return read(strings.NewReader(content))
	case "file":
		return readFile(content, read)
	}
	return nil
}

// runCorrect takes the tables of areas, metabolites and derivatives. A sample's name may be
// any text, so the arrays are numbered, and their names come beside them.
func runCorrect(c call, r *Reply) (err error) {
	run := correct.Run{Job: c.job}
	var table *areas.Table
	for i, read := range []func(io.Reader) error{
		func(file io.Reader) error { table, err = areas.Read(file, ""); return err },
		func(file io.Reader) error { run.Metabolites, err = correct.ReadNames(file); return err },
		func(file io.Reader) error { run.Derivatives, err = correct.ReadNames(file); return err },
	} {
		if err := readTable(c.args[i], read); err != nil {
			return err
		}
	}
	if err := run.Correct(table); err != nil {
		return err
	}
	b := run.Block()
	names, faults := []string{}, [][2]any{}
	for i := range b {
		names = append(names, b[i].Name)
		b[i].Name = fmt.Sprint(i)
	}
	for _, fault := range run.Faults {
		faults = append(faults, [2]any{fault.Row.Line, fault.Reason})
	}
	r.addRemarks(run.Remarks)
	r.addBlock(b)
	r.head.Value = map[string]any{"names": names, "faults": faults, "model": run.Model}
	return nil
}
