package inference

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/isopeak/isopeak"
	. "github.com/isopeak/isopeak/internal/testutil/iontest"
	"github.com/isopeak/isopeak/internal/testutil/simulate"
)

func wantWithin(t *testing.T, what string, got, want, distance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= distance) {
		t.Errorf("%s is %v, and not within %v of %v", what, got, distance, want)
	}
}

func TestErrorsCoverNaturesCarbon(t *testing.T) {
	all := simulate.Pooled(simulate.NaturalCarbon(15))
	if all.Alike > 0 || 100*all.Inside < 88*all.WithShare() || all.MedianError() > 0.03 {
		t.Error(all)
	}
}

func TestCarbonThatIsGivenAddsNoError(t *testing.T) {
	texts := []string{"[C150H229N39O46]3+", "[C150H230N40O45]3+"}
	random := rand.New(rand.NewPCG(1, 2))
	for _, share := range []float64{0.0105, 0.0107, 0.0113} {
		sample := simulate.WithCarbon(share, texts...)
		s := simulate.Instrument{Width: 0.05, Relative: 0.002}.Spectrum(random, sample, []float64{0.1, 0.9})
		given := Must(isopeak.FitMixture(s, sample, isopeak.MatchOptions{})).Components[0]
		free := Must(isopeak.FitMixture(s, []*isopeak.Molecule{Parse(texts[0]), Parse(texts[1])}, isopeak.MatchOptions{})).Components[0]
		wantWithin(t, "the share with the carbon given", given.Share, 0.1, 3*given.Error)
		wantWithin(t, "the share without", free.Share, 0.1, 3*free.Error)
		if !(given.Error < 0.003 && free.Error > 2*given.Error) {
			t.Errorf("at %v, the error is %v with the carbon given, and %v without", share, given.Error, free.Error)
		}
	}
}

func TestALabelsErrorsCoverNaturesCarbon(t *testing.T) {
	shares := []float64{0.5, 0.3, 0.2}
	random, fewest := rand.New(rand.NewPCG(3, 4)), 0
	for _, charge := range []string{"+", "2-", "3+"} {
		var texts []string
		for labels := range shares {
			texts = append(texts, fmt.Sprintf("[C120H%dD%dN30O35]%s", 180-labels, labels, charge))
		}
		for _, carbon := range []float64{0.0105, 0.0109, 0.0113} {
			s := simulate.Instrument{Width: 0.05, Relative: 0.002}.Spectrum(random, simulate.WithCarbon(carbon, texts...), shares)
			ion := Parse(texts[2])
			m := Must(isopeak.FitLabel(s, ion, ion, isopeak.LabelOptions{Label: "2H", MinLabels: &fewest}))
			wantWithin(t, "the enrichment", m.Enrichment, 0.35, min(0.04, 3*m.EnrichmentError))
			for j, c := range m.Components {
				wantWithin(t, "a share", c.Share, shares[j], 3*c.Error)
			}
		}
	}
}

// The two ions of the first molecule overlap, so their errors cancel in its share.
func TestAMoleculesErrorIsTheScatterOfItsShare(t *testing.T) {
	const trials = 60
	ions := simulate.WithCarbon(0.0107, "C60H60N4O4+", "[C120H120N8O8]2+", "C60H62N4O4+", "C60H70N4O4+", "[C60H71N4O4]2+")
	random := rand.New(rand.NewPCG(5, 6))
	var squares, errors, summed float64
	for range trials {
		s := simulate.Instrument{Width: 0.03, Absolute: 0.005}.Spectrum(random, ions, []float64{0.3, 0.2, 0.1, 0.25, 0.15})
		m := Must(isopeak.FitMolecules(s, [][]*isopeak.Molecule{ions[:3], ions[3:]}, isopeak.MatchOptions{}))
		if len(m.Components) != 2 || m.Components[0].Ion != ions[0] || m.Components[1].Ion != ions[3] {
			t.Fatalf("the components are %v", m.Components)
		}
		squares += math.Pow(m.Components[0].Share-0.6, 2)
		errors += m.Components[0].Error
		for _, c := range Must(isopeak.FitMixture(s, ions, isopeak.MatchOptions{})).Components[:3] {
			summed += c.Error
		}
	}
	scatter := math.Sqrt(squares / trials)
	// The noise's kind and size come from few peaks, which widens the error.
	if mean := errors / trials; mean < 0.8*scatter || mean > 2*scatter {
		t.Errorf("the mean error is %v, and the scatter %v", mean, scatter)
	}
	if summed < 2*errors {
		t.Errorf("the ions' errors add up to %v, and the molecule's is %v", summed/trials, errors/trials)
	}
}

func TestOnlyAlikeIonsOfDifferentMoleculesCostAShare(t *testing.T) {
	a, twin, other := Parse("C24H12+"), Parse("C24H12+"), Parse("C24H20+")
	s := simulate.Instrument{Width: 0.03, Relative: 0.002}.Spectrum(rand.New(rand.NewPCG(7, 8)), []*isopeak.Molecule{a, other}, []float64{0.7, 0.3})
	m := Must(isopeak.FitMolecules(s, [][]*isopeak.Molecule{{a, twin}, {other}}, isopeak.MatchOptions{}))
	wantWithin(t, "the share of both twins", m.Components[0].Share, 0.7, 0.01)
	wantWithin(t, "its error", m.Components[0].Error, 0, 0.01)

	m = Must(isopeak.FitMolecules(s, [][]*isopeak.Molecule{{a}, {twin, other}}, isopeak.MatchOptions{}))
	if len(m.Alike) != 1 || !math.IsNaN(m.Components[0].Share) || !math.IsNaN(m.Components[1].Share) {
		t.Errorf("with the twins apart, the groups are %v, and the first share %v", m.Alike, m.Components[0].Share)
	}
	for _, ions := range [][][]*isopeak.Molecule{nil, {{a}, {}}, {{a, nil}}} {
		if _, err := isopeak.FitMolecules(s, ions, isopeak.MatchOptions{}); err == nil {
			t.Errorf("%v is fitted", ions)
		}
	}
}
