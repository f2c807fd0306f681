package mzml

import (
	"io"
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
		p := &parser{tags: xmltag.NewScanner(in), groups: map[string]*params{}, configurations: map[string]*configuration{}, analyzers: map[string]string{}, words: map[string]string{}}
		return p.read(emit)
	})
}

type parser struct {
	tags   *xmltag.Scanner
	groups map[string]*params
	words  map[string]string // as they are written, and unescaped

	configurations map[string]*configuration
	configuration  *configuration    // the one that is open
	analyzers      map[string]string // by the configurations' ids, once the run has begun
	usualAnalyzer  string            // of a scan that names none

	spectrum *element // the one that is open
	scans    int      // of that one, so far
	terms    *params  // where terms go; nil where they are not needed
}

func (p *parser) read(emit func(*scan.Scan) bool) error {
	tags := p.tags
	for isRoot := true; ; isRoot = false {
		if err := tags.Scan(); err != nil {
			return scan.Damaged("mzML", err)
		}
		if isRoot && !tags.Is("mzML") && !tags.Is("indexedmzML") {
			return fault.New("wrong-file-type", "this is %s, not mzML; convert it, or export a peak list", syntax.Clip(string(tags.Name)))
		}
		if tags.IsStart {
			if err := p.start(); err != nil {
				return err
			}
		}
		if !tags.IsEnd {
			continue
		}
		switch string(tags.Name) {
		case "spectrumList", "mzML":
			return nil
		case "spectrum":
			if p.spectrum != nil && !emit(p.spectrum.scan()) {
				return nil
			}
			p.spectrum, p.terms = nil, nil
		case "binary":
			if a := p.array(); a != nil && !tags.IsStart {
				a.Binary = string(tags.Text)
			}
		case "referenceableParamGroup", "analyzer", "detector", "scanWindow":
			p.terms = nil
		case "instrumentConfiguration":
			p.configuration, p.terms = nil, nil
		}
	}
}

// array is the open spectrum's last, or nil.
func (p *parser) array() *array {
	if p.spectrum == nil || len(p.spectrum.Arrays) == 0 {
		return nil
	}
	return &p.spectrum.Arrays[len(p.spectrum.Arrays)-1]
}

// maxTerms is far more than an element has. It bounds what groups can multiply to.
const maxTerms = 1000

func (p *parser) start() (err error) {
	tags := p.tags
	switch name := string(tags.Name); {
	case name == "cvParam":
		if p.terms != nil && len(p.terms.Own) < maxTerms {
			p.terms.Own = append(p.terms.Own, p.param())
		}
	case name == "referenceableParamGroupRef":
		if group := p.groups[tags.Attribute("ref")]; group != nil && p.terms != nil && len(p.terms.Own) < maxTerms {
			p.terms.Own = append(p.terms.Own, group.Own...)
		}
	case name == "mzML" && strings.HasPrefix(tags.Attribute("version"), "1.0"):
		return fault.New("wrong-file-type", "mzML 1.0 is not read; convert the file to mzML 1.1")
	case name == "referenceableParamGroup":
		p.terms = new(params)
		p.groups[tags.Attribute("id")] = p.terms
	case name == "instrumentConfiguration":
		p.configuration = new(configuration)
		p.configurations[tags.Attribute("id")] = p.configuration
		p.terms = &p.configuration.params
	case name == "userParam":
		if accession := userTerms[tags.Attribute("name")]; accession != "" && p.terms != nil && len(p.terms.Own) < maxTerms {
			p.terms.Own = append(p.terms.Own, param{Accession: accession, Value: tags.Attribute("value")})
		}
	case p.configuration != nil:
		p.startComponent(name)
	case name == "run":
		p.startRun()
	case name == "spectrum" && p.spectrum != nil:
		return fault.New("damaged-file", "the mzML is damaged: %s has no end", syntax.Clip(p.spectrum.ID))
	case name == "spectrum":
		const usualTerms = 16
		p.spectrum, p.scans = &element{ID: tags.Attribute("id"), params: params{make([]param, 0, usualTerms)}}, 0
		p.spectrum.MassAnalyzer = p.usualAnalyzer
		p.terms = &p.spectrum.params
		p.spectrum.Length, err = p.length("defaultArrayLength")
	case p.spectrum == nil, name == "scanList":
	case name == "scan" && p.scans == 0:
		p.scans++
		p.terms = &p.spectrum.params
		if analyzer, isKnown := p.analyzers[tags.Attribute("instrumentConfigurationRef")]; isKnown {
			p.spectrum.MassAnalyzer = analyzer
		}
	case name == "scanWindow":
		p.spectrum.Windows = append(p.spectrum.Windows, params{})
		p.terms = &p.spectrum.Windows[len(p.spectrum.Windows)-1]
	case name == "binaryDataArray":
		p.spectrum.Arrays = append(p.spectrum.Arrays, array{})
		p.terms = &p.array().params
		if tags.Attribute("arrayLength") != "" {
			p.array().Length = new(int)
			*p.array().Length, err = p.length("arrayLength")
		}
	default:
		p.terms = nil
	}
	return err
}

// startComponent is for an element within a configuration.
func (p *parser) startComponent(name string) {
	switch name {
	case "analyzer":
		p.terms = p.configuration.startAnalyzer(p.tags.Attribute("order"))
	case "detector":
		p.terms = &p.configuration.detectors
	default:
		p.terms = nil
	}
}

func (p *parser) startRun() {
	for id, c := range p.configurations {
		p.analyzers[id] = c.massAnalyzer(len(p.configurations) > 1)
	}
	p.usualAnalyzer = p.analyzers[p.tags.Attribute("defaultInstrumentConfigurationRef")]
}

func (p *parser) length(attribute string) (int, error) {
	text := strings.TrimSpace(p.tags.Attribute(attribute))
	length, err := strconv.Atoi(text)
	if text != "" && (err != nil || length < 0) {
		return 0, fault.New("damaged-file", "the mzML is damaged: %q is no length", syntax.Clip(text))
	}
	return length, nil
}

// word unescapes a name or an accession. Every spectrum repeats the same few, so they are kept.
func (p *parser) word(written []byte) string {
	const mostWords, longestWord = 1000, 100
	word, isKnown := p.words[string(written)]
	if !isKnown {
		word = xmltag.Unescape(written)
		if len(p.words) < mostWords && len(written) <= longestWord {
			p.words[string(written)] = word
		}
	}
	return word
}

func (p *parser) param() (term param) {
	for name, value := range p.tags.Attributes {
		switch string(name) {
		case "accession":
			term.Accession = p.word(value)
		case "name":
			term.Name = p.word(value)
		case "value":
			term.Value = xmltag.Unescape(value)
		case "unitAccession":
			term.Unit = p.word(value)
		case "unitName":
			term.UnitName = p.word(value)
		}
	}
	return term
}
