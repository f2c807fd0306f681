package score

import (
	"cmp"
)

// A setting is one guess at how the spectrum was measured. Its spreads and distances
// are in m/z.
type setting struct {
	share        float64 // the guess's prior probability
	width        float64 // of a peak
	calibration  float64 // the spread of the error that all the peaks share
	spacing      float64 // the spread of each peak about that
	walk         float64 // the spread of what a peak's m/z moves for each unit of log height
	rounding     float64 // the variance that rounding adds to each
	below, above float64 // how far from its m/z the tallest peak is looked for
	isFourier    bool
	isCoarse     bool // it is none of the classes of accurate mass
	isWhole      bool // the m/z values say only which nominal mass it is
}

const (
	// unitWidth is a quadrupole's or an ion trap's peak, for the purpose of merging. They
	// are tuned to about 0.7, but have steeper sides than a Gaussian, and show every nominal mass.
	unitWidth = 0.5

	// widestUnit is the peak of such an instrument when it is badly tuned.
	widestUnit = 1.2

	// resolvedWidth parts any ion's isotope peaks, as a share of their spacing.
	resolvedWidth = 0.5

	// errorsPerWidth sets the calibration of an instrument with wide peaks: it is good
	// to about a fifth of one.
	errorsPerWidth = 5

	// windowErrors is how far the tallest peak is looked for, in spreads. Its density
	// there is a thousandth of the centre's, so the window's end is no cliff.
	windowErrors = 8

	// errorsPerWindow is how many spreads a user's window is taken to hold, at least.
	errorsPerWindow = 2.5

	// lightestForPPM is the m/z below which errors no longer shrink with it.
	lightestForPPM = 150
)

// appendSettings lists the guesses for an ion. Only its m/z and charge play a part.
func (s *Spectrum) appendSettings(settings []setting, p *Pattern, o Options) []setting {
	mz := p.tallestMZ()
	width := o.Width
	if width == 0 && s.widths != nil {
		width = s.widthNear(mz, max(o.PPM*1e-6*mz, unitWidth/2))
	}
	if s.step == 1 && o.PPM*1e-6*mz <= 1.5 { // a wider window means to reach other nominal masses
		return append(settings, wholeSetting(p, max(width, unitWidth), o))
	}

	// The classes are for accurate mass. Wide peaks and a wide window each add a
	// coarser guess.
	const evenOdds = 0.5
	perPPM := max(mz, lightestForPPM) * 1e-6
	loosest := Fitted.Instruments[len(Fitted.Instruments)-1].PPM * perPPM
	accurateShare := 1.0
	addCoarse := func(share, width, calibration float64) {
		settings = append(settings, setting{share: accurateShare * share, width: width, calibration: calibration, isCoarse: true})
		accurateShare *= 1 - share
	}
	switch {
	case width > errorsPerWidth*loosest:
		addCoarse(max(evenOdds, s.unitMass), width, width/errorsPerWidth)
	case width == 0 && s.unitMass > 0:
		addCoarse(s.unitMass, unitWidth, unitWidth/errorsPerWidth)
	}
	// Such peaks may yet part all the isotopes: an ion trap's slow scan does so for a
	// double charge, and a profile's peaks look wider than they are where they overlap.
	resolved := resolvedWidth / p.ion.Divisor()
	if last := len(settings) - 1; last >= 0 && o.Width == 0 && settings[last].width > resolved && settings[last].width < widestUnit {
		settings[last].share *= evenOdds
		parted := settings[last]
		parted.width = resolved
		settings = append(settings, parted)
	}
	spread := o.PPM * 1e-6 * mz / (2 * errorsPerWindow) // people give generous windows
	if spread > loosest && accurateShare > 0 {
		addCoarse(evenOdds, cmp.Or(width, min(unitWidth, errorsPerWidth*spread)), spread)
	}
	for _, class := range Fitted.Instruments {
		if accurateShare == 0 {
			break
		}
		one := setting{share: accurateShare * class.Share, width: width, calibration: class.PPM * perPPM, isFourier: class.IsFourier}
		if width > 0 {
			settings = append(settings, one)
			continue
		}
		one.share /= float64(len(class.Resolutions))
		for _, resolution := range class.Resolutions {
			one.width = mz / resolution
			settings = append(settings, one)
		}
	}
	for i := range settings {
		settings[i].finish(mz, s.step, o.PPM)
	}
	return settings
}

// finish derives the rest from the calibration.
func (g *setting) finish(mz, step, ppm float64) {
	g.rounding = step * step / 12 // of a uniform error
	g.spacing = Fitted.Spacing * g.calibration
	window := windowErrors*g.calibration + step/2
	if g.isCoarse { // no farther than half-way to the next nominal mass, unless that is merged
		window = min(window, max(g.width, 1)/2)
	}
	if ppm > 0 {
		hard := ppm * 1e-6 * mz
		g.calibration = min(g.calibration, hard/errorsPerWindow)
		if g.isCoarse || hard < window {
			window = hard
		}
	}
	g.below, g.above = window, window
}

// wholeSetting accepts both the rounded m/z and the nucleon count, which differ from a
// mass defect of a half.
func wholeSetting(p *Pattern, width float64, o Options) setting {
	const (
		half   = 0.5
		margin = 0.1 // for the mass defects of the tallest peak's own isotopes
	)
	defect := p.massDefect()
	g := setting{share: 1, width: width, isCoarse: true, isWhole: true, calibration: half, spacing: half}
	g.below = max(half, margin+defect)
	g.above = max(half, margin-defect)
	if o.PPM > 0 {
		hard := o.PPM * 1e-6 * p.tallestMZ()
		g.below, g.above = min(g.below, hard), min(g.above, hard)
	}
	return g
}

// widthNear is the width of a profile's tallest peak within a distance of an m/z, or
// else of the nearest.
func (s *Spectrum) widthNear(mz, distance float64) float64 {
	return s.widths[s.tallestNear(mz, distance)]
}

// tallestNear returns the place of the tallest peak within a distance of an m/z, or else of the nearest.
func (s *Spectrum) tallestNear(mz, distance float64) int {
	best := s.nearestTo(mz)
	for i := s.firstFrom(mz - distance); i < len(s.peaks) && s.peaks[i].MZ <= mz+distance; i++ {
		if s.peaks[i].Height > s.peaks[best].Height {
			best = i
		}
	}
	return best
}
