package python

import (
	"io"
	"slices"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/report"
)

// deconvolve takes a spectrum. Several threads take turns to pull a run's scans, and Go ends the process if
// one of them is Python's locked thread. Checking the options starts an empty run, so that is awaited too.
func deconvolve(c call, r *Reply) error {
	var d *job.Deconvolution
	err := c.watch.await(func() (err error) {
		if err := c.job.CheckDeconvolution(); err != nil { // here, so that the file is not blamed
			return err
		}
		if path, isFile := strings.CutPrefix(c.args[0], inFile); isFile {
			return c.readSpectra(path, func(file io.Reader) (err error) {
				d, err = c.job.DeconvolveFile(file)
				return err
			})
		}
		d, err = c.job.Deconvolve(c.givenSpectrum(r, nil))
		return err
	})
	if err != nil {
		return err
	}
	r.addRemarks(d.Remarks)
	r.addBlock(report.Deconvolved(d))
	if !d.IsRun() {
		r.addOrigins(slices.Repeat([]*isopeak.Spectrum{d.Spectrum}, len(d.Masses)))
	}
	return nil
}
