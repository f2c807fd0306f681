package request

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/notation/adduct"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// An Ion is an adduct, or else a number of protons.
type Ion struct {
	Adduct string
	Charge int
}

const maxIons = 1000

var errManyIons = fmt.Errorf("there are more than the limit of %d ions", maxIons)

func inner(m *isopeak.Molecule) *molecule.Data { return molecule.Of((*molecule.Molecule)(m)) }

// Of makes the ion of a molecule.
func (i Ion) Of(m *isopeak.Molecule) (*isopeak.Molecule, error) {
	if i.Adduct != "" {
		return m.WithAdduct(i.Adduct)
	}
	return m.WithCharge(i.Charge)
}

func (o *Options) addIon(ion Ion) error {
	if len(o.ions) == maxIons {
		return errManyIons
	}
	if !slices.Contains(o.ions, ion) {
		o.ions = append(o.ions, ion)
	}
	return nil
}

func (o *Options) addAdducts(text string) error {
	for one := range strings.SplitSeq(text, ",") {
		if one, _ = syntax.Trim(one); one == "" {
			return fmt.Errorf("the adduct is empty; write one such as [M+H]+")
		}
		if err := o.addIon(Ion{Adduct: one}); err != nil {
			return err
		}
	}
	return nil
}

// Charge reads 2, -2, 2+ or 2-.
func Charge(text string) (int, error) {
	figure := strings.TrimSpace(syntax.ASCII(text))
	if n := len(figure) - 1; n > 0 && (figure[n] == '+' || figure[n] == '-') {
		figure = figure[n:] + figure[:n]
	}
	charge, err := number.Whole(figure)
	if err != nil {
		return 0, fmt.Errorf("%q is not a charge, such as 2 or -1", syntax.Clip(text))
	}
	if charge < -molecule.MaxCharge || charge > molecule.MaxCharge {
		return 0, molecule.ErrCharge
	}
	return charge, nil
}

func (o *Options) addCharges(text string) error {
	for one := range strings.SplitSeq(text, ",") {
		first, last, isRange := strings.Cut(one, "..")
		if !isRange {
			last = first
		}
		from, err := Charge(first)
		to, other := Charge(last)
		if err = cmp.Or(err, other); err != nil {
			return fmt.Errorf("%w; write a range as 10..20", err)
		}
		for i := range 1 + max(to-from, from-to) {
			if err := o.addIon(Ion{Charge: from + i*cmp.Compare(to, from)}); err != nil {
				return err
			}
		}
	}
	return nil
}

// checkAdducts finds a fault in an adduct once, not for every molecule.
func (j *Job) checkAdducts() error {
	for _, ion := range j.ions {
		if ion.Adduct == "" {
			continue
		}
		carbon, _ := j.Table.Parse("C") // for the table's inner form
		if _, err := adduct.Parse(ion.Adduct, inner(carbon).Table); err != nil {
			return err
		}
	}
	return nil
}

// NamedIons counts the adducts and charges that the user named.
func (o *Options) NamedIons() int { return len(o.ions) }

// Ions reads a molecule, and makes the ions that the job asks for.
func (j *Job) Ions(text string) (m *isopeak.Molecule, ions []*isopeak.Molecule, err error) {
	if m, err = j.Table.Parse(text); err != nil {
		return nil, nil, err
	}
	ions, err = j.IonsOf(m)
	return m, ions, err
}

// OneIon is Ions for a caller that can give only one.
func (j *Job) OneIon(text string) (*isopeak.Molecule, error) {
	if len(j.ions) > 1 {
		return nil, Usagef("give one adduct or charge, not %d", len(j.ions))
	}
	_, ions, err := j.Ions(text)
	if err != nil {
		return nil, err
	}
	return ions[0], nil
}

// IonsOf makes the ions that the job asks for, which by default are m itself.
func (j *Job) IonsOf(m *isopeak.Molecule) (ions []*isopeak.Molecule, err error) {
	if len(j.ions) == 0 {
		return []*isopeak.Molecule{m}, nil
	}
	return j.ionsOf(m)
}

func (o *Options) ionsOf(m *isopeak.Molecule) (ions []*isopeak.Molecule, err error) {
	ions = make([]*isopeak.Molecule, 0, len(o.ions))
	for _, wanted := range o.ions {
		ion, err := wanted.Of(m)
		if err != nil {
			return nil, err
		}
		// M+H, [M+H]+ and a charge of 1 are one ion.
		if name := ion.Ion(); !slices.ContainsFunc(ions, func(other *isopeak.Molecule) bool { return other.Ion() == name }) {
			ions = append(ions, ion)
		}
	}
	return ions, nil
}

// OwnIons makes the ions that a list's row names, or else the job's. A charge that
// only repeats the molecule's own names none. One beside an adduct must agree with
// it, and may leave out a minus sign.
func (j *Job) OwnIons(m *isopeak.Molecule, adducts, charges string) ([]*isopeak.Molecule, error) {
	if adducts == "" && charges == "" {
		return j.IonsOf(m)
	}
	var row Options
	z, err := Charge(charges)
	isOwn := charges == "" || err == nil && z == m.Charge()
	if adducts == "" && isOwn {
		return j.IonsOf(m)
	} else if adducts == "" {
		if err := row.addCharges(strings.ReplaceAll(charges, ";", ",")); err != nil {
			return nil, err
		}
		ions, err := row.ionsOf(m)
		if err == nil && (z == 1 || z == -1) && adduct.IsRadical(inner(m).Parts) {
			(*molecule.Draft)(inner(ions[0])).Notef(
				"warning: the charge is read as %s; if the formula is the ion's own, give the adduct [M]%s", ions[0].Ion(), molecule.ChargeText(z))
		}
		return ions, err
	}
	if err := row.addAdducts(strings.ReplaceAll(adducts, ";", ",")); err != nil {
		return nil, err
	}
	ions, fault := row.ionsOf(m)
	if fault != nil || isOwn {
		return ions, fault
	} else if err != nil {
		return nil, err
	}
	for _, ion := range ions {
		if ion.Charge() != z && (ion.Charge() != -z || strings.ContainsAny(charges, "+-−")) {
			return nil, fmt.Errorf("the charge is given as %s, but %s has %d", syntax.Clip(charges), ion.Ion(), ion.Charge())
		}
	}
	return ions, nil
}

// Title names an ion of a molecule.
func Title(m, ion *isopeak.Molecule) string {
	if ion == m || ion.Ion() == "M" {
		return ion.String()
	}
	return m.String() + " " + ion.Ion()
}
