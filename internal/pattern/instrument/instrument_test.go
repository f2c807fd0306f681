package instrument

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
)

func atomsOf(t *testing.T, symbol string, count int) *molecule.Data {
	d := molecule.Draft{Table: element.NIST()}
	d.AddAtoms([]string{symbol}, []int{count})
	m, err := d.Finish()
	if err != nil {
		t.Fatal(err)
	}
	return molecule.Of(m)
}

// A chlorine atom is two Gaussians, whose integrals up to the valley have closed forms.
func TestCentroidsAreCutAtTheValley(t *testing.T) {
	chlorine := atomsOf(t, "Cl", 1)
	for _, sigma := range []float64{0.3, 0.45, 0.55, 0.65} {
		sum := func(term func(n distuv.Normal) float64) (total float64) {
			for _, isotope := range chlorine.Parts[0].Element.Isotopes {
				total += isotope.Abundance * term(distuv.Normal{Mu: isotope.Mass, Sigma: sigma})
			}
			return total
		}
		height := func(x float64) float64 { return sum(func(n distuv.Normal) float64 { return n.Prob(x) }) }
		valley := 35.5
		for height(valley+1e-5) < height(valley) {
			valley += 1e-5
		}
		area := sum(func(n distuv.Normal) float64 { return n.CDF(valley) })
		moment := sum(func(n distuv.Normal) float64 { return n.Mu*n.CDF(valley) - sigma*sigma*n.Prob(valley) })

		got, err := new(Renderer).Centroids(nil, chlorine, Curve{Width: sigma * math.Sqrt(8*math.Ln2)})
		if err != nil || len(got) != 2 {
			t.Fatalf("σ %v: %v, %v", sigma, got, err)
		}
		for i, want := range [][2]float64{{moment / area, area}, {(chlorine.Average() - moment) / (1 - area), 1 - area}} {
			if math.Abs(got[i].MZ-want[0]) > 1e-4 || math.Abs(got[i].Probability-want[1]) > 3e-5 {
				t.Errorf("σ %v: got %v, want %v", sigma, got[i], want)
			}
		}
	}
}

// The transform is checked against the binomial distribution, also with a step so
// coarse that frequencies fold back.
func TestTheTransformAgreesWithABinomialSum(t *testing.T) {
	const atoms, width = 300, 0.4
	m := atomsOf(t, "C", atoms)
	heavy := m.Parts[0].Element.Isotopes[1]
	for _, step := range []float64{0.02, 0.5} {
		r := Renderer{m: m, Curve: Curve{Width: width, Step: step}}
		s, err := r.invert(r.planGrid())
		if err != nil {
			t.Fatal(err)
		}
		for i, got := range s.values {
			want := 0.0
			for k := range 50 {
				shape := distuv.Normal{Mu: 12*float64(atoms-k) + heavy.Mass*float64(k), Sigma: width / math.Sqrt(8*math.Ln2)}
				want += distuv.Binomial{N: atoms, P: heavy.Abundance}.Prob(float64(k)) * shape.Prob(float64(s.first+i)*step) * step
			}
			if math.Abs(got-want) > 1e-10*slices.Max(s.values) {
				t.Fatalf("step %v, point %d: got %v, want %v", step, i, got, want)
			}
		}
	}
}

func TestTooManyPointsAreRefused(t *testing.T) {
	for _, step := range []float64{1e-6, 1e-12} {
		_, err := new(Renderer).Profile(nil, atomsOf(t, "Sn", 1000), Curve{Width: 1e-5, Step: step})
		if !errors.Is(err, ErrTooManyPoints) {
			t.Errorf("step %v: %v", step, err)
		}
	}
}

// stuck is a context that ends at its first poll, and holds that caller up.
type stuck struct {
	context.Context
	cancel  func()
	release chan struct{}
}

func (s stuck) Err() error {
	if s.Context.Err() == nil {
		s.cancel()
		<-s.release
	}
	return s.Context.Err()
}

func TestALongTransformIsNotWaitedFor(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	s := stuck{ctx, cancel, make(chan struct{})}
	defer close(s.release)
	r := Renderer{Curve: Curve{Context: s}, spectrum: make([]complex128, longTransform/2+1)}
	if err := r.transformSpectrum(longTransform); !errors.Is(err, context.Canceled) || r.spectrum != nil {
		t.Errorf("%v; the renderer keeps %d frequencies that another goroutine uses", err, len(r.spectrum))
	}
}
