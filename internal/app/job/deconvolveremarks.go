package job

import (
	"cmp"
	"math"
	"slices"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/chem"
	"github.com/isopeak/isopeak/internal/text/remark"
)

var (
	assumedPositive = remark.Notef("polarity-assumed", "no polarity is given, so the ions are taken as positive; for negative ones, give {polarity=negative}")
	onlyPositive    = remark.Notef("one-polarity", "the run has both polarities, and only the positive one is used; {polarity=negative} gives the other")
)

// remarkOnMasses explains an empty result by the masses that scored too little, and points to doubtful rows.
func (j *Job) remarkOnMasses(d *Deconvolution, refused []isopeak.NeutralMass) {
	if len(d.Masses) > 0 {
		d.noteSmallLeads()
		return
	}
	d.Remarks = append(d.Remarks, j.whyNoMass(d, refused))
	if j.Ions != nil {
		d.Remarks = append(d.Remarks, remark.Notef("charges-narrowed", "only some charges were tried; without {charge}, all are"))
	}
	if j.PPM > 0 || j.Instrument.IsSet() {
		d.Remarks = append(d.Remarks, remark.Notef("instrument-given", "the accuracy or the width that was given may not suit the peaks, and without it both come from the spectrum"))
	}
}

func (j *Job) whyNoMass(d *Deconvolution, refused []isopeak.NeutralMass) chem.Remark {
	const code = "no-mass"
	switch {
	case len(refused) > 0:
		best := slices.MaxFunc(refused, func(a, b isopeak.NeutralMass) int { return cmp.Compare(a.Score, b.Score) })
		return remark.Warnf(code, "no mass is found: the best score is %.2f, below the limit of %g; {min-score=%g} shows that mass",
			best.Score, j.minScore(), math.Floor(best.Score*10)/10)
	case d.IsRun():
		return remark.Warnf(code, "no mass is found: nothing in the run reaches a score of %g; a lower {min-score} shows weaker ones; "+
			"a range of times in {rt} averages away noise", j.minScore())
	}
	return remark.Warnf(code, "no mass is found: no peak has isotope peaks beside it, or is part of a series of charges, so the spectrum may be deisotoped or only noise")
}

// noteSmallLeads is for the rows that a user is likely to quote.
func (d *Deconvolution) noteSmallLeads() {
	const quoted = 3
	for _, m := range d.Masses[:min(quoted, len(d.Masses))] {
		if m.Lead >= 1 || math.IsNaN(m.Lead) || math.IsNaN(m.Alternative) {
			continue
		}
		mass := m.Monoisotopic
		if math.IsNaN(mass) {
			mass = m.Average
		}
		d.Remarks = append(d.Remarks, remark.Notef("small-lead", "the mass %.4f may be %.4f instead, as its lead is only %.2f", mass, m.Alternative, m.Lead))
	}
}
