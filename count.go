package isopeak

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"
)

// A counter draws ions from the peaks of a result, which may come in parts. Each
// peak takes a binomial share of the ions that are left.
type counter struct {
	random      rand.PCG
	ions, peaks int
	probability float64
}

func (c *counter) start(q *Query, peaks int, covered float64) {
	c.random.Seed(q.Seed, 0x69736f7065616b)
	c.ions, c.peaks, c.probability = q.Ions, peaks, covered
}

func (c *counter) count(p *Pattern) {
	for i := range p.Count {
		n, share := 0, p.Probability[i]/c.probability
		switch c.peaks--; {
		case c.peaks == 0 || share >= 1:
			n = c.ions
		case c.ions > 0 && share > 0:
			n = int(distuv.Binomial{N: float64(c.ions), P: share, Src: &c.random}.Rand())
		}
		p.Count[i], c.ions, c.probability = n, c.ions-n, c.probability-p.Probability[i]
	}
}
