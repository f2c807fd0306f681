package job

import (
	"cmp"
	"slices"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/chem"
	"github.com/isopeak/isopeak/internal/infer/score"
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
	if o.Spectrum == nil || j.hasUnitMass(*o.Spectrum, s.MZ) {
		return nil
	}
	ions := j.ProbeIons()
	sign := cmp.Or(PolarityOf(ions), o.Spectrum.Polarity, 1)
	reach := max(leastWindow, s.step/2, accurateWindow*s.MZ, j.PPM*1e-6*s.MZ)
	z := chargeBySpacing(score.NewSpectrum(pointsOf(*o.Spectrum)), s.MZ, reach)
	hasCharge := func(ion *isopeak.Molecule) bool { return max(ion.Charge(), -ion.Charge()) == z }
	if z > 1 && !slices.ContainsFunc(ions, hasCharge) {
		return []chem.Remark{remark.Warnf("other-charge", "the peak's isotopes lie %.2f apart, as at a charge of %d, so these formulas may all be wrong; try {charge=%d}",
			1/float64(z), z, sign*z)}
	}
	if len(j.Ions) > 0 {
		return nil
	}
	return likelierAdduct(s.MZ, o, usualIons[sign])
}

// chargeBySpacing is the highest charge at whose spacing the tallest peak within reach of
// an m/z is followed by 13C peaks, or else 1.
func chargeBySpacing(s *score.Spectrum, mz, reach float64) int {
	const (
		highest      = 8
		window       = 10e-6 // of the m/z, for each step; 15N and 34S shift a merged peak
		leastSpacing = 0.002 // that window at least, in m/z
		pastApex     = 0.2   // a heavy ion's peaks fall no faster than this, where they are tall
	)
	near := s.Within(mz, reach)
	if len(near) == 0 {
		return 1
	}
	peak := slices.MaxFunc(near, func(a, b score.Peak) int { return cmp.Compare(a.Height, b.Height) })
	for z := highest; z > 1; z-- {
		shareAt := func(steps float64) float64 {
			return s.HeightWithin(peak.MZ+steps*carbonStep/float64(z), steps*max(leastSpacing, window*mz)) / peak.Height
		}
		mass, share := peak.MZ*float64(z), shareAt(1)
		isCarbon := share >= min(pastApex, leastShare*mass) && share <= mostShare*mass
		// In a dense spectrum some spacing fits by chance, so the peaks must go on for half an m/z.
		for steps := 2; steps <= (z+1)/2; steps++ {
			isCarbon = isCarbon && shareAt(float64(steps)) > 0
		}
		if isCarbon {
			return z
		}
	}
	return 1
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
