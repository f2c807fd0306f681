// Package mzxml streams the scans of an mzXML 2 or 3 file (Pedrioli and others, 2004).
package mzxml

import (
	"cmp"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak/internal/read/scan"
	"github.com/isopeak/isopeak/internal/read/xmltag"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// Scans streams a file in UTF-8.
func Scans(in io.Reader) scan.Stream {
	return scan.FromReader(func(emit func(*scan.Scan) bool) error {
		if err := read(in, emit); err != nil {
			return scan.Damaged("mzXML", err)
		}
		return nil
	})
}

// read passes a scan on at its peaks, since the scans of its fragments lie within it.
func read(in io.Reader, emit func(*scan.Scan) bool) error {
	tags := xmltag.NewScanner(in)
	var open *scan.Scan
	var p *peaks
	instruments := map[string]*scan.Instrument{} // by their ids; the first is also that of a scan that names none
	instrument := new(scan.Instrument)           // the one that is open
	for {
		if err := tags.Scan(); err != nil {
			return err
		}
		switch {
		case tags.IsEnd && (tags.Is("msRun") || tags.Is("mzXML")):
			return nil
		case tags.IsStart && tags.Is("msInstrument"):
			instrument = new(scan.Instrument)
			instruments[cmp.Or(tags.Attribute("msInstrumentID"), tags.Attribute("id"))] = instrument
			instruments[""] = cmp.Or(instruments[""], instrument)
		case tags.IsStart && tags.Is("msModel"):
			instrument.OfModel = scan.AnalyzerNamed(tags.Attribute("value"))
		case tags.IsStart && tags.Is("msMassAnalyzer"):
			instrument.Analyzer = scan.AnalyzerNamed(tags.Attribute("value"))
		case tags.IsStart && tags.Is("msDetector"):
			instrument.IsInductive = strings.Contains(strings.ToLower(tags.Attribute("value")), "inductive")
		case tags.IsStart && tags.Is("scan"):
			var err error
			if open, err = describe(tags); err != nil {
				return err
			}
			describeExperiment(open, tags, instruments)
			p = nil
		case tags.IsStart && tags.Is("peaks") && open != nil:
			p = peaksOf(tags, open.Length)
		}
		if p == nil || !tags.IsEnd || !tags.Is("peaks") {
			continue
		}
		if !tags.IsStart {
			p.Text = string(tags.Text)
		}
		open.Decode, open.Packed = p.decode, len(p.Text)
		if !emit(open) {
			return nil
		}
		open, p = nil, nil
	}
}

func describe(tag *xmltag.Scanner) (*scan.Scan, error) {
	s := &scan.Scan{ID: "scan=" + tag.Attribute("num"), IsSurvey: cmp.Or(tag.Attribute("msLevel"), "1") == "1"}
	s.Polarity = map[string]int{"+": 1, "-": -1}[tag.Attribute("polarity")]
	s.IsSurvey = s.IsSurvey && !strings.EqualFold(tag.Attribute("scanType"), "calibration") // a lock mass
	count, err := strconv.Atoi(strings.TrimSpace(tag.Attribute("peaksCount")))
	if err != nil || count < 0 { // or else the scan would be passed over as empty
		return nil, fault.New("damaged-file", "%s has no count of its peaks", s.Name())
	}
	s.Length = count

	// A 0 is no sign of a profile: converters write it for peaks that the instrument picked.
	s.IsCentroided = tag.Attribute("centroided") == "1" || tag.Attribute("centroided") == "true"

	if seconds, ok := secondsIn(tag.Attribute("retentionTime")); ok {
		s.Seconds, s.TimeUnit = seconds, 1
	}
	return s, nil
}

// describeExperiment says how a scan was made. Its lowMz and highMz are no window, but its outermost peaks.
func describeExperiment(s *scan.Scan, tag *xmltag.Scanner, instruments map[string]*scan.Instrument) {
	id := tag.Attribute("msInstrumentID")
	if in := instruments[id]; in != nil {
		in.HasOthers = id != "" && len(instruments) > 2 // the first is there twice
		s.MassAnalyzer = in.MassAnalyzer()
	}
	s.AddWindow(tag.Attribute("startMz"), tag.Attribute("endMz"))
	s.SetVoltage(tag.Attribute("compensationVoltage"))
	s.SetFilter(tag.Attribute("filterLine"))
}

// duration is XML's, such as PT65.2S or P0DT0H1M5.2S. Converters also write exponents.
var duration = regexp.MustCompile(`^P(?:0+[YMD])*T(?:([\d.]+)H)?(?:([\d.]+)M)?(?:([\d.]+(?:[eE][+-]?\d+)?)S)?$`)

func secondsIn(text string) (seconds float64, ok bool) {
	parts := duration.FindStringSubmatch(strings.TrimSpace(text))
	if parts == nil {
		return 0, false
	}
	for _, part := range parts[1:] { // hours, minutes, seconds
		figure, err := strconv.ParseFloat(cmp.Or(part, "0"), 64)
		if err != nil {
			return 0, false
		}
		seconds = 60*seconds + figure
	}
	return seconds, true
}

// peaks are pairs of big-endian floats.
type peaks struct {
	Precision, ByteOrder, Content, Compression, Text string

	count int
}

func peaksOf(tag *xmltag.Scanner, count int) *peaks {
	return &peaks{
		Precision:   tag.Attribute("precision"),
		ByteOrder:   tag.Attribute("byteOrder"),
		Content:     cmp.Or(tag.Attribute("contentType"), tag.Attribute("pairOrder")),
		Compression: tag.Attribute("compressionType"),
		count:       count,
	}
}

func (p *peaks) check() error {
	for _, setting := range [][]string{ // a value, and those that are read
		{p.Precision, "32", "64"},
		{p.ByteOrder, "network", "network"},
		{p.Content, "m/z-int", "m/z-int"},
		{p.Compression, "none", "zlib"},
	} {
		if value := setting[0]; value != "" && value != setting[1] && value != setting[2] {
			return fault.New("unknown-encoding", "peaks that are stored as %q are not read; convert the file to mzML", syntax.Clip(value))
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
	compression := scan.Uncompressed
	if p.Compression == "zlib" {
		compression = scan.Zlib
	}
	unpacker := scan.BorrowUnpacker()
	defer unpacker.Return()
	data, err := unpacker.Unpack(p.Text, compression, 2*size*p.count)
	if err == nil && len(data) != 2*size*p.count {
		err = errors.New("they are not as many as it says")
	}
	if err != nil {
		return nil, nil, fault.New("damaged-file", "its peaks are damaged: %v", err)
	}
	mz, intensity = make([]float64, 0, p.count), make([]float64, 0, p.count)
	for ; len(data) > 0; data = data[2*size:] {
		mz = append(mz, value(data))
		intensity = append(intensity, value(data[size:]))
	}
	return mz, intensity, nil
}
