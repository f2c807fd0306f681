package compounds

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/remark"
)

func readAll(text string, o Options) (string, error) {
	o.IsMolecule = func(text string) bool { _, err := isopeak.Parse(text); return err == nil }
	r, err := Open(strings.NewReader(text), o)
	if err != nil {
		return "", err
	}
	var entries []string
	for e := new(Entry); ; {
		if err := r.Read(e); err == io.EOF {
			return strings.Join(entries, " | "), nil
		} else if err != nil {
			return "", err
		}
		if e.Fault != nil {
			e.Name = "!"
		}
		entries = append(entries, strings.Join(strings.Fields(fmt.Sprintln(e.Line, e.Name, e.Prefix+e.Molecule, e.Adduct, e.Charge, strings.Join(e.Kept, " "))), " "))
	}
}

var lists = []struct {
	text string
	o    Options
	want string // the entries, or words of the error
}{
	{"H2O\n\n# salts\n NaCl \n#N/A\nNaN", Options{}, "1 H2O | 4 NaCl | 5 ! #N/A | 6 ! NaN"},
	{"H:2,S,O:4\nC:2,H:6", Options{}, "1 H:2,S,O:4 | 2 C:2,H:6"},
	{"H2O\nbad formula\nCO2\nCO\tCO", Options{}, "1 H2O | 2 bad formula | 3 CO2 | 4 ! CO CO"},
	{";H2O;\n;CO2;", Options{}, "1 H2O | 2 CO2"},
	{"Formula list\n\nNAME ; Molecular_Formula;Formula Weight;Precursor_type;z\na;H2O;18;M+H;1\nb;CO2;44;NA;", Options{}, "4 a H2O M+H 1 | 5 b CO2"},
	{"name,formula\n1,2-diol,CO\nx,\n\"a,b\",H2O,", Options{}, "2 ! 1,2-diol,CO | 3 ! x, | 4 a,b H2O"},
	{"\"name\"\t\"formula\"\n\"1\"\t\"a\"\t\"H2O\"\n\"2\"\t\"b\"\t\"CO2\"", Options{Keep: []string{"name"}}, "2 a H2O a | 3 b CO2 b"},
	{"formula_salt,formula_free\nNaCl,Cl", Options{}, `"formula_salt" (1), "formula_free" (2)`},
	{"formula_salt,formula_free,RT\nNaCl,Cl,3", Options{Formula: "Formula Free", Keep: []string{"rt"}}, "2 Cl 3"},
	{"name,formula,adduct\na,H2O,x", Options{Name: None, Adduct: None}, "2 H2O"},
	{"Product Formula,Precursor Adduct,Product Charge,Polarity,Product m/z\nH2O,M+Na,1;2,neg,17", Options{}, "2 H2O -1;-2"},
	{"water,H2O\nsalt,NaCl", Options{}, "--formula-column"},
	{"water,H2O\nsalt,NaCl", Options{Formula: "2", Name: "1"}, "1 water H2O | 2 salt NaCl"},
	{"Stoff,Zusammensetzung\nwater,H2O", Options{Formula: "2"}, "2 H2O"},
	{"a,b\nwater,H2O", Options{Formula: "c"}, `no column "c"`},
	{"id,sequence\n1,SKY\n2,peptide:G", Options{}, "2 ! SKY | 3 2 peptide:G"},
	{"name\tformula\n\"a\tCO\nb\"\tN2\nc\tO2", Options{}, "2 ! \"a CO b\" N2 | 4 c O2"},
	{"id,sequence\n1,SKY", Options{Sequence: "peptide"}, "2 1 peptide:SKY"},
	{"; old\n>a one two\nPEP\ntide*\n\n>b\n>c\nM K", Options{Keep: []string{"description"}}, "2 a peptide:PEPtide one two | 6 b peptide: | 7 c peptide:MK"},
	{">a\nACGTACGTTGCA", Options{}, "--sequence dna"},
	{">a\nACGTACGTTGCA", Options{Sequence: "dna"}, "1 a dna:ACGTACGTTGCA"},
}

func TestLists(t *testing.T) {
	for _, c := range lists {
		if got, err := readAll(c.text, c.o); got != c.want && (err == nil || !strings.Contains(fault.MessageOf(err, err.Error()).Write(remark.Flag), c.want)) {
			t.Errorf("%q: %s, %v", c.text, got, err)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, c := range lists {
		f.Add(c.text, c.o.Formula, "")
	}
	f.Fuzz(func(t *testing.T, text, formula, keep string) {
		if _, err := readAll(text, Options{Formula: formula, Keep: strings.Fields(keep)}); err != nil && err.Error() == "" {
			t.Error("an error has no words")
		}
	})
}
