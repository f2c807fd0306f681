package web

import (
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/app/report"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// deconvolve gives the neutral masses in the body.
func deconvolve(x *exchange) error {
	t, err := x.task(options.ForDeconvolve, 0)
	if err != nil {
		return err
	}
	d, err := x.deconvolve(t.job)
	if err != nil {
		return err
	}
	x.note(t.job.Remarks, d.Remarks)
	return tabular.WriteAll(x, t.format, report.Deconvolved(d))
}

func (x *exchange) deconvolve(j *job.Job) (*job.Deconvolution, error) {
	file, err := x.spectra()
	if err != nil {
		return nil, err
	}
	return j.DeconvolveFile(file)
}
