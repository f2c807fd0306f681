package report

import (
	"math"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/write/tabular"
	"github.com/isopeak/isopeak/internal/write/thin"
)

// FindHeader returns the columns of a search for formulas, with no rows.
func FindHeader() tabular.Block {
	return tabular.Block{
		{Name: "formula", Kind: tabular.Text},
		{Name: "ion", Kind: tabular.Text},
		{Name: "mz", Style: "%.6f"},
		{Name: "ppm", Style: "%.2f"},
		{Name: "rdbe", Style: "%.1f"},
		{Name: "score", Style: "%.2f", Optional: true},
		{Name: "probability", Style: "%.4f", Optional: true},
		{Name: "shift", Kind: tabular.Int},
		{Name: "measured", Style: "%.6f", Optional: true},
	}
}

// Findings returns their rows.
func Findings(findings []isopeak.Finding) tabular.Block {
	b := FindHeader()
	for _, f := range findings {
		score, measured := math.NaN(), math.NaN()
		if f.Fit != nil {
			score, measured = f.Fit.Score, f.MeasuredMZ
		}
		b.Add(f.Molecule.String(), f.Ion.Ion(), f.MZ, f.PPM, f.RDBE, score, f.Probability, f.Shift, measured)
	}
	return b
}

// EachComposition passes write the rows of every composition, in blocks.
func EachComposition(j *job.Job, s *job.Search, write func(tabular.Block) error) error {
	b, rows := FindHeader(), 0
	err := j.Compose(s, func(part *isopeak.Compositions, scores []float64) error {
		b.Clear()
		for i, mz := range part.MZ {
			score := math.NaN()
			if scores != nil {
				score = scores[i]
			}
			b.Add(part.Formula(i), part.Ion, mz, (s.MZ/mz-1)*1e6, part.RDBE(i), score, math.NaN(), 0, s.Measured)
		}
		rows += len(part.MZ)
		return write(b)
	})
	if err == nil && rows == 0 {
		s.Remarks = append(s.Remarks, remark.Warnf("no-composition", "no composition lies in the window"))
	}
	return err
}

// FindPicture mirrors a search's spectrum against its best formula.
func FindPicture(j *job.Job, s *job.Search, best isopeak.Finding) *thin.Picture {
	fit := *best.Fit
	fit.Measured = s.Spectrum
	return MatchPicture(j, &job.Ranking{Candidates: []job.Candidate{{Molecule: best.Molecule, Ion: best.Ion}}, Fits: []isopeak.Fit{fit}})
}
