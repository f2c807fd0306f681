package spectrum

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/measured"
	"github.com/isopeak/isopeak/internal/read/scan"
	"github.com/isopeak/isopeak/internal/text/fault"
)

// scannedMark starts a peak list's first line, if that says how the spectrum was scanned. The
// page keeps a picked spectrum as such a list.
const scannedMark = "# isopeak scan: "

// scanned is the rest of that line, in JSON.
type scanned struct {
	IsProfile           bool         `json:"is_profile,omitempty"`
	IsCentroided        bool         `json:"is_centroided,omitempty"`
	Polarity            int          `json:"polarity,omitempty"`
	Windows             [][2]float64 `json:"windows,omitempty"`
	MassAnalyzer        string       `json:"mass_analyzer,omitempty"`
	CompensationVoltage float64      `json:"compensation_voltage,omitempty"`
}

// ScannedLine is the line that gives a list of a scan's points all that bears on its scores.
func ScannedLine(s *measured.Scan) (string, error) {
	text, err := json.Marshal(scanned{s.IsProfile, s.IsCentroided, s.Polarity, s.Windows, s.MassAnalyzer, s.CompensationVoltage})
	return scannedMark + string(text) + "\n", err
}

// readScanned reads that line if it is there. It stays for the list's reader to pass over, so that lines keep their numbers.
func readScanned(in *bufio.Reader) (about scanned, err error) {
	start, _ := in.Peek(in.Size()) // a shorter file comes whole
	line, isThere := bytes.CutPrefix(start, []byte(scannedMark))
	if !isThere {
		return about, nil
	}
	line, _, _ = bytes.Cut(line, []byte("\n"))
	if err = json.Unmarshal(line, &about); err == nil {
		about.Windows, err = checkScanned(about.Windows, about.MassAnalyzer, about.CompensationVoltage)
	}
	if err != nil {
		return about, fault.New("bad-spectrum", "line 1 does not say how the spectrum was scanned: %w", err)
	}
	return about, nil
}

func (about scanned) describe(s *measured.Scan) {
	s.IsProfile, s.IsCentroided, s.Polarity = about.IsProfile, about.IsCentroided, min(1, max(-1, about.Polarity))
	s.Windows, s.MassAnalyzer, s.CompensationVoltage = about.Windows, about.MassAnalyzer, about.CompensationVoltage
}

// checkScanned checks what a user says of how a spectrum was scanned, and returns its windows in order.
func checkScanned(windows [][2]float64, analyzer string, volts float64) ([][2]float64, error) {
	analyzers := []string{measured.Orbitrap, measured.FTICR, measured.TOF, measured.IonTrap, measured.Quadrupole}
	if analyzer != "" && !slices.Contains(analyzers, analyzer) {
		return nil, fmt.Errorf("the mass analyzer is one of %q, not %.40q", analyzers, analyzer)
	}
	if math.IsNaN(volts) || math.IsInf(volts, 0) {
		return nil, fmt.Errorf("the compensation voltage must be a number, not %v", volts)
	}
	for _, w := range windows {
		if !(w[0] >= 0 && w[0] < w[1]) {
			return nil, fmt.Errorf("a window goes from a lower m/z to a higher, not from %v to %v", w[0], w[1])
		}
	}
	return scan.Union(slices.Clone(windows)), nil
}
