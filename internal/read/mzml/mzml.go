// Package mzml streams the spectra of an mzML 1.1 file (HUPO-PSI). It does not need
// the index.
package mzml

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/read/scan"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// Terms of the PSI-MS vocabulary.
const (
	msLevel         = "MS:1000511"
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
)

type param struct {
	Accession string `xml:"accession,attr"`
	Name      string `xml:"name,attr"`
	Value     string `xml:"value,attr"`
	Unit      string `xml:"unitAccession,attr"`
	UnitName  string `xml:"unitName,attr"`
}

// params are an element's terms: its own, and those of the groups that it names.
type params struct {
	Own    []param `xml:"cvParam"`
	Groups []struct {
		Ref string `xml:"ref,attr"`
	} `xml:"referenceableParamGroupRef"`
}

func (p *params) resolve(groups map[string][]param) {
	for _, group := range p.Groups {
		p.Own = append(p.Own, groups[group.Ref]...)
	}
}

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

// An element is a spectrum, or a group of terms.
type element struct {
	params
	ID     string   `xml:"id,attr"`
	Length int      `xml:"defaultArrayLength,attr"`
	Scans  []params `xml:"scanList>scan"`
	Arrays []array  `xml:"binaryDataArrayList>binaryDataArray"`
}

// scan describes a spectrum. The terms of its first scan count as its own.
func (e *element) scan(groups map[string][]param) *scan.Scan {
	e.resolve(groups)
	for i := range e.Arrays {
		e.Arrays[i].resolve(groups)
	}
	if len(e.Scans) > 0 {
		e.Scans[0].resolve(groups)
		e.Own = append(e.Own, e.Scans[0].Own...)
	}
	s := &scan.Scan{ID: e.ID, IsProfile: e.has(profile), IsCentroided: e.has(centroided), Decode: e.points}
	_, mzLength := e.find(mzArray)
	_, intensityLength := e.find(intensityArray)
	s.Length = max(mzLength, intensityLength)

	level, hasLevel := e.term(msLevel)
	wavelengths, _ := e.find(wavelengthArray)
	s.IsSurvey = (!hasLevel || level.Value == "1") && wavelengths == nil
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
	return s
}

func secondsIn(time param) float64 {
	if time.Unit == "UO:0000031" || time.Unit == "MS:1000038" || time.UnitName == "minute" {
		return 60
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

// Scans streams a file. in is UTF-8, whatever it declares.
func Scans(in io.Reader) scan.Stream {
	return scan.FromReader(func(emit func(*scan.Scan) bool) error { return read(in, emit) })
}

func damaged(err error) error { return fmt.Errorf("the mzML is damaged or cut short: %w", err) }

func read(in io.Reader, emit func(*scan.Scan) bool) error {
	d := xml.NewDecoder(in)
	d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	groups, hasRoot := map[string][]param{}, false
	for {
		token, err := d.Token()
		if end, isEnd := token.(xml.EndElement); isEnd && end.Name.Local == "spectrumList" || err == io.EOF && hasRoot {
			return nil
		}
		if err != nil {
			return damaged(err)
		}
		start, isStart := token.(xml.StartElement)
		if !isStart {
			continue
		}
		name := start.Name.Local
		if !hasRoot || name == "mzML" {
			if err := checkRoot(start); err != nil {
				return err
			}
			hasRoot = true
		}
		if name != "referenceableParamGroup" && name != "spectrum" {
			continue
		}
		e := new(element)
		if err := d.DecodeElement(e, &start); err != nil {
			return damaged(err)
		}
		if name == "referenceableParamGroup" {
			groups[e.ID] = e.Own
		} else if !emit(e.scan(groups)) {
			return nil
		}
	}
}

func checkRoot(root xml.StartElement) error {
	isFirstVersion := func(a xml.Attr) bool { return a.Name.Local == "version" && strings.HasPrefix(a.Value, "1.0") }
	switch name := root.Name.Local; {
	case name != "mzML" && name != "indexedmzML":
		return fmt.Errorf("this is %s, not mzML; convert it, or export a peak list", syntax.Clip(name))
	case name == "mzML" && slices.ContainsFunc(root.Attr, isFirstVersion):
		return errors.New("mzML 1.0 is not read; convert the file to mzML 1.1")
	}
	return nil
}
