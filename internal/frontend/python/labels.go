package python

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/app/correct"
	"github.com/isopeak/isopeak/internal/app/report"
	"github.com/isopeak/isopeak/internal/read/areas"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// fit takes a spectrum, and the molecules.
func fit(c call, r *Reply) error {
	fitting, err := c.job.NewFitting(c.args[1:])
	if err != nil {
		return c.withMolecule(err, c.args[1:])
	}
	if len(fitting.Candidates) == 0 {
		return errors.New("there is no ion to fit") // nor one by which to pick from a run
	}
	if path, isFile := strings.CutPrefix(c.args[0], inFile); isFile {
		err = c.readSpectra(path, func(file io.Reader) error { return c.job.ReadSpectrumToFit(fitting, file) })
	} else {
		fitting.Spectrum = c.givenSpectrum(r, ionsOf(fitting.Candidates))
	}
	if err != nil {
		return err
	}
	if err := c.job.Fit(fitting); err != nil {
		return err
	}
	noted := tabular.Block{{Name: "enrichment_error"}, {Name: "uptake_error"}, {Name: "ppm"}, {Name: "fwhm"}}
	for _, m := range fitting.Mixtures {
		enrichmentError, uptakeError := math.NaN(), math.NaN()
		if c.job.Label != "" {
			enrichmentError, uptakeError = m.EnrichmentError, m.UptakeError
		}
		for range m.Components {
			noted.Add(enrichmentError, uptakeError, m.PPM, m.FWHM)
		}
	}
	r.addRemarks(fitting.Remarks)
	r.addBlock(report.Shares(c.job, fitting))
	r.addBlock(noted)
	r.addOrigins(slices.Repeat([]*isopeak.Spectrum{&fitting.Spectrum}, noted.Len()))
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

// runCorrect takes the tables of areas, metabolites and derivatives, and then the columns to keep.
// A sample's name may be any text, so the arrays are numbered, and their names come beside them.
func runCorrect(c call, r *Reply) (err error) {
	run := correct.Run{Job: c.job}
	var table *areas.Table
	for i, read := range []func(io.Reader) error{
		func(file io.Reader) error { table, err = areas.Read(file, "", c.args[3:]...); return err },
		func(file io.Reader) error { run.Metabolites, err = correct.ReadNames(file); return err },
		func(file io.Reader) error { run.Derivatives, err = correct.ReadNames(file); return err },
	} {
		if err := readTable(c.args[i], read); err != nil {
			return err
		}
	}
	r.frame = frameOf(c.args[0])
	if err := run.Correct(table); err != nil {
		return err
	}
	b := run.Block()
	names, faults := []string{}, [][3]any{}
	for i := range b {
		names = append(names, b[i].Name)
		b[i].Name = fmt.Sprint(i)
	}
	for _, fault := range run.Faults {
		reason := fault.Reason.Write(r.frame.spell)
		position, isInFrame := r.frame.position(fault.Row.Line)
		if !isInFrame {
			position, _ = slices.BinarySearchFunc(table.Rows, fault.Row.Line, func(row areas.Row, line int) int { return row.Line - line })
			reason = fmt.Sprintf("on line %d, %s", fault.Row.Line, reason)
		}
		faults = append(faults, [3]any{position, fault.Reason.Code, reason})
	}
	r.addRemarks(run.Remarks)
	r.addBlock(b)
	r.head.Value = map[string]any{"names": names, "faults": faults, "model": run.Model}
	return nil
}
