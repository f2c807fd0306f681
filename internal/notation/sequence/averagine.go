package sequence

import (
	"math"
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/averagine"
	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// Masses in Da.
const (
	leastAveragine = 50
	mostAveragine  = 1e9 // far past the limit on atoms, which refuses it; it keeps the counts finite

	// publishedResidue is the peptide unit's average mass as Senko, Beu and McLafferty give it. Today's
	// atomic weights make it a little less, which would change the formula that a text stands for.
	publishedResidue = 111.1254
)

// readAveragine reads [polymer:][mono=]mass.
func readAveragine(d *molecule.Draft, text string) *syntax.Error {
	unit, figure := &averagine.Units[0], text
	if name, rest, hasName := strings.Cut(text, ":"); hasName {
		i := slices.Index(averagine.Names(), strings.ToLower(strings.TrimSpace(name)))
		if i < 0 {
			err := syntax.Errorf(text, 0, "averagine's polymer is one of %s", strings.Join(averagine.Names(), ", "))
			return syntax.Suggest(err, "write averagine:rna:6000, or averagine:rna:mono=6000 for a monoisotopic mass")
		}
		unit, figure = &averagine.Units[i], rest
	}
	start, kind := len(text)-len(figure), "an average"
	key, rest, hasKey := strings.Cut(figure, "=")
	isMono := hasKey && strings.EqualFold(strings.TrimSpace(key), "mono")
	if isMono {
		figure, kind = rest, "a monoisotopic"
	}
	mass, err := number.Scaled(strings.TrimSuffix(strings.TrimSpace(figure), "Da"))
	if err != nil || mass < leastAveragine {
		err := syntax.Errorf(text, start, "averagine needs %s mass of at least %d Da", kind, leastAveragine)
		return syntax.Suggest(err, "write averagine:25000 or averagine:mono=885.408")
	}
	mass = min(mass, mostAveragine)

	massOf, unitMass := averagine.Average, unit.Mass(averagine.Average)
	switch {
	case isMono:
		massOf, unitMass = averagine.Monoisotopic, unit.Mass(averagine.Monoisotopic)
	case unit == &averagine.Units[0]:
		unitMass = publishedResidue
	}
	d.AddAtoms(averagine.Symbols[:], scaleUnit(unit, unitMass, mass, massOf))
	if isMono {
		moveTo(d, mass)
	}
	return nil
}

// scaleUnit rounds the counts of a unit that is scaled to a mass, and makes up the rest with hydrogen.
func scaleUnit(unit *averagine.Unit, unitMass, mass float64, massOf func(*element.Element) float64) []int {
	counts := make([]int, len(averagine.Symbols))
	rest := mass
	for i, symbol := range averagine.Symbols {
		weight := massOf(element.NIST().Element(symbol))
		if symbol == "H" {
			counts[i] = int(math.Round(rest / weight))
		} else {
			counts[i] = int(min(math.Round(unit.Counts[i]*mass/unitMass), rest/weight))
		}
		rest -= float64(float64(counts[i]) * weight)
	}
	return counts
}

// moveTo adds what whole atoms leave of a monoisotopic mass. That stands for no atoms whose isotopes
// are unknown, so it needs no warning.
func moveTo(d *molecule.Draft, monoisotopic float64) {
	const stepsPerDa = 1e10 // the formula shows it, and further digits are rounding errors
	rest := monoisotopic
	for _, part := range d.Parts {
		rest = math.FMA(-float64(part.Count), part.Element.Mono.Mass, rest)
	}
	d.Extra = math.Round(rest*stepsPerDa) / stepsPerDa
}
