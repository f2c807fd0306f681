package options_test

import (
	"slices"
	"testing"

	"github.com/isopeak/isopeak/internal/app/options"
)

func TestAListOfAdductsIsSplit(t *testing.T) {
	for list, want := range map[string][]string{
		"[M+H]+, [M+Na]+":      {"[M+H]+", "[M+Na]+"},
		"M+H; 2M+Na":           {"M+H", "2M+Na"},
		"M+H;1+":               {"M+H;1+"},
		"M+H;1+;M+2H;2+":       {"M+H;1+", "M+2H;2+"},
		"[M+CH3COO]-/[M-CH3]-": {"[M+CH3COO]-", "[M-CH3]-"},
		"'M+H,M+Na'":           {"M+H", "M+Na"},
		"'M+H','M+Na'":         {"M+H", "M+Na"},
		"N/A":                  {"N/A"},
	} {
		ions, err := options.AppendAdducts(nil, list)
		var got []string
		for _, ion := range ions {
			got = append(got, ion.Adduct)
		}
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%s gives %q, %v; want %q", list, got, err, want)
		}
	}
}
