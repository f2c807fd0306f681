package verdict

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/isopeak/isopeak/internal/infer/score"
)

// Pool weighs the hits of one molecule's ions together, of which there is at least one. It returns
// the best of them, with the evidence, the peaks and the verdict of all, and the candidates that were seen.
func Pool(hits []Hit) (pooled Hit, seen []int) {
	rank := func(h Hit) int {
		return slices.Index([]string{NotMeasured, NotFound, Outscored, Possible, Found}, h.Verdict)
	}
	best := slices.MaxFunc(hits, func(a, b Hit) int { return cmp.Or(rank(a)-rank(b), cmp.Compare(a.Evidence, b.Evidence)) })
	pooled = best
	var evidences []float64
	peaks := 0
	for _, h := range hits {
		switch {
		case !h.IsMeasured:
		case h.Found == 0 || best.Found == 0 || !best.elutesWith(&h) || h.isRefuted() && !best.isRefuted():
			evidences = append(evidences, math.Inf(-1))
		default:
			evidences = append(evidences, h.Evidence)
			if h.Evidence > 0 {
				seen, peaks = append(seen, h.Candidate), peaks+h.Found
			}
		}
	}
	if evidences == nil {
		return pooled, nil
	}
	pooled.Evidence, pooled.Found = evidenceOfSome(evidences), max(peaks, best.Found)
	if best.Verdict != Found && best.Verdict != Outscored { // looking for more ions takes nothing from one that is found
		pooled.Verdict = pooled.verdict()
	}
	return pooled, seen
}

// isRefuted reports whether something else explains the hit's peaks far better.
func (h *Hit) isRefuted() bool {
	return slices.ContainsFunc(h.Doubts, func(d Doubt) bool { return d.AtBest == Outscored || d.AtBest == NotFound })
}

// evidenceOfSome is the evidence that some of the ions are there, from that for each. A small molecule
// shows one or two of those that are tried, and a protein most. So k ions are as likely as 1/k(k+1),
// and then any k as likely as any other.
func evidenceOfSome(evidences []float64) float64 {
	n := len(evidences)
	bySize := slices.Repeat([]float64{math.Inf(-1)}, n+1) // the log of the summed likelihoods of all sets of a size
	bySize[0] = 0
	for i, evidence := range evidences {
		for k := i + 1; k > 0; k-- {
			bySize[k] = score.LogSum(bySize[k], bySize[k-1]+evidence)
		}
	}
	for k := 1.0; k <= float64(n); k++ {
		prior := float64(n+1) / float64(n) / (k * (k + 1))
		bySize[int(k)] += math.Log(prior) - combin.LogGeneralizedBinomial(float64(n), k)
	}
	return floats.LogSumExp(bySize[1:])
}
