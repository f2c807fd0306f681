package simulate

import (
	"fmt"
	"math/rand/v2"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/testutil/iontest"
)

// WithCarbon returns ions whose carbon has some share of 13C.
func WithCarbon(share float64, texts ...string) (ions []*isopeak.Molecule) {
	table := iontest.TableOf(fmt.Sprintf("C 12,%v 13.00335483507,%v", 1-share, share))
	for _, text := range texts {
		ions = append(ions, iontest.Must(table.Parse(text)))
	}
	return ions
}

// NaturalCarbon fits so many spectra of each kind, of samples with 1.05% to 1.13% of 13C. The first
// ion is an impurity one nucleon heavier than the second, and is absent from a third of them.
func NaturalCarbon(trials int) (kinds []Coverage) {
	mixtures := [][]string{
		{"C60H61N4O4+", "C60H60N4O4+"},
		{"[C150H229N39O46]3+", "[C150H230N40O45]3+", "[C150H230N40O46]3+"},
		{"[C120H148N44O74P11]4-", "[C120H149N45O73P11]4-"},
		{"C80H116NaO20+", "C80H115NaO20+", "[C160H230Na2O40]2+"}, // with a dimer
		{"[C90H141O30]2-", "[C90H140O30]2-"},
	}
	random := rand.New(rand.NewPCG(13, 14))
	for _, in := range []Instrument{
		{Width: 0.05, Relative: 0.002},
		{Width: 0.05, Relative: 0.01, Absolute: 0.0005},
		{Width: 0.06, IsProfile: true, Absolute: 0.001},
	} {
		c := Coverage{Kind: in.String()}
		for trial := range trials {
			texts := mixtures[trial%len(mixtures)]
			sample := WithCarbon(0.0105+0.0008*random.Float64(), texts...)
			first, third := max(0, 0.3*random.Float64()-0.1), 0.1*float64(len(texts)-2)
			c.fit(in.Spectrum(random, sample, []float64{first, 1 - first - third, third}), ionsOf(texts...), first, false)
		}
		kinds = append(kinds, c)
	}
	return kinds
}
