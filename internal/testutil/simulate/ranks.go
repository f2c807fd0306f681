package simulate

import (
	"fmt"
	"math/rand/v2"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/testutil/iontest"
)

// Ranks count how the true ion fared among its rivals, at one charge.
type Ranks struct {
	Charge string

	Trials            int
	First, Seen       int // the truth is first, and scores 1 or more
	Leads, RightLeads int // the first has a lead of 1 or more, and is the truth too
}

func (r Ranks) String() string {
	return fmt.Sprintf("%s: of %d, the truth is first in %d, and scores 1 in %d; of %d leads, %d are right",
		r.Charge, r.Trials, r.First, r.Seen, r.Leads, r.RightLeads)
}

func (r *Ranks) add(fits []isopeak.Fit, truth int) {
	isRight, hasLead := fits[0].Candidate == truth, fits[0].Score-fits[1].Score >= 1
	r.Trials++
	if isRight {
		r.First++
	}
	if hasLead {
		r.Leads++
	}
	if hasLead && isRight {
		r.RightLeads++
	}
	for _, fit := range fits {
		if fit.Candidate == truth && fit.Score >= 1 {
			r.Seen++
		}
	}
}

// WidePeaks matches so many of a quadrupole's spectra at each charge, such as "2+". The candidates'
// tallest peaks have one nominal mass, and Match is told nothing of the instrument.
func WidePeaks(trials int, charges ...string) (all []Ranks) {
	rivals := []string{"C38H26N8Ru", "C41H28N8Zn", "C42H24N8Fe", "C50H32O4", "C37H34N8Pd", "C32H22N7Os", "C35H22N8Cl4", "C37H26N8Cd"}
	shapes := []Shape{Gaussian, Tailing, Fronting, FlatTopped}
	random := rand.New(rand.NewPCG(19, 1))
	for _, charge := range charges {
		var ions []*isopeak.Molecule
		for _, formula := range rivals {
			ions = append(ions, iontest.Parse("["+formula+"]"+charge))
		}
		ranks := Ranks{Charge: charge}
		for trial := range trials {
			truth := trial % len(ions)
			width, offset, noise := 0.5+0.4*random.Float64(), 0.1*random.NormFloat64(), 0.03*random.Float64()
			s := Quadrupole(random, shapes[random.IntN(len(shapes))], width, offset, noise, map[string]float64{ions[truth].String(): 1})
			ranks.add(iontest.Must(isopeak.Match(s, ions, isopeak.MatchOptions{})), truth)
		}
		all = append(all, ranks)
	}
	return all
}
