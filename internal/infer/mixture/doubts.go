package mixture

import (
	"fmt"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/infer/fit"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// differs reports whether another reading lies outside a value's two standard errors, by enough to matter.
func differs(value, standardError, other float64) bool {
	const matters = 0.005
	return math.Abs(other-value) > max(2*standardError, matters)
}

func (m *Mixture) hasOtherShares(other *Mixture) bool {
	for j, c := range m.Components {
		share := other.Components[j].Share
		if differs(c.Share, c.Error, share) || math.IsNaN(share) && !math.IsNaN(c.Share) {
			return true
		}
	}
	return false
}

func (m *Mixture) doubt(format string, args ...any) {
	m.Doubts = append(m.Doubts, fmt.Sprintf(format, args...))
}

func nameOf(ion *molecule.Molecule) string { return syntax.Clip(molecule.Of(ion).Formula()) }

// doubtCutPatterns notes the ions whose tallest peak was not scanned.
func (m *Mixture) doubtCutPatterns(result *fit.Result) {
	for j, c := range m.Components {
		if !result.IsMainScanned(j) {
			m.doubt("the tallest peak of %s lies outside the range that was scanned, so its share rests on its lesser peaks", nameOf(c.Ion))
		}
	}
}

// doubtCutSeries notes labelled species that count, but were not scanned. Where the spectrum set the
// series' lower end, the species below it count too, as the scan's edge may be all that ended it.
func (m *Mixture) doubtCutSeries(result *fit.Result, isEndGiven bool) {
	first := m.MinLabels
	if !isEndGiven {
		first = max(0, first-1)
	}
	for j := first; j < len(m.Components); j++ {
		if !result.IsMainScanned(j) {
			m.doubt("the range that was scanned cuts off the series of labelled species; the shares and the enrichment are wrong if it goes on beyond")
			return
		}
	}
}

// setDoubts needs the shares.
func (m *Mixture) setDoubts(result *fit.Result) {
	const major = 0.2 // a share; the isotope peaks of a lesser component may well be too weak to be listed
	if distance, usual := result.FarOff(); distance > usual {
		off := fmt.Sprintf("%.1f ppm off, where up to %.1f is expected", 1e6*distance, 1e6*usual)
		if m.IsUnitMass {
			off = fmt.Sprintf("%.2f m/z off, where up to %.2f is expected", math.Abs(m.OffsetMZ), math.Abs(m.OffsetMZ)*usual/distance)
		}
		m.doubt("the peaks lie %s; they may be another ion's, unless the calibration is that poor", off)
	}
	for j, c := range m.Components {
		if c.Share >= major && result.LacksPeaks(j) {
			m.doubt("peaks of %s are missing or far too weak; those that were found may be another ion's", nameOf(c.Ion))
		}
	}
	if mz, found := result.LighterIon(); found {
		m.doubt("the peaks may be isotope peaks of another ion, at m/z %.2f", mz)
	}
}

// doubtLoneSpecies notes a series that begins at its tallest species, short of either end. Labelling leaves
// species with a label fewer, and without them the peaks are those of any unlabelled ion of that mass.
func (m *Mixture) doubtLoneSpecies() {
	const (
		dominant = 0.5  // a share
		trace    = 0.05 // of the dominant one
	)
	j := slices.IndexFunc(m.Components, func(c Component) bool { return c.Share > dominant })
	if j > 0 && j < len(m.Components)-1 && m.Components[j-1].Share < trace*m.Components[j].Share {
		m.doubt("the species with %d of the %d labels stands alone, and an unlabelled ion of another compound would fit as well; "+
			"if just so many are expected, write them into the formula", j, len(m.Components)-1)
	}
}
