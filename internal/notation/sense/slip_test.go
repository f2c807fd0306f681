package sense_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/isopeak/isopeak/chem"
)

func TestASlipIsMended(t *testing.T) {
	for pair := range strings.FieldsSeq(`C8H1ON4O2=C8H10N4O2 C1OH8=C10H8 C1OH1ON2=C10H10N2 C10H2OO2=C10H20O2 C10H2ON2=C10H20N2 C2OH42=C20H42
		C1O4-=ClO4- C6H5C1=C6H5Cl NaC1=NaCl HC1=HCl CH2C12=CH2Cl2 CHC13=CHCl3 CC14=CCl4 MgC12=MgCl2 C8H14C1N5=C8H14ClN5
		PdC12(PPh3)2=PdCl2(PPh3)2 CoC12·6H2O=CoCl2·6H2O K2PtC16=K2PtCl6 C14H9C15=C14H9Cl5
		NaCI=NaCl C6H5CI=C6H5Cl CH2CI2=CH2Cl2 Cl2H22O11=C12H22O11
		C6H1206=C6H12O6 H20=H2O Fe203=Fe2O3 C2H50H=C2H5OH CH3C0OH=CH3COOH C8H10N402=C8H10N4O2 C10H12N20=C10H12N2O
		C10H206=C10H2O6 C24H806=C24H8O6 C12H8Cl60=C12H8Cl6O C13H8Cl20=C13H8Cl2O`) {
		typed, meant, _ := strings.Cut(pair, "=")
		if got := warnings(parse(t, typed)); !strings.Contains(got, "write "+meant+" if") {
			t.Errorf("%s: %q; want %s", typed, got, meant)
		}
	}
}

func TestOddButRealFormulasAreNoSlips(t *testing.T) {
	for text := range strings.FieldsSeq(`C1H4O1 C1H4 C1H3 C1O2 C1Cl4 C1H2Cl2 C2H6S1O C10H15N1O C6H6N0O1 H22C12O11 NaC12H25SO4 Fe3C12O12 Ti8C12
		C6H5CH2OH C2H5OC2H5 C12H25OH CI4 CH3I C12Cl10 C12F26 Cl2H6N2Pt H3O C13- Au102 Al2O3 N2O C30H50O15N2 C36H60O33S C36H60O23Na
		[13CH3]I [13CH3]OH C198H203 C10H2Cl20 C12H2Cl20`) {
		m, err := chem.NIST().Parse(text)
		if err != nil || warnings(m) != "" {
			t.Errorf("%s: %q, %v", text, warnings(m), err)
		}
	}
}

func TestHydrocarbonsAndChlorinatedParaffinsAreNoSlips(t *testing.T) {
	var texts []string
	for carbon := 14; carbon <= 700; carbon++ {
		for _, hydrogen := range []int{carbon, carbon + 5, 2*carbon - 1, 2*carbon + 1, 2*carbon + 2} {
			texts = append(texts, fmt.Sprintf("C%dH%d", carbon, hydrogen), fmt.Sprintf("C%dH%d^+", carbon, hydrogen))
		}
	}
	for carbon := 10; carbon <= 30; carbon++ {
		for chlorine := 2; chlorine <= carbon+2; chlorine++ {
			texts = append(texts, fmt.Sprintf("C%dH%dCl%d", carbon, 2*carbon+2-chlorine, chlorine))
		}
	}
	for _, text := range texts {
		if got := warnings(parse(t, text)); strings.Contains(got, "is read as typed") {
			t.Error(got)
		}
	}
}

func TestAFormulaIsJudgedWhereverItStands(t *testing.T) {
	for pieces, isDoubted := range map[string]bool{
		"C2H302 C4H602 C8H1ON4O2 C1O4 C6H4C1 CI C5H915NO4":     true,
		"C2H3O2 CH2 C1H2 H2C1 H4 NH4 HPO3 C8H10N4O2 H20C12O10": false,
	} {
		for piece := range strings.FieldsSeq(pieces) {
			for _, place := range []string{"C9H14N3O8P [M+#+H]+", "C90H999N300O80P [2M-#]2-", "peptide:PEK[Formula:#]", "dna:AC[Formula:#]G", "peptide:PEK/[#:z+1]"} {
				text := strings.Replace(place, "#", piece, 1)
				m, err := chem.NIST().Parse(text)
				if err != nil && strings.Contains(place, "-#") {
					continue // it loses atoms that are not there
				}
				if err != nil || strings.Contains(warnings(m), piece) != isDoubted {
					t.Errorf("%s: %q, %v", text, warnings(m), err)
				}
			}
			if _, err := chem.NIST().WithDefinitions("ab=" + piece); (err != nil) != isDoubted {
				t.Errorf("ab=%s: %v", piece, err)
			}
		}
	}
}
