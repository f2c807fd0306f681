package web

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/chem"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/app/report"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/write/tabular"
	"github.com/isopeak/isopeak/internal/write/thin"
)

// A scene is all that the page shows. It is the page's own, and no part of the API.
type scene struct {
	*thin.Picture
	Centroids []thin.Point    `json:"centroids"` // which label any profile; nominal peaks where they overlap
	Clusters  string          `json:"clusters"`  // those that the sticks are confined to, if any
	Tallest   []float64       `json:"tallest"`   // the probability of each series' tallest stick
	Magnified float64         `json:"magnified"` // how many times taller the sticks should be drawn
	Width     string          `json:"width"`     // a sentence on the peaks' width, if the user chose none
	Table     []listed        `json:"table"`
	Masses    json.RawMessage `json:"masses"`
	Notes     []said          `json:"notes"`
	CSV       string          `json:"csv"`   // the address of the sticks
	Cited     []listed        `json:"cited"` // with an enrichment, each ion's tallest stick, wherever the zoom is

	remarks []chem.Remark
	worker  job.Worker
}

type listed struct {
	Ion string `json:"ion"`
	thin.Point
}

// With no cut-off, the page draws at most this many sticks, so that it keeps up.
const drawnPeaks = 100_000

// view takes the options of peaks, and sticks=fine, centroids or nominal. The width may be autoWidth.
func view(x *exchange) error {
	kind := x.takeLast("sticks")
	texts, err := x.takeMolecules(1)
	if err != nil {
		return err
	}
	usual := x.takeAutoWidth()
	j, err := x.job(x.ctx, options.ForPeaks|options.Plotting, 1)
	if err != nil {
		if _, other := x.without("abundance").job(x.ctx, options.ForPeaks|options.Plotting, 1); other == nil {
			return options.Usagef("{abundance}: %w", err) // the isotope table's errors name no option
		}
		return err
	}
	subject, err := j.Read(texts[0])
	if err != nil {
		return err
	}
	s := &scene{remarks: slices.Concat(j.Remarks, subject.Remarks)}
	s.noteProtons(j, subject)
	if usual != nil {
		s.Width = wordsOnWidth(usual)
		x.params = append(x.params, usual...)
		if j, err = x.job(x.ctx, options.ForPeaks|options.Plotting, 1); err != nil {
			return err
		}
	}
	if err := s.draw(x, kind, texts[0], subject); err != nil {
		return err
	}
	if len(j.Abundances) > 0 {
		if err := s.nameEnrichment(x, kind, j, subject); err != nil {
			return err
		}
	}
	s.Tallest = tallestProbabilities(s.Series)
	if err := report.AddCurvesToScale(j, &s.worker, s.Picture, subject.Ions); err != nil {
		return err
	}
	if s.Series[0].Curve != nil {
		merged, err := report.Picture(j.Bounded(drawnPeaks/len(subject.Ions)), &s.worker, subject) // so that the labels are the command's
		if err != nil {
			return err
		}
		for _, row := range tallest(merged.Series) {
			s.Centroids = append(s.Centroids, row.Point)
		}
	}
	s.Frame()
	s.Magnified = magnification(s.Picture)
	masses, _, err := report.Masses(j, texts)
	if err != nil {
		return err
	}
	s.Masses = inJSON(masses)
	s.Notes = x.messages(s.remarks)
	x.w.Header().Set("Content-Type", "application/json")
	return json.NewEncoder(x).Encode(s)
}

// draw starts the picture with sticks of a kind, and lists the tallest.
func (s *scene) draw(x *exchange, kind, text string, subject job.Subject) error {
	p, err := x.forSticks(kind)
	if err != nil {
		return err
	}
	j, err := p.job(x.ctx, options.ForPeaks|options.Plotting, 1)
	if err != nil {
		return err
	}
	if s.Clusters, err = clustersInView(j, &s.worker, subject.Ions); err != nil {
		return err
	}
	if s.Clusters != "" {
		p = append(p, [2]string{"shift", s.Clusters})
		if j, err = p.job(x.ctx, options.ForPeaks|options.Plotting, 1); err != nil {
			return err
		}
	}
	most := drawnPeaks / len(subject.Ions)
	if s.Picture, err = report.Sticks(j.Bounded(most), &s.worker, subject); err != nil {
		return err
	}
	if !j.HasCutOff() && slices.ContainsFunc(s.Series, func(one thin.Series) bool { return one.Peaks == most }) {
		p = append(p, [2]string{"top", fmt.Sprint(most)}, [2]string{"threshold", fmt.Sprint(isopeak.DefaultThreshold)})
		s.remarks = append(s.remarks, remark.Notef("tallest-only", "only the tallest peaks are drawn as sticks; for more, choose a cut-off"))
	}
	if j.IsFine() {
		p = append(p, [2]string{"columns", strings.Join(j.Shown, ",") + ",isotopes"})
	}
	s.CSV, s.Table = "api/v1/peaks?"+append(params{{"molecule", text}, {"format", "csv"}}, p.without("plot-range")...).String(), tallest(s.Series)
	return nil
}

// nameEnrichment puts the job's abundances in the title, and finds the sticks to cite.
// The monoisotopic mass ignores an enrichment, and may lie far from every peak.
func (s *scene) nameEnrichment(x *exchange, kind string, j *job.Job, subject job.Subject) error {
	settings := make([]string, len(j.Abundances))
	for i, setting := range j.Abundances {
		settings[i] = strings.TrimSpace(setting)
	}
	s.Title += " with " + strings.Join(settings, ", ")

	p, err := x.without("plot-range", "threshold", "cover", "top").forSticks(kind)
	if err != nil {
		return err
	}
	onlyTallest, err := append(p, [2]string{"top", "1"}).job(x.ctx, options.ForPeaks|options.Plotting, 1)
	if err != nil {
		return err
	}
	picture, err := report.Sticks(onlyTallest, &s.worker, subject)
	if err != nil {
		return err
	}
	s.Cited = tallest(picture.Series)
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

func inJSON(b tabular.Block) json.RawMessage {
	var text bytes.Buffer
	_ = tabular.WriteAll(&text, tabular.JSON, b) // a buffer takes everything
	return text.Bytes()
}
