package score

import "math"

// Every real ion has a 13C peak above it, and more beyond. So a candidate that lands on
// some other ion finds partners too, and they are no evidence for it. The score is
// therefore divided by how well an ordinary organic ion of any mass would explain the
// peaks above the anchor. That is the same for all the candidates at one anchor, so it
// changes no ranking among them.

// What is known of the isotope peaks of an ion whose formula is not.
const (
	// ordinaryCarbon is the height of the first above the monoisotopic one, for each Da.
	ordinaryCarbon = 5e-4
	// ordinaryLeast and ordinaryMost bound the ratio of one to the one before. Oxygen
	// and sulfur keep it up, and above a pattern's tallest peak it is below 1.
	ordinaryLeast, ordinaryMost = 0.1, 0.8

	// The first step is nearly always carbon's, and the later ones are less certain.
	firstStep, firstStepError, firstRatioError = 1.0032, 0.001, 0.5 // in Da, Da and log height
	laterStep, laterStepError, laterRatioError = 1.001, 0.004, 1.0

	ordinaryPPM   = 4   // the spread of a peak's m/z, on an instrument that is not known either
	recordedShare = 0.3 // of unrelated peaks, which have their next isotope peak recorded
)

// otherIonAt is the evidence that the peaks above an anchor are the isotope peaks of an
// ion of some charge, against chance. It is never below 0.
func (s *Spectrum) otherIonAt(anchor int, charge float64) float64 {
	about := s.about(anchor)
	if about.otherCharge != charge {
		about.otherCharge = charge
		about.otherIon = s.followIsotopes(anchor, charge)
	}
	return about.otherIon
}

func (s *Spectrum) followIsotopes(anchor int, charge float64) (evidence float64) {
	mz := s.peaks[anchor].MZ
	// An ordinary ion's heavy atoms are a Poisson count, whose peaks end about three
	// spreads above the tallest.
	heavyAtoms := ordinaryCarbon * mz * charge
	mostSteps := 1 + int(3*math.Sqrt(heavyAtoms))
	noise := math.Pow(ordinaryPPM*1e-6*mz, 2) + s.step*s.step/6 // two values are rounded
	if s.unitMass > 0.5 {
		noise = max(noise, math.Pow(unitWidth/errorsPerWidth, 2))
	}
	step, stepError, ratioError := firstStep, firstStepError, firstRatioError
	for n, last := 0, anchor; n < mostSteps; n++ {
		ratio := min(ordinaryMost, max(ordinaryLeast, heavyAtoms/float64(n+1)))
		wanted := Peak{s.peaks[last].MZ + step/charge, s.peaks[last].Height * ratio}
		next, odds := s.likeliest(last, wanted, noise+math.Pow(stepError/charge, 2), ratioError*ratioError)
		if odds <= 1 {
			break
		}
		evidence += math.Log(1-recordedShare+recordedShare*odds) * witnessWeight(n)
		last = next
		step, stepError, ratioError = laterStep, laterStepError, laterRatioError
	}
	return evidence
}

// likeliest returns the peak after another that is most like a wanted one, and its
// likelihood ratio against chance.
func (s *Spectrum) likeliest(after int, wanted Peak, mzVariance, heightVariance float64) (best int, odds float64) {
	const nearest = 3 // on each side
	middle := s.firstFrom(wanted.MZ)
	for i := max(after+1, middle-nearest); i < min(len(s.peaks), middle+nearest); i++ {
		about := s.about(i)
		byMZ, _ := student(s.peaks[i].MZ-wanted.MZ, mzVariance)
		byHeight, _ := student(about.logHeight-math.Log(wanted.Height), heightVariance)
		if one := byMZ * byHeight / about.chance; one > odds {
			best, odds = i, one
		}
	}
	return best, odds
}
