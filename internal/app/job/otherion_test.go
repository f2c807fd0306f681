package job

import (
	"strings"
	"testing"

	"github.com/isopeak/isopeak"
)

func TestFindDoubtsTheIon(t *testing.T) {
	const gssg, hippurate = "C20H32N6O12S2", "C9H9NO3"
	for _, c := range []struct {
		formula, ion, want string
		settings           []string
	}{
		{gssg, "[M+2H]2+", "try --charge 2", nil},
		{gssg, "[M+2H]2+", "try --charge 2", []string{"adduct", "[M+Na]+"}},
		{gssg, "[M+2H]2+", "", []string{"charge", "1,2"}},
		{gssg, "[M-3H]3-", "try --charge -3", nil},
		{gssg, "[M+4H]4+", "try --charge 4", []string{"charge", "2"}},
		{gssg, "[M+H]+", "", nil},
		{hippurate, "[M+Na]+", "C9H9NO3 as [M+Na]+ is far likelier", nil},
		{hippurate, "[M+Na]+", "", []string{"charge", "1"}},
		{hippurate, "[M+H]+", "", nil},
		{hippurate, "[M-H]-", "", nil},
	} {
		ion := must(must(isopeak.Parse(c.formula)).WithAdduct(c.ion))
		peaks := must(isopeak.Centroids(ion, isopeak.Instrument{Resolution: 70000}, isopeak.Query{Top: 7}))
		s := &Search{MZ: ion.Monoisotopic()}
		s.Spectrum = &isopeak.Spectrum{MZ: peaks.MZ, Intensity: peaks.Probability, IsCentroided: true, Polarity: PolarityOf([]*isopeak.Molecule{ion})}
		must(jobOf(c.settings...).Find(s))
		said := textOf(s.Remarks)
		if !strings.Contains(said, c.want) || strings.Contains(said, "; try --") != (c.want != "") {
			t.Errorf("%+v: %s", c, said)
		}
	}
}
