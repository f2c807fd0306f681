package measured

// A Scan is a spectrum as a file or a caller gives it. It has the fields of the public
// Spectrum, in their order, so that each converts to the other.
type Scan struct {
	MZ, Intensity []float64

	IsProfile, IsCentroided bool // with neither, the points tell

	ID       string
	RT       float64 // in seconds; NaN if a file names its spectra and has no times
	Polarity int     // the sign of its ions, or 0

	Windows             [][2]float64 // the ranges of m/z that were scanned, lowest first; none if that is not known
	MassAnalyzer        string       // one of the analyzers below, or ""
	CompensationVoltage float64      // of FAIMS, in volts; 0 without it
}

// The analyzers that a file may name.
const (
	Orbitrap   = "orbitrap"
	FTICR      = "fticr"
	TOF        = "tof"
	IonTrap    = "ion trap"
	Quadrupole = "quadrupole"
)

// IsUnitMassAnalyzer reports whether an analyzer shows only nominal masses.
func IsUnitMassAnalyzer(name string) bool { return name == IonTrap || name == Quadrupole }

// An Experiment is a way of scanning. A run may take turns between several, whose heights
// cannot be compared. Equal experiments are ==.
type Experiment struct {
	Polarity            int
	Low, High           float64 // the ends of its windows, or 0
	MassAnalyzer        string
	CompensationVoltage float64
}

// Experiment returns the one that the scan belongs to.
func (s *Scan) Experiment() Experiment {
	e := Experiment{Polarity: s.Polarity, MassAnalyzer: s.MassAnalyzer, CompensationVoltage: s.CompensationVoltage}
	if len(s.Windows) > 0 {
		e.Low, e.High = s.Windows[0][0], s.Windows[len(s.Windows)-1][1]
	}
	return e
}

// Covers reports whether an m/z may have been scanned.
func (s *Scan) Covers(mz float64) bool { return s.CoversAll(mz, mz) }

// CoversAll reports whether a range of m/z may have been scanned in one window.
func (s *Scan) CoversAll(low, high float64) bool {
	for _, w := range s.Windows {
		if w[0] <= low && high <= w[1] {
			return true
		}
	}
	return len(s.Windows) == 0
}

// Between returns a copy with only the points from one m/z to another.
func (s *Scan) Between(low, high float64) *Scan {
	part := *s
	part.MZ, part.Intensity = nil, nil
	for i, mz := range s.MZ {
		if mz >= low && mz <= high {
			part.MZ = append(part.MZ, mz)
			part.Intensity = append(part.Intensity, s.Intensity[i])
		}
	}
	return &part
}
