package score

import "math"

// A Model is the score's parameters. docs/match.md says where their values come from.
type Model struct {
	// Instruments are the classes of accurate mass, most accurate first.
	Instruments []Class
	// Spacing is the spread of one peak's m/z about the calibration, as a share of the
	// calibration's own spread.
	Spacing float64

	// A spectrum's heights are Good, or with the probability PoorShare they are Poor.
	Good, Poor Quality
	PoorShare  float64

	// WeakLoss is what a Fourier-transform instrument takes from the log height of a
	// peak at the detection limit, as it subtracts its noise. It is as uncertain as it
	// is large, and falls as a Quality's WeakError does.
	WeakLoss float64

	// CoarseError is what wide peaks add to the spread of a log height, since each
	// takes in whatever else has its nominal mass.
	CoarseError float64

	// Correlation is that between the errors of two peaks of one pattern. With it, the
	// nth peak after the anchor counts for 1 ÷ (1 + (n-1) × Correlation) of a witness.
	Correlation float64
	// Lost is the probability that a minor peak is not in the list, however strong.
	Lost float64

	// Caution is the weight of the strained sum in the evidence (strain.go).
	Caution float64
}

// A Class is instruments of about one mass accuracy.
type Class struct {
	Share       float64   // of all spectra
	PPM         float64   // the spread of the calibration
	Resolutions []float64 // the resolving powers that it may have at the ion's m/z
	IsFourier   bool
}

// A Quality is how true a spectrum's heights are. Log measured heights lie along a
// line in the log expected ones. A saturated detector flattens that line, and an
// Orbitrap steepens it.
type Quality struct {
	Error     float64 // the spread of a strong peak about the line
	WeakError float64 // what a peak at the detection limit adds; it falls as √height, as a count's noise does
	Steepness float64 // the mean of the line's slope, less 1
	Bend      float64 // the spread of the slope
}

// Fitted is the model that scores use. Only bench/hitrate, which fits it, changes it.
var Fitted = Model{
	Instruments: []Class{
		{Share: 0.1, PPM: 0.2, Resolutions: []float64{100e3, 300e3, 900e3}, IsFourier: true},      // FT-ICR
		{Share: 0.4, PPM: 1.2, Resolutions: []float64{20e3, 50e3, 100e3, 200e3}, IsFourier: true}, // Orbitrap
		{Share: 0.3, PPM: 3.5, Resolutions: []float64{10e3, 50e3}},                                // time of flight, well calibrated
		{Share: 0.2, PPM: 10, Resolutions: []float64{10e3}},                                       // and less well
	},
	Spacing:     0.5,
	Good:        Quality{Error: 0.02, WeakError: 0.023, Steepness: 0.036, Bend: 0.035},
	Poor:        Quality{Error: 0.25, WeakError: 0.17, Steepness: 0.083, Bend: 0.14},
	PoorShare:   0.25,
	WeakLoss:    0.22,
	CoarseError: 0.07,
	Correlation: 0.18,
	Lost:        0.05,
	Caution:     0.5,
}

// witnessWeight is what a supporting peak counts for, after some others.
func witnessWeight(earlier int) float64 { return 1 / (1 + float64(earlier)*Fitted.Correlation) }

// Every error follows Student's distribution with four degrees of freedom, so that one
// disturbed peak does not decide.
const freedom = 4

// student returns the density of a residual. excess is 1 for a perfect one, and grows
// with the square of an outlier.
func student(residual, variance float64) (density, excess float64) {
	const atCentre = 0.375
	excess = 1 + residual*residual/(freedom*variance)
	return atCentre / (excess * excess * math.Sqrt(excess*variance)), excess
}

// studentBelow is the probability that an error lies below a bound.
func studentBelow(bound, variance float64) float64 {
	x := bound / math.Sqrt(freedom*variance+bound*bound)
	return (1 + x) * (1 + x) * (2 - x) / 4
}
