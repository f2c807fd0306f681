// Package adduct reads the notation of ions, such as [2M+Na-H2O]+, and applies it
// to molecules. docs/notation.md has the rules.
package adduct

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// An Adduct is some molecules, and what they gain and lose.
type Adduct struct {
	text, body string // as given, and tidied without brackets and charge
	head       string // the body before its terms: M, 2M or M6C13
	molecules  int
	terms      []term
	suffix     suffix
	remarks    []remark.Remark

	labels     []molecule.Part // in each molecule, in place of natural atoms
	labelText  string
	asCarriers *Adduct // the other reading of labels such as those of [MH2]2+
}

// signedBody is the body with a sign before its first term, which no label can be taken for.
func (a *Adduct) signedBody() string {
	if len(a.terms) == 0 || !a.terms[0].joined {
		return a.body
	}
	return a.head + "+" + a.body[len(a.head):]
}

// carriesCharge reports whether the parts of the ion of m give its written charge. With
// none written, a lone carrier does.
func (a *Adduct) carriesCharge(m *molecule.Data) bool {
	if a.suffix.charge == 0 {
		return len(a.terms) == 1 && m.Charge == 0
	}
	carried, known := a.carried()
	return known && carried+syntax.Times(m.Charge, a.molecules) == a.suffix.charge
}

// carried adds up the terms' usual charges, if all are known.
func (a *Adduct) carried() (charge int, known bool) {
	for _, t := range a.terms {
		if !t.known {
			return 0, false
		}
		charge += syntax.Times(t.charge, t.times)
	}
	return charge, true
}

// Apply returns the ion of a molecule.
func (a *Adduct) Apply(m *molecule.Data) (*molecule.Molecule, error) {
	if m.Adduct != "" {
		return nil, fault.New("bad-adduct", "the molecule is already the ion %s, so it cannot take %s", m.Adduct, syntax.Clip(a.text))
	}
	if a.asCarriers != nil && a.asCarriers.carriesCharge(m) {
		return a.asCarriers.Apply(m)
	}
	parts, err := a.labelled(m)
	if err != nil {
		return nil, err
	}
	d := molecule.Draft{Table: m.Table, Extra: m.Extra * float64(a.molecules), Remarks: slices.Concat(m.Remarks, a.remarks)}
	d.IsPeptide, d.Amides = m.IsPeptide, m.Amides
	d.Parts = make([]molecule.Part, 0, len(parts)+2*len(a.terms))
	d.Add(parts, a.molecules)
	for _, t := range a.terms {
		d.Add(t.parts, t.times)
	}
	if err := a.loseLabels(&d); err != nil {
		return nil, err
	}
	if a.asCarriers != nil && a.suffix.charge != 0 && !a.carriesCharge(m) {
		d.Warnf("read-as-label", "%s in %s is read as a label; write [%s]%s for added atoms",
			a.labelText, syntax.Clip(a.text), syntax.Clip(a.asCarriers.signedBody()), molecule.ChargeText(a.suffix.charge))
	}
	carried, known := a.carried()
	usual := carried + syntax.Times(m.Charge, a.molecules)
	switch d.Charge = a.suffix.charge; {
	case d.Charge == 0 && (!known || usual == 0 && len(a.terms) > 0 && m.Charge == 0):
		return nil, a.askForCharge()
	case d.Charge == 0:
		d.Charge = usual
	case known && usual != d.Charge && m.Charge != 0:
		d.Warnf("charge-differs", "%s is already charged, so the parts of %s add up to %+d; the written charge is used; %s",
			syntax.Clip(m.Formula()), syntax.Clip(a.text), usual, ionItself(m.Charge))
	case known && usual != d.Charge && usual != 0 && !a.suffix.radical:
		d.Notef("charge-differs", "the parts of %s add up to %+d; the written charge is used", syntax.Clip(a.text), usual)
	case known && usual == 0 && d.Charge < 0 && slices.ContainsFunc(a.terms, func(t term) bool { return t.acid && t.times > 0 }):
		d.Warnf("whole-acid", "%s adds the whole acid; its anion is [%s-H]-", syntax.Clip(a.text), syntax.Clip(a.body))
	}
	if d.Adduct = "[" + a.body + "]" + molecule.ChargeText(d.Charge); a.suffix.radical {
		d.Adduct += "."
	} else if d.Adduct == "[M]" {
		d.Adduct = ""
	}
	a.noteEnriched(&d)
	ion, err := d.Finish()
	if err != nil {
		return nil, fmt.Errorf("%s of %s: %w", syntax.Clip(a.text), syntax.Clip(m.Formula()), err)
	}
	return ion, nil
}

// ionItself names the adduct of a charged molecule that gains and loses nothing.
func ionItself(charge int) string {
	if charge < 0 {
		return "the anion itself is [M]" + molecule.ChargeText(charge)
	}
	return "the cation itself is [M]" + molecule.ChargeText(charge)
}

// askForCharge is the error for an ion whose charge is neither written nor known. Two of
// an unknown part may well be two counter-ions, so a single charge is not all that it offers.
func (a *Adduct) askForCharge() *syntax.Error {
	body := syntax.Clip(a.signedBody())
	err := syntax.Suggest(syntax.Errorf(a.text, len(a.text), "the ion's charge does not follow from its parts"),
		"write it, as in [%[1]s]+ or [%[1]s]-", body)
	for _, t := range a.terms {
		if n := max(t.times, -t.times); !t.known && n > 1 {
			err.Suggestion += fmt.Sprintf("; if each %s has one charge, [%s]%d+ or [%[2]s]%[3]d-", syntax.Clip(t.text), body, n)
			break
		}
	}
	return err
}

// Protons is the adduct that gives a charge by gaining or losing protons.
func Protons(charge int) string {
	if charge == 0 {
		return "M"
	}
	text := molecule.ChargeText(charge)
	return "[M" + text[len(text)-1:] + text[:len(text)-1] + "H]" + text
}

// Charged returns a neutral molecule with protons gained or lost.
func Charged(m *molecule.Data, charge int) (*molecule.Molecule, error) {
	if m.Charge != 0 {
		return nil, errors.New("a charge of " + strconv.Itoa(charge) + " gains or loses protons, but " + syntax.Clip(m.Formula()) +
			" is already charged; leave the charge out, or give an adduct")
	}
	if charge < -molecule.MaxCharge || charge > molecule.MaxCharge {
		return nil, molecule.ErrCharge
	}
	a := Adduct{text: Protons(charge), body: "M", head: "M", molecules: 1, suffix: suffix{charge: charge}}
	if charge != 0 {
		a.body = a.text[1:syntax.Closing(a.text, 0)]
		a.terms = []term{{parts: []molecule.Part{{Element: m.Table.Element("H"), Count: 1}}, times: charge, charge: 1, known: true}}
	}
	return a.Apply(m)
}
