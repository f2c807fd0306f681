package score

// A Model is the score's parameters. docs/match.md says where their values come from.
type Model struct {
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
	// nth peak after the anchor counts for 1 ÷ (1 + (n-1) × Correlation) of one that stands alone.
	Correlation float64
	// Lost is the probability that a minor peak is not in the list, however strong.
	Lost float64

	// Caution is the weight of the strained sum in the evidence (strain.go).
	Caution float64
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

// Fitted returns the model that scores use, as bench/hitrate has fitted it.
func Fitted() Model { return fitted }

var fitted = Model{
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

// supportWeight is what a supporting peak counts for, after some others.
func (m *Model) supportWeight(earlier int) float64 { return 1 / (1 + float64(earlier)*m.Correlation) }
