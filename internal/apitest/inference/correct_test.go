package inference

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/isopeak/isopeak"
	. "github.com/isopeak/isopeak/internal/testutil/iontest"
)

// Each species is written out as a formula, and its whole fine structure is summed in the windows.
func TestCorrectionGivesBackSimulatedFractions(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for _, c := range []struct {
		formula, rest, tracers string
		resolution             float64 // 0 for nominal masses
		charge                 int     // 0 for a neutral molecule, or else that many protons are gained
	}{
		{"C5H9NO4", "H9NO4", "13C", 0, 0}, {"C5H9NO4", "H9NO4", "13C", 30e3, 0}, {"C5H9NO4", "C5NO4", "2H", 200e3, 0},
		{"C5H9NO4", "C5H9N", "18O", 0, 0}, {"C5H9NO4", "C5H9N", "18O", 140e3, 0}, {"C6H12N2O4S2", "C6H12N2O4", "34S", 50e3, 0},
		{"C5H11NO2Se", "H11NO2Se", "13C", 0, 0}, {"C4H4B2Fe", "C4H4Fe", "10B", 60e3, 0},
		{"C5H10N2O3", "H10O3", "13C 15N", 70e3, 0}, {"C3H7NO2", "NO2", "13C 2H", 150e3, 0},
		{"C5H9NO4", "H9NO4", "13C", 0, -2}, {"C5H9NO4", "H9NO4", "13C", 40e3, -2}, {"C5H9NO4", "H9NO4", "13C", 40e3, 3},
		{"C5H9NO4", "H9NO4", "13C", 40e3, 1}, {"C3H7NO2", "H7O2", "13C 15N", 70e3, -2},
	} {
		m := Parse(c.formula)
		o := isopeak.CorrectOptions{Instrument: isopeak.Instrument{Resolution: c.resolution}, Derivative: Parse("C3H8Si")}
		if c.charge != 0 {
			o.Adduct = map[int]string{-2: "[M-2H]2-", 1: "[M+H]+", 3: "[M+3H]3+"}[c.charge]
		}
		purities := []float64{0.97, 0.9}
		for k, isotope := range strings.Fields(c.tracers) {
			o.Tracers = append(o.Tracers, isopeak.Tracer{Isotope: isotope, Purity: purities[k]})
		}
		corrector := Must(isopeak.NewCorrector(m, o))
		isotopologues := corrector.Isotopologues()
		// species has the tracer at some of the labelled positions, and the monoisotopic isotope at the others.
		species := func(labelled, held []int) *isopeak.Molecule {
			text := "C3H8Si" + c.rest
			for k, tracer := range o.Tracers {
				symbol := strings.TrimLeft(tracer.Isotope, "0123456789")
				light := map[string]int{"C": 12, "H": 1, "N": 14, "O": 16, "S": 32, "B": 11}[symbol]
				text += fmt.Sprintf("[%s]%d[%d%s]%d%[4]s%[6]d", tracer.Isotope, held[k], light, symbol, labelled[k]-held[k], m.Composition()[symbol]-labelled[k])
			}
			return Must(IonOf(text, o.Adduct))
		}
		window := 0.5 / float64(max(1, c.charge, -c.charge)) // in m/z
		if c.resolution > 0 {
			window = 1.66 * species(isotopologues[0], isotopologues[0]).Monoisotopic() / c.resolution
		}
		fractions, areas, total := make([]float64, len(isotopologues)), make([]float64, len(isotopologues)), 0.0
		for j, labelled := range isotopologues {
			fractions[j] = max(0, random.Float64()-0.3)
			total += fractions[j]
			for _, held := range isotopologues {
				chance := fractions[j]
				for k, n := range labelled {
					for i := range held[k] {
						chance *= purities[k] * float64(n-i) / float64(i+1)
					}
					chance *= math.Pow(1-purities[k], float64(n-held[k]))
				}
				if chance == 0 {
					continue
				}
				p := Must(isopeak.Fine(species(labelled, held), isopeak.Query{Threshold: 1e-11}))
				for i, channel := range isotopologues {
					centre := species(channel, channel).Monoisotopic()
					for k, mz := range p.MZ {
						if math.Abs(mz-centre) <= window {
							areas[i] += 1e6 * chance * p.Probability[k]
						}
					}
				}
			}
		}
		for j, got := range Must(corrector.Correct(areas)).Fraction {
			if !(math.Abs(got-fractions[j]/total) < 1e-7) {
				t.Errorf("%v, isotopologue %v: %v, want %v", c, isotopologues[j], got, fractions[j]/total)
			}
		}
	}
}

func TestASecondChargeHalvesTheGapBetweenTracers(t *testing.T) {
	const (
		gap    = 0.00632 // in Da: 13C's step less 15N's
		widths = 1.66    // that lie between peaks which are measured apart
	)
	for _, adduct := range []string{"[M+H]+", "[M-2H]2-"} {
		ion := ionOfAdduct("C12H14N2O6", adduct)
		mz := ion.Monoisotopic()
		needed := widths * mz / (gap / math.Abs(float64(ion.Charge())))
		for factor, works := range map[float64]bool{0.98: false, 1.02: true} {
			_, err := isopeak.NewCorrector(Parse("C12H14N2O6"), isopeak.CorrectOptions{
				Tracers:    []isopeak.Tracer{{Isotope: "13C"}, {Isotope: "15N"}},
				Instrument: isopeak.Instrument{Resolution: factor * needed, At: mz, Analyzer: isopeak.Orbitrap},
				Adduct:     adduct,
			})
			if (err == nil) != works || !works && !errors.Is(err, isopeak.ErrUnresolved) {
				t.Errorf("%s at %.0f: %v", adduct, factor*needed, err)
			}
		}
	}
}

func TestADimersAreasAreRefused(t *testing.T) {
	for _, adduct := range []string{"[2M+H]+", "[2M-2H]2-"} {
		o := isopeak.CorrectOptions{Tracers: []isopeak.Tracer{{Isotope: "13C"}}, Adduct: adduct}
		if _, err := isopeak.NewCorrector(Parse("C5H9NO4"), o); err == nil || !strings.Contains(err.Error(), "several molecules") {
			t.Errorf("%s: %v", adduct, err)
		}
	}
}

func TestUnresolvedTracersNameAResolutionThatWorks(t *testing.T) {
	o := isopeak.CorrectOptions{Tracers: []isopeak.Tracer{{Isotope: "13C"}, {Isotope: "15N"}}}
	if _, err := isopeak.NewCorrector(Parse("C3H7NO3"), o); !errors.Is(err, isopeak.ErrUnresolved) || !strings.Contains(err.Error(), "28,000") {
		t.Error(err)
	}
	for resolution, works := range map[float64]bool{27e3: false, 28e3: true} {
		o.Instrument.Resolution = resolution
		if _, err := isopeak.NewCorrector(Parse("C3H7NO3"), o); (err == nil) != works {
			t.Error(resolution, err)
		}
	}
}
