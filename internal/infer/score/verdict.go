package score

import "github.com/isopeak/isopeak/internal/measured"

// What a score says of an ion. docs/match.md gives how often absent ones reach each.
const (
	FoundScore    = 3
	PossibleScore = 1
)

// PoorPPM is an error beyond that of any accurate instrument that is calibrated.
const PoorPPM = 20

// IsFound asks for a second peak too, as one alone scores high where a spectrum is nearly empty.
func IsFound(score float64, peaks int) bool { return score >= FoundScore && peaks > 1 }

// IsUnitMass reports whether the fit takes the spectrum to show only nominal masses.
func (f *Fit) IsUnitMass() bool {
	return measured.Assumed(f.Expected[0].MZ, f.Accuracy, f.Resolution).IsUnitMass()
}
