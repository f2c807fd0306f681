package measured

import (
	"iter"
	"math"
)

// What is known of the isotope peaks of an ion whose formula is not.
const (
	// CarbonStep is 13C less 12C, in Da.
	CarbonStep = 1.0033548

	// nucleon is the mean gap between a large ion's isotope peaks, in Da.
	nucleon = 1.0024

	// OrdinaryCarbon is the height of the first above the monoisotopic one, for each Da. It lies
	// between leastCarbon, a sugar phosphate's, and mostCarbon, that of pure carbon.
	OrdinaryCarbon          = 5e-4
	leastCarbon, mostCarbon = 1.5e-4, 9e-4

	// IsotopeVariance is that of a large ordinary ion's nucleon count, for each Da.
	IsotopeVariance = 7e-4

	// leastRatio and mostRatio bound the ratio of one peak to the one before. Oxygen and sulfur
	// keep it up, and above a pattern's tallest peak it is below 1.
	leastRatio, mostRatio = 0.1, 0.8

	// The first step is nearly always carbon's, and the later ones are less certain.
	firstStep, firstStepError, firstRatioError = 1.0032, 0.001, 0.5 // in Da, Da and log height
	laterStep, laterStepError, laterRatioError = 1.001, 0.004, 1.0

	ordinaryPPM = 4 // the spread of the gap between two peaks, on an instrument that is not known either
	rightGap    = 2 // the spreads within which a gap is the right one
)

// A Direction is that of a walk along the m/z.
type Direction float64

// The directions.
const (
	Up   Direction = 1
	Down Direction = -1
)

// A Step is the next peak of an isotope series.
type Step struct {
	Peak int     // its place in the spectrum
	Odds float64 // that it is the next isotope peak, against chance; above 1

	// IsCarbon says that the gap is right, and that carbon could give the heavier peak its height.
	IsCarbon bool
}

// Walk follows the isotope peaks of an ordinary ion of some charge from one of them, for as long
// as a peak is likelier to be the next than to be there by chance.
func (p *Probe) Walk(from int, charge float64, direction Direction) iter.Seq[Step] {
	const pastApex = 0.2 // a heavy ion's peaks fall no faster than this, where they are tall
	return func(yield func(Step) bool) {
		mass := p.Peaks[from].MZ * charge
		noise := p.gapVariance(p.Peaks[from].MZ)
		gap, gapError, ratioError := firstStep, firstStepError, firstRatioError
		for n, last := 1.0, p.Peaks[from]; ; n++ {
			ratio := min(mostRatio, max(leastRatio, OrdinaryCarbon*mass/n))
			wanted := Peak{last.MZ + gap/charge, last.Height * ratio}
			if direction == Down {
				wanted = Peak{last.MZ - gap/charge, last.Height / ratio}
			}
			variance := noise + gapError*gapError/(charge*charge)
			step := p.likeliest(last, direction, wanted, variance, ratioError*ratioError)
			if step.Odds <= 1 {
				return
			}
			next := p.Peaks[step.Peak]
			ratio = math.Pow(next.Height/last.Height, float64(direction))
			isRightGap := math.Abs(next.MZ-wanted.MZ) <= rightGap*math.Sqrt(variance)
			step.IsCarbon = isRightGap && ratio >= min(pastApex, leastCarbon*mass) && ratio <= mostCarbon*mass
			if !yield(step) {
				return
			}
			last = next
			gap, gapError, ratioError = laterStep, laterStepError, laterRatioError
		}
	}
}

// gapVariance is that of the measured distance between two peaks.
func (p *Probe) gapVariance(mz float64) float64 {
	in := p.InstrumentAt(mz, p.Known)
	spread := ordinaryPPM * 1e-6 * mz
	variance := spread*spread + in.Step*in.Step/6 // two values are rounded
	if in.IsUnitMass() {
		spread = UnitWidth / ErrorsPerWidth
	}
	return max(variance, spread*spread)
}

// likeliest returns the peak beyond the last one that is most like a wanted one, if its odds are above 1.
func (p *Probe) likeliest(last Peak, direction Direction, wanted Peak, mzVariance, heightVariance float64) (best Step) {
	const nearest = 3 // on each side
	middle := p.Peaks.FirstFrom(wanted.MZ)
	bestByHeight, _ := Student(0, heightVariance)
	for i := max(0, middle-nearest); i < min(len(p.Peaks), middle+nearest); i++ {
		if (p.Peaks[i].MZ-last.MZ)*float64(direction) <= 0 {
			continue
		}
		byMZ, _ := Student(p.Peaks[i].MZ-wanted.MZ, mzVariance)
		if byMZ*bestByHeight < leastChance { // as for most, whose surroundings are then never needed
			continue
		}
		around := p.Around(i)
		byHeight, _ := Student(around.LogHeight-math.Log(wanted.Height), heightVariance)
		if odds := byMZ * byHeight / around.Chance; odds > best.Odds {
			best = Step{Peak: i, Odds: odds}
		}
	}
	return best
}

// SeriesLength is how many isotope peaks an ordinary ion of some mass shows above its tallest.
// Its heavy atoms are a Poisson count, whose peaks end about three spreads up.
func SeriesLength(mass float64) int { return 1 + int(3*math.Sqrt(OrdinaryCarbon*mass)) }

// Parent returns the peak whose 13C peak this one may be, at some charge.
func (p *Probe) Parent(peak int, charge float64) (parent int, isFound bool) {
	for step := range p.Walk(peak, charge, Down) {
		return step.Peak, step.IsCarbon
	}
	return 0, false
}

// Charge is the one that the isotope peaks above a peak speak for most, or 1 if they do not.
func (p *Probe) Charge(peak int) int {
	const highest = 24 // beyond it, the series of natural organic matter pass for isotopes
	best, mostEvidence := 1, 0.0
	for charge := 1; charge <= highest; charge++ {
		// In a dense spectrum some gap fits by chance, so the peaks must go on for a third of an m/z.
		// Every charge is followed for two, so that none loses to a divisor of it.
		needed, longest := 1+charge/3, 2*charge
		steps, evidence := 0, 0.0
		for step := range p.Walk(peak, float64(charge), Up) {
			if steps == 0 && !step.IsCarbon || steps == longest {
				break
			}
			steps++
			evidence += math.Log(step.Odds)
		}
		if steps >= needed && evidence > mostEvidence {
			best, mostEvidence = charge, evidence
		}
	}
	return best
}

// ClusterHeight adds up the peaks that may be the isotopologues of one nucleon count, at an m/z
// that is measured from another peak of their ion.
func (p *Probe) ClusterHeight(mz, charge float64) float64 {
	const clusterReach = 0.012 // in Da: from 37Cl to two 13C, and a little more
	return p.Peaks.Within(mz, clusterReach/charge+rightGap*math.Sqrt(p.gapVariance(mz))).Height()
}
