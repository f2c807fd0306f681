package simulate

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/testutil/iontest"
)

// A Coverage counts how often the first ion's true share lay within two errors of the fitted one,
// in one kind of spectrum.
type Coverage struct {
	Kind string

	Inside, ByRival int       // the second are those of the first that only the rival reading holds
	Rivalled, Alike int       // fits with two readings, and with no share
	Errors          []float64 // the standard error of each fit that has a share
}

// fit adds a spectrum to the counts.
func (c *Coverage) fit(s isopeak.Spectrum, ions []*isopeak.Molecule, truth float64, mayRivalHold bool) {
	m := iontest.Must(isopeak.FitMixture(s, ions, isopeak.MatchOptions{}))
	holds := func(m *isopeak.Mixture) bool {
		return m != nil && math.Abs(m.Components[0].Share-truth) <= 2*m.Components[0].Error
	}
	if m.Alike != nil {
		c.Alike++
		return
	}
	if holds(m) {
		c.Inside++
	} else if mayRivalHold && holds(m.Rival) {
		c.Inside++
		c.ByRival++
	}
	if m.Rival != nil {
		c.Rivalled++
	}
	c.Errors = append(c.Errors, m.Components[0].Error)
}

// WithShare is the number of fits that gave a share.
func (c Coverage) WithShare() int { return len(c.Errors) }

// MedianError is NaN if no fit gave a share.
func (c Coverage) MedianError() float64 {
	if len(c.Errors) == 0 {
		return math.NaN()
	}
	return slices.Sorted(slices.Values(c.Errors))[len(c.Errors)/2]
}

// MeanError is NaN if no fit gave a share.
func (c Coverage) MeanError() float64 {
	sum := 0.0
	for _, e := range c.Errors {
		sum += e
	}
	return sum / float64(len(c.Errors))
}

func (c Coverage) String() string {
	return fmt.Sprintf("%s: %d of %d inside, %d by one of the %d rivals, median error %.4f; %d more have no share",
		c.Kind, c.Inside, c.WithShare(), c.ByRival, c.Rivalled, c.MedianError(), c.Alike)
}

// Pooled adds up several kinds.
func Pooled(kinds []Coverage) Coverage {
	all := Coverage{Kind: "all"}
	for _, c := range kinds {
		all.Inside += c.Inside
		all.ByRival += c.ByRival
		all.Rivalled += c.Rivalled
		all.Alike += c.Alike
		all.Errors = append(all.Errors, c.Errors...)
	}
	return all
}

func (in Instrument) String() string {
	form := "centroids"
	if in.IsProfile {
		form = "profile"
	}
	return fmt.Sprintf("%s %v wide, noise %v, %v and %v", form, in.Width, in.Relative, in.Absolute, in.OfPeaks)
}

func ionsOf(texts ...string) (ions []*isopeak.Molecule) {
	for _, text := range texts {
		ions = append(ions, iontest.Parse(text))
	}
	return ions
}

// shareOrPure draws a share, which is 0 or 1 in one case of six.
func shareOrPure(random *rand.Rand) float64 { return max(0, min(1, 1.2*random.Float64()-0.1)) }

// NoisyMixtures fits so many spectra of each kind, which differ in their noise.
func NoisyMixtures(trials int) (kinds []Coverage) {
	mixtures := [][]*isopeak.Molecule{
		ionsOf("C24H12+", "C24H13+"),
		ionsOf("C36H68Cl3N8+", "[C72H136Cl6N16]2+"),
		ionsOf("C18H15Sn+", "C18H16Sn+", "C18H14Sn+"),
	}
	random := rand.New(rand.NewPCG(1, 2))
	for _, in := range []Instrument{
		{Width: 0.03, Relative: 0.02},
		{Width: 0.03, Absolute: 0.005},
		{Width: 0.03, Relative: 0.03, Absolute: 0.002},
		{Width: 0.3, IsProfile: true, Absolute: 0.01},
		{Width: 0.05, IsProfile: true, Relative: 0.05, Absolute: 0.002},
	} {
		c := Coverage{Kind: in.String()}
		for trial := range trials {
			ions := mixtures[trial%len(mixtures)]
			first := 0.1 + 0.8*random.Float64()
			rest := (1 - first) / float64(len(ions)-1)
			c.fit(in.Spectrum(random, ions, []float64{first, rest, rest}), ions, first, false)
		}
		kinds = append(kinds, c)
	}
	return kinds
}

// MiscalibratedMixtures fits so many spectra of each kind, at charges up to 3 and with poor calibrations.
func MiscalibratedMixtures(trials int) (kinds []Coverage) {
	mixtures := [][]*isopeak.Molecule{
		ionsOf("C28H29ClPRu+", "C28H30ClPRu+"),
		ionsOf("[C38H26N8Ru]2+", "[C38H27N8Ru]2+"),
		ionsOf("[C38H26N8Ru]2+", "[C38H28N8Ru]2+"),
		ionsOf("[C60H95N17O18]3+", "[C60H97N17O18]3+"),
		ionsOf("[C54H42N12Pt]3+", "[C54H43N12Pt]3+"),
	}
	noisyProfile := func(width float64) Instrument {
		return Instrument{Width: width, IsProfile: true, Relative: 0.015, Absolute: 0.004, OfPeaks: 0.03}
	}
	random := rand.New(rand.NewPCG(7, 8))
	for _, kind := range []struct {
		in     Instrument
		offset float64 // the most, in m/z
	}{
		{Instrument{Width: 0.03, Relative: 0.02}, 0.005},
		{noisyProfile(0.03), 0.005},
		{noisyProfile(0.2), 0.4},
		{noisyProfile(0.35), 0.4},
		{noisyProfile(0.6), 0.4},
		{Instrument{Width: 0.6, IsProfile: true, Absolute: 0.01}, 0.4},
	} {
		c := Coverage{Kind: fmt.Sprintf("%v, up to %v off", kind.in, kind.offset)}
		for trial := range trials {
			ions := mixtures[trial%len(mixtures)]
			first := shareOrPure(random)
			s := kind.in.Spectrum(random, ions, []float64{first, 1 - first})
			c.fit(Moved(s, kind.offset*(2*random.Float64()-1)), ions, first, true)
		}
		kinds = append(kinds, c)
	}
	return kinds
}

// SkewedMixtures fits so many spectra with each of five shapes of peak that the fit does not have.
func SkewedMixtures(trials int) (kinds []Coverage) {
	mixtures := [][]*isopeak.Molecule{
		ionsOf("C28H29ClPRu+", "C28H30ClPRu+"),
		ionsOf("C24H12+", "C24H13+"),
		ionsOf("[C38H26N8Ru]2+", "[C38H27N8Ru]2+"),
	}
	random := rand.New(rand.NewPCG(11, 12))
	for _, kind := range []struct {
		name  string
		shape Shape
	}{
		{"tailing", Tailing},
		{"fronting", Fronting},
		{"two half Gaussians", twoSided(0.35, 2, 2)},
		{"shouldered", shouldered},
		{"flat-topped", FlatTopped},
	} {
		c := Coverage{Kind: kind.name}
		for trial := range trials {
			ions := mixtures[trial%len(mixtures)]
			first := shareOrPure(random)
			width := (0.4 + 0.5*random.Float64()) / float64(ions[0].Charge())
			in := Instrument{Width: width, Shape: kind.shape, IsProfile: true, Relative: 0.02, Absolute: 0.004, OfPeaks: 0.01}
			c.fit(in.Spectrum(random, ions, []float64{first, 1 - first}), ions, first, false)
		}
		kinds = append(kinds, c)
	}
	return kinds
}
