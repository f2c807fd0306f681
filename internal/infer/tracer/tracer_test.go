package tracer

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
)

// Steps in Da. Boron's tracer is lighter than its monoisotopic isotope.
const carbon, nitrogen, deuterium, oxygen, boron = 1.003355, 0.997035, 1.006277, 2.004245, -0.996368

func (m *Model) massOf(labels Labels) float64 {
	return float64(labels[0])*m.Tracers[0].Step + float64(labels[1])*m.Tracers[1].Step
}

// byEveryPosition tries both isotopes at each labelled position, and looks for each isotopologue in every window.
func (m *Model) byEveryPosition(species Labels, offsets, probabilities []float64) []float64 {
	channels := m.Species()
	areas := make([]float64, len(channels))
	for first := range uint(1) << species[0] {
		for second := range uint(1) << species[1] {
			held, chance := Labels{bits.OnesCount(first), bits.OnesCount(second)}, 1.0
			for k, t := range m.Tracers {
				chance *= math.Pow(t.Purity, float64(held[k])) * math.Pow(1-t.Purity, float64(species[k]-held[k]))
			}
			for i, offset := range offsets {
				for j, channel := range channels {
					if math.Abs(m.massOf(held)+offset-m.massOf(channel)) <= m.Window {
						areas[j] += chance * probabilities[i]
					}
				}
			}
		}
	}
	return areas
}

func TestAColumnIsTheSumOverEveryPosition(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, m := range []Model{
		{[2]Tracer{{5, 1, 0.9}}, 0.5},
		{[2]Tracer{{5, carbon, 1}}, 0.004},
		{[2]Tracer{{3, oxygen, 0.95}}, 0.01},
		{[2]Tracer{{3, boron, 0.8}}, 0.01},
		{[2]Tracer{{4, carbon, 0.99}, {2, nitrogen, 0.7}}, 0.004},
		{[2]Tracer{{2, deuterium, 0.6}, {3, oxygen, 0.9}}, 0.002},
		{[2]Tracer{{0, carbon, 0.99}, {2, nitrogen, 0.7}}, 0.004},
	} {
		var offsets, probabilities []float64
		for range 300 {
			offsets = append(offsets, float64(random.IntN(11)-4)+0.015*random.NormFloat64())
			probabilities = append(probabilities, random.Float64()/150)
		}
		for _, species := range m.Species() {
			got, want := m.Column(species, offsets, probabilities), m.byEveryPosition(species, offsets, probabilities)
			if slices.Max(want) == 0 || !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-14 }) {
				t.Errorf("%+v, species %v: %v, want %v", m, species, got, want)
			}
		}
	}
}

func TestTheFirstTracerChangesFastest(t *testing.T) {
	m := Model{Tracers: [2]Tracer{{Positions: 2}, {Positions: 1}}}
	if got := m.Species(); !slices.Equal(got, []Labels{{0, 0}, {1, 0}, {2, 0}, {0, 1}, {1, 1}, {2, 1}}) {
		t.Error(got)
	}
}

func TestClosestIsTheLeastGapOfAllPairs(t *testing.T) {
	for _, tracers := range [][2]Tracer{
		{{4, carbon, 1}, {2, nitrogen, 1}}, {{1, carbon, 1}, {2, oxygen, 1}}, {{3, carbon, 1}, {2, oxygen, 1}},
		{{2, boron, 1}, {3, deuterium, 1}}, {{5, carbon, 1}},
	} {
		m, want := Model{Tracers: tracers}, math.Inf(1)
		for _, a := range m.Species() {
			for _, b := range m.Species() {
				if a[0] != b[0] && a[1] != b[1] {
					want = min(want, math.Abs(m.massOf(a)-m.massOf(b)))
				}
			}
		}
		if got := m.Closest(); got != want && !(math.Abs(got-want) < 1e-12) {
			t.Errorf("%v: %v, want %v", tracers, got, want)
		}
	}
}
