package chem_test

import (
	"encoding/json"
	"errors"
	"maps"
	"math"
	"strings"
	"testing"

	"github.com/isopeak/isopeak/chem"
)

func parse(t *testing.T, table *chem.Table, text string) *chem.Molecule {
	t.Helper()
	m, err := table.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func isSame(a, b *chem.Molecule) bool {
	return maps.Equal(a.Composition(), b.Composition()) && a.Charge() == b.Charge() && a.Monoisotopic() == b.Monoisotopic() && a.Average() == b.Average()
}

var samples = []string{"H2O", "SO4^2-", "[13C]6H12O6", "[13C:99%]2[15N]D3C4H5+", "[227Ac]Cl3", "peptide:PEPTIDE/2"}

func TestCountsGiveTheMoleculeThatWasCounted(t *testing.T) {
	for _, text := range samples {
		m := parse(t, nil, text)
		made, err := chem.NIST().FromComposition(m.Composition(), m.Charge())
		if err != nil || !isSame(m, made) || made.String() != m.String() {
			t.Errorf("%s: %v, %v", text, made, err)
		}
	}
	water, err := chem.NIST().FromComposition(map[string]int{"O": 1, "H": 2, "C": 0}, 0)
	if err != nil || math.Abs(water.Monoisotopic()-(2*1.00782503223+15.99491461957)) > 1e-12 {
		t.Errorf("%v, %v", water, err)
	}
}

func TestCountsOfAnythingButAtomsAreRefused(t *testing.T) {
	for _, counts := range []map[string]int{
		nil, {"C": 0}, {"C": -1}, {"C": 2, "H": math.MinInt}, {"": 1}, {"Xx": 1}, {"Ac": 1}, {"Me": 1}, {"CO": 1}, {"co": 1},
		{"C2": 1}, {"Na+": 1}, {"[13C]2": 1}, {"[13C]+": 1}, {"[99C]": 1}, {"C": math.MaxInt}, {"C": math.MaxInt, "H": math.MaxInt},
	} {
		if m, err := chem.NIST().FromComposition(counts, 0); err == nil {
			t.Errorf("%v gives %v", counts, m)
		}
	}
	if m, err := chem.NIST().FromComposition(map[string]int{"C": 1}, math.MinInt); err == nil {
		t.Errorf("gives %v", m)
	}
}

func TestTextComesBackOrIsRefused(t *testing.T) {
	for _, text := range append(samples, "peptide:PEM[+15.995]K") {
		m := parse(t, nil, text)
		var back struct{ M *chem.Molecule }
		data, err := json.Marshal(struct{ M *chem.Molecule }{m})
		if err != nil || json.Unmarshal(data, &back) != nil || !isSame(m, back.M) {
			t.Errorf("%s: %s, %v", text, data, err)
		}
	}
	enriched, _ := chem.NIST().WithAbundances("13C=0.5")
	added, _ := chem.NIST().WithElements(strings.NewReader("X 10,0.5 11,0.5"))
	for _, m := range []*chem.Molecule{parse(t, enriched, "C6H12O6"), parse(t, added, "X2O")} {
		if data, err := m.MarshalText(); err == nil {
			t.Errorf("%s would come back with other masses", data)
		}
		if back := parse(t, m.Table(), m.String()); !isSame(m, back) {
			t.Errorf("%v comes back with the average %v, not %v", m, back.Average(), m.Average())
		}
	}
	if _, err := parse(t, enriched, "H2O").MarshalText(); err != nil {
		t.Errorf("the enrichment does not touch water: %v", err)
	}
	if err := new(chem.Molecule).UnmarshalText([]byte("C6(")); err == nil {
		t.Error("a bad text is read")
	}
}

func TestRemarksHaveTheKindThatNotesSpell(t *testing.T) {
	for text, kind := range map[string]chem.RemarkKind{"NaCL": chem.Note, "peptide:PEM[+15.995]K": chem.Warning} {
		m := parse(t, nil, text)
		remarks, prefix := m.Remarks(), map[chem.RemarkKind]string{chem.Note: "note: ", chem.Warning: "warning: "}[kind]
		if len(remarks) != 1 || remarks[0].Kind != kind || m.Notes()[0] != prefix+remarks[0].Text {
			t.Errorf("%s: %v, %q", text, remarks, m.Notes())
		}
	}
}

func TestLimitsHaveSentinels(t *testing.T) {
	for text, want := range map[string]error{
		"C10000001": chem.ErrTooLarge, "C" + strings.Repeat("9", 30): chem.ErrTooLarge, "(C9999)9999": chem.ErrTooLarge,
		"C^2000000+": chem.ErrTooLarge, "averagine:1e12": chem.ErrTooLarge, "peptide:A[Formula:C20000000]": chem.ErrTooLarge,
		"peptide:A[+2000000000]":  chem.ErrTooLarge,
		strings.Repeat("CH", 1e6): chem.ErrTooLong, strings.Repeat("(", 65) + "C" + strings.Repeat(")", 65): chem.ErrTooLong,
	} {
		if _, err := chem.NIST().Parse(text); !errors.Is(err, want) {
			t.Errorf("%.30s: %v", text, err)
		}
	}
	m := parse(t, nil, "C6000000")
	if _, err := m.WithAdduct("[2M+H]+"); !errors.Is(err, chem.ErrTooLarge) {
		t.Error(err)
	}
	if _, err := m.WithAdduct("M" + strings.Repeat("+H", 1001)); !errors.Is(err, chem.ErrTooLong) {
		t.Error(err)
	}
}

func TestNilIsNoMolecule(t *testing.T) {
	var m *chem.Molecule
	if m.String() != "" || m.Ion() != "M" || m.Charge() != 0 || m.Monoisotopic()+m.Average()+m.Lightest() != 0 || len(m.Composition())+len(m.Notes())+len(m.Remarks()) > 0 {
		t.Error("nil is not like the zero molecule")
	}
	_, adductErr := m.WithAdduct("M+H")
	_, chargeErr := m.WithCharge(1)
	_, textErr := m.MarshalText()
	_, readErr := m.Table().WithElements(nil)
	for i, err := range []error{adductErr, chargeErr, textErr, readErr, m.UnmarshalText([]byte("C"))} {
		if err == nil {
			t.Errorf("call %d has no error", i)
		}
	}
}
