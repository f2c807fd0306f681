package job

import (
	"math"
	"strings"
	"testing"

	"github.com/isopeak/isopeak/internal/text/remark"
)

func TestAListedTimeTakesItsUnitFromTheCellOrTheHeading(t *testing.T) {
	for _, c := range []struct {
		cell, heading string
		seconds       float64 // 0 while the unit is unknown
	}{
		{"3.1", "RT [min]", 186}, {"3,1", "Retention time (minutes)", 186}, {"186", "rt_s", 186}, {"186", "rtSec", 186},
		{"186", "RTINSECONDS", 186}, {"3.1 min", "rt_s", 186}, {"186s", "RT", 186}, {" 3,1 Min. ", "RT", 186}, {"186", "RT min (s)", 186},
		{"3,100", "RT/min", 186}, {"3.1", "RT", 0}, {"3.1", "rtmin", 0}, {"3.1", "RTs", 0}, {"3.1", "lab's RT", 0},
	} {
		got, err := ReadListedTime(c.cell, c.heading)
		if err != nil || math.Abs(got.figure*got.unit-c.seconds) > 1e-9 {
			t.Errorf("%q under %q: %v, %v", c.cell, c.heading, got, err)
		}
	}
	for _, cell := range []string{"soon", "-1", "3.1-3.5", "3:10", "3 days", "1,788", "1.788,5", "inf"} {
		if got, err := ReadListedTime(cell, "rt_s"); err == nil {
			t.Errorf("%q is read as %v", cell, got)
		}
	}
}

func TestTheRunSettlesTheUnitOfBareTimes(t *testing.T) {
	for _, c := range []struct {
		figures []float64
		run     [2]float64
		unit    float64
		kind    remark.Kind
	}{
		{[]float64{2, 9, 14}, [2]float64{0, 900}, Minute, remark.Warning},
		{[]float64{2, 9, 40}, [2]float64{0, 900}, Minute, remark.Warning},
		{[]float64{12, 200, 700}, [2]float64{0, 900}, Second, remark.Warning},
		{[]float64{5, 12, 30}, [2]float64{1730, 1860}, Minute, remark.Note},
		{[]float64{300, 1800}, [2]float64{1730, 1860}, Second, remark.Note},
	} {
		r := &Ranking{TimeWindow: 30}
		for _, figure := range c.figures {
			r.Candidates = append(r.Candidates, Candidate{Time: &ListedTime{figure: figure}})
		}
		said := r.SettleTimeUnit([][2]float64{c.run})
		if r.LacksTimeUnit() || r.Candidates[0].Time.unit != c.unit || said.Kind != c.kind || strings.Contains(said.Text, "minutes") != (c.unit == Minute) {
			t.Errorf("%v in %v: %v", c.figures, c.run, said)
		}
	}
}

func FuzzReadListedTime(f *testing.F) {
	f.Add("3,1 min", "RT [s]")
	f.Fuzz(func(t *testing.T, cell, heading string) {
		if got, _ := ReadListedTime(cell, heading); got != nil && (!(got.figure >= 0) || math.IsInf(got.figure, 0)) {
			t.Errorf("%q is read as %v", cell, got)
		}
	})
}
