package figure

import "testing"

func TestTitlesLowerCountsAndRaiseCharges(t *testing.T) {
	for title, want := range map[string]string{
		"C8H10N4O2 [2M+2H]2+":           "C_8H_10N_4O_2 [2M+2H]^2+",
		"C6[2H]6 [M+NH4]+: 94.5% 2H":    "C_6[^2H]_6 [M+NH_4]^+: 94.5% ^2H",
		"[O4S]2-":                       "[O_4S]^2–",
		"C5H9[+15.99] [M-H]- to [M]12+": "C_5H_9[+15.99] [M-H]^– to [M]^12+",
	} {
		got := ""
		for _, p := range typeset(title) {
			got += map[level]string{lowered: "_", raised: "^"}[p.level] + p.text
		}
		if got != want {
			t.Errorf("%s, want %s", got, want)
		}
	}
}
