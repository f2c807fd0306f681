package batch

import (
	"strings"
	"testing"

	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/read/compounds"
)

func TestARowsColumnsAreReadTogether(t *testing.T) {
	const (
		molfile = "x\n\n\n  1  0  0  0  0  0  0  0  0  0999 V2000\n    0.0000    0.0000    0.0000 C   0  0\n"
		d3      = "[2H]C([2H])([2H])O"
		coreMS  = "Ion Charge,Heteroatom Class,Ion Type,Adduct,Molecular Formula\n"
	)
	for _, c := range []struct{ file, column, ion, warning string }{
		{"formula,smiles\nCH4O," + d3, "", "CHD3O", ""},
		{"formula,smiles\nCHD3O,CO", "", "CHD3O", ""},
		{"formula,smiles\nCHD3O,[2H][13C]([2H])([2H])O", "", "[13C]HD3O", ""},
		{"formula,CanonicalSMILES,InChI\nCH4O,CO,\"InChI=1S/CH4O/c1-2/h2H,1H3/i1D3\"", "", "CHD3O", ""},
		{"smiles,InChI\nCO,\"InChI=1S/CH4O/c1-2/h2H,1H3/i1+1\"", "", "[13C]H4O", ""},
		{"formula,smiles,adduct\nCH4O," + d3 + ",[2M+Na]+", "", "C2H2D6O2Na+", ""},
		{"formula,smiles,adduct\nCH4O," + d3 + ",[M3H2+H]+", "", "CH2D3O+", ""},
		{"formula,smiles,z\nC2H4O2,[13CH3]C(=O)[O-],-1", "", "[13C]CH3O2-", ""},
		{"formula_salt,smiles_salt,smiles_base\nCH6ClN,[13CH3]N.Cl,[13CH3]N", "", "[13C]H6ClN", ""},
		{"formula,MS_READY_SMILES\nCH6ClN,CN", "", "CH6ClN", ""},
		{"Product Formula,smiles\nCH2O," + d3, "", "CH2O", ""},
		{"Name: a\nFormula: CH4O\nSMILES: " + d3 + "\nNum Peaks: 1\n10 1", "", "CHD3O", ""},
		{"Name: a\nFormula: CH4O\nComments: \"a=b\" \"SMILES=" + d3 + "\"\nNum Peaks: 1\n10 1", "", "CHD3O", ""},
		{molfile + "M  ISO  1   1  13\nM  END\n> <MF>\nCH4\n\n$$$$", "", "[13C]H4", ""},
		{molfile + "M  END\n> <SMILES>\n[13CH4]\n\n$$$$", "", "[13C]H4", ""},
		{"formula,smiles\nCH4O," + d3, "formula", "CH4O", "SMILES or InChI has"},
		{"formula,smiles\nCH2D2O," + d3, "", "CH2D2O", "SMILES or InChI has"},
		{"formula,smiles\nC2H6O,CO", "", "C2H6O", "has CH4O"},
		{"formula,smiles\nCH4O,[13CH3](O", "", "CH4O", "cannot be read"},
		{coreMS + "-1,O4,de-protonated,,C9 H8 O4", "", "C9H7O4-", ""},
		{coreMS + "-2,O4,de-protonated,,C9 H8 O4", "", "C9H6O4^2-", ""},
		{coreMS + "1,O4,protonated,,C9 H8 O4", "", "C9H9O4+", ""},
		{coreMS + "1,O4,radical,,C9 H8 O4", "", "C9H8O4+", ""},
		{coreMS + "-1,O4,adduct,Cl,C9 H8 O4 Cl1", "", "C9H8O4Cl-", ""},
	} {
		j, err := job.New(options.Options{})
		if err != nil {
			t.Fatal(err)
		}
		list, err := compounds.Open(strings.NewReader(c.file+"\n"), compounds.Options{Formula: c.column, IsMolecule: func(string) bool { return false }})
		if err != nil {
			t.Fatal(c.file, err)
		}
		var log warningLog
		ranking, _, err := (&Table{Job: j, List: list, Log: &log}).Suspects()
		if err != nil || len(ranking.Candidates) != 1 {
			t.Errorf("%q is not read: %v", c.file, err)
			continue
		}
		want, err := j.Table.Parse(c.ion)
		if got := ranking.Candidates[0].Ion; err != nil || got.String() != want.String() {
			t.Errorf("%q gives %s, want %s (%v)", c.file, got, c.ion, err)
		}
		warnings := ""
		for _, text := range log.texts {
			if !strings.Contains(text, "names no ion") {
				warnings += text
			}
		}
		if (warnings == "") != (c.warning == "") || !strings.Contains(warnings, c.warning) {
			t.Errorf("%q warns %q, want %q", c.file, warnings, c.warning)
		}
	}
}
