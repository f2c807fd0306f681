package job

import "github.com/isopeak/isopeak/internal/text/remark"

// SampledRows is how many of a list's first rows tell what its charges mean.
const SampledRows = 1000

// GuessedOwn is the warning that goes with LikelyOwn.
var GuessedOwn = remark.Warnf("own-charge", "each charge is read as its formula's own, since most formulas of odd charge would be radicals when neutral; "+
	"{charge-means=own} confirms that, and {charge-means=protons} adds or removes protons instead")

// GuessChargeMeaning gives Protons or LikelyOwn. A closed-shell ion of odd charge is a
// radical if its formula is taken as neutral, and real lists hold few radicals. So if most
// such formulas would be, the charges are their own.
func (j *Job) GuessChargeMeaning(rows []Row) ChargeMeaning {
	var odd, radicals int
	for _, row := range rows[:min(len(rows), SampledRows)] {
		isOdd, isRadical := j.oddCharge(row)
		if isOdd {
			odd++
		}
		if isRadical {
			radicals++
		}
	}
	if 2*radicals > odd {
		return LikelyOwn
	}
	return Protons
}
