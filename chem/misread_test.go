package chem_test

import (
	"errors"
	"regexp"
	"strings"
	"testing"

	"github.com/isopeak/isopeak/chem"
)

// said gives a text's error, or else its warnings.
func said(text string) string {
	m, err := chem.NIST().Parse(text)
	if fault, isSyntax := errors.AsType[*chem.SyntaxError](err); isSyntax {
		return fault.Reason + "; " + fault.Suggestion
	}
	var warnings []string
	for _, r := range m.Remarks() {
		if r.Kind == chem.Warning {
			warnings = append(warnings, r.Text)
		}
	}
	return strings.Join(warnings, "\n")
}

// checkQuiet holds a text to the atoms of another, with no warning.
func checkQuiet(t *testing.T, text, want string) {
	t.Helper()
	if words := said(text); words != "" {
		t.Errorf("%s: %s", text, words)
	} else if got := parse(t, nil, text); got.String() != parse(t, nil, want).String() {
		t.Errorf("%s is %v, want %s", text, got, want)
	}
}

var firstSpelling = regexp.MustCompile(`write (\S+)`)

func TestTheFirstSpellingOfferedIsWhatWasMeant(t *testing.T) {
	for meant, texts := range map[string]string{
		"[13C]6H12O6": "C6H12O6 (13C6)|C6H12O6(13C6)|C6H12O6 [13C6]|C6H12O6 (¹³C₆)|C6H12O6 13C6|[13C6]-C6H12O6|13C6-C6H12O6|[13C6]C6H12O6|" +
			"[13C6] C6H12O6|C6H12O6 (U-13C6)|C6H12O6 (U-13C)|C6H12O6-U-13C6|[U-13C6]C6H12O6|C6 H12 O6 (13C6)",
		"C11H7D5N2O2":             "C11H12N2O2 (D5)|C11H12N2O2(D5)|C11H12N2O2 (d5)|C11H12N2O2 D5|d5-C11H12N2O2|[2H5]C11H12N2O2|C11H12N2O2 (indole-D5)",
		"C5H9[15N]O4":             "C5H9NO4 (15N)|C5H9NO4(15N)",
		"[13C]6H14[15N]2O2":       "C6H14N2O2 (13C6, 15N2)|C6H14N2O2 (13C6)(15N2)|[13C6,15N2]-C6H14N2O2",
		"[13C]6H15N2O2Cl":         "C6H14N2O2·HCl (13C6)|C6H14N2O2 (13C6)·HCl",
		"[13C:99%]3H7[15N:98%]O2": "C3H7NO2 (13C3, 99%; 15N, 98%)",
		"C4[13C]2H12O6":           "C6H12O6 (1,2-13C2)",
		"C5H5D9NO+":               "C5H14NO (D9)+|[C5H14NO (D9)]+",
		"[RuC30H24N6]2+":          "[RuII(bpy)3]2+",
		"[RuN6H18]3+":             "[RuIII(NH3)6]3+",
		"FeH12O6":                 "[Fe(H2O)6]II",
		"Fe2O3":                   "FeIII2O3|Fe2IIIO3",
		"[PtCl6]2-":               "[PtIVCl6]2-",
		"VOSO4":                   "VIVOSO4",
		"CrO3":                    "CrVIO3",
		"C8H12":                   "COD|Ni(Cod)2",
		"C10H8N2":                 "Bpy|Ru(Bpy)3|Ru(BPY)3",
		"C12H8N2":                 "Phen|Fe(Phen)3",
		"C10H14":                  "Cymene|Ru(p-Cymene)Cl2",
	} {
		for text := range strings.FieldsFuncSeq(texts, func(r rune) bool { return r == '|' }) {
			found := firstSpelling.FindStringSubmatch(said(text))
			if found == nil {
				t.Errorf("%s: %q offers nothing", text, said(text))
				continue
			}
			checkQuiet(t, found[1], meant)
		}
	}
}

func TestAWarningKeepsTheReading(t *testing.T) {
	for text, want := range map[string]string{
		"C6H12O6 (13C6)": "C6[13C]6H12O6", "CuII": "CuI2", "NPr4+": "[NPr4]+", "ArB(OH)2": "ArBH2O2", "peptide:GpS": "C10H17N3O5",
	} {
		if got := parse(t, nil, text).String(); got != want {
			t.Errorf("%s is %s, want %s", text, got, want)
		}
	}
}

func TestLikelySlipsAreSpokenOf(t *testing.T) {
	for words, texts := range map[string]string{
		"praseodymium":      "RuCl2(PPr3)3 NPr4+ Pr4NBr Pr4NPF6 Ti(OPr)4 PrOH PrMgBr Pr2O Pr3SiH HNPr2 MeOPr N(Pr)4+ AuClIPr IPr",
		"argon":             "RuCl2(PAr3)3 ArB(OH)2 ArOH ArBr Ar3P PAr4+ NaB(ArF)4 [Pd(Ar)(PPh3)2]+ Ti(OAr)4",
		"BArF24":            "NaBArF [Ru(bpy)3](BArF)2 NaBArF4",
		"oxidation state":   "FeII CoIIICl3 [63Cu]II Pd0(PPh3)4 Ru^II(bpy)3 63Cu(I) Fe(VIII)",
		"no hydrogen":       "Ru(Me2bpy)3 Me4phen (MeCp)2Fe KTpMe2",
		"donor atoms":       "Pd(κ2-O,O-acac)2 Pd(κ2-P,N) Ru(κ1-S-dmso) Ru(dmso-κS)4 (η6C6H6)Cr",
		"RuCl2(CHPh)(PCy3)": "RuCl2(=CHPh)(PCy3)2",
		"smiles:CC(=O)O":    "CC(=O)O",
		"does not have":     "C6H12O6(d13) C6H12O6(U-15N)",
		"not looked up":     "Lab Blank Std pool",
		"with hydrogen as well; for a neutral ligand": `smiles:Cl[Ru](Cl)(P(C)(C)C)=C smiles:CS(C)[Pt]Cl smiles:CS(C)(=O)[Ru] smiles:O=C[Fe]
			smiles:CN1C=CN(C)C1[Au]Cl smiles:CN1C=CN(C)C1->[Au]Cl smiles:CN(C)(C)[Cu] smiles:CN=C[Au]`,
	} {
		for text := range strings.FieldsSeq(texts) {
			if got := said(text); !strings.Contains(got, words) {
				t.Errorf("%s: %q lacks %q", text, got, words)
			}
		}
	}
}

func TestTheirRealTwinsAreQuiet(t *testing.T) {
	for text := range strings.FieldsSeq(`(13C)6H12O6 C2H4(13C)O2 C4H12N2O2(13C)2 [13C2]C4H12O6 C11H7N2O2(D5) C5H10NO3(15N) C5H9NO3[18O] C2H3[2H3]
		H2(18O) CO(18O) C6H12O6-13C6 Ru(py-d5)4Cl2 CD3(CH2)2CD3 D2O DMSO
		CuI PdI2 RuI2(PPh3)3 BiVO4 YVO4 VI3 CsVI3 CuInS2 NiIr CH2I2 C6H12O6Na0 Fe(I2)Cl Pt(I1V)
		Pr2O3 Pr6O11 PrCl3 Pr(NO3)3 Pr(OH)3 PrPO4 O4PPr PrN PrO+ PrOH+ Pr2SiO5 Pr2NiO4 Pr2S3 Pr2O2S LiPrF4 Cp3Pr Pr(acac)3 [141Pr]4N iPr2NH N(nPr)4+
		Ar Ar2^+ ArH+ ArO+ ArCl+ [ArN2]+ CuAr+ HArF ArFH C6H6Ar C6H6·Ar PhOH·2Ar CH3COD PtMe2bpy Cp2TiMe2 CpMo(CO)3Me
		smiles:C[Mg]Br smiles:C[Zn]C smiles:CCCC[Sn](C)(C)C smiles:CN(C)[Ti](N(C)C)(Cl)Cl smiles:N[Pt](N)(Cl)Cl smiles:CS[Au] smiles:CC(=O)[Mn]
		smiles:C[P](C)(C)[Au]Cl smiles:CP(C)(C)->[Au]Cl smiles:CN1C=CN(C)[C]1[Au]Cl smiles:CN1C=CN(C)C1=[Au]Cl smiles:C=C[Pd]Cl smiles:CN(C)C[Ta]
		smiles:N#C[Fe] smiles:c1ccccc1[Hg]Cl smiles:CP(C)[Zr] smiles:O[Fe]`) {
		if got := said(text); got != "" {
			t.Errorf("%s: %s", text, got)
		}
	}
}

func TestWhatCarriesNoAtomsIsPassedOver(t *testing.T) {
	for text, want := range map[string]string{
		"RuCl2(p-cymene)(PPh3)":          "C28H29Cl2PRu",
		"[(η6-p-cym)RuCl(μ-Cl)]2":        "C20H28Cl4Ru2",
		"(η⁵-C5H5)2Fe":                   "C10H10Fe",
		"(eta5-Cp*)2Fe":                  "C20H30Fe",
		"Cu2(µ-η2:η2-O2)":                "Cu2O2",
		"Pd(κ2-OAc)2":                    "C4H6O4Pd",
		"cis-[PtCl2(NH3)2]":              "PtCl2N2H6",
		"P(t-Bu)3":                       "C12H27P",
		"i-PrOH":                         "C3H8O",
		"P(o-Tol)3":                      "C21H21P",
		"Chemical Formula: C28H29ClPRu+": "[C28H29ClPRu]+",

		"Chemical Formula: CH4\nExact Mass: 16.03": "CH4",

		"Formula: C6H12O6 [M+H]+": "[C6H13O6]+",
	} {
		checkQuiet(t, text, want)
	}
}

// ligands give a compound of each, and its structure.
var ligands = map[string]string{
	"cymene":   "Cc1ccc(C(C)C)cc1",
	"cot":      "C1=CC=CC=CC=C1",
	"tht":      "C1CCSC1",
	"dppz":     "c1ccc2nc3c4cccnc4c4ncccc4c3nc2c1",
	"dpq":      "c1cnc2c(c1)c1nccnc1c1cccnc12",
	"bpym":     "c1cnc(nc1)-c1ncccn1",
	"dtbpy":    "CC(C)(C)c1ccnc(c1)-c1cc(ccn1)C(C)(C)C",
	"cyclen":   "C1CNCCNCCNCCN1",
	"pmdeta":   "CN(C)CCN(C)CCN(C)C",
	"TMEDA":    "CN(C)CCN(C)C",
	"depe":     "CCP(CC)CCP(CC)CC",
	"dcpe":     "C1CCCCC1P(C1CCCCC1)CCP(C1CCCCC1)C1CCCCC1",
	"dppbz":    "c1ccccc1P(c1ccccc1)c1ccccc1P(c1ccccc1)c1ccccc1",
	"DPEphos":  "c1ccccc1P(c1ccccc1)c1ccccc1Oc1ccccc1P(c1ccccc1)c1ccccc1",
	"XPhos":    "CC(C)c1cc(C(C)C)c(c(c1)C(C)C)-c1ccccc1P(C1CCCCC1)C1CCCCC1",
	"H(allyl)": "CC=C",
	"H(dbm)":   "c1ccccc1C(=O)CC(=O)c1ccccc1",
	"H(piq)":   "c1ccccc1-c1nccc2ccccc12",
	"H(bzq)":   "c1ccc2c(c1)ccc1cccnc12",

	"H(dfppy)":  "Fc1ccc(c(F)c1)-c1ccccn1",
	"KTp":       "[K+].[BH-](n1cccn1)(n1cccn1)n1cccn1",
	"Tp*K":      "[K+].[BH-](n1c(C)cc(C)n1)(n1c(C)cc(C)n1)n1c(C)cc(C)n1",
	"IPrAuCl":   "CC(C)c1cccc(C(C)C)c1N1C=CN(c2c(C(C)C)cccc2C(C)C)C1=[Au]Cl",
	"Au(IPr)Cl": "CC(C)c1cccc(C(C)C)c1N1C=CN(c2c(C(C)C)cccc2C(C)C)C1=[Au]Cl",
	"NaBArF24":  "[Na+].[B-]" + strings.Repeat("(c1cc(C(F)(F)F)cc(C(F)(F)F)c1)", 4),
	"KBArF20":   "[K+].[B-]" + strings.Repeat("(c1c(F)c(F)c(F)c(F)c1F)", 4),
}

func TestLigandsHaveTheAtomsOfTheirStructures(t *testing.T) {
	for text, smiles := range ligands {
		checkQuiet(t, text, "smiles:"+smiles)
	}
}

func TestSmallLettersInAPeptideGetTheirProForma(t *testing.T) {
	for text, want := range map[string]string{
		"PEPpTIDE": "PEPT[Phospho]IDE", "AcamCK/2": "AC[Carbamidomethyl]K/2", "acPEPTIDE": "[Acetyl]-PEPTIDE", "AoxMK": "AM[Oxidation]K",
		"AMoxK": "AM[Oxidation]K", "AacKpY": "AK[Acetyl]Y[Phospho]", "PEPsM[Oxidation]": "PEPS[Phospho]M[Oxidation]", "pEHP": "E[Glu->pyro-Glu]HP",
	} {
		if got := said("peptide:" + text); !strings.HasSuffix(got, "write "+want) || said("peptide:"+want) != "" {
			t.Errorf("%s: %s", text, got)
		}
	}
	if got := said("peptide:PEPaTIDE"); !strings.Contains(got, "PEPATIDE") {
		t.Errorf("%q does not say what was read", got)
	}
}

func TestCounterIonsBringTheirCharge(t *testing.T) {
	salt := parse(t, nil, "RuC99H99As2B2Cl2F60N2O12P2S4Sb2")
	for want, ions := range map[int]string{2: "PF6 BF4 OTf OMs OTs ClO4 NO3 BPh4 SbF6 AsF6 NTf2 BArF24", -2: "NBu4 PPh4"} {
		for ion := range strings.FieldsSeq(ions) {
			for _, adduct := range []string{"[M-2" + ion + "]", "[M-(" + ion + ")2]"} {
				if m, err := salt.WithAdduct(adduct); err != nil || m.Charge() != want {
					t.Errorf("%s: %v, %v", adduct, m, err)
				}
			}
		}
	}
	if _, err := salt.WithAdduct("[M-2SCN]"); err == nil || !strings.Contains(err.Error(), "[M-2SCN]2+") {
		t.Errorf("an unknown anion: %v", err)
	}
}
