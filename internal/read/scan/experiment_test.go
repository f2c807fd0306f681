package scan

import (
	"reflect"
	"testing"
)

var filters = map[string]Scan{
	"FTMS + p NSI cv=-45.00 Full ms [350.0000-1400.0000]":     {MassAnalyzer: "orbitrap", CompensationVoltage: -45, Windows: [][2]float64{{350, 1400}}},
	"ITMS - c ESI SIM ms [300.00-310.00, 99.50-100.50]":       {MassAnalyzer: "ion trap", Windows: [][2]float64{{99.5, 100.5}, {300, 310}}},
	"+ c ESI Q1MS [100.000-200.000, 150.000-300.000]":         {MassAnalyzer: "quadrupole", Windows: [][2]float64{{100, 300}}},
	"FTMS {1,2} + p NSI d Full ms2 445.12@hcd30.00 [200-100]": {MassAnalyzer: "orbitrap"},
	"cv=high [-]": {},
}

func TestFilters(t *testing.T) {
	for filter, want := range filters {
		var s Scan
		if s.SetFilter(filter); !reflect.DeepEqual(s, want) {
			t.Errorf("%s: %+v", filter, s)
		}
	}
}

func FuzzFilter(f *testing.F) {
	for filter := range filters {
		f.Add(filter)
	}
	f.Fuzz(func(t *testing.T, filter string) {
		var s Scan
		s.SetFilter(filter)
		for i, w := range s.Windows {
			if !(w[0] < w[1]) || i > 0 && w[0] <= s.Windows[i-1][1] {
				t.Fatal(s.Windows)
			}
		}
	})
}
