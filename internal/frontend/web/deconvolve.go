package web

import (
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
	file, err := x.spectra()
	if err != nil {
		return err
	}
	d, err := t.job.DeconvolveFile(file)
	if err != nil {
		return err
	}
	x.note(t.job.Remarks, d.Remarks)
	return tabular.WriteAll(x, t.format, report.Deconvolved(d))
}
