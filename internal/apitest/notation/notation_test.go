package notation

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/chem"
	. "github.com/isopeak/isopeak/internal/testutil/iontest"
	"github.com/isopeak/isopeak/internal/testutil/tsvtest"
)

func checkParsesBack(t *testing.T, m *isopeak.Molecule) {
	t.Helper()
	if len(m.String()) > 1<<20 {
		return
	}
	if back, err := isopeak.Parse(m.String()); err != nil || back.String() != m.String() || back.Monoisotopic() != m.Monoisotopic() {
		t.Errorf("%v parses back as %v, %v", m, back, err)
	}
}

func TestNotationAgreesWithFiftyDigitArithmetic(t *testing.T) {
	for _, row := range tsvtest.Read(Testdata + "notation.tsv") {
		m, err := IonOf(row["text"], row["adduct"])
		if (err != nil) != (row["monoisotopic"] == "error") {
			t.Errorf("%v: %v, %v", row, m, err)
		} else if err == nil {
			if checkParsesBack(t, m); math.Abs(m.Monoisotopic()-row.Float("monoisotopic")) > 1e-7 || m.Charge() != row.Int("charge") {
				t.Errorf("%v: %v at %v", row, m, m.Monoisotopic())
			}
		}
	}
}

// Each row of spellings.tsv gives a formula or an error's words, and a note's words.
func TestSpellings(t *testing.T) {
	for _, row := range tsvtest.Read(Testdata + "spellings.tsv") {
		m, err := IonOf(row["text"], row["adduct"])
		if words, refused := strings.CutPrefix(row["result"], "! "); refused || err != nil {
			if !refused || err == nil || !strings.Contains(err.Error(), words) {
				t.Errorf("%v: %v, %v", row, m, err)
			}
			continue
		}
		notes := strings.Join(m.Notes(), "\n")
		if checkParsesBack(t, m); m.String() != row["result"] || !strings.Contains(notes, row["note"]) || row["note"] == "" && notes != "" {
			t.Errorf("%v: %v, %q", row, m, notes)
		}
	}
}

func TestAnErrorPointsAtItsCharacter(t *testing.T) {
	for text, want := range map[string]int{"C₆H₁₂Xx": 5, "peptide:PEP[Phospho]XK": 20, "dna: AC U": 8, "peptide:A[Formula:C2Qq]": 20} {
		var fault *chem.SyntaxError
		if _, err := isopeak.Parse(text); !errors.As(err, &fault) || fault.Position != want || fault.Text != text {
			t.Errorf("%s: %v", text, err)
		}
	}
}

func TestChargeGainsAndLosesProtons(t *testing.T) {
	const proton = 1.00782503223 - 0.000548579909065
	m := Parse(Insulin)
	for z, name := range map[int]string{1: "[M+H]+", 5: "[M+5H]5+", -2: "[M-2H]2-"} {
		ion := Must(m.WithCharge(z))
		if Near(t, name, ion.Monoisotopic(), (m.Monoisotopic()+float64(z)*proton)/math.Abs(float64(z)), 1e-15); ion.Ion() != name {
			t.Errorf("%d is %s", z, ion.Ion())
		}
	}
	if _, err := Parse("NH4+").WithCharge(1); err == nil {
		t.Error("a charged molecule takes a charge")
	}
}

func TestAveragineHasItsAverageMass(t *testing.T) {
	for text, want := range map[string]float64{"50": 50, "1234.5": 1234.5, "25kDa": 25000, "1e7": 1e7} {
		if m := Parse("averagine:" + text); math.Abs(m.Average()-want) > 0.51 {
			t.Errorf("%s: %v", text, m.Average())
		}
	}
}

// fuzzNotation seeds a target with the known texts that start with a prefix.
func fuzzNotation(f *testing.F, column, prefix string, read func(string) (*isopeak.Molecule, error)) {
	for _, name := range []string{"notation", "spellings", "readings", "structures"} {
		for _, row := range tsvtest.Read(Testdata + name + ".tsv") {
			if text, ok := strings.CutPrefix(row[column], prefix); ok {
				f.Add(text)
			}
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		m, err := read(prefix + text)
		if err != nil {
			if err.Error() == "" {
				t.Error("an error has no words")
			}
			return
		}
		if checkParsesBack(t, m); !(m.Lightest() > 0 && m.Lightest() <= m.Average()*(1+1e-12)) {
			t.Errorf("%v: lightest %v, average %v", m, m.Lightest(), m.Average())
		}
	})
}

func FuzzFormula(f *testing.F)  { fuzzNotation(f, "text", "", isopeak.Parse) }
func FuzzProForma(f *testing.F) { fuzzNotation(f, "text", "peptide:", isopeak.Parse) }
func FuzzAdduct(f *testing.F)   { fuzzNotation(f, "adduct", "", Parse("C6H12O6").WithAdduct) }
func FuzzSequence(f *testing.F) {
	fuzzNotation(f, "text", "dna:", func(text string) (*isopeak.Molecule, error) {
		return isopeak.Parse([]string{"dna:", "rna:", "averagine:"}[len(text)%3] + text[4:])
	})
}
