package verdict

import (
	"math"
	"math/bits"
	"testing"

	"gonum.org/v1/gonum/stat/combin"
)

func TestPooledEvidenceIsTheMeanOverSetsOfIons(t *testing.T) {
	evidences := []float64{2.5, -1, math.Inf(-1), 7, 0.3}
	for n := 1; n <= len(evidences); n++ {
		var sum, priors float64
		for set := uint(1); set < 1<<n; set++ {
			k, evidence := bits.OnesCount(set), 0.0
			for i := range n {
				if set>>i&1 == 1 {
					evidence += evidences[i]
				}
			}
			prior := 1 / float64(k*(k+1)*combin.Binomial(n, k))
			sum, priors = sum+prior*math.Exp(evidence), priors+prior
		}
		if got := evidenceOfSome(evidences[:n]); math.Abs(got-math.Log(sum/priors)) > 1e-12 {
			t.Errorf("%d ions: %v, want %v", n, got, math.Log(sum/priors))
		}
	}
}
