package job

import (
	"cmp"
	"slices"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/chem"
	"github.com/isopeak/isopeak/internal/text/remark"
)

// usualIons are those of electrospray, by sign. The first is the one that a search assumes.
var usualIons = map[int][]string{
	1:  {"[M+H]+", "[M+Na]+", "[M+NH4]+"},
	-1: {"[M-H]-", "[M+HCOO]-", "[M+Cl]-"},
}

// doubtIon warns if the spectrum speaks for another ion than a search has taken its peak for.
// The probabilities cannot show that, as they are shares among the formulas of those ions.
func (j *Job) doubtIon(s *Search, o isopeak.FindOptions) []chem.Remark {
	if s.probe == nil || s.probe.InstrumentAt(s.Measured, j.known()).IsUnitMass() {
		return nil
	}
	ions := j.ProbeIons()
	sign := cmp.Or(PolarityOf(ions), o.Spectrum.Polarity, 1)
	z := s.probe.Charge(s.peak)
	hasCharge := func(ion *isopeak.Molecule) bool { return max(ion.Charge(), -ion.Charge()) == z }
	if z > 1 && !slices.ContainsFunc(ions, hasCharge) {
		return []chem.Remark{remark.Warnf("other-charge", "the peak's isotopes lie %.2f apart, as at a charge of %d, so these formulas may all be wrong; try {charge=%d}",
			1/float64(z), z, sign*z)}
	}
	if len(j.Ions) > 0 {
		return nil
	}
	return likelierAdduct(s.Measured, o, usualIons[sign])
}

// likelierAdduct searches again with several ions, of which the first was assumed.
func likelierAdduct(mz float64, o isopeak.FindOptions, ions []string) []chem.Remark {
	const (
		heaviest  = 1000 // in m/z; above it a search is slow, and seldom decides
		leastOdds = 20   // of another ion's formula against the assumed one's best
	)
	if mz > heaviest {
		return nil
	}
	o.Adducts, o.Top = ions, 0
	findings, err := isopeak.Find(mz, o)
	if err != nil || len(findings) == 0 { // the search that was asked for stands
		return nil
	}
	best := findings[0]
	isRival := func(f isopeak.Finding) bool {
		return f.Ion.Ion() == ions[0] && f.Probability*leastOdds > best.Probability
	}
	if !best.IsPlausible || slices.ContainsFunc(findings, isRival) {
		return nil
	}
	return []chem.Remark{remark.Warnf("other-adduct", "%s as %s is far likelier than any formula as %s; try {adduct=%s}",
		best.Molecule, best.Ion.Ion(), ions[0], strings.Join(ions, ","))}
}
