package job

import (
	"fmt"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/notation/adduct"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A ChargeMeaning says what a list's charge does to a formula that is written without one.
type ChargeMeaning int

// The meanings.
const (
	Protons   ChargeMeaning = iota // the formula is neutral, and gains or loses protons
	Own                            // the formula is the ion's, as in a metabolic model
	LikelyOwn                      // the same, as a guess, so a row that speaks against it gets a warning
)

// ChargeMeanings name Protons and Own, in that order.
var ChargeMeanings = []string{"protons", "own"}

// A Row is a list's molecule, with the adducts and charges that it may name.
type Row struct {
	Molecule, Adducts, Charges string
	ChargeMeans                ChargeMeaning
}

// ReadRow is Read for a list's row. The job's ions apply only if the row names none,
// and a neutral formula's charge of 0 names none.
func (j *Job) ReadRow(row Row) (Subject, error) {
	s, err := j.readRow(row)
	if err == nil {
		j.noteResolution(&s)
	}
	return s, err
}

func (j *Job) readRow(row Row) (Subject, error) {
	m, err := j.Table.Parse(row.Molecule)
	if err != nil {
		return Subject{}, err
	}
	repeatsFormula := false
	if row.Charges != "" {
		z, err := options.Charge(row.Charges)
		repeatsFormula = err == nil && z == m.Charge()
	}
	if repeatsFormula && (m.Charge() == 0 || row.ChargeMeans == Own && row.Adducts != "") {
		row.Charges = "" // it says nothing of the ion
	}
	switch {
	case row.Adducts != "":
		return rowAdducts(m, row.Adducts, row.Charges)
	case row.Charges == "":
		return ionsOf(m, j.Ions)
	case repeatsFormula:
		return ionsOf(m, nil)
	}
	return rowCharges(m, row.Charges, row.ChargeMeans)
}

// oddCharge reports whether a row gives nothing but an odd charge to a formula that is
// written without one, and if so, whether that formula is a radical when neutral.
func (j *Job) oddCharge(row Row) (isOdd, isRadical bool) {
	if row.Adducts != "" || row.Charges == "" {
		return false, false
	}
	z, err := options.Charge(row.Charges)
	if err != nil || z%2 == 0 {
		return false, false
	}
	m, err := j.Table.Parse(row.Molecule)
	if err != nil || m.Charge() != 0 {
		return false, false
	}
	return true, adduct.IsRadical(m.Composition())
}

// commas lets a cell of a CSV file separate its charges with semicolons.
func commas(cell string) string { return strings.ReplaceAll(cell, ";", ",") }

func rowCharges(m *isopeak.Molecule, charges string, means ChargeMeaning) (Subject, error) {
	wanted, err := options.AppendCharges(nil, commas(charges))
	if err != nil {
		return Subject{}, err
	}
	if means != Protons {
		return ownCharges(m, wanted, means)
	}
	s, err := ionsOf(m, wanted)
	if err != nil {
		return Subject{}, err
	}
	z := wanted[0].Charge
	if len(wanted) == 1 && z%2 != 0 && adduct.IsRadical(m.Composition()) {
		s.remark(remark.Warnf(ChargedByProtons, "the charge is read as %s; if the formula is the ion's own, give the adduct [M]%s; {charge-means=own} says so for all rows",
			s.Ions[0].Ion(), molecule.ChargeText(z)))
	}
	return s, nil
}

// ownCharges gives a formula charges, and leaves its atoms as they are.
func ownCharges(m *isopeak.Molecule, wanted []options.Ion, means ChargeMeaning) (Subject, error) {
	z := wanted[0].Charge
	if m.Charge() != 0 {
		return Subject{}, fmt.Errorf("the charge is given as %d, but the formula has %d", z, m.Charge())
	}
	for i, ion := range wanted {
		wanted[i] = options.Ion{Adduct: "[M]" + molecule.ChargeText(ion.Charge)}
	}
	s, err := ionsOf(m, wanted)
	if err != nil {
		return Subject{}, err
	}
	if means == LikelyOwn && z%2 != 0 && hasPairedElectrons(m) {
		s.remark(remark.Warnf("own-charge", "the charge is read as the formula's own, as %s, but this formula could be a neutral molecule's", s.Ions[0].Ion()))
	}
	return s, nil
}

// hasPairedElectrons is true of a neutral formula of light elements that is no radical.
// With a metal, the count says nothing.
func hasPairedElectrons(m *isopeak.Molecule) bool {
	withHydrogen := m.Composition()
	withHydrogen["H"]++
	return adduct.IsRadical(withHydrogen)
}

// rowAdducts makes a row's ions. A charge must agree with each, but may leave out a minus sign.
func rowAdducts(m *isopeak.Molecule, adducts, charge string) (Subject, error) {
	wanted, err := options.AppendAdducts(nil, adducts)
	if err != nil {
		return Subject{}, err
	}
	if charge == "" {
		return ionsOf(m, wanted)
	}
	z, err := options.Charge(charge)
	if err != nil {
		return Subject{}, err
	}
	s, err := ionsOf(m, wanted)
	if err != nil || len(wanted) > 1 || AreNeutral(s.Ions) {
		for i := range wanted {
			wanted[i].Adduct = settled(m, wanted[i].Adduct, z)
		}
		s, err = ionsOf(m, wanted)
	}
	if err != nil {
		return Subject{}, err
	}
	hasSign := strings.ContainsAny(charge, "+-−")
	for _, ion := range s.Ions {
		if ion.Charge() != z && (hasSign || ion.Charge() != -z) {
			return Subject{}, fmt.Errorf("the charge is given as %s, but %s has %d", syntax.Clip(charge), ion.Ion(), ion.Charge())
		}
	}
	return s, nil
}

// settled writes a charge after an adduct whose parts imply none, such as [M] or
// M+H-CH3. It returns any other adduct as it is.
func settled(m *isopeak.Molecule, text string, z int) string {
	ion, err := m.WithAdduct(text)
	if err == nil && (ion.Charge() != 0 || m.Charge() != 0) {
		return text
	}
	bracketed := text
	if !strings.HasPrefix(text, "[") && !strings.HasPrefix(text, "(") {
		bracketed = "[" + text + "]"
	}
	hasSuffix := !strings.HasSuffix(bracketed, "]") && !strings.HasSuffix(bracketed, ")")
	if hasSuffix {
		return text
	}
	signed := bracketed + molecule.ChargeText(z)
	if _, err := m.WithAdduct(signed); err != nil {
		return text // so that the error quotes what the list has
	}
	return signed
}
