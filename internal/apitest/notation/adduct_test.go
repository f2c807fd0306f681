package notation

import (
	"errors"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/chem"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/options"
	. "github.com/isopeak/isopeak/internal/testutil/iontest"
	"github.com/isopeak/isopeak/internal/text/remark"
)

func isWarnedOf(m *isopeak.Molecule) bool {
	return slices.ContainsFunc(m.Remarks(), func(r chem.Remark) bool { return r.Kind == remark.Warning })
}

func TestAdductsGiveTheAtomsThatLabsMean(t *testing.T) {
	for _, c := range [][3]string{
		{"C6H12O6", "[M6C13+H]", "[[13C]6H13O6]+"},
		{"C6H12O6", "[M6C'+H]", "[[13C]6H13O6]+"},
		{"C6H12O6", "[M7H2+H]1+", "[C6H6D7O6]+"},
		{"C6H12O6", "[M5D+Na]", "[C6H7D5O6Na]+"},
		{"C6H12O6", "[MD+H]", "[C6H12DO6]+"},
		{"C6H12O6", "[M2H2+H]", "[C6H11D2O6]+"},
		{"C6H12O6", "[2M6C13+Na]", "[[13C]12H24O12Na]+"},
		{"C6H12O6", "[M3O18-H]", "[C6H11O3[18O]3]-"},
		{"C6H12O6", "[M6C13]", "[13C]6H12O6"},
		{"C6H12O6", "[M6C13-CO2-H]", "[[13C]5H11O4]-"},
		{"C6H14N2O2", "[M6C132N15+H]", "[[13C]6H15[15N]2O2]+"},
		{"C6H14N2O2", "[M2H23C13+H]", "[C3[13C]3H13D2N2O2]+"},
		{"C14H11Cl2NO2", "[MCl37+H]+", "[C14H12Cl[37Cl]NO2]+"},
		{"C5H14NO+", "[M9H2+]", "[C5H5D9NO]+"},
		{"C5H14NO+", "[MD]+", "[C5H13DNO]+"},
		{"C6H12O6", "[M2+H]+", "[C12H25O12]+"},
		{"C6H12O6", "MNa+", "[C6H12O6Na]+"},
		{"C6H12O6", "[MH2]2+", "[C6H14O6]2+"},
		{"C6H12O6", "[MH3]3+", "[C6H15O6]3+"},
		{"C6H12O6", "[MD]+", "[C6H12DO6]+"},
		{"C6H12O6", "M+H;1+", "[C6H13O6]+"},
		{"C6H12O6", "'[M+H]+'", "[C6H13O6]+"},
		{"C6H12O6", "[M+Cl37]-", "[C6H12O6[37Cl]]-"},
		{"C6H12O6", "M+Br81-", "[C6H12O6[81Br]]-"},
		{"C6H12O6", "[M+K41]", "[C6H12O6[41K]]+"},
		{"C6H12O6", "[M+NA]+", "[C6H12O6Na]+"},
		{"C6H12O6", "[M+LI]+", "[C6H12O6Li]+"},
		{"C6H12O6", "[M+Cl2]-", "[C6H12O6Cl2]-"},
		{"C6H12O6", "[M+CO+H]+", "[C7H13O7]+"},
		{"C6H12O6", "[M+NO]+", "[C6H12NO7]+"},
		{"[13C]8HF15O2", "[M-H-CO2]-", "[[13C]7F15]-"},
		{"C[13C]3H8O4", "[M-2CO2+H]+", "[[13C]2H9]+"},
		{"C6H12O6", "[M7C13+H]", ""},
		{"C6H12O6", "[M4C133C14+H]", ""},
		{"C6H12O6", "[MN15+H]", ""},
		{"C6H12O6", "[M13C6+H]", ""},
		{"C6H12O6", "[M(-1.2)+H]", ""},
		{"C6H12O6", "[M1.23+H]", ""},
		{"C6H12O6", "[M+H]+;2+", ""},
	} {
		m := Parse(c[0])
		ion, err := m.WithAdduct(c[1])
		if c[2] == "" {
			if err == nil {
				t.Errorf("%s of %s gives %v", c[1], c[0], ion)
			}
			continue
		}
		if err != nil || ion.String() != Parse(c[2]).String() {
			t.Errorf("%s of %s gives %v, %v; want %s", c[1], c[0], ion, err, c[2])
			continue
		}
		if isWarnedOf(ion) && !isWarnedOf(Parse(c[2])) {
			t.Errorf("%s of %s: %v", c[1], c[0], ion.Remarks())
		}
		again, err := m.WithAdduct(ion.Ion())
		if err != nil || again.String() != ion.String() {
			t.Errorf("%s does not parse back: %v, %v", ion.Ion(), again, err)
		}
	}
}

func TestDoubtfulAdductsAreNeverSilent(t *testing.T) {
	for _, text := range strings.Fields(`MS+H [M+CS]+ [M+CO]2+ [M+CO-H]+ [M+13C+H]+ [M+CU]+ [M+NI]2+ [M+CI]- [M+C1]- [M+CSI+H]+
		[MD5+H]+ [MC6+H]+ [MH2]+ [M2D]+ [M2H3+H]+ [M+15NH4]+ [M+N15H4]+ [M+H2O18+H]+ [M+13C6+H]+ [M+Li7]+ [M+²H]+ [M¹³C₆+H]+`) {
		ion, err := Parse("C6H12O6").WithAdduct(text)
		if err == nil && !isWarnedOf(ion) {
			t.Errorf("%s gives %v in silence", text, ion)
		}
	}
}

// advisedAdduct matches an adduct in a message.
var advisedAdduct = regexp.MustCompile(`\[\d*M\S*\]\d*[+-]?`)

func TestAdvisedAdductsGiveWhatTheyPromise(t *testing.T) {
	for text, want := range map[string][]string{
		"[M+H+C13]":    {"[C6[13C]H13O6]+", "[C19H13O6]+", "[C5[13C]H13O6]+"},
		"[M+13C2+H]+":  {"[C6[13C]2H13O6]+", "[C32H13O6]+", "[C4[13C]2H13O6]+"},
		"[M+H¹³COO]-":  {"[C6[13C]H13O8]-"},
		"[M13C6+H]":    {"[C4[13C]2H13O6]+", "[C12H25O12]+"},
		"[M1.23+H]":    {"[[13C]6H13O6]+"},
		"MH2+":         {"[C6H13O6]2+", "[C6H14O6]+"},
		"[MH2]":        {"[C6H14O6]+", "[C6H14O6]-"},
		"M+Fe2+":       {"[C6H12O6Fe]2+", "[C6H12O6Fe2]+"},
		"[M-H2O]":      {"[C6H10O5]+", "[C6H10O5]-"},
		"[M+H]+ and K": {"[C6H14O6]2+"},
	} {
		_, err := Parse("C6H12O6").WithAdduct(text)
		if err == nil {
			t.Errorf("%s is read", text)
			continue
		}
		advice := err.Error()
		if fault, ok := errors.AsType[*chem.SyntaxError](err); ok {
			advice = fault.Suggestion
		}
		advised := advisedAdduct.FindAllString(advice, -1)
		if len(advised) != len(want) {
			t.Errorf("%s: %s", text, advice)
			continue
		}
		for i, spelling := range advised {
			ion, err := Parse("C6H12O6").WithAdduct(spelling)
			if err != nil || ion.String() != Parse(want[i]).String() {
				t.Errorf("%s advises %s, which gives %v, %v; want %s", text, spelling, ion, err, want[i])
			}
		}
	}
}

func TestASmallLetterMarksATerminusWhereItHasOneReading(t *testing.T) {
	for text, want := range map[string]string{
		"n[Acetyl]PEPTIDEK":         "[Acetyl]-PEPTIDEK",
		"n[UNIMOD:1]PEKc[Amidated]": "[Acetyl]-PEK-[Amidated]",
		"PEKc[Amidated]/2":          "PEK-[Amidated]/2",
		"n[Deamidated]PEK":          "N[Deamidated]PEK",
		"PEKc[Carbamidomethyl]":     "PEKC[Carbamidomethyl]",
		"n[+0.984]pek":              "N[+0.984]PEK",
		"n[+14.02]PEK":              "",
		"PEKc[Methyl]":              "",
	} {
		m, err := isopeak.Parse("peptide:" + text)
		if (err != nil) != (want == "") || err == nil && m.String() != Parse("peptide:"+want).String() {
			t.Errorf("%s gives %v, %v; want %q", text, m, err, want)
		}
	}
}

func readEnriched(t *testing.T, text, adduct string, abundances ...string) job.Subject {
	t.Helper()
	o := options.Options{Abundances: abundances}
	if adduct != "" {
		o.Ions = []options.Ion{{Adduct: adduct}}
	}
	j, err := job.New(o)
	if err != nil {
		t.Fatal(err)
	}
	s, err := j.Read(text)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestTheNoteOnAnEnrichedAdductShowsHowToAvoidIt(t *testing.T) {
	for _, adduct := range []string{"[M+NH4]+", "[2M+2ACN-H2O+H]+", "MNH4+"} {
		s := readEnriched(t, "C6H12O6", adduct, "15N=90%")
		if len(s.Remarks) != 1 {
			t.Fatalf("%s: %v", adduct, s.Remarks)
		}
		_, advised, _ := strings.Cut(s.Remarks[0].Text, "write ")
		kept := readEnriched(t, "C6H12O6", advised, "15N=90%")
		natural := readEnriched(t, "C6H12O6", adduct)
		if math.Abs(kept.Ions[0].Average()-natural.Ions[0].Average()) > 1e-9 || len(kept.Remarks) > 0 {
			t.Errorf("%s gives %v, %v", advised, kept.Ions[0], kept.Remarks)
		}
	}
}

func TestTheNoteOnALabelledReagentShowsHowToAvoidIt(t *testing.T) {
	remarks := Parse("peptide:<15N>AC[Carbamidomethyl]").Remarks()
	if len(remarks) != 1 {
		t.Fatal(remarks)
	}
	_, advised, _ := strings.Cut(remarks[0].Text, "write it as ")
	kept := Parse("peptide:<15N>AC" + advised)
	if kept.String() != Parse("C8H15[14N][15N]2O4S").String() || len(kept.Remarks()) > 0 {
		t.Errorf("%s gives %v, %v", advised, kept, kept.Remarks())
	}
}

func TestEnrichmentIsNotedOnlyWhereItMaySurprise(t *testing.T) {
	for _, c := range []struct {
		text, adduct, abundance string
		notes                   int
	}{
		{"C6H12O6", "[M+H]+", "13C=0.5", 0},
		{"C6H12O6", "[M+H]+", "15N=0.5", 1},
		{"[13C]6H12O6", "", "13C=0.5", 1},
		{"peptide:AM[Oxidation]/2", "", "15N=0.5", 0},
		{"peptide:AC[Carbamidomethyl]", "", "15N=0.5", 1},
		{"peptide:AC/2", "", "2H=0.5", 1},
		{"peptide:AC/2[+2[1H]+]", "", "2H=0.5", 0},
	} {
		if s := readEnriched(t, c.text, c.adduct, c.abundance); len(s.Remarks) != c.notes {
			t.Errorf("%+v: %v", c, s.Remarks)
		}
	}
}
