// Package mzxml streams the scans of an mzXML 2 or 3 file (Pedrioli and others, 2004).
package mzxml

import (
	"cmp"
	"encoding/binary"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/isopeak/isopeak/internal/read/scan"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// Scans streams a file. in is UTF-8, whatever it declares.
func Scans(in io.Reader) scan.Stream {
	return scan.FromReader(func(emit func(*scan.Scan) bool) error {
		if err := read(in, emit); err != nil {
			return fmt.Errorf("the mzXML is damaged or cut short: %w", err)
		}
		return nil
	})
}

// read passes a scan on at its peaks, since the scans of its fragments lie within it.
func read(in io.Reader, emit func(*scan.Scan) bool) error {
	d := xml.NewDecoder(in)
	d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	var open *scan.Scan
	for {
		token, err := d.Token()
		if end, isEnd := token.(xml.EndElement); isEnd && end.Name.Local == "msRun" || err == io.EOF {
			return nil
		}
		if err != nil {
			return err
		}
		start, _ := token.(xml.StartElement)
		switch {
		case start.Name.Local == "scan":
			open = describe(start)
		case start.Name.Local == "peaks" && open != nil:
			p := &peaks{count: open.Length}
			if err := d.DecodeElement(p, &start); err != nil {
				return err
			}
			open.Decode = p.decode
			if !emit(open) {
				return nil
			}
			open = nil
		}
	}
}

func describe(start xml.StartElement) *scan.Scan {
	s := &scan.Scan{IsSurvey: true}
	for _, a := range start.Attr {
		switch a.Name.Local {
		case "num":
			s.ID = "scan=" + a.Value
		case "msLevel":
			s.IsSurvey = a.Value == "1"
		case "peaksCount":
			s.Length, _ = strconv.Atoi(a.Value) // a bad count fails when the peaks are decoded
		case "polarity":
			s.Polarity = map[string]int{"+": 1, "-": -1}[a.Value]
		case "centroided":
			// A 0 is no sign of a profile: converters write it for peaks that the instrument picked.
			s.IsCentroided = a.Value == "1" || a.Value == "true"
		case "retentionTime":
			// An XML duration such as PT1M5.2S is Go's, but for the case and the prefix.
			if t, err := time.ParseDuration(strings.ToLower(strings.TrimPrefix(a.Value, "PT"))); err == nil && t >= 0 {
				s.Seconds, s.TimeUnit = t.Seconds(), 1
			}
		}
	}
	return s
}

// peaks are pairs of big-endian floats.
type peaks struct {
	Precision   string `xml:"precision,attr"`
	ByteOrder   string `xml:"byteOrder,attr"`
	PairOrder   string `xml:"pairOrder,attr"`
	ContentType string `xml:"contentType,attr"`
	Compression string `xml:"compressionType,attr"`
	Text        string `xml:",chardata"`

	count int
}

func (p *peaks) check() error {
	for _, setting := range [][]string{ // a value, and those that are read
		{p.Precision, "32", "64"},
		{p.ByteOrder, "network", "network"},
		{cmp.Or(p.ContentType, p.PairOrder), "m/z-int", "m/z-int"},
		{p.Compression, "none", "zlib"},
	} {
		if value := setting[0]; value != "" && value != setting[1] && value != setting[2] {
			return fmt.Errorf("peaks that are stored as %q are not read; convert the file to mzML", syntax.Clip(value))
		}
	}
	return nil
}

func (p *peaks) decode() (mz, intensity []float64, err error) {
	if err := p.check(); err != nil {
		return nil, nil, err
	}
	size, value := 4, func(b []byte) float64 { return float64(math.Float32frombits(binary.BigEndian.Uint32(b))) }
	if p.Precision == "64" {
		size, value = 8, func(b []byte) float64 { return math.Float64frombits(binary.BigEndian.Uint64(b)) }
	}
	data, err := scan.Unpack(p.Text, p.Compression == "zlib", 2*size*p.count)
	if err == nil && len(data) != 2*size*p.count {
		err = errors.New("they are not as many as it says")
	}
	if err != nil {
		return nil, nil, fmt.Errorf("its peaks are damaged: %v", err)
	}
	for ; len(data) > 0; data = data[2*size:] {
		mz = append(mz, value(data))
		intensity = append(intensity, value(data[size:]))
	}
	return mz, intensity, nil
}
