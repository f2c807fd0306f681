package scan

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/measured"
	"github.com/isopeak/isopeak/internal/text/number"
)

// maxWindows is far more than a method has. It bounds the work on a damaged file.
const maxWindows = 1000

// AddWindow reads a range of m/z that was scanned. One that is no range is passed over.
func (s *Scan) AddWindow(low, high string) {
	from, lowErr := number.Float(strings.TrimSpace(low))
	to, highErr := number.Float(strings.TrimSpace(high))
	if lowErr == nil && highErr == nil && from >= 0 && from < to && len(s.Windows) < maxWindows {
		s.Windows = Union(append(s.Windows, [2]float64{from, to}))
	}
}

// Union sorts windows and joins those that overlap, in place.
func Union(windows [][2]float64) [][2]float64 {
	slices.SortFunc(windows, func(a, b [2]float64) int { return cmp.Compare(a[0], b[0]) })
	joined := windows[:0]
	for _, w := range windows {
		if last := len(joined) - 1; last >= 0 && w[0] <= joined[last][1] {
			joined[last][1] = max(joined[last][1], w[1])
		} else {
			joined = append(joined, w)
		}
	}
	return joined
}

// SetVoltage reads FAIMS' compensation voltage. One that is no number is left unset.
func (s *Scan) SetVoltage(text string) {
	if volts, err := number.Float(strings.TrimSpace(text)); err == nil {
		s.CompensationVoltage = volts
	}
}

// SetFilter reads Thermo's description of a scan, such as "FTMS + p NSI cv=-45.00 Full ms
// [350.00-1400.00]". The instrument wrote it, so its analyzer overrules the converter's.
func (s *Scan) SetFilter(filter string) {
	words, ranges, _ := strings.Cut(filter, "[")
	for word := range strings.FieldsSeq(words) {
		switch word {
		case "FTMS":
			if s.MassAnalyzer != measured.FTICR {
				s.MassAnalyzer = measured.Orbitrap
			}
		case "ITMS":
			s.MassAnalyzer = measured.IonTrap
		case "TOFMS", "ASTMS": // the Astral measures a time of flight
			s.MassAnalyzer = measured.TOF
		case "SQMS", "TQMS", "Q1MS", "Q3MS":
			s.MassAnalyzer = measured.Quadrupole
		}
		if volts, isVoltage := strings.CutPrefix(word, "cv="); isVoltage && s.CompensationVoltage == 0 {
			s.SetVoltage(volts)
		}
	}
	if len(s.Windows) > 0 {
		return
	}
	ranges, _, _ = strings.Cut(ranges, "]")
	for one := range strings.SplitSeq(ranges, ",") {
		low, high, _ := strings.Cut(one, "-")
		s.AddWindow(low, high)
	}
}

// analyzerNames are what files call each analyzer. The first that fits holds, as a
// "quadrupole ion trap" is no quadrupole.
var analyzerNames = []struct {
	analyzer string
	pattern  *regexp.Regexp
}{
	{measured.Orbitrap, regexp.MustCompile(`(?i)orbitrap|exactive|exploris`)},
	{measured.FTICR, regexp.MustCompile(`(?i)cyclotron|ft.?icr|\bft\b`)},
	{measured.TOF, regexp.MustCompile(`(?i)tof|time.of.flight|astral|asymmetric track`)},
	{measured.IonTrap, regexp.MustCompile(`(?i)trap|itms`)},
	{measured.Quadrupole, regexp.MustCompile(`(?i)quadrupole`)},
}

// AnalyzerNamed reads the name of an analyzer or of a model. It gives "" for one that says nothing.
func AnalyzerNamed(name string) string {
	for _, known := range analyzerNames {
		if known.pattern.MatchString(name) {
			return known.analyzer
		}
	}
	return ""
}

// An Instrument is one way of measuring that a file describes.
type Instrument struct {
	Analyzer    string // the last on the ions' way
	OfModel     string // the analyzer that the model's name implies
	IsInductive bool   // its detector is a Fourier-transform instrument's
	HasOthers   bool   // the file describes other ways too
}

// MassAnalyzer is the one that measured the m/z, or "" if the description contradicts itself.
// Some converters name only a hybrid's first stage, and some call any Orbitrap an FT-ICR.
func (in Instrument) MassAnalyzer() string {
	if in.Analyzer == measured.FTICR && in.OfModel == measured.Orbitrap {
		return measured.Orbitrap
	}
	isHybrid := in.OfModel != "" && !measured.IsUnitMassAnalyzer(in.OfModel)
	isHybridsTrap := in.Analyzer == measured.IonTrap && in.HasOthers
	if measured.IsUnitMassAnalyzer(in.Analyzer) && (in.IsInductive || isHybrid && !isHybridsTrap) {
		return ""
	}
	return in.Analyzer
}
