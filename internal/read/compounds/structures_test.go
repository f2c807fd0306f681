package compounds

import (
	"strings"
	"testing"
)

func TestStructuresStandInForFormulas(t *testing.T) {
	const methane = "x\n\n\n  1  0  0  0  0  0  0  0  0  0999 V2000\n    0.0000    0.0000    0.0000 C   0  0\nM  END\n"
	const noAtoms = "x\n\n\n  0  0  0  0  0  0  0  0  0  0999 V2000\nM  END\n"
	for file, want := range map[string]string{
		"name,SMILES\na,CO\n":                                "smiles:CO",
		"SMILES\nCC(=O)O\n":                                  "smiles:CC(=O)O",
		"CanonicalSMILES,IsomericSMILES\nC,[13CH4]\n":        "smiles:[13CH4]",
		"InChIKey\tStd. InChI\nX\t1S/CH4/h1H4\n":             "InChI=1S/CH4/h1H4",
		"formula,smiles\nCO,C\nNA,CO\n":                      "CO smiles:CO",
		"Product Formula,smiles\n,CO\n":                      "bad",
		methane + "$$$$\n" + methane + "> <MF>\nCH3\n":       "CH4 CH3(CH4)",
		noAtoms + "> <SMILES>\nCO\n\n$$$$\n" + noAtoms:       "smiles:CO bad",
		"Name: a\nSMILES: CO\nNum Peaks: 1\n10 1\n":          "smiles:CO",
		strings.Replace(methane, " C  ", " R# ", 1) + "$$$$": "bad",
	} {
		r, err := Open(strings.NewReader(file), noMolecules)
		if err != nil {
			t.Fatal(file, err)
		}
		var got []string
		for e := new(Entry); r.Read(e) == nil; {
			text := e.Prefix + e.Molecule
			if e.Drawn != "" {
				text += "(" + e.Drawn + ")"
			}
			if e.Fault != nil {
				text = "bad"
			}
			got = append(got, text)
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%q gives %q, want %q", file, got, want)
		}
	}
}
