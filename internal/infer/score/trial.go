package score

import (
	"math"

	"github.com/isopeak/isopeak/internal/measured"
)

// none stands for an index where there is no such point or peak.
const none = -1

// A trial gives each expected peak a measured partner or none, under one guess at how
// the spectrum was measured. The first peak's partner, the anchor, is given. Each
// further partner is judged by its m/z and height, and refines the calibration and the
// scale for the next, so that an error which all the peaks share counts once.
type trial struct {
	*setting
	quality         *Quality
	limit, logLimit float64 // the height below which nothing is recorded

	offset   line
	scale    line
	partners []int // of the expected peaks that were tried
	evidence float64
}

// mzNoise is the variance of a peak's own m/z.
func (t *trial) mzNoise() float64 { return t.spacing*t.spacing + t.rounding }

// heightNoise gives the variance of a peak's own log height, and what it is expected to
// lose. Both grow towards the detection limit.
func (t *trial) heightNoise(height float64) (variance, loss float64) {
	weakness := min(1, t.limit/height)
	variance = t.quality.Error*t.quality.Error + t.quality.WeakError*t.quality.WeakError*weakness
	if t.isCoarse {
		variance += t.model.CoarseError * t.model.CoarseError
	}
	if t.isFourier {
		loss = t.model.WeakLoss * math.Sqrt(weakness)
	}
	return variance + loss*loss, loss
}

// massDensity is student, but a whole number is as likely anywhere within its unit.
func (t *trial) massDensity(residual, variance float64) (density, excess float64) {
	if t.isWhole {
		return 1, 1
	}
	return measured.Student(residual, variance)
}

// isTelling reports whether a peak that is expected at a height says anything, at a detection limit.
func isTelling(height, limit float64) bool {
	const faintest = 0.3 // of the limit
	return height >= faintest*limit
}

// run sets the partners, and the evidence with a prior probability in it.
func (t *trial) run(s *look, peaks []expected, anchor int, prior float64) {
	const tiny = 1e-200 // a product is turned into a logarithm before it can underflow
	height := s.probe.Peaks[anchor].Height
	product := prior * t.startAt(s, peaks[0], anchor) // of the ratios that count in full
	t.evidence = 0
	supporters := 0
	for i := 1; i < len(peaks) && isTelling(height*peaks[i].share, t.limit); i++ {
		partner, ratio := t.judge(s, &peaks[i], height*peaks[i].share)
		t.partners = append(t.partners, partner)
		if ratio > 1 && partner != none {
			t.evidence += math.Log(ratio) * t.model.supportWeight(supporters)
			supporters++
			continue
		}
		product *= ratio
		if product < tiny {
			t.evidence += math.Log(product)
			product = 1
		}
	}
	t.evidence += math.Log(product)
}

// startAt returns the anchor's likelihood ratio. It may have any height.
func (t *trial) startAt(s *look, tallest expected, anchor int) float64 {
	peak, around := s.probe.Peaks[anchor], s.probe.Around(anchor)
	residual := peak.MZ - tallest.MZ
	density, _ := t.massDensity(residual, t.calibration*t.calibration+t.rounding)

	heightNoise, loss := t.heightNoise(peak.Height)
	t.offset = line{top: residual, topVariance: t.mzNoise(), slopeVariance: t.walk * t.walk}
	t.scale = line{
		top:           around.LogHeight + loss,
		topVariance:   heightNoise,
		slope:         1 + t.quality.Steepness,
		slopeVariance: t.quality.Bend * t.quality.Bend,
	}
	t.partners = append(t.partners[:0], anchor)
	s.trials++
	s.uses[anchor].takenIn = s.trials
	return density / (measured.LogHeightRange * around.Chance)
}

// A taller peak within hiddenWithin widths of an expected one may be an unrelated ion
// that hides it. The ratio is then hiddenRatio, and not 1, because such a peak is more
// often a sign of the wrong formula.
const (
	hiddenWithin = 0.25
	hiddenRatio  = 0.25
)

// absence is the probability that a peak is not in the list: it came out below the
// detection limit, or was lost. A minor peak may be dropped by software, or merge in a
// way that is not modelled. A major one, such as chlorine's, is hardly ever lost, and
// even in a poor spectrum is not far off.
func (t *trial) absence(p *expected, logHeight, variance float64) float64 {
	const (
		minor      = 0.05 // a share of the tallest
		majorError = 0.12 // the greatest spread of a major peak's log height
	)
	if p.share >= major {
		variance = min(variance, majorError*majorError)
	}
	lost := t.model.Lost / (1 + p.share*p.share/(minor*minor))
	return min(1, lost+measured.StudentBelow(t.logLimit-logHeight, variance))
}

// judge finds the partner of a peak that is expected at a height, and returns its
// likelihood ratio. That is a sum over the ways things may be: each measured peak
// nearby is its partner, or none is.
func (t *trial) judge(s *look, p *expected, height float64) (partner int, ratio float64) {
	const nearest = 3 // measured peaks on each side are tried, so that a wide window costs no more

	mzNoise := t.mzNoise()
	offset, offsetVariance := t.offset.predict(p.logShare)
	mz, mzVariance := p.MZ+offset, offsetVariance+mzNoise
	reach := windowErrors * math.Sqrt(mzVariance)
	if t.isWhole {
		reach = 0.5
	}
	heightNoise, loss := t.heightNoise(height)
	logHeight, heightVariance := t.scale.predict(p.logShare)
	logHeight -= loss
	heightVariance += heightNoise

	absent := t.absence(p, logHeight, heightVariance)
	partner = none
	var best, sum, mzExcess, heightExcess float64
	middle := s.firstFromNear(mz, p.rank)
	for i := max(0, middle-nearest); i < min(len(s.probe.Peaks), middle+nearest); i++ {
		peak := s.probe.Peaks[i]
		distance := math.Abs(peak.MZ - mz)
		hides := distance < hiddenWithin*t.width && peak.Height > height
		if distance > reach && !hides || peak.Height < t.limit || s.uses[i].takenIn == s.trials {
			continue
		}
		if hides {
			absent, s.hiding = max(absent, hiddenRatio), max(s.hiding, distance)
		}
		around := s.probe.Around(i)
		byMZ, ofMZ := t.massDensity(distance, mzVariance)
		byHeight, ofHeight := measured.Student(around.LogHeight-logHeight, heightVariance)
		one := byMZ * byHeight / around.Chance
		sum += one
		if one > best {
			partner, best = i, one
			mzExcess, heightExcess = ofMZ, ofHeight
		}
	}
	if best < absent {
		return none, absent + sum
	}
	s.uses[partner].takenIn = s.trials
	if !t.isWhole {
		t.offset.update(p.logShare, s.probe.Peaks[partner].MZ-mz, mzNoise, mzExcess)
	}
	t.scale.update(p.logShare, s.probe.Around(partner).LogHeight-logHeight, heightNoise, heightExcess)
	return partner, absent + sum
}
