package mzml

import (
	"cmp"
	"strconv"

	"github.com/isopeak/isopeak/internal/measured"
	"github.com/isopeak/isopeak/internal/read/scan"
)

// analyzerTerms are the vocabulary's kinds of mass analyzer. A newer one goes by its name.
var analyzerTerms = map[string]string{
	"MS:1000484": measured.Orbitrap,
	"MS:1000079": measured.FTICR,
	"MS:1000084": measured.TOF,
	"MS:1000081": measured.Quadrupole,
	"MS:1000264": measured.IonTrap,
	"MS:1000082": measured.IonTrap, // a quadrupole ion trap
	"MS:1000291": measured.IonTrap, // a linear one
	"MS:1000078": measured.IonTrap, // with axial ejection
	"MS:1000083": measured.IonTrap, // with radial ejection
}

// userTerms are the terms that some converters write by name alone, as a userParam.
var userTerms = map[string]string{"filter string": filterString, "FAIMS compensation voltage": compensationVoltage}

const inductiveDetector = "MS:1000624"

// A configuration is one way through the instrument. Its own terms name the model.
type configuration struct {
	params
	analyzer  params // the last on the ions' way
	order     int    // of that one
	detectors params
}

// startAnalyzer returns where an analyzer's terms go, which is nil if a later one is known.
func (c *configuration) startAnalyzer(order string) *params {
	n, _ := strconv.Atoi(order) // without one, they are as they are listed
	if n < c.order {
		return nil
	}
	c.order, c.analyzer = n, params{}
	return &c.analyzer
}

func (c *configuration) massAnalyzer(hasOthers bool) string {
	in := scan.Instrument{IsInductive: c.detectors.has(inductiveDetector), HasOthers: hasOthers}
	in.Analyzer, in.OfModel = c.analyzer.analyzerNamed(), c.analyzerNamed()
	return in.MassAnalyzer()
}

// analyzerNamed passes over the terms that have a value. Those are settings, and some
// converters give every analyzer a "TOF Total Path Length" of 0.
func (p *params) analyzerNamed() (analyzer string) {
	for _, term := range p.Own {
		analyzer = cmp.Or(analyzer, analyzerTerms[term.Accession])
	}
	for _, term := range p.Own {
		if term.Value == "" {
			analyzer = cmp.Or(analyzer, scan.AnalyzerNamed(term.Name))
		}
	}
	return analyzer
}

// describeExperiment says how a spectrum was scanned.
func (e *element) describeExperiment(s *scan.Scan) {
	s.MassAnalyzer = e.MassAnalyzer
	for _, window := range e.Windows {
		low, _ := window.term(windowLowerLimit)
		high, _ := window.term(windowUpperLimit)
		s.AddWindow(low.Value, high.Value)
	}
	if voltage, found := e.term(compensationVoltage); found {
		s.SetVoltage(voltage.Value)
	}
	if filter, found := e.term(filterString); found {
		s.SetFilter(filter.Value)
	}
}
