package measured

import "math"

// Known is what the user says of the instrument. A zero field is unknown.
type Known struct {
	PPM   float64                  // the largest mass error
	Width func(mz float64) float64 // the FWHM of a peak
}

// WidthAt is the FWHM at an m/z, or 0.
func (k Known) WidthAt(mz float64) float64 {
	if k.Width == nil {
		return 0
	}
	return k.Width(mz)
}

// An Instrument is what can be said of one at some m/z.
type Instrument struct {
	MZ    float64
	Width float64 // of a peak, as given or as a profile shows it; 0 for centroids of an unknown width
	Step  float64 // that the m/z values are rounded to, or 0
	PPM   float64 // the user's limit on the mass error, or 0

	// UnitMassShare is the probability, from the centroids alone, that it shows only nominal masses.
	UnitMassShare float64
}

// A Class is accurate instruments of about one mass accuracy.
type Class struct {
	Share       float64   // of all spectra
	PPM         float64   // the spread of the calibration
	Resolutions []float64 // the resolving powers that it may have at an ion's m/z
	IsFourier   bool
}

// Classes go from the most accurate to the least. Centroids do not show which one measured them.
var Classes = [...]Class{
	{Share: 0.1, PPM: 0.2, Resolutions: []float64{100e3, 300e3, 900e3}, IsFourier: true},      // FT-ICR
	{Share: 0.4, PPM: 1.2, Resolutions: []float64{20e3, 50e3, 100e3, 200e3}, IsFourier: true}, // Orbitrap
	{Share: 0.3, PPM: 3.5, Resolutions: []float64{10e3, 50e3}},                                // time of flight, well calibrated
	{Share: 0.2, PPM: 10, Resolutions: []float64{10e3}},                                       // and less well
}

const (
	// UnitWidth is a quadrupole's or an ion trap's peak, in m/z, for the purpose of merging. They are
	// tuned to about 0.7, but have steeper sides than a Gaussian, and show every nominal mass.
	UnitWidth = 0.5

	// unitError is how far off such an instrument may be, in m/z, before the next nominal mass is meant.
	unitError = 0.4

	// ErrorsPerWidth sets the calibration of an instrument with wide peaks: it is good to about a fifth of one.
	ErrorsPerWidth = 5

	// ErrorsPerTolerance is how many spreads of the calibration a tolerance holds.
	ErrorsPerTolerance = 2.5

	// UsualPPM is the error of a well-kept accurate instrument, and what journals ask of a formula.
	UsualPPM = 5

	// lightestForPPM is the m/z below which errors no longer shrink with it.
	lightestForPPM = 150
)

// InstrumentAt judges the instrument around an m/z.
func (s *Spectrum) InstrumentAt(mz float64, known Known) Instrument {
	in := Instrument{MZ: mz, Width: known.WidthAt(mz), Step: s.step, PPM: known.PPM, UnitMassShare: s.unitMassShare}
	if in.Width == 0 && s.Profile != nil {
		in.Width = s.Widths[s.Peaks.TallestNear(mz, max(known.PPM*1e-6*mz, UnitWidth/2))]
	}
	return in
}

// Assumed is the instrument of a fit that has assumed a spread of the calibration, in ppm, and a resolving power.
func Assumed(mz, accuracy, resolution float64) Instrument {
	return Instrument{MZ: mz, Width: max(mz/resolution, ErrorsPerWidth*accuracy*1e-6*mz)}
}

// IsUnitMass reports whether the instrument may show only nominal masses, as a quadrupole or an ion trap does.
func (in Instrument) IsUnitMass() bool {
	const (
		leastWidth     = 0.1  // in m/z: an ion trap's slowest scan
		mostResolution = 5000 // a time of flight has more, though its peaks at a high m/z are as wide
	)
	if in.Width == 0 || in.UnitMassShare == 1 {
		return in.UnitMassShare > 0
	}
	return in.Width > leastWidth && in.MZ/in.Width < mostResolution
}

// PerPPM is the error in m/z that counts as one ppm.
func (in Instrument) PerPPM() float64 { return max(in.MZ, lightestForPPM) * 1e-6 }

// LoosestAccurate is the spread, in m/z, of the least accurate class's calibration.
func (in Instrument) LoosestAccurate() float64 { return Classes[len(Classes)-1].PPM * in.PerPPM() }

// Tolerance is how far from its true m/z a peak is looked for: 25 ppm on an accurate instrument with narrow peaks.
func (in Instrument) Tolerance() float64 {
	switch {
	case in.PPM > 0:
		return in.PPM * 1e-6 * in.MZ
	case in.IsUnitMass():
		return max(unitError, in.Width/2, in.Step/2)
	}
	return ErrorsPerTolerance*max(in.LoosestAccurate(), in.Width/ErrorsPerWidth) + in.Step/2
}

// UsualError is the largest mass error, in m/z, that a well-kept instrument has.
func (in Instrument) UsualError() float64 {
	if in.PPM > 0 || in.IsUnitMass() {
		return in.Tolerance()
	}
	return max(UsualPPM*in.PerPPM(), in.Width/ErrorsPerWidth) + in.Step/2
}

// ErrorLikelihood is that of a mass error, against that of none.
func (in Instrument) ErrorLikelihood(mzError float64) float64 {
	const generous = 2 // accurate tolerances; one that is wider says that no class applies
	if tolerance := in.Tolerance(); tolerance > generous*ErrorsPerTolerance*in.LoosestAccurate() {
		return NormalWithin(mzError, tolerance)
	}
	var at, centre float64
	for _, class := range Classes {
		spread := class.PPM * in.PerPPM()
		variance := spread*spread + in.Step*in.Step/12 // rounding is a uniform error
		density, _ := Student(mzError, variance)
		best, _ := Student(0, variance)
		at += class.Share * density
		centre += class.Share * best
	}
	return at / centre
}

// NormalWithin is the likelihood of an error against that of none, if errors are normal and nearly all within a tolerance.
func NormalWithin(mzError, tolerance float64) float64 {
	spreads := ErrorsPerTolerance * mzError / tolerance
	return math.Exp(-spreads * spreads / 2)
}

// judgeUnitMass is the probability that centroids are a quadrupole's or an ion trap's.
// Rounding to tenths settles it, and a file may name the analyzer. Otherwise the tallest peaks
// are asked. An accurate instrument puts a neighbour one isotope's step away, and a unit-mass
// one only near that, and never close by.
func (s *Spectrum) judgeUnitMass() float64 {
	const (
		sampled = 12
		// The steps reach from 13C to 37Cl, which is 0.994, to that of 2H, 1.006.
		isotopeStep, stepRange = 1.0, 0.007
		blur                   = 0.3  // of a unit-mass centroid
		mostCrowded            = 0.05 // the share of its centroids that lie within that of the one before
		undecided              = 0.5
	)
	switch {
	case s.step >= 0.1:
		return 1
	case s.step == 0.01: // too coarse to show which it is
		return undecided
	case s.Scan.MassAnalyzer == Orbitrap || s.Scan.MassAnalyzer == FTICR:
		return 0
	}
	sharp, blurred := 0, 0
	for _, i := range s.Peaks.TallestFew(sampled) {
		mz := s.Peaks[i].MZ
		switch {
		case len(s.Peaks.Within(mz, blur)) > 1 || len(s.Peaks.Within(mz+isotopeStep, max(stepRange, UsualPPM*1e-6*mz)+s.step)) > 0:
			sharp++
		case len(s.Peaks.Within(mz+isotopeStep, blur)) > 0:
			blurred++
		}
	}
	// A hybrid's file may name its trap, whatever measured the scan, so the name counts only if the peaks do not speak against it.
	if IsUnitMassAnalyzer(s.Scan.MassAnalyzer) && blurred >= sharp {
		return undecided
	}
	if blurred <= sharp {
		return 0
	}
	crowded := 0.0 // an accurate scan of mere noise has no sharp steps either
	for i := range s.Peaks[1:] {
		if s.Peaks[i+1].MZ-s.Peaks[i].MZ < blur {
			crowded++
		}
	}
	if crowded > max(1, mostCrowded*float64(len(s.Peaks))) {
		return 0
	}
	return undecided
}

// Meant returns the peak that someone means by an m/z, which they may have rounded by some
// amount. If none is within the tolerance, it returns the nearest, and false.
//
// An m/z that was read off a peak means that peak, however tall its neighbours are. One that was
// computed lies a mass error away, and a tall peak is then likelier to be meant than noise.
func (s *Spectrum) Meant(mz, rounding float64, known Known) (peak int, isFound bool) {
	const readOff = 1e-6 // of the m/z: programs centroid one peak that differently
	in := s.InstrumentAt(mz, known)
	peak = s.Peaks.Nearest(mz)
	if from, to := s.Peaks.Span(mz, rounding); from < to && s.Peaks[peak].MZ != mz {
		return from + s.Peaks[from:to].Tallest(), true
	}
	if math.Abs(s.Peaks[peak].MZ-mz) <= min(readOff*mz, in.Tolerance()) {
		return peak, true
	}
	from, to := s.Peaks.Span(mz, rounding+in.Tolerance())
	best := 0.0
	for i := from; i < to; i++ {
		if weight := math.Sqrt(s.Peaks[i].Height) * in.ErrorLikelihood(s.Peaks[i].MZ-mz); weight > best {
			peak, best = i, weight
		}
	}
	return peak, from < to
}
