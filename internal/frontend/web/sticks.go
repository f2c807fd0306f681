package web

import (
	"fmt"
	"math"
	"slices"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/write/thin"
)

// forSticks returns the parameters that give a kind of sticks: fine, centroids or nominal.
func (p params) forSticks(kind string) (params, error) {
	sharp := p.without("resolution", "analyzer", "fwhm")
	switch {
	case kind == "nominal":
		return append(sharp, [2]string{"nominal", "true"}), nil
	case kind == "centroids" && len(sharp) == len(p):
		return nil, options.Usagef("centroids need a number for {resolution}")
	case kind == "centroids":
		return p.without(), nil
	}
	return sharp, nil
}

// clustersInView returns the shifts that a close view of a large molecule holds, as the
// option shift takes them, or "". The whole pattern's tallest peaks would miss most of theirs.
func clustersInView(j *job.Job, w *job.Worker, ions []*isopeak.Molecule) (string, error) {
	const (
		largeMass    = 2000  // Da; below it, the usual threshold leaves a cluster its fine structure
		mostClusters = 5     // in a wider view, a cluster is only some pixels wide
		faintest     = 1e-12 // of the tallest cluster
	)
	if j.PlotHigh == 0 || !j.IsFine() || j.HasCutOff() || j.Query.Clusters != nil || j.Query.Isolation != nil {
		return "", nil
	}
	var shifts []int
	var nominal isopeak.Pattern
	for _, ion := range ions {
		spacing := 1 / max(1, math.Abs(float64(ion.Charge())))
		if ion.Average()/spacing < largeMass {
			return "", nil
		}
		q := isopeak.Query{Threshold: faintest, Shift: true, MaxPeaks: j.Query.MaxPeaks, Context: j.Query.Context}
		if err := w.Calculator.Nominal(&nominal, ion, q); err != nil {
			return "", err
		}
		for i, mz := range nominal.MZ {
			if mz > j.PlotLow-spacing/2 && mz < j.PlotHigh+spacing/2 {
				shifts = append(shifts, nominal.Shift[i])
			}
		}
	}
	if len(shifts) == 0 {
		return "", nil
	}
	switch low, high := slices.Min(shifts), slices.Max(shifts); {
	case high-low >= mostClusters:
		return "", nil
	case low == high:
		return fmt.Sprintf("M%+d", low), nil
	default:
		return fmt.Sprintf("M%+d..M%+d", low, high), nil
	}
}

// magnification is the power of ten that lifts a framed picture's sticks into sight under
// its curves. It is 1 unless thousands of them add up to each peak.
func magnification(p *thin.Picture) float64 {
	const tooLow = 20 // times lower than the curve
	var stick, curve float64
	for _, s := range p.Series {
		stick = max(stick, (&thin.Series{Sticks: s.Sticks}).Tallest())
		curve = max(curve, (&thin.Series{Curve: s.Curve}).Tallest())
	}
	if stick == 0 || curve < tooLow*stick {
		return 1
	}
	return math.Pow10(int(math.Log10(curve / stick)))
}

// tallestProbabilities gives the probability that stands for 100% in each series.
func tallestProbabilities(series []thin.Series) []float64 {
	probabilities := make([]float64, len(series))
	for i, s := range series {
		if k := slices.IndexFunc(s.Sticks, func(p thin.Point) bool { return p.Height > 0 && p.Probability > 0 }); k >= 0 {
			probabilities[i] = 100 * s.Sticks[k].Probability / s.Sticks[k].Height
		}
	}
	return probabilities
}
