package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/infer/score"
	"github.com/isopeak/isopeak/internal/write/tabular"
	"github.com/isopeak/isopeak/internal/write/thin"
)

// Fits returns a ranking's rows.
func Fits(r *job.Ranking) tabular.Block {
	b := tabular.Block{
		{Name: "molecule", Kind: tabular.Text},
		{Name: "ion", Kind: tabular.Text},
		{Name: "score", Style: "%.2f"},
		{Name: "ppm", Style: "%.2f", Optional: true},
		{Name: "cosine", Style: "%.5f"},
		{Name: "wasserstein", Style: "%.5f", Optional: true},
		{Name: "found", Kind: tabular.Int},
		{Name: "missing", Kind: tabular.Int},
		{Name: "rt", Style: "%.1f", Optional: true},
		{Name: "scan", Kind: tabular.Text},
	}
	for _, f := range r.Fits {
		c := r.Candidates[f.Candidate]
		rt, scan := math.NaN(), ""
		if f.Found > 0 {
			rt, scan = f.Measured.RT, f.Measured.ID
		}
		b.Add(c.Text, c.Ion.Ion(), f.Score, f.PPM, f.Cosine, f.Wasserstein, f.Found, f.Missing, rt, scan)
	}
	if !r.IsRun {
		return b[:len(b)-2]
	}
	return b
}

// MatchPicture mirrors a spectrum against the best candidate.
func MatchPicture(j *job.Job, r *job.Ranking) *thin.Picture {
	c, fit := r.Best()
	picture := newPicture(j, job.Subject{Molecule: c.Molecule, Ions: []*isopeak.Molecule{c.Ion}})
	picture.Series = []thin.Series{{Name: c.Ion.Ion()}}
	for i, mz := range fit.Expected.MZ {
		picture.Series[0].AddStick(thin.Point{MZ: mz, Height: fit.Expected.Relative(i)})
	}
	picture.Frame()
	Mirror(picture, r)
	return picture
}

// Mirror adds the measured spectrum to a framed picture of the best candidate, and marks
// the peaks that it lacks.
func Mirror(picture *thin.Picture, r *job.Ranking) {
	const tallestDrawn = 1e9 // percent; it keeps a plot's arithmetic finite
	c, fit := r.Best()
	missing := fit.MissingMZ()
	for i, mz := range fit.Expected.MZ {
		if slices.Contains(missing, mz) && mz >= picture.Low && mz <= picture.High {
			picture.Missing = append(picture.Missing, thin.Point{MZ: mz, Height: fit.Expected.Relative(i)})
		}
	}
	s := cmp.Or(fit.Measured, new(isopeak.Spectrum))
	points := score.Sorted(s.MZ, s.Intensity)
	picture.Measured = &thin.Series{Name: "measured"}
	into := &picture.Measured.Sticks
	if s.IsProfile || !s.IsCentroided && score.IsProfile(points, []int{c.Ion.Charge()}) {
		into = &picture.Measured.Curve
	}
	if full := fullHeight(picture, points, fit); full > 0 {
		for _, p := range points {
			*into = append(*into, thin.Point{MZ: p.MZ, Height: min(tallestDrawn, 100*p.Height/full)})
		}
	}
	picture.Frame()
}

// fullHeight is the intensity that is drawn at 100%: that of the tallest expected peak
// if it was found, and else the greatest in view.
func fullHeight(picture *thin.Picture, points []score.Peak, fit isopeak.Fit) (height float64) {
	found := fit.Expected.MZ[0] * (1 + fit.PPM/1e6)
	nearest := math.Inf(1)
	for _, p := range points {
		if away := math.Abs(p.MZ - found); away < nearest && p.Height > 0 {
			nearest, height = away, p.Height
		} else if fit.Found == 0 && p.MZ >= picture.Low && p.MZ <= picture.High {
			height = max(height, p.Height)
		}
	}
	return height
}
