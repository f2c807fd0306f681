package inference

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/isopeak/isopeak"
	. "github.com/isopeak/isopeak/internal/testutil/iontest"
	"github.com/isopeak/isopeak/internal/testutil/simulate"
)

// binomials gives the share of 0 to n labels in equal populations, each with its chance of a label at a site.
func binomials(n int, chances ...float64) []float64 {
	shares := make([]float64, n+1)
	for _, chance := range chances {
		ways := 1.0
		for j := range shares {
			shares[j] += ways * math.Pow(chance, float64(j)) * math.Pow(1-chance, float64(n-j)) / float64(len(chances))
			ways *= float64(n-j) / float64(j+1)
		}
	}
	return shares
}

// exchanged draws an ion of a peptide in which shares[j] has j deuterium atoms in place of hydrogen.
func exchanged(random *rand.Rand, in simulate.Instrument, sequence string, charge int, shares []float64) isopeak.Spectrum {
	var ions []*isopeak.Molecule
	for j := range shares {
		species := Parse("peptide:" + sequence + strings.Repeat("[Formula:[2H1]H-1]", j))
		ions = append(ions, Must(species.WithCharge(charge)))
	}
	return in.Spectrum(random, ions, shares)
}

func TestTheUptakeOfOneOrTwoPopulationsIsRecovered(t *testing.T) {
	const amides = 12
	const sequence = "AEPVNDKEGFFSAR"
	peptide := Parse("peptide:" + sequence)
	random := rand.New(rand.NewPCG(11, 12))
	for _, charge := range []int{1, 2, 3, 4, -1, -2, -3, -4} {
		width := 0.025 / math.Abs(float64(charge)) // the simulated drift is then within 4 ppm
		for _, in := range []simulate.Instrument{
			{Width: width, IsProfile: true, Absolute: 0.002, OfPeaks: 0.01},
			{Width: width, Relative: 0.01},
		} {
			for _, chances := range [][]float64{{0}, {0.45}, {0, 0.9}, {0.15, 0.85}} {
				shares := binomials(amides, chances...)
				s := exchanged(random, in, sequence, charge, shares)
				m := Must(isopeak.FitLabel(s, peptide, Must(peptide.WithCharge(charge)), isopeak.LabelOptions{Label: "2H", Amides: true}))
				uptake, worst := 0.0, 0.0
				for j, share := range shares {
					uptake += float64(j) * share
					worst = max(worst, math.Abs(m.Components[j].Share-share))
				}
				if !(math.Abs(m.Uptake-uptake) < 0.1 && worst < 0.02 && math.Abs(m.Enrichment*amides-m.Uptake) < 1e-9) {
					t.Errorf("charge %d, %+v, %v: the uptake is %v for %v, and a share is off by %v", charge, in, chances, m.Uptake, uptake, worst)
				}
				if m.Doubts != nil || m.Rival != nil || m.Alike != nil || m.LeftOut != 0 {
					t.Errorf("charge %d, %+v, %v: doubts %q, rival %v, alike %v, left out %v", charge, in, chances, m.Doubts, m.Rival != nil, m.Alike, m.LeftOut)
				}
			}
		}
	}
}

func TestTooFewSitesAreDoubted(t *testing.T) {
	const sequence = "AEPVNDKEGFFSAR"
	peptide := Parse("peptide:" + sequence)
	s := exchanged(rand.New(rand.NewPCG(13, 14)), simulate.Instrument{Width: 0.03, Relative: 0.01}, sequence, 2, binomials(12, 0.7))
	for sites, wantsDoubt := range map[int]bool{5: true, 8: true, 12: false, 20: false} {
		m := Must(isopeak.FitLabel(s, peptide, Must(peptide.WithCharge(2)), isopeak.LabelOptions{Label: "2H", Sites: sites}))
		if strings.Contains(strings.Join(m.Doubts, "\n"), "too few") != wantsDoubt || !wantsDoubt && !(math.Abs(m.Uptake-8.4) < 0.05) {
			t.Errorf("%d sites: the uptake is %v, with %q", sites, m.Uptake, m.Doubts)
		}
	}
}

func TestSitesAreCounted(t *testing.T) {
	amides := isopeak.LabelOptions{Amides: true}
	for _, c := range []struct {
		molecule, adduct string
		o                isopeak.LabelOptions
		sites            int
		unlabelled       string // the molecule of the first species, if it is another
	}{
		{"peptide:PEPTIDE", "[M+H]+", amides, 5, ""},
		{"peptide:peptide", "[M-2H]2-", amides, 5, ""},
		{"peptide:[Acetyl]-AM[Oxidation]P[Oxidation]K", "[M+Na]+", amides, 2, ""},
		{"peptide:H-Tyr-Pro-Phe-Gly-OH", "[M+H]+", amides, 2, ""},
		{"peptide:AC[X:Disulfide#XL1]K//PC[#XL1]PR", "[M+2H]2+", amides, 4, ""},
		{"peptide:PEPTIDE", "[2M+H]+", amides, 10, ""},
		{"peptide:AGK[Dimethyl:2H(4)]", "[M+H]+", amides, 2, ""},
		{"C6H12O6", "[M-H]-", isopeak.LabelOptions{Sites: 5}, 5, ""},
		{"C6H12O6", "[2M+Na]+", isopeak.LabelOptions{Sites: 5}, 10, ""},
		{"C6H12O6", "[M-H]-", isopeak.LabelOptions{Sites: 12}, 11, ""},
		{"C6H10D2O6", "[M+H]+", isopeak.LabelOptions{Sites: 2}, 2, "C6H12O6"},
		{"C6H10D2O6", "[M+H]+", isopeak.LabelOptions{Sites: 7}, 7, "C6H12O6"},
	} {
		m := Parse(c.molecule)
		ion := Must(m.WithAdduct(c.adduct))
		first := ion
		if c.unlabelled != "" {
			first = Must(Parse(c.unlabelled).WithAdduct(c.adduct))
		}
		p := Must(isopeak.Nominal(first, isopeak.Query{}))
		c.o.Label = "2H"
		got, err := isopeak.FitLabel(isopeak.Spectrum{MZ: p.MZ, Intensity: p.Probability}, m, ion, c.o)
		if err != nil {
			t.Errorf("%s %s: %v", c.molecule, c.adduct, err)
		} else if len(got.Components) != c.sites+1 || got.Components[0].Ion.String() != first.String() || !(got.Uptake < 0.01) {
			t.Errorf("%s %s: %d sites from %v, and an uptake of %v", c.molecule, c.adduct, len(got.Components)-1, got.Components[0].Ion, got.Uptake)
		}
	}
}

func TestImpossibleSitesAreRefused(t *testing.T) {
	for _, c := range []struct {
		molecule string
		o        isopeak.LabelOptions
		want     string
	}{
		{"C34H53N7O15", isopeak.LabelOptions{Amides: true}, "from a sequence"},
		{"averagine:1000", isopeak.LabelOptions{Amides: true}, "from a sequence"},
		{"peptide:APP", isopeak.LabelOptions{Amides: true}, "no backbone amide"},
		{"peptide:<D>AGK", isopeak.LabelOptions{Amides: true}, "too few for its 2 amides"},
		{"peptide:AGK", isopeak.LabelOptions{Amides: true, Sites: 2}, "not both"},
		{"C6H12O6", isopeak.LabelOptions{Sites: 13}, "12 atoms of H, too few for 13 sites"},
		{"C6H12O6", isopeak.LabelOptions{Sites: math.MaxInt}, "too few"},
		{"C6H12O6", isopeak.LabelOptions{Sites: -1}, "negative"},
		{"C6H5D7O6", isopeak.LabelOptions{Sites: 5}, "written with 7 labels"},
	} {
		m := Parse(c.molecule)
		c.o.Label = "2H"
		_, err := isopeak.FitLabel(isopeak.Spectrum{MZ: []float64{181.07}, Intensity: []float64{1}}, m, Must(m.WithCharge(1)), c.o)
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s, %+v: got %v", c.molecule, c.o, err)
		}
	}
}

func TestNoiseAboutZeroIsNoUptake(t *testing.T) {
	const sequence = "AEVNDKEGFFSARLLKMDEGHIVTY"
	peptide := Parse("peptide:" + sequence)
	shares := append([]float64{1}, make([]float64, 24)...)
	s := exchanged(rand.New(rand.NewPCG(15, 16)), simulate.Instrument{Width: 0.02, IsProfile: true, Absolute: 0.01}, sequence, 3, shares)
	m := Must(isopeak.FitLabel(s, peptide, Must(peptide.WithCharge(3)), isopeak.LabelOptions{Label: "2H", Amides: true}))
	if !(m.Uptake < 0.25 && m.Components[0].Unexplained < 0.2) {
		t.Errorf("the uptake is %v, with %v unexplained", m.Uptake, m.Components[0].Unexplained)
	}
}
