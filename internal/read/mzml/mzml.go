// Package mzml streams the spectra of an mzML 1.1 file (HUPO-PSI). It does not need
// the index.
package mzml

import (
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/read/scan"
)

// Terms of the PSI-MS vocabulary.
const (
	msLevel         = "MS:1000511"
	fragments       = "MS:1000580" // an MSn spectrum
	calibration     = "MS:1000928" // such as a lock mass's
	positiveScan    = "MS:1000130"
	negativeScan    = "MS:1000129"
	profile         = "MS:1000128"
	centroided      = "MS:1000127"
	scanStartTime   = "MS:1000016"
	mzArray         = "MS:1000514"
	intensityArray  = "MS:1000515"
	wavelengthArray = "MS:1000617"
	driftTime       = "MS:1002476"
	inverseMobility = "MS:1002815"

	windowLowerLimit    = "MS:1000501"
	windowUpperLimit    = "MS:1000500"
	compensationVoltage = "MS:1001581"
	filterString        = "MS:1000512"
)

type param struct{ Accession, Name, Value, Unit, UnitName string }

// params are an element's terms: its own, and those of the groups that it names.
type params struct{ Own []param }

func (p *params) term(accession string) (param, bool) {
	if i := slices.IndexFunc(p.Own, func(p param) bool { return p.Accession == accession }); i >= 0 {
		return p.Own[i], true
	}
	return param{}, false
}

func (p *params) has(accession string) bool {
	_, found := p.term(accession)
	return found
}

// An element is a spectrum. The terms of its first scan count as its own.
type element struct {
	params
	ID     string
	Length int
	Arrays []array

	Windows      []params // of all its scans
	MassAnalyzer string
}

func (e *element) scan() *scan.Scan {
	s := &scan.Scan{ID: e.ID, IsProfile: e.has(profile), IsCentroided: e.has(centroided), Decode: e.points}
	_, mzLength := e.find(mzArray)
	_, intensityLength := e.find(intensityArray)
	s.Length = max(mzLength, intensityLength)
	for _, a := range e.Arrays {
		s.Packed += len(a.Binary)
	}

	level, hasLevel := e.term(msLevel)
	isFirstLevel := strings.TrimSpace(level.Value) == "1" || !hasLevel && !e.has(fragments)
	wavelengths, _ := e.find(wavelengthArray)
	s.IsSurvey = isFirstLevel && wavelengths == nil && !e.has(calibration)
	if e.has(positiveScan) {
		s.Polarity++
	}
	if e.has(negativeScan) {
		s.Polarity--
	}
	if time, found := e.term(scanStartTime); found {
		s.SetTime(time.Value, secondsIn(time))
	}
	s.HasMobility = e.has(driftTime) || e.has(inverseMobility) || s.Field("frame") != "" || slices.ContainsFunc(e.Arrays, isMobility)
	e.describeExperiment(s)
	return s
}

func secondsIn(time param) float64 {
	switch {
	case time.Unit == "UO:0000031", time.Unit == "MS:1000038", time.UnitName == "minute":
		return 60
	case time.Unit == "UO:0000028", time.UnitName == "millisecond":
		return 0.001
	}
	return 1
}

// isMobility goes by the name, since the vocabulary has ten such arrays.
func isMobility(a array) bool {
	return slices.ContainsFunc(a.Own, func(p param) bool {
		return strings.Contains(p.Name, "mobility") || strings.Contains(p.Name, "drift time")
	})
}

func (e *element) points() (mz, intensity []float64, err error) {
	if mz, err = e.values(mzArray, "m/z"); err != nil {
		return nil, nil, err
	}
	intensity, err = e.values(intensityArray, "intensity")
	return mz, intensity, err
}
