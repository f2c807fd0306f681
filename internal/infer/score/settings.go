package score

import (
	"cmp"
	"math"

	"github.com/isopeak/isopeak/internal/measured"
)

// A setting is one guess at how the spectrum was measured. Its spreads and distances
// are in m/z.
type setting struct {
	model        *Model
	centroids    merged  // the pattern's, at the width
	share        float64 // the guess's prior probability
	width        float64 // of a peak
	below, above float64 // how far from its m/z the tallest peak is looked for
	accuracy
}

// An accuracy is all that a trial takes from a setting, but for its width and its share.
type accuracy struct {
	calibration float64 // the spread of the error that all the peaks share
	spacing     float64 // the spread of each peak about that
	walk        float64 // the spread of what a peak's m/z moves for each unit of log height
	rounding    float64 // the variance that rounding adds to each
	isFourier   bool
	isCoarse    bool // it is none of the classes of accurate mass
	isWhole     bool // the m/z values say only which nominal mass it is
}

const (
	// widestUnit is the peak of a quadrupole or an ion trap when it is badly tuned.
	widestUnit = 1.2

	// resolvedWidth parts any ion's isotope peaks, as a share of their spacing.
	resolvedWidth = 0.5

	// windowErrors is how far the tallest peak is looked for, in spreads. Its density
	// there is a thousandth of the centre's, so the window's end is no cliff.
	windowErrors = 8
)

// guesses are a pattern's settings for the last instrument, which seldom changes within a run.
type guesses struct {
	instrument   measured.Instrument
	isWidthGiven bool
	model        *Model

	settings  []setting
	low, high float64 // the m/z within which any of them looks for the tallest peak
}

// guessesFor returns those for a spectrum. They are valid until the next call.
func (p *Pattern) guessesFor(s *measured.Spectrum, o *Options) *guesses {
	g, in, isWidthGiven := &p.guesses, s.InstrumentAt(p.tallestMZ(), o.Known), o.Width != nil
	if g.model == o.model() && g.instrument == in && g.isWidthGiven == isWidthGiven {
		return g
	}
	*g = guesses{instrument: in, isWidthGiven: isWidthGiven, model: o.model(), settings: g.settings[:0], low: math.Inf(1)}
	g.settings = appendSettings(g.settings, p, in, isWidthGiven, g.model)
	for i := range g.settings {
		one := &g.settings[i]
		one.centroids = *p.mergedAt(one.width)
		top := one.centroids.peaks[0].MZ
		g.low, g.high = min(g.low, top-one.below), max(g.high, top+one.above)
	}
	return g
}

// appendSettings lists the guesses for an ion. Only its m/z and charge play a part.
func appendSettings(settings []setting, p *Pattern, in measured.Instrument, isWidthGiven bool, model *Model) []setting {
	mz, width := in.MZ, in.Width
	if in.Step == 1 && in.PPM*1e-6*mz <= 1.5 { // a wider window means to reach other nominal masses
		return append(settings, wholeSetting(p, max(width, measured.UnitWidth), in, model))
	}

	// The classes are for accurate mass. Wide peaks and a wide window each add a
	// coarser guess.
	const evenOdds = 0.5
	perPPM, loosest := in.PerPPM(), in.LoosestAccurate()
	accurateShare := 1.0
	addCoarse := func(share, width, calibration float64) {
		settings = append(settings, setting{share: accurateShare * share, width: width, accuracy: accuracy{calibration: calibration, isCoarse: true}})
		accurateShare *= 1 - share
	}
	switch {
	case width > 0 && in.IsUnitMass(): // if it lies within a few ppm, that is chance
		addCoarse(1, width, width/measured.ErrorsPerWidth)
	case width > measured.ErrorsPerWidth*loosest:
		addCoarse(max(evenOdds, in.UnitMassShare), width, width/measured.ErrorsPerWidth)
	case width == 0 && in.UnitMassShare > 0:
		addCoarse(in.UnitMassShare, measured.UnitWidth, measured.UnitWidth/measured.ErrorsPerWidth)
	}
	// Such peaks may yet part all the isotopes: an ion trap's slow scan does so for a
	// double charge, and a profile's peaks look wider than they are where they overlap.
	resolved := resolvedWidth / p.ion.Divisor()
	if last := len(settings) - 1; last >= 0 && !isWidthGiven && settings[last].width > resolved && settings[last].width < widestUnit {
		settings[last].share *= evenOdds
		parted := settings[last]
		parted.width = resolved
		settings = append(settings, parted)
	}
	spread := in.PPM * 1e-6 * mz / (2 * measured.ErrorsPerTolerance) // people give generous windows
	if spread > loosest && accurateShare > 0 {
		addCoarse(evenOdds, cmp.Or(width, min(measured.UnitWidth, measured.ErrorsPerWidth*spread)), spread)
	}
	for _, class := range measured.Classes {
		if accurateShare == 0 {
			break
		}
		one := setting{share: accurateShare * class.Share, width: width, accuracy: accuracy{calibration: class.PPM * perPPM, isFourier: class.IsFourier}}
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
		settings[i].model = model
		settings[i].finish(mz, in.Step, in.PPM)
	}
	return settings
}

// finish derives the rest from the calibration.
func (g *setting) finish(mz, step, ppm float64) {
	g.rounding = step * step / 12 // of a uniform error
	g.spacing = g.model.Spacing * g.calibration
	window := windowErrors*g.calibration + step/2
	if g.isCoarse { // no farther than half-way to the next nominal mass, unless that is merged
		window = min(window, max(g.width, 1)/2)
	}
	if ppm > 0 {
		hard := ppm * 1e-6 * mz
		g.calibration = min(g.calibration, hard/measured.ErrorsPerTolerance)
		if g.isCoarse || hard < window {
			window = hard
		}
	}
	g.below, g.above = window, window
}

// wholeSetting accepts both the rounded m/z and the nucleon count, which differ from a
// mass defect of a half.
func wholeSetting(p *Pattern, width float64, in measured.Instrument, model *Model) setting {
	const (
		half   = 0.5
		margin = 0.1 // for the mass defects of the tallest peak's own isotopes
	)
	defect := p.massDefect()
	g := setting{model: model, share: 1, width: width, accuracy: accuracy{isCoarse: true, isWhole: true, calibration: half, spacing: half}}
	g.below = max(half, margin+defect)
	g.above = max(half, margin-defect)
	if in.PPM > 0 {
		hard := in.PPM * 1e-6 * p.tallestMZ()
		g.below, g.above = min(g.below, hard), min(g.above, hard)
	}
	return g
}
