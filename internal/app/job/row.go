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

// ReadRow is Read for a list's row, which may name its own adducts and charges. A
// charge that only repeats the molecule's own names none. One beside an adduct must
// agree with it, and may leave out a minus sign.
func (j *Job) ReadRow(text, adducts, charges string) (Subject, error) {
	m, err := j.Table.Parse(text)
	if err != nil {
		return Subject{}, err
	}
	if charges != "" {
		if z, err := options.Charge(charges); err == nil && z == m.Charge() {
			charges = ""
		}
	}
	switch {
	case adducts != "":
		return rowAdducts(m, adducts, charges)
	case charges != "":
		return rowCharges(m, charges)
	}
	return ionsOf(m, j.Ions)
}

// commas lets a cell of a CSV file separate its list with semicolons.
func commas(cell string) string { return strings.ReplaceAll(cell, ";", ",") }

func rowCharges(m *isopeak.Molecule, charges string) (Subject, error) {
	wanted, err := options.AppendCharges(nil, commas(charges))
	if err != nil {
		return Subject{}, err
	}
	s, err := ionsOf(m, wanted)
	if err != nil {
		return Subject{}, err
	}
	if z := wanted[0].Charge; len(wanted) == 1 && (z == 1 || z == -1) && adduct.IsRadical(m.Composition()) {
		s.remark(remark.Warnf("the charge is read as %s; if the formula is the ion's own, give the adduct [M]%s", s.Ions[0].Ion(), molecule.ChargeText(z)))
	}
	return s, nil
}

func rowAdducts(m *isopeak.Molecule, adducts, charge string) (Subject, error) {
	wanted, err := options.AppendAdducts(nil, commas(adducts))
	if err != nil {
		return Subject{}, err
	}
	s, err := ionsOf(m, wanted)
	if err != nil || charge == "" {
		return s, err
	}
	z, err := options.Charge(charge)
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
