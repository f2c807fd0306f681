package number

import "testing"

func TestThousandsMayBeGrouped(t *testing.T) {
	for text, want := range map[string]float64{"60,000": 6e4, " 1,000,000 ": 1e6, "60 000": 6e4, "17\u202f500": 17500, "140'000": 14e4} {
		if got, err := Scaled(text); got != want || err != nil {
			t.Errorf("%q gives %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"0,500", "1,5", "60,00", "6000,000", "1,500k", ",000", "60,000,", "1,000 000", "1.000,000"} {
		if got, err := Scaled(text); err == nil {
			t.Errorf("%q gives %v", text, got)
		}
	}
}
