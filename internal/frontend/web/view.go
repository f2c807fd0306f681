package web

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/app/request"
	"github.com/isopeak/isopeak/internal/read/mzml"
	"github.com/isopeak/isopeak/internal/write/figure"
	"github.com/isopeak/isopeak/internal/write/tabular"
	"github.com/isopeak/isopeak/internal/write/thin"
)

// A scene is all that the page shows. It is the page's own, and no part of the API.
type scene struct {
	*thin.Picture
	Centroids     []thin.Point    `json:"centroids"` // which label the profile, if there is one
	Table         []listed        `json:"table"`
	Masses        json.RawMessage `json:"masses"`
	Fits          json.RawMessage `json:"fits"`
	Notes         []string        `json:"notes"`
	SpectrumError string          `json:"spectrumError"`
	CSV           string          `json:"csv"` // the address of the sticks
}

type listed struct {
	Ion string `json:"ion"`
	thin.Point
}

// With no cut-off, the page draws at most this many sticks, so that it keeps up.
const drawnPeaks = 100_000

// view takes the options of peaks, sticks=fine, centroids or nominal, and perhaps a
// spectrum as the body. With format=svg it draws the scene.
func view(x *exchange) error {
	isSVG, kind := x.takeLast("format") == "svg", x.takeLast("sticks")
	texts, err := x.takeMolecules(1)
	if err != nil {
		return err
	}
	job, err := x.job(request.PeakOptions|request.Plotting, 1)
	if err != nil {
		return err
	}
	m, ions, err := job.Ions(texts[0])
	if err != nil {
		return err
	}
	s := &scene{Notes: notesOn(job, ions)}
	if err := s.draw(x, kind, texts[0], m, ions); err != nil {
		return err
	}
	if err := job.AddCurves(&x.worker, s.Picture, ions); err != nil {
		return err
	}
	if s.Series[0].Curve != nil {
		merged, err := job.Bounded(drawnPeaks/len(ions)).Sticks(&x.worker, m, ions)
		if err != nil {
			return err
		}
		for _, row := range tallest(merged.Series) {
			s.Centroids = append(s.Centroids, row.Point)
		}
	}
	if s.Frame(); len(x.body) > 0 {
		if err := s.mirror(x, job, texts); err != nil {
			s.SpectrumError = err.Error()
		}
	}
	if isSVG {
		x.w.Header().Set("Content-Type", "image/svg+xml")
		return figure.Write(x, "svg", s.Picture)
	}
	masses, _, err := job.Masses(&x.worker, texts)
	if err != nil {
		return err
	}
	s.Masses = inJSON(masses)
	x.w.Header().Set("Content-Type", "application/json")
	return json.NewEncoder(x).Encode(s)
}

// draw starts the picture with sticks of a kind, and lists the tallest.
func (s *scene) draw(x *exchange, kind, text string, m *isopeak.Molecule, ions []*isopeak.Molecule) error {
	p := x.without("resolution", "analyzer")
	switch {
	case kind == "nominal":
		p = append(p, [2]string{"nominal", "true"})
	case kind == "centroids" && len(p) == len(x.params):
		return request.Usagef("centroids need a resolving power")
	case kind == "centroids":
		p = x.without()
	}
	job, err := p.job(request.PeakOptions|request.Plotting, 1)
	if err != nil {
		return err
	}
	most := drawnPeaks / len(ions)
	if s.Picture, err = job.Bounded(most).Sticks(&x.worker, m, ions); err != nil {
		return err
	}
	if !job.HasCutOff() && slices.ContainsFunc(s.Series, func(one thin.Series) bool { return one.Peaks == most }) {
		p = append(p, [2]string{"top", fmt.Sprint(most)}, [2]string{"threshold", fmt.Sprint(isopeak.DefaultThreshold)})
		s.Notes = append(s.Notes, "note: only the tallest peaks are drawn as sticks; for more, choose a cut-off")
	}
	if job.IsFine() {
		columns := "mz,probability,relative,isotopes"
		if len(ions) > 1 {
			columns = "ion," + columns
		}
		p = append(p, [2]string{"columns", columns})
	}
	s.CSV, s.Table = "api/v1/peaks?"+append(params{{"molecule", text}, {"format", "csv"}}, p.without("plot-range")...).String(), tallest(s.Series)
	return nil
}

// tallest lists the tallest sticks, by m/z.
func tallest(series []thin.Series) []listed {
	const rows = 50
	table, least := []listed{}, 0.0
	trim := func() {
		slices.SortStableFunc(table, func(a, b listed) int { return cmp.Compare(b.Height, a.Height) })
		if len(table) > rows {
			table, least = table[:rows], table[rows].Height
		}
	}
	for _, one := range series {
		for _, stick := range one.Sticks {
			if stick.Height > least {
				if table = append(table, listed{one.Name, stick}); len(table) == 4*rows {
					trim()
				}
			}
		}
	}
	trim()
	slices.SortFunc(table, func(a, b listed) int { return cmp.Compare(a.MZ, b.MZ) })
	return table
}

func (s *scene) mirror(x *exchange, job *request.Job, texts []string) error {
	measured, notes, err := x.spectrum(mzml.Pick{})
	if err != nil {
		return err
	}
	ranking, err := job.Match(&x.worker, measured, texts)
	if err != nil {
		return err
	}
	best := ranking.Fits[0]
	request.Mirror(s.Picture, measured, ranking.Candidates[best.Candidate], best)
	s.Fits, s.Notes = inJSON(ranking.Block()), notesOn(job, nil, slices.Concat(s.Notes, notes, ranking.Notes)...)
	return nil
}

func inJSON(b tabular.Block) json.RawMessage {
	var text bytes.Buffer
	_ = tabular.WriteAll(&text, tabular.JSON, b) // a buffer takes everything
	return text.Bytes()
}
