package adduct

import (
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/notation/formula"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A term is something gained, or lost if times is negative.
type term struct {
	parts  []molecule.Part
	times  int
	charge int // of one, if known
	known  bool
	acid   bool

	text    string // its formula or name, as written
	formula string // what was read for it
	joined  bool   // to M, with no sign
	pasted  bool   // an isotope that is written like Cl37

	at    int
	label *element.Element // what its count would mean as a mass number
}

// named gives the formula of a solvent or another name. Names go before formulas,
// so THF holds no tritium.
func named(name string) (formula string, acid bool) {
	switch strings.ToLower(name) {
	case "fa":
		return "CH2O2", true
	case "hac", "hoac", "acoh":
		return "C2H4O2", true
	case "tfa":
		return "C2HF3O2", true
	case "dfa":
		return "C2H2F2O2", true
	case "oac", "aco", "acetate":
		return "C2H3O2", false
	case "formate":
		return "CHO2", false
	case "acn", "mecn":
		return "C2H3N", false
	case "meoh":
		return "CH4O", false
	case "etoh":
		return "C2H6O", false
	case "isoprop", "ipa", "iproh":
		return "C3H8O", false
	case "dmso":
		return "C2H6OS", false
	case "dmf":
		return "C3H7NO", false
	case "thf":
		return "C4H8O", false
	case "tea":
		return "C6H15N", false
	case "hfip":
		return "C3H2F6O", false
	case "hexose":
		return "C6H12O6", false
	}
	return "", false
}

// term reads from an offset to the end of s.
func (p *parser) term(s string, at, sign int) (term, *syntax.Error) {
	count, i := syntax.Digits(s, at)
	if i == at {
		count = 1
	}
	t := term{times: sign * count, at: at}
	if i = skipSpaces(s, i); i == len(s) || s[i] == '.' || count == 0 {
		return t, syntax.Suggest(p.errorf(i, "a formula is missing here"), "write an adduct such as [M+2H]2+")
	}
	text, state := s[i:], 0
	t.text = text
	if text == "e" {
		t.charge, t.known = -1, true
		return t, nil
	}
	if text == "H20" {
		return t, syntax.Suggest(p.errorf(i+2, "H20 has a zero, and no oxygen"), "write H2O for water, or 20H")
	}
	if text == "i" {
		return t, syntax.Suggest(p.errorf(i, "i may mark an isotope peak, or be iodine"), "leave it out, as the pattern has every isotope peak, or write I")
	}
	isotope, err := p.pastedIsotope(&t, text, i)
	if err != nil {
		return t, err
	}
	if isotope != nil {
		text, t.pasted = isotope.String(), true
		p.remarks = append(p.remarks, remark.Notef("read-as-isotope", "%s is read as the isotope %s", syntax.Clip(t.text), text))
	}
	if metal, numeral, ok := strings.Cut(text, "("); ok && p.table.Known(metal) { // Cu(II)
		if state = 1 + slices.Index([]string{"I)", "II)", "III)", "IV)"}, numeral); state > 0 {
			text = metal
		}
	}
	name := strings.TrimRight(text, "0123456789")
	if known, acid := named(strings.Trim(name, "()")); known != "" {
		text, t.acid = "("+known+")"+text[len(name):], acid
	}
	t.formula = text
	d, err := formula.Fragment(text, p.table)
	switch {
	case err != nil:
		return t, syntax.Within(err, p.folded, i)
	case slices.Contains(d.Remarks, formula.AcetylWarning):
		return t, syntax.Suggest(p.errorf(i, "Ac may be acetyl, acetate or acetic acid"), "write CH3CO, OAc or HAc")
	case len(p.remarks) < molecule.MaxRemarks:
		p.remarks = append(p.remarks, d.Remarks...)
		if isCapitals := len(text) > 2 && strings.TrimFunc(text, syntax.IsUpper) == ""; isCapitals && (len(d.Remarks) > 0 || strings.ContainsAny(text, "DT")) {
			p.remarks = append(p.remarks, remark.Warnf("read-as-atoms", "%s is read as atoms; if it is an abbreviation, write its formula", syntax.Clip(text)))
		}
	}
	var fault error
	if t.parts, fault = molecule.Merge(d.Parts); fault != nil {
		return t, p.errorf(i, "%v", fault)
	}
	if t.charge, t.known = termCharge(text, t.parts); state > 0 {
		t.charge, t.known = state, true
	}
	if count > largestCount && !t.pasted && len(t.parts) == 1 && t.parts[0].Count == 1 && p.table.IsNatural(t.parts[0].Element.Symbol, count) {
		t.label, _ = p.table.Label(t.parts[0].Element.Symbol, count, 1) // which exists, as it is natural
	}
	return t, nil
}
