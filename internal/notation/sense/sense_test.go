package sense_test

import (
	"fmt"
	"maps"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/isopeak/isopeak/chem"
	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/notation/formula"
	"github.com/isopeak/isopeak/internal/notation/sense"
	"github.com/isopeak/isopeak/internal/testutil/proptest"
)

func warnings(m *chem.Molecule) string {
	var texts []string
	for _, r := range m.Remarks() {
		if r.Kind == chem.Warning {
			texts = append(texts, r.Text)
		}
	}
	return strings.Join(texts, "\n")
}

func parse(t interface{ Fatalf(string, ...any) }, text string) *chem.Molecule {
	m, err := chem.NIST().Parse(text)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return m
}

func TestRealCompoundsAreQuiet(t *testing.T) {
	for text := range strings.FieldsSeq(`HCN KOH COS HF CO NO HOD KCN KSCN HCOOH HNCO COOH CH4 CH5+ NH4Cl H3O+
		C60 C70 C60H36 C60F48 C72H14O2 Xe50 Sn20 Au25 S8 (H2O)100 H201O100+ (CH4)20 Na13Cl12+ CuSO4·5H2O
		CH6ClN C4H14Cl2N2 H20Na2O14S SF6 IF7 PF6- [I3]- B10H14 LiAlH4 [ReH9]2- K2PtCl6 H3PW12O40 C2N14 C8HF15O2
		C8H2F15NO C10H15N C8H18O C6H13Cl C13H10 C14H4O6 C254H377N65O75S6 [C254H383N65O75S6]6+ C24H41O21-
		C6H11Na2O6+ C7H7+ C11[2]H3H12NO2S C[2H]4O CD3OD [13C]O2 [13C][18O] CCl4 [C10H10Fe2]+
		C30H50N16O8 C20H5F35S Xe35Cl Au25S18 Na35Cl34+ Cl[Pd]Cl [63Cu]CN Co(CO)(CO) [Fe](CO)5`) {
		if got := warnings(parse(t, text)); got != "" {
			t.Errorf("%s: %s", text, got)
		}
	}
}

func TestWarningsEndInTheLikelyMeaning(t *testing.T) {
	for texts, want := range map[string]string{
		"C5H915NO4": "C5H9[15N]O4", "C213C4H12O6": "C2[13C]4H12O6", "C6H1218O6": "C6H12[18O]6",
		"C8H92H5ClN5": "C8H9[2H]5ClN5", "C14H1137Cl2NO2": "C14H11[37Cl]2NO2", "H218O": "H2[18O]",
		"C7H7N18O3": "C7H7N[18O]3", "C102H8": "C10[2H]8", "C313C3H1415N4O2": "C3[13C]3H14[15N]4O2",
		"C13H4": "[13C]H4", "Cl37": "[37Cl]", "CH3Br81": "CH3[81Br]", "H2O18": "H2[18O]",
		"C12H14N22+": "C12H14N2^2+", "C10H8O42-": "C10H8O4^2-", "C30H24N6Ru2+": "C30H24N6Ru^2+",
		"C28H29ClP102Ru+": "C28H29ClP[102Ru]+", "C36H30ClP2106Pd+": "C36H30ClP2[106Pd]+",
		"C30H24N6102Ru^2+ C30H24N6102Ru2+": "C30H24N6[102Ru]^2+", "C20H20F35Cl": "C20H20F[35Cl]", "Na35Cl": "Na[35Cl]",

		"C[Pd]C C[Mg]Br Cl[Ru](Cl)[P](c1ccccc1)(c1ccccc1)c1ccccc1": "write smiles: before it",

		"C6H1206 H20 Fe203": "the letter O",
		"C2H60O CH3Cl20":    "",

		"PBS THF DCC NBS BHT SDS DTT PCC NHS BOP PFOS DIC His": "peptide: before it",
		"CCO CC(C)O C1CC1 ClCCl [2H]C([2H])([2H])O C[13C](O)O": "write smiles: before it",
	} {
		for text := range strings.FieldsSeq(texts) {
			m, err := chem.NIST().Parse(text)
			if err != nil && !strings.ContainsAny(text, "0123456789") {
				continue // a word may be refused instead
			}
			if got := warnings(m); got == "" || !strings.HasSuffix(got, want) {
				t.Errorf("%s: %q, %v; want the ending %q", text, got, err, want)
			}
		}
	}
}

func TestAdducts(t *testing.T) {
	for adducts, warns := range map[string]bool{
		"[M+20H]20+ [M+10Na-9H]+ [M+10Na]10+ [M+8HCOONa+Na]+ [M+30H2O+H]+ [M+PF6]- [12M+Na]+ [M+6ACN+H]+": false,
		"[M+13C+H]+ [M+Cl36]- [M+Br80]- [M+20Na]+":                                                        true,
	} {
		for adduct := range strings.FieldsSeq(adducts) {
			ion, err := parse(t, "C254H377N65O75S6").WithAdduct(adduct)
			if err != nil || warns != (warnings(ion) != "") {
				t.Errorf("%s: %q, %v", adduct, warnings(ion), err)
			}
		}
	}
}

func TestAFlattenedLabelIsRestored(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		carbon := rapid.IntRange(4, 30).Draw(t, "carbon")
		hydrogen := rapid.IntRange(carbon, 2*carbon-2).Draw(t, "hydrogen")
		label := rapid.SampledFrom([]string{"13C", "2H", "15N", "18O", "34S", "37Cl"}).Draw(t, "label")
		labelled := rapid.IntRange(2, 4).Draw(t, "labelled")
		want := map[string]int{"C": carbon, "H": hydrogen, "[" + label + "]": labelled}
		text := fmt.Sprintf("C%dH%d%s%d", carbon, hydrogen, label, labelled)
		_, spelling, _ := strings.Cut(warnings(parse(t, text)), "for an isotope, write ")
		meant := parse(t, spelling)
		if !maps.Equal(meant.Composition(), want) || warnings(meant) != "" {
			t.Fatalf("%s: %s is %v, %s", text, spelling, meant, warnings(meant))
		}
	})
}

func TestAnyElementsMassNumberIsRestored(t *testing.T) {
	for label := range strings.FieldsSeq("11B 23Na 28Si 32S 35Cl 39K 56Fe 63Cu 79Br 80Se 98Mo 102Ru 106Pd 120Sn 127I 193Ir 195Pt 238U") {
		for _, before := range []string{"C18H15", "C18H15P2", "C18H15N3", "C18H15O4", "C18H15F3"} {
			want := "write " + before + "[" + label + "]+"
			if got := warnings(parse(t, before+label+"+")); !strings.HasSuffix(got, want) {
				t.Errorf("%s%s+: %q", before, label, got)
			}
		}
	}
}

func TestSMILESGetsNoAdviceOnLigands(t *testing.T) {
	if got := warnings(parse(t, "Cc1ccccc1[Hg]Cl")); strings.Contains(got, "ligand") {
		t.Error(got)
	}
}

func TestAPastedExactMass(t *testing.T) {
	for _, c := range []struct{ formula, mass, want string }{
		{"C30H24N6Ru2+", "570.1095", "for that mass, write C30H24N6Ru^2+"},
		{"C10H8O2+", "144,06", "for that mass, write C10H8O^2+"},
		{"C8H15NO", "120.0", "check the formula"},
		{"C10H15N", "136.01", "for that mass, write C10H[15N]"},
		{"C6H12O6 [M+H]+", "1,180.06", "check the formula"},
		{"C30H24N6Ru^2+", "570.1095", ""},
		{"C10H8O2+", "160.05", ""},
		{"C60H122", "842,95", ""},
		{"C100H202", "1,403.58", ""},
		{"C6H12O6 [M+H]+", "180.06", ""},
		{"C6H12O6 [M+H]+", "181.07", ""},
		{"C6H12O6", "", ""},
	} {
		got := warnings(parse(t, "Chemical Formula: "+c.formula+"\r\nExact Mass: "+c.mass+"\r\nMolecular Weight: 1.00"))
		if !strings.HasSuffix(got, c.want) || c.want == "" && got != "" {
			t.Errorf("%v: %q", c, got)
		}
	}
}

func FuzzOfferedSpellingsAreQuiet(f *testing.F) {
	for _, text := range []string{"C5H915NO4", "C12H14N22+", "C30H24N6Ru2−", "Cl37", "[2H]C([2H])O", "PBS",
		"C30H24N6102Ru2+", "C[Pd]C", "Chemical Formula: C10H8O2+ Exact Mass: 144.06"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		m, err := chem.NIST().Parse(text)
		if err != nil {
			return
		}
		for _, r := range m.Remarks() {
			for _, lead := range []string{"for an isotope, write ", "for a charge, write ", "for that mass, write ", "charge, which is written "} {
				_, spelling, found := strings.Cut(r.Text, lead)
				if found && warnings(parse(t, spelling)) != "" {
					t.Errorf("%s: %s is warned of too", text, spelling)
				}
			}
		}
	})
}

func TestASoundFormulaAllocatesNothing(t *testing.T) {
	const text = "C8H10N4O2"
	m, _ := formula.Parse(text, element.NIST())
	if n := testing.AllocsPerRun(10, func() { sense.CheckFormula(text, m) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func BenchmarkCheck(b *testing.B) {
	for name, text := range map[string]string{"caffeine": "C8H10N4O2", "1MB": strings.Repeat("CH2", 333_000)} {
		m, _ := formula.Parse(text, element.NIST())
		b.Run(name+"/parse", func(b *testing.B) {
			for b.Loop() {
				_, _ = formula.Parse(text, element.NIST())
			}
		})
		b.Run(name+"/check", func(b *testing.B) {
			for b.Loop() {
				sense.CheckFormula(text, m)
			}
		})
	}
}
