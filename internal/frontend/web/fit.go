package web

import (
	"slices"

	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/app/report"
	"github.com/isopeak/isopeak/internal/write/figure"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// fit gives the shares of ions, or of a label, in the body. With format=svg it draws them.
func fit(x *exchange) error {
	scope, isSVG := options.ForFit, slices.Contains(x.params, [2]string{"format", "svg"})
	if isSVG {
		x.take("format")
		scope |= options.Plotting | options.PlottingSpectra
	}
	t, err := x.task(scope, maxIons)
	if err != nil {
		return err
	}
	fitting, err := x.fit(t.job, t.texts)
	if err != nil {
		return err
	}
	x.note(t.job.Remarks, fitting.Remarks)
	if isSVG {
		x.w.Header().Set("Content-Type", "image/svg+xml")
		return figure.Write(x, "svg", report.FitPicture(t.job, fitting))
	}
	return tabular.WriteAll(x, t.format, report.Shares(t.job, fitting))
}

// fit fits molecules to the body.
func (x *exchange) fit(j *job.Job, texts []string) (*job.Fitting, error) {
	fitting, err := j.NewFitting(texts)
	if err != nil {
		return nil, err
	}
	file, err := x.spectra()
	if err != nil {
		return nil, err
	}
	if err := j.ReadSpectrumToFit(fitting, file); err != nil {
		return nil, err
	}
	return fitting, j.Fit(fitting)
}
