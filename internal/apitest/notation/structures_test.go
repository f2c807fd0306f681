package notation

import (
	"errors"
	"strings"
	"testing"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/chem"
	. "github.com/isopeak/isopeak/internal/testutil/iontest"
	"github.com/isopeak/isopeak/internal/testutil/tsvtest"
)

func TestStructuresAndChainsHaveTheirReferenceMasses(t *testing.T) {
	for _, row := range tsvtest.Read(Testdata + "structures.tsv") {
		m, err := IonOf(row["text"], row["adduct"])
		checkReading(t, row, m, err)
	}
}

func TestPublishedFormulas(t *testing.T) {
	for text, want := range map[string]string{
		"dna:G*C*G*T*T*T*G*C*T*C*T*T*C*T*T*C*T*T*G*C*G":                              "C204H263N63O114P20S20", // fomivirsen
		"rna:eT*e[m5C]*eA*e[m5C]*eT*eT*eT*e[m5C]*eA*eT*eA*eA*eT*eG*e[m5C]*eT*eG*eG":  "C234H340N61O128P17S17", // nusinersen
		"peptide:<[Dehydro]@C>GIVEQCCTSICSLYQLENYCN//FVNQHLCGSHLVEALYLVCGERGFFYTPKT": "C257H383N65O77S6",      // insulin
		"peptide:pGlu-His-Trp-Ser-Tyr-Gly-Leu-Arg-Pro-Gly-NH2":                       "C55H75N17O13",          // gonadorelin
		"peptide:H-Tyr-D-Ala-Gly-Phe-D-Leu-OH":                                       "C29H39N5O7",            // DADLE
	} {
		checkSame(t, nil, text, want)
	}
}

// The SMILES are a second, independent spelling of each nucleoside and link.
func TestOligonucleotidesAreTheirStructures(t *testing.T) {
	const adenine, thymine = "n9cnc8c(N)ncnc89", "N9C=C(C)C(=O)NC9=O"
	for text, smiles := range map[string]string{
		"rna:mA":              "OCC1OC(" + adenine + ")C(OC)C1O",
		"rna:fA":              "OCC1OC(" + adenine + ")C(F)C1O",
		"rna:eT":              "OCC1OC(" + thymine + ")C(OCCOC)C1O",
		"dna:+T":              "OCC12OC(" + thymine + ")C(OC2)C1O",
		"dna:rT":              "OCC1OC(" + thymine + ")C(O)C1O",
		"dna:[m5C]":           "OCC1OC(N2C=C(C)C(N)=NC2=O)CC1O",
		"dna:C[Formula:CH2]":  "OCC1OC(N2C=C(C)C(N)=NC2=O)CC1O",
		"rna:5'-dU/3Phos/-3'": "OCC1OC(N2C=CC(=O)NC2=O)CC1OP(O)(O)=O",
		"dna:/5Phos/A*T":      "OP(O)(=O)OCC1OC(" + adenine + ")CC1OP(=O)(S)OCC1OC(" + thymine + ")CC1O",
	} {
		checkSame(t, nil, text, "smiles:"+smiles)
	}
}

func TestStructuresHaveTheirFormulas(t *testing.T) {
	for text, want := range map[string]string{
		"smiles:c1ccc2cccc2cc1":                   "C10H8",
		"smiles:C1:C:C:C:C:C:1":                   "C6H6",
		"smiles:O=n1ccccc1":                       "C5H5NO",
		"smiles:[cH-]1cccc1.[cH-]1cccc1.[Fe++]":   "C10H10Fe",
		"smiles:[O--]":                            "[O]2-",
		"smiles:[O-2]":                            "[O]2-",
		"smiles:[Mg++].[O--]":                     "MgO",
		"smiles:[Fe+++].[N---]":                   "FeN",
		"smiles:C1.C1":                            "C2H6",
		"smiles:N->[Pt](Cl)(Cl)<-N":               "H6Cl2N2Pt",
		`smiles:F/C=C\[C@@H:1](O)C#N |&1:3,r|`:    "C4H4FNO",
		"smiles:C%(100)CC%(100)":                  "C3H6",
		"SMILES: CCO [M+H]+":                      "[C2H7O]+",
		"InChI=1S/p+1/i/hD":                       "[2H]+",
		"InChI=1S/H2/h1H/i1+1D":                   "D2",
		"InChI=1S/BrH/h1H/i1+1":                   "H[81Br]",
		"InChI=1S/2ClH.Ca/h2*1H;/q;;+2/p-2":       "CaCl2",
		"InChI=1S/3CH4O/c3*1-2/h3*2H,1H3/i2*1+1;": "C[13C]2H12O3",
	} {
		checkSame(t, nil, text, want)
	}
}

func TestOtherSpellingsOfPeptides(t *testing.T) {
	const modified = "[Acetyl]-AM[Oxidation]S[Phospho]K"
	for text, want := range map[string]string{
		"(UniMod:1)AM(UniMod:35)S(UniMod:21)K":                              modified,
		".(Acetyl)AM(Oxidation)S(Phospho)K.":                                modified,
		"_(ac)AM(ox)S(ph)K_":                                                modified,
		"_(ac)AM(ox)pSK_":                                                   modified,
		"_(Acetyl (Protein N-term))AM(Oxidation (M))S(Phospho (STY))K_":     modified,
		"_[Acetyl (Protein N-term)]AM[Oxidation (M)]S[Phospho (STY)]K_.2":   modified + "/2",
		"R.n[Acetyl]AM[Oxidation]S[Phospho]K.-":                             modified,
		"Ac-AM[Oxidation]S[Phospho]K-OH":                                    modified,
		"(>>>All)(>>One (of two))(>Heavy)[Acetyl]-AM[Oxidation]S[Phospho]K": modified,
		"[K].AMSK.[R]":    "AMSK",
		"AlaMetSerLys":    "AMSK",
		"ALA-MET-SER-LYS": "AMSK",
		"H-AMSK-NH2/2":    "AMSK-[Amidated]/2",

		"C[MOD:00034#XL1]AC[#XL1]":                    "CAC[Formula:H-2]",
		"C[UNIMOD:374#XL1]AC[Dehydro#XL1]":            "CAC[Formula:H-2]",
		"C[half cystine]AC[MOD:00798]":                "CAC[Formula:H-2]",
		"K[XLMOD:02001#XL1]A//K[X:DSS#XL1]":           "KAK[Formula:C8H12O3]",
		"K[Xlink:DSSO#XLa]A//K[#xla]":                 "KAK[Formula:C6H8O4S]",
		"AK[MOD:00134#BRANCH]//GG-[#BRANCH]":          "AK[GG]",
		"<[Acetyl]@N-term><[Amidated]@C-term:K>AK//G": "AK[Amidated]G[Acetyl][Acetyl][Formula:H2O]",
		"AK/[Na:z+1^2,H:z+1]":                         "AK/3[+2Na+,+H+]",
		"A[Formula:Al H-3:z+1]K/1":                    "A[Formula:AlH-4]K/2",
		"AK/[H-1:z-1^2]":                              "AK/-2",
		"N[Glycan:{C8H13N1O5}2Hex1]":                  "N[Glycan:HexNAc2Hex]",
		"[Oxidation|Position:M|CoMKP]^2?MM":           "M[Oxidation]M[Oxidation]",
	} {
		checkSame(t, nil, "peptide:"+text, "peptide:"+want)
	}
	for _, text := range []string{"+42.011AM+15.995K", "n[+42.011]AM(+15.995)K"} {
		if m, want := Parse("peptide:"+text), Parse("peptide:[+42.011]-AM[+15.995]K"); m.String() != want.String() {
			t.Errorf("%s is %v, want %v", text, m, want)
		}
	}
}

func TestRefusedStructuresSayWhy(t *testing.T) {
	for text, want := range map[string]string{
		"smiles:c1cccn1":                       "no valid bonding",
		"smiles:n1cccc1c1cccn1":                "no valid bonding",
		"smiles:Ccc":                           "in no ring",
		"smiles:C[*]":                          "wildcard",
		"smiles:CC>>C=C":                       "reaction",
		"smiles:C=1CC-1":                       "different bonds",
		"smiles:C12CC12":                       "bonded already",
		"smiles:CC O":                          "no spaces",
		"smiles:CCO |Sg:n:1:n:ht|":             "CXSMILES",
		"smiles:CH4":                           "square brackets",
		"smiles:C(C":                           "never closed",
		"smiles:CC=":                           "ends too early",
		"smiles:[Tc]":                          "mass number",
		"CC(=O)O":                              "write smiles:CC(=O)O",
		"RYYVLZVUVIJVGH-UHFFFAOYSA-N":          "InChIKey",
		"InChI=1/A/f/":                         "no element",
		"InChI=1S/CH4/h1H4/i1D5":               "more atoms of H",
		"InChI=1S/CH4/h1H4/i9+1":               "no such atom",
		"InChI=1S/CH4/h1H4/q;+1":               "more components",
		"InChI=1B/C2H4/c1-2/h1-2H2/z1":         "polymer",
		"dna:*AC":                              "between two",
		"dna:AC*":                              "between two",
		"rna:ma":                               "capital base",
		"dna:A/iUnknown/C":                     "Formula:",
		"peptide:K[X:DSS#XL1]A":                "dead end",
		"peptide:K[X:DSS]A":                    "dead end",
		"peptide:K[#XL1]K[#XL1]":               "no linker",
		"peptide:K[X:DSS#XL1]K[X:DSSO#XL1]":    "different linkers",
		"peptide:C[Dehydro#XL1]C[#XL1]C[#XL1]": "3 ends",
		"peptide:AM+16K":                       "AM[+16]K",
		"peptide:PEPK++":                       "PEPK/2",
		"peptide:PEPK2":                        "PEPK/2",
		"peptide:AM*K":                         "M[Oxidation]",
		"peptide:AM[147]K":                     "M[+15.9949]",
		"peptide:H-GLY-OH":                     "one letter a residue",
		"peptide:AK+GK":                        "chimeric",
	} {
		_, err := isopeak.Parse(text)
		if _, hasCaret := errors.AsType[*chem.SyntaxError](err); !hasCaret || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v; want %q", text, err, want)
		}
	}
}

func TestDoubtfulStructuresAreWarnedOf(t *testing.T) {
	for _, text := range []string{"smiles:CN(C)(C)C", "smiles:CC(C)(C)(C)C", "InChI=1S/C3H8O/c1-2-3", "dna:AmCG", "rna:acmGU", "peptide:_ACK_"} {
		if !isWarnedOf(Parse(text)) {
			t.Errorf("%s is read in silence", text)
		}
	}
}

func TestStructuresKeepTheLimitsOfFormulas(t *testing.T) {
	const rings = 50_000
	checkSame(t, nil, "smiles:"+strings.Repeat("c1ccc(cc1)", rings), "C300000H200002")
	for _, text := range []string{strings.Repeat("C(", 65) + "C" + strings.Repeat(")", 65), strings.Repeat("C", 1<<20)} {
		if _, err := isopeak.Parse("smiles:" + text); err == nil || !strings.Contains(err.Error(), "limit") {
			t.Error(err)
		}
	}
}

func FuzzSMILES(f *testing.F) { fuzzNotation(f, "text", "smiles:", isopeak.Parse) }
func FuzzInChI(f *testing.F)  { fuzzNotation(f, "text", "InChI=", isopeak.Parse) }
