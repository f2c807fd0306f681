package series

import (
	"fmt"
	"strings"
	"testing"
)

func expanded(letters, text string) (string, error) {
	ls, err := Letters(nil).Append(letters)
	if err != nil {
		return "", err
	}
	members, err := ls.Expand(text)
	var all []string
	for _, m := range members {
		all = append(all, fmt.Sprint(m.Text, m.Values))
	}
	return strings.Join(all, " "), err
}

func TestExpand(t *testing.T) {
	for _, c := range [][3]string{
		{"n=2..3", "CF3(CF2)nCOOH", "CF3(CF2)2COOH[2] CF3(CF2)3COOH[3]"},
		{"n=0,13,0", "[C2H4O]nH2O", "[C2H4O]0H2O[0] [C2H4O]13H2O[13]"},
		{"n=1..2,m=4..5", "C{n}H{2n+2-m}Cl{m}", "C1H0Cl4[1 4] C2H2Cl4[2 4] C2H1Cl5[2 5]"},
		{"n=3", "C{ n }H{2*n − 2}", "C3H4[3]"},
		{"n=1..9,m=2", "(CH2)mO", "(CH2)2O[NaN 2]"},
		{"n=2", "(CH2)nSnZn(CH2)nN", "(CH2)2SnZn(CH2)2N[2]"},
		{"n=2", "{CH2}nC{13}{en}", "{CH2}2C{13}{en}[2]"},
		{"n=2", "(H2O)n-", "(H2O)2^-[2]"},
		{"n=2", "[C60]^{n}+", "[C60]^2+[2]"},
		{"n=2", "C{n}H6-d5", "C2H6-d5[2]"},
		{"n=2", "Rh(acac)nbd", "Rh(acac)nbd[]"},
		{"n=2", "smiles:Cc1cc(C)n(C)c1", "smiles:Cc1cc(C)n(C)c1[]"},
		{"n=2", "peptide:{n}PEP[Oxidation]n", "peptide:{n}PEP[Oxidation]n[]"},
	} {
		if got, err := expanded(c[0], c[1]); got != c[2] || err != nil {
			t.Errorf("%s with %s gives %s, %v; want %s", c[1], c[0], got, err, c[2])
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range [][3]string{
		{"2..8", "", "write a letter"},
		{"N=2", "", "small letter"},
		{"n=", "", "whole number"},
		{"n=8..2", "", "2..8"},
		{"n=1,n=2", "", "twice"},
		{"n=0..100000", "", "limit"},
		{"n=1..1000,m=1..1000", "", "limit"},
		{"n=-9000000000000000000..9000000000000000000", "", ""},
		{"n=2", "(CH2)n(CF2)m", "m has no values"},
		{"n=2", "C{n}H{2n-k}", "k has no values"},
		{"n=2", "(CH2)n2+", "run into"},
		{"n=2", "C2{n}", "run into"},
		{"n=2", "C{n}{n}", "run into"},
		{"n=2", "(CH2)n₂", "run into"},
		{"n=2", "(CH2)n-1", "in braces"},
		{"n=2", "[C2H4O]n+", "count or the charge"},
		{"n=2", strings.Repeat("(C)n", 300), "at most"},
	} {
		if got, err := expanded(c[0], c[1]); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s with %s gives %s, %v; want an error with %q", c[1], c[0], got, err, c[2])
		}
	}
}

func FuzzExpand(f *testing.F) {
	f.Add("n=1..2,m=4", "C{n}H{2n+2-m}Cl{m}")
	f.Add("n=0,3", "[C2H4O]nH2O(H2O)n+")
	f.Fuzz(func(t *testing.T, letters, text string) {
		ls, err := Letters(nil).Append(letters)
		if err != nil {
			return
		}
		if members, _ := Letters(nil).Expand(text); len(members) != 1 || members[0].Text != text {
			t.Fatalf("with no letters, %q gives %v", text, members)
		}
		members, _ := ls.Expand(text)
		if len(members) > MaxMembers {
			t.Fatalf("there are %d members", len(members))
		}
		for _, m := range members {
			if (m.Values == nil) != (m.Text == text) {
				t.Fatalf("%q gives %v", text, m)
			}
		}
	})
}
