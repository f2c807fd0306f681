package sense

import (
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// massSlack allows for rounding to a whole number, and not for a hydrogen.
const massSlack = 0.5

// CheckExactMass warns, on a result that is not shared yet, if the exact mass that was
// pasted with a formula is neither that of m, its reading, nor that of the result,
// which is m or an ion of it.
func CheckExactMass(text string, exact float64, m, result *molecule.Data) {
	if hasMass(m, exact) || hasMass(result, exact) {
		return
	}
	text, _ = syntax.Trim(text)
	advice := "check the formula"
	for _, spelling := range slices.Concat(chargeAndLabelSpellings(text, m), labelSpellings(text, m)) {
		read := readSound(spelling, m)
		if read != nil && hasMass(read, exact) {
			advice = "for that mass, write " + spelling
			break
		}
	}
	(*molecule.Draft)(result).Warnf("listed-mass-differs", "the pasted exact mass is %.10g, but %s is read with a mass of %.4f; %s",
		exact, syntax.Clip(text), massOf(m), advice)
}

// massOf is an ion's mass too, which is what ChemDraw gives, and not its m/z.
func massOf(m *molecule.Data) float64 { return float64(m.Monoisotopic * m.Divisor()) }

func hasMass(m *molecule.Data, mass float64) bool { return math.Abs(massOf(m)-mass) <= massSlack }
