package notation

import (
	"strings"
	"testing"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/text/fault"
)

func TestLigandsHaveTheAtomsOfTheirSMILES(t *testing.T) {
	const cy2P, tBu2P = "C1CCCCC1P(C1CCCCC1)", "CC(C)(C)P(C(C)(C)C)"
	const tripyl = "-c1c(C(C)C)cc(C(C)C)cc1C(C)C"
	for text, smiles := range map[string]string{
		"HBpin":        "B1OC(C)(C)C(C)(C)O1",
		"B2pin2":       "CC1(C)OB(OC1(C)C)B1OC(C)(C)C(C)(C)O1",
		"HBcat":        "B1Oc2ccccc2O1",
		"HBneop":       "B1OCC(C)(C)CO1",
		"HBdan":        "B1Nc2cccc3cccc(N1)c23",
		"SPhos":        cy2P + "c1ccccc1-c1c(OC)cccc1OC",
		"RuPhos":       cy2P + "c1ccccc1-c1c(OC(C)C)cccc1OC(C)C",
		"DavePhos":     cy2P + "c1ccccc1-c1ccccc1N(C)C",
		"MePhos":       cy2P + "c1ccccc1-c1ccccc1C",
		"CyJohnPhos":   cy2P + "c1ccccc1-c1ccccc1",
		"JohnPhos":     tBu2P + "c1ccccc1-c1ccccc1",
		"tBuXPhos":     tBu2P + "c1ccccc1" + tripyl,
		"BrettPhos":    cy2P + "c1c(OC)ccc(OC)c1" + tripyl,
		"tBuBrettPhos": tBu2P + "c1c(OC)ccc(OC)c1" + tripyl,
		"H2(salen)":    "Oc1ccccc1C=NCCN=Cc1ccccc1O",
		"H2(salophen)": "Oc1ccccc1C=Nc1ccccc1N=Cc1ccccc1O",
		"H2(acacen)":   "CC(O)=CC(C)=NCCN=C(C)C=C(C)O",
		"H(dmgH)":      "ON=C(C)C(C)=NO",
		"PtCODCl2":     "C1=CCCC=CCC1.Cl[Pt]Cl",
		"Mo(NBD)":      "C1=CC2C=CC1C2.[Mo]",
	} {
		checkSame(t, nil, text, "smiles:"+smiles)
	}
}

func TestAMassNumberAmongSpacedElements(t *testing.T) {
	checkSame(t, nil, "C5 13C1 H12 O6", "C5[13C]H12O6")
	checkSame(t, nil, "13C6 H9 2H3 15N O6", "[13C]6H9D3[15N]O6")
	for _, text := range []string{"CaCl2 2H2O", "Ca Cl2 2H2O", "C6 H6 2H", "C6H12O6 13C6"} {
		if m, err := isopeak.Parse(text); err == nil {
			t.Errorf("%s is read as %v", text, m)
		}
	}
}

func TestARangeOfCountsIsNoHydrate(t *testing.T) {
	for text := range strings.FieldsSeq("CF3(CF2)2..8COOH [C2H4O]5..20H2O CH3(CH2)2..8Br (CF2)2..8 C8..12H18 C10H16..20Cl4O") {
		if _, err := isopeak.Parse(text); fault.CodeOf(err) != "range-of-counts" {
			t.Errorf("%s: %v", text, err)
		}
	}
	checkSame(t, nil, "Al2(SO4)3..18H2O", "Al2S3O30H36")
	checkSame(t, nil, "Cu(OAc)2..4MeOH", "CuC8H22O8")
}
