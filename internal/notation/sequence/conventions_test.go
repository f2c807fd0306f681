package sequence_test

import (
	"math"
	"strings"
	"testing"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/testutil/atomtest"
)

func mustParse(t *testing.T, text string) *molecule.Molecule {
	t.Helper()
	m, err := parse(text)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return m
}

func TestWarnings(t *testing.T) {
	for code, texts := range map[string]string{
		"small-letters":  "rna:GuAAccAAG dna:ACGtacgTAC dna:g*c*A*T rna:acmGU",
		"plain-cytosine": "dna:+C*+A*T rna:eCeA",
		"glycan-name":    "peptide:N[A2]",
		"unlisted-site": `peptide:[Gln->pyro-Glu]-EVQLK peptide:AQ[Gln->pyro-Glu]K peptide:PEPA[UNIMOD:21]K peptide:PEPK-[Acetyl]
			peptide:[Amidated]-PEK peptide:PEK[Amidated]A peptide:[Phospho]?GAG peptide:S(GA)[Phospho]K peptide:<[Phospho]@A>AK
			peptide:SK//A[Phospho]G peptide:_AA(ph)K_ peptide:<[Amidated]@N-term>AK`,
		"": `rna:guaaccaag dna:/5Phos/acgt dna:a*c*g rna:mAfCrG dna:+[m5C]+A dna:+C[Formula:CH2]A
			peptide:[Gln->pyro-Glu]-QVK peptide:Q[Gln->pyro-Glu]VK peptide:A[Acetyl]GK peptide:AGA[Amidated] peptide:Ac-AG-NH2
			peptide:[TMT6plex]-AC[Carbamidomethyl]M[Oxidation]N[Deamidated]Y[Phospho]K[GG][TMT6plex]R[Label:13C(6)15N(4)]
			peptide:[Phospho]?[Acetyl]-GSG peptide:G(AS)[Phospho]G peptide:GA[Ala->Ser][Phospho]G peptide:GJ[Label:13C(6)]G
			peptide:<[TMTpro]@K,N-term><[Gln->pyro-Glu]@N-term:Q>QK peptide:AK//Q[Gln->pyro-Glu]K peptide:n[Acetyl]AGc[Amidated]
			peptide:pGlu-Hyp-Gly peptide:{Hex}AG peptide:GA[Formula:HPO3]G`,
	} {
		for text := range strings.FieldsSeq(texts) {
			got := ""
			for _, r := range molecule.Of(mustParse(t, text)).Remarks {
				got += r.Code
			}
			if got != code {
				t.Errorf("%s has the remarks %q, want %q", text, got, code)
			}
		}
	}
}

func TestTwoSpellingsHaveTheSameAtoms(t *testing.T) {
	for text, plain := range map[string]string{
		"smiles:[D]O[T]":                          "smiles:[2H]O[3H]",
		"smiles:CCl |(0,-1.5,;.2,0,)|":            "smiles:CCl",
		"smiles:CN(C)[O] |^1:3|":                  "smiles:CN(C)[O]",
		"smiles:CCC |^1:0,2,^2:1|":                "smiles:[CH2][C][CH2]",
		"smiles:CO |$;OH$,lp:1:2,atomProp:0.a.b|": "smiles:CO",
		"smiles:[NH3][Pt] |C:0.0|":                "smiles:N->[Pt]",

		"dna:A/iMe-dC/G":                    "dna:A[m5C]G",
		"dna:/52MOErC/*/i2FA/*/32FU/":       "dna:e[m5C]*fA*fU",
		"dna:/52MOErA//i2MOErG//32FC/":      "dna:eAeGfC",
		"dna:/52FG//ideoxyU//32MOErT/":      "dna:fGdUeT",
		"dna:/5Phos/*T":                     "dna:/5Phos/T[Formula:SO-1]",
		"dna:/5AmMC6//idSp//3SpC3/":         "smiles:NCCCCCCOP(O)(=O)OCC1OCCC1OP(O)(=O)OCCCO",
		"peptide:K[XLMOD:02126#XL1]K[#XL1]": "peptide:K[X:DSSO#XL1]K[#XL1]",
		"peptide:K[X:2029#XL1]K[#XL1]":      "peptide:K[X:DSP#XL1]K[#XL1]",
	} {
		m, err := parse(text)
		atomtest.Check(t, text, m, err, atomtest.Of(mustParse(t, plain)), 0)
	}
}

func TestGlycansByName(t *testing.T) {
	for composition, names := range map[string]string{
		"HexNAc2Hex5":           "Man5 M5 man-5",
		"HexNAc2Hex9":           "Man9",
		"HexNAc4Hex3":           "G0 A2 A2G0",
		"HexNAc4Hex3Fuc1":       "G0F FA2 A2G0F F(6)A2",
		"HexNAc3Hex3Fuc1":       "G0F-N G0F-GlcNAc FA1",
		"HexNAc5Hex3Fuc1":       "G0FB G0F+N FA2B",
		"HexNAc4Hex4Fuc1":       "G1F G1Fa G1Fb FA2[6]G1",
		"HexNAc4Hex5NeuAc2":     "G2S2 A2G2S2 A2G(4)2S(3,6)2",
		"HexNAc4Hex5Fuc1NeuAc1": "G2FS1 G2FS G2S1F FA2G2S1",
		"HexNAc4Hex6Fuc1NeuGc1": "FA2G2Ga1Sg1",
		"HexNAc6Hex7NeuAc4":     "A4G4S4",
	} {
		want := atomtest.Of(mustParse(t, "peptide:N[Glycan:"+composition+"]"))
		for name := range strings.FieldsSeq(names) {
			for _, text := range []string{"peptide:N[" + name + "]", "peptide:N[Glycan:" + name + "]"} {
				m, err := parse(text)
				atomtest.Check(t, text, m, err, want, 0)
			}
		}
	}
}

// Catalogues give what a code adds to a strand's average mass, to 0.1 Da.
func TestCodesAddTheirCatalogueMasses(t *testing.T) {
	plain := molecule.Of(mustParse(t, "dna:TT")).Average()
	for code, want := range map[string]float64{
		"5Phos": 80.0, "iMe-dC": 303.2, "i5HydMe-dC": 319.2, "ideoxyU": 290.2, "ideoxyI": 314.2, "i2AmPr": 313.2, "i6diPr": 328.2,
		"i5Br-dU": 369.1, "iN6Me-dA": 327.2, "i8oxodG": 345.2, "3InvdT": 304.2, "5InvddT": 288.2, "3ddC": 273.2,
		"iSpC3": 138.1, "3C6": 180.1, "iSp9": 212.1, "iSp18": 344.3, "idSp": 180.1, "iSpPC": 344.3,
		"5AmMC6": 179.2, "5AmMC12": 263.3, "iAmMC6T": 458.4, "5ThioMC6-D": 328.4, "3ThioMC3-D": 244.3, "5Hexynyl": 160.1, "5Acryd": 247.2,
		"5Biosg": 393.4, "3Bio": 437.4, "3BioTEG": 569.6, "iBiodT": 684.7, "56-FAM": 537.5, "36-FAM": 569.5, "iFluorT": 816.7,
		"3AmMO": 211.2, "iUniAmM": 209.2, "i5OctdU": 394.3, "5PCBio": 597.6, "3CholTEG": 756.0,
		"5HEX": 744.1, "5TET": 675.2, "5Cy3": 506.6, "5Cy5": 532.6, "3BHQ_1": 554.5, "3BHQ_2": 556.5,
	} {
		before := strings.IndexByte("5i3", code[0])
		text := "dna:" + "TT"[:before] + "/" + code + "/" + "TT"[before:]
		if got := molecule.Of(mustParse(t, text)).Average() - plain; math.Abs(got-want) > 0.06 {
			t.Errorf("%s adds %.2f Da, want %.1f", code, got, want)
		}
	}
}

func TestWhatHasNoOneCompositionIsRefused(t *testing.T) {
	for _, text := range []string{
		"smiles:CCO |Sg:n:1:n:ht|", "smiles:CCC |LN:1:1.3|", "smiles:CC |$;Ph$|", "smiles:CC |(0,0,;1,0,),RG:_R1={C}|", "smiles:CC.Cl |m:2:0.1|",
		"smiles:CN(C)C |^1:1|", "smiles:C |^1:5|", "smiles:N[Pt] |C:0.0|", "smiles:C |", "smiles:C |r| name", "smiles:[3D]",
		"dna:A/5Biosg/C", "dna:A/3InvdT/C", "dna:A/iSp18", "dna:/5Phos/", "dna:/5Phos//3Phos/",
		"peptide:N[G0FS1]", "peptide:N[A2F]", "peptide:N[A2S1G1F]", "peptide:N[G2S(2)F]", "peptide:N[A2G1Fb]", "peptide:K[XLMOD:09999#XL1]K[#XL1]",
	} {
		if m, err := parse(text); err == nil {
			t.Errorf("%s is read as %v", text, atomtest.Of(m))
		}
	}
}
