package notation

import (
	"errors"
	"math"
	"regexp"
	"strings"
	"testing"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/chem"
	. "github.com/isopeak/isopeak/internal/testutil/iontest"
	"github.com/isopeak/isopeak/internal/testutil/tsvtest"
)

// checkReading holds a result to a row of readings.tsv; testdata/README.md gives its remarks.
func checkReading(t *testing.T, row tsvtest.Row, m *isopeak.Molecule, err error) {
	t.Helper()
	switch remark := row["remark"]; {
	case remark == "refused":
		if err == nil {
			t.Errorf("%v is read as %v", row, m)
		}
	case remark == "not in silence":
		if err == nil && !isWarnedOf(m) {
			t.Errorf("%v is read as %v in silence", row, m)
		}
	case err != nil:
		if remark != "or refused" {
			t.Errorf("%v: %v", row, err)
		}
	case math.Abs(m.Monoisotopic()-row.Float("monoisotopic")) > 1e-7 || m.Charge() != row.Int("charge"):
		t.Errorf("%v: %v at %v", row, m, m.Monoisotopic())
	case remark == "quiet" && isWarnedOf(m):
		t.Errorf("%v: %v", row, m.Remarks())
	default:
		checkParsesBack(t, m)
	}
}

func TestWhatLabsWriteIsReadOrSpokenOf(t *testing.T) {
	for _, file := range []string{"readings.tsv", "misreads.tsv"} {
		for _, row := range tsvtest.Read(Testdata + file) {
			m, err := IonOf(row["text"], row["adduct"])
			checkReading(t, row, m, err)
		}
	}
}

func checkSame(t *testing.T, table *chem.Table, text, want string) {
	t.Helper()
	m, err := table.Parse(text)
	if err != nil || m.String() != Parse(want).String() || isWarnedOf(m) {
		t.Errorf("%s gives %v, %v, %v; want %s", text, m, m.Remarks(), err, Parse(want))
	}
}

func TestGroupsHaveTheAtomsOfTheirStructures(t *testing.T) {
	for text, structure := range map[string]string{
		"Fe(acac)3":      "Fe(CH3COCHCOCH3)3",
		"Cu(hfac)2":      "Cu(CF3COCHCOCF3)2",
		"Pd(binap)Cl2":   "Pd(C10H6P(C6H5)2)2Cl2",
		"Ru(bipy)2Cl2":   "Ru(C5H4N)4Cl2",
		"Ni(cod)2":       "Ni(CHCHCH2CH2)4",
		"Cp*2Fe":         "(C5(CH3)5)2Fe",
		"[Cp*RhCl2]2":    "(C5(CH3)5RhCl2)2",
		"Pd2(dba)3":      "Pd2((C6H5CHCH)2CO)3",
		"Ni(dppe)Cl2":    "Ni((C6H5)2PCH2)2Cl2",
		"Ni(dppp)Cl2":    "Ni((C6H5)2PCH2)2CH2Cl2",
		"Pd(dppf)Cl2":    "PdFe(C5H4P(C6H5)2)2Cl2",
		"[Co(en)3]3+":    "[Co(NH2CH2CH2NH2)3]3+",
		"MesBr":          "C6H2(CH3)3Br",
		"MsCl":           "CH3SO2Cl",
		"Ir(ppy)3":       "Ir(C6H4C5H4N)3",
		"Cu(py)4Cl2":     "Cu(C5H5N)4Cl2",
		"TBSCl":          "(CH3)3CSi(CH3)2Cl",
		"TMSOTf":         "(CH3)3SiOSO2CF3",
		"Pd(PCy3)2":      "Pd(P(CH(CH2)5)3)2",
		"Pd(PPh3)2cl2":   "Pd(P(C6H5)3)2Cl2",
		"SnBu3H":         "Sn(C4H9)3H",
		"nBu4NBr":        "(CH3CH2CH2CH2)4NBr",
		"Cp2ZrCl2·2H2O":  "(C5H5)2ZrCl2(H2O)2",
		"MgBr2·2THF":     "MgBr2((CH2)4O)2",
		"Fe(phen)3(PF6)": "Fe(C12H8N2)3PF6",
	} {
		checkSame(t, nil, text, structure)
	}
}

func TestPastedLabelsAndForms(t *testing.T) {
	for text, want := range map[string]string{
		"C2H'5O'N'":                 "C2D5[18O][15N]",
		"C6H14N2O2-13C6,15N2":       "[13C]6H14[15N]2O2",
		"C6H14N2O2-13C6-15N2":       "[13C]6H14[15N]2O2",
		"C8H10N4O2-d9":              "C8HD9N4O2",
		"C17H19NO3-d3·HCl":          "C17H17D3NO3Cl",
		"H(3) C(2) N O":             "C2H3NO",
		"H(4) 2H(4) C(6) N O(3) S":  "C6H4D4NO3S",
		"'C6H12O6'":                 "C6H12O6",
		`"C6H12O6"`:                 "C6H12O6",
		"C6H12O6 [M+Na]+":           "[C6H12O6Na]+",
		"C6H12O6[M-H]-":             "[C6H11O6]-",
		"peptide:PEPTIDE [M+2H]2+":  "[C34H55N7O15]2+",
		"Na2CO3..10H2O":             "Na2CO3(H2O)10",
		"NaCL":                      "NaCl",
		"Fe2o3":                     "Fe2O3",
		"K[MnO4]":                   "KMnO4",
		"[Mo(CO)6]":                 "MoC6O6",
		"[Mg(H2O)6]2+":              "[MgH12O6]2+",
		"C60":                       "C60",
		"Al2(SO4)3·18H2O":           "Al2S3O30H36",
		"C10H16N5O13P3-13C10,15N5 ": "[13C]10H16[15N]5O13P3",
	} {
		checkSame(t, nil, text, want)
	}
}

func TestRecasingInventsNoElement(t *testing.T) {
	for _, text := range strings.Fields("Fe(opy)2 Ru(bpz)3 Cu(neoc)2 Ni(saloph) Zn(ybpy)2 Pt(terp)Cl Co(hepy)2 Rh(nbe)Cl Eu(tta)3 Ni(nacnac)Cl") {
		m, err := isopeak.Parse(text)
		if err == nil && !isWarnedOf(m) {
			t.Errorf("%s is read as %v in silence", text, m)
		}
	}
}

func TestDefinitionsNameGroups(t *testing.T) {
	table := Must(chem.NIST().WithDefinitions("mysalen=(sal)2C2H4", "sal=OC6H4CHN", "py=C5D5N"))
	checkSame(t, table, "Ni(mysalen)", "NiC16H14N2O2")
	checkSame(t, table, "Cu(py)2Cl2", "CuC10D10N2Cl2")
	if ion, err := Must(table.Parse("NiCl2")).WithAdduct("[M+2py-Cl]+"); err != nil || ion.String() != Parse("[NiClC10D10N2]+").String() {
		t.Errorf("in an adduct: %v, %v", ion, err)
	}
	if _, err := isopeak.Parse("Ni(mysalen)"); err == nil {
		t.Error("a definition has reached the default table")
	}
	for _, bad := range [][]string{{"x"}, {"Fe=C2"}, {"CO=C2"}, {"a1=C"}, {"ab=Qq"}, {"ab=Cl-"}, {"ab=(cd)2", "cd=(ab)2"}, {"ab=C", "ab=N"}} {
		if _, err := chem.NIST().WithDefinitions(bad...); err == nil {
			t.Errorf("%q is taken", bad)
		}
	}
}

var twoSpellings = regexp.MustCompile(`^write (\S+)(?: for the [a-z ]+,)? or (\S+)`)

func TestAdvisedFormulasGiveWhatTheyPromise(t *testing.T) {
	for text, want := range map[string][2]string{
		"SO42-":      {"[O4S]2-", "[O42S]-"},
		"Fe2+":       {"[Fe]2+", "[Fe2]+"},
		"13CO2":      {"C13O26", "[13C]O2"},
		"15NH4+":     {"[H60N15]+", "[H4[15N]]+"},
		"13CH3OH":    {"C13H52O13", "[13C]H4O"},
		"2H2O":       {"H4O2", "[2H]2O"},
		"PtBu3":      {"C12H27P", "C12H27Pt"},
		"Pd(PtBu3)2": {"C24H54P2Pd", "C24H54PdPt2"},
		"co2":        {"CO2", "Co2"},
		"sio2":       {"IO2S", "O2Si"},
	} {
		_, err := isopeak.Parse(text)
		fault, isSyntax := errors.AsType[*chem.SyntaxError](err)
		if !isSyntax || twoSpellings.FindString(fault.Suggestion) == "" {
			t.Errorf("%s: %v", text, err)
			continue
		}
		for i, advised := range twoSpellings.FindStringSubmatch(fault.Suggestion)[1:] {
			if m, err := isopeak.Parse(advised); err != nil || m.String() != want[i] {
				t.Errorf("%s advises %s, which gives %v, %v; want %s", text, advised, m, err, want[i])
			}
		}
	}
}

func FuzzDefinition(f *testing.F) {
	f.Add("nacnac=C29H41N2", "ab=(nacnac)2", "Ni(ab)Cl")
	f.Add("py=C5D5N", "L=PPh3", "RuL3(py)")
	f.Fuzz(func(t *testing.T, first, second, text string) {
		table, err := chem.NIST().WithDefinitions(first, second)
		if err != nil {
			return
		}
		m, err := table.Parse(text)
		if err != nil {
			return
		}
		checkParsesBack(t, m)
		if back, err := table.Parse(m.String()); err != nil || back.String() != m.String() {
			t.Errorf("%v parses back as %v, %v", m, back, err)
		}
	})
}
