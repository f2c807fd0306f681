// Package mzml streams an mzML 1.1 file (HUPO-PSI), and returns one spectrum. It
// does not need the index.
package mzml

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A Spectrum is what Read returns.
type Spectrum struct {
	MZ, Intensity           []float64
	IsProfile, IsCentroided bool
	Remarks                 []remark.Remark // for the user
}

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

func (p *params) find(accession string) (param, bool) {
	if i := slices.IndexFunc(p.Own, func(p param) bool { return p.Accession == accession }); i >= 0 {
		return p.Own[i], true
	}
	return param{}, false
}

func (p *params) has(accession string) bool {
	_, found := p.find(accession)
	return found
}

type element struct {
	params
	ID     string   `xml:"id,attr"`
	Length int      `xml:"defaultArrayLength,attr"`
	Scans  []params `xml:"scanList>scan"`
	Arrays []array  `xml:"binaryDataArrayList>binaryDataArray"`

	seconds, unit float64 // its time, and the seconds in the file's unit; 0 if it has none
}

func (e *element) resolve(groups map[string][]param) error {
	e.params.resolve(groups)
	for i := range e.Arrays {
		e.Arrays[i].resolve(groups)
	}
	if len(e.Scans) == 0 {
		return nil
	}
	e.Scans[0].resolve(groups)
	time, found := e.Scans[0].find("MS:1000016")
	if !found {
		return nil
	}
	if e.unit = 1; time.Unit == "UO:0000031" || time.Unit == "MS:1000038" || time.UnitName == "minute" {
		e.unit = 60
	}
	value, err := number.Float(time.Value)
	e.seconds = value * e.unit
	return err
}

// isSurvey reports whether it is a mass spectrum of level 1.
func (e *element) isSurvey() bool {
	level, found := e.find("MS:1000511")
	return (!found || level.Value == "1") && !slices.ContainsFunc(e.Arrays, func(a array) bool { return a.has("MS:1000617") }) // wavelengths
}

// Read returns the spectrum that pick asks for. in is UTF-8, whatever it declares.
func Read(in io.Reader, pick Pick) (*Spectrum, error) {
	picker, err := newPicker(pick)
	if err != nil {
		return nil, err
	}
	d := xml.NewDecoder(in)
	d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	groups, isMzML := map[string][]param{}, false
	for done := false; !done; {
		token, err := d.Token()
		if err == io.EOF && isMzML {
			break
		}
		switch t := token.(type) {
		case xml.EndElement:
			done = t.Name.Local == "spectrumList"
		case xml.StartElement:
			var e element
			switch name := t.Name.Local; {
			case !isMzML && name != "mzML" && name != "indexedmzML":
				return nil, fmt.Errorf("this is %s, not mzML; convert it, or export a peak list", syntax.Clip(name))
			case name == "referenceableParamGroup":
				err = d.DecodeElement(&e, &t)
				groups[e.ID] = e.Own
			case name == "spectrum":
				if err = d.DecodeElement(&e, &t); err == nil {
					err = e.resolve(groups)
					done = picker.see(&e)
				}
			case name == "mzML" && slices.ContainsFunc(t.Attr, func(a xml.Attr) bool { return a.Name.Local == "version" && strings.HasPrefix(a.Value, "1.0") }):
				return nil, errors.New("mzML 1.0 is not read; convert the file to mzML 1.1")
			}
			isMzML = true
		}
		if err != nil {
			return nil, fmt.Errorf("the mzML is damaged or cut short: %v", err)
		}
	}
	e, remarks, err := picker.result()
	if err != nil {
		return nil, err
	}
	s := &Spectrum{IsProfile: e.has("MS:1000128"), IsCentroided: e.has("MS:1000127"), Remarks: remarks}
	most := cmp.Or(pick.MaxPoints, maxLength)
	if s.MZ, err = e.values("MS:1000514", "m/z", most); err == nil {
		s.Intensity, err = e.values("MS:1000515", "intensity", most)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", syntax.Clip(e.ID), err)
	}
	return s, nil
}
