package identify

import (
	"math"
	"slices"
	"testing"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/infer/compose"
)

// The search must not pass over a formula that a full listing would rank among the best.
func TestTheBestAreThoseOfAFullListing(t *testing.T) {
	for _, form := range []string{"[M+H]+", "[M-2H]2-", "[2M+Na]+"} {
		ions, err := NewIons([]string{form}, "CHNOPS", element.NIST())
		if err != nil {
			t.Fatal(err)
		}
		s := Search{MZ: ions[0].Added()/ions[0].Divisor() + 500.2*float64(ions[0].Molecules)/ions[0].Divisor(), Ions: ions}
		f := finder{Search: &s}
		_ = f.prepare() // it has no spectrum to fail on
		few, _, _ := f.search(15)
		all, _, _ := f.search(1e6)
		listed := 0
		_ = s.Ions[0].EachComposition(t.Context(), s.MZ, s.BareWindow(), func(b *compose.Block) error {
			listed += len(b.Masses)
			if i := slices.IndexFunc(b.Masses, func(mz float64) bool { return math.Abs(mz/s.MZ-1) > 5.001e-6 }); i >= 0 {
				t.Errorf("%s: m/z %v is listed for %v", form, b.Masses[i], s.MZ)
			}
			return nil
		})
		monoisotopic := slices.DeleteFunc(slices.Clone(all), func(c candidate) bool { return c.Shift != 0 })
		sameWeight := func(a, b candidate) bool { return a.Weight == b.Weight }
		if len(all) <= 15 || len(monoisotopic) > listed || !slices.EqualFunc(few, all[:15], sameWeight) {
			t.Errorf("%s: %d of %d compositions are ranked, and the first differ", form, len(all), listed)
		}
	}
}
