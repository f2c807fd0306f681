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

	text   string // its formula or name, as written
	joined bool   // to M, with no sign
	pasted bool   // an isotope that is written like Cl37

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
		p.remarks = append(p.remarks, remark.Notef("%s is read as the isotope %s", syntax.Clip(t.text), text))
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
	d, err := formula.Fragment(text, p.table)
	switch {
	case err != nil:
		return t, syntax.Within(err, p.folded, i)
	case slices.Contains(d.Remarks, formula.AcetylWarning):
		return t, syntax.Suggest(p.errorf(i, "Ac may be acetyl, acetate or acetic acid"), "write CH3CO, OAc or HAc")
	case len(p.remarks) < molecule.MaxRemarks:
		p.remarks = append(p.remarks, d.Remarks...)
		if isCapitals := len(text) > 2 && strings.TrimFunc(text, syntax.IsUpper) == ""; isCapitals && (len(d.Remarks) > 0 || strings.ContainsAny(text, "DT")) {
			p.remarks = append(p.remarks, remark.Warnf("%s is read as atoms; if it is an abbreviation, write its formula", syntax.Clip(text)))
		}
	}
	var fault error
	if t.parts, fault = molecule.Merge(d.Parts); fault != nil {
		return t, p.errorf(i, "%v", fault)
	}
	if t.charge, t.known = usualCharge(t.parts); state > 0 {
		t.charge, t.known = state, true
	}
	if count > largestCount && !t.pasted && len(t.parts) == 1 && t.parts[0].Count == 1 && p.table.IsNatural(t.parts[0].Element.Symbol, count) {
		t.label, _ = p.table.Label(t.parts[0].Element.Symbol, count, 1) // which exists, as it is natural
	}
	return t, nil
}

// usualCharge knows the common carriers, and that a closed shell of light
// elements is neutral.
func usualCharge(parts []molecule.Part) (charge int, known bool) {
	counts := map[string]int{}
	for _, part := range parts {
		counts[part.Element.Symbol] += part.Count
	}
	if len(counts) == 1 {
		switch symbol := parts[0].Element.Symbol; symbol {
		case "H": // H2 may be two protons or a molecule
			return counts[symbol], counts[symbol] != 2
		case "Li", "Na", "K", "Rb", "Cs", "Ag":
			return counts[symbol], true
		case "Mg", "Ca", "Sr", "Ba", "Zn":
			return 2 * counts[symbol], true
		case "F", "Cl", "Br", "I":
			return -1, counts[symbol] == 1
		}
	}
	atoms := [...]int{counts["C"], counts["H"], counts["N"], counts["O"], counts["F"], counts["S"], counts["P"], len(counts)}
	switch atoms {
	case [...]int{0, 4, 1, 0, 0, 0, 0, 2}, [...]int{0, 3, 0, 1, 0, 0, 0, 2}: // NH4, H3O
		return 1, true
	case [...]int{1, 1, 0, 2, 0, 0, 0, 3}, [...]int{2, 3, 0, 2, 0, 0, 0, 3}, [...]int{2, 0, 0, 2, 3, 0, 0, 3}, // HCOO, CH3COO, CF3COO
		[...]int{0, 1, 0, 1, 0, 0, 0, 2}, [...]int{0, 0, 1, 3, 0, 0, 0, 2}, [...]int{1, 1, 0, 3, 0, 0, 0, 3}, // OH, NO3, HCO3
		[...]int{0, 1, 0, 4, 0, 1, 0, 3}, [...]int{0, 2, 0, 4, 0, 0, 1, 3}: // HSO4, H2PO4
		return -1, true
	case [...]int{0, 0, 0, 4, 0, 1, 0, 2}, [...]int{1, 0, 0, 3, 0, 0, 0, 2}: // SO4, CO3
		return -2, true
	}
	unpaired, light := electrons(parts)
	return 0, light && unpaired%2 == 0
}

// IsRadical reports whether a composition of light elements has an odd number of
// electrons. Its atoms are named as in a formula: C, [13C] or [13C:99%].
func IsRadical(composition map[string]int) bool {
	unpaired := 0
	for name, count := range composition {
		isOdd, isLight := hasOddElectrons(strings.Trim(name, "[]0123456789:.%"))
		if !isLight {
			return false
		}
		if isOdd {
			unpaired += count
		}
	}
	return unpaired%2 == 1
}

// electrons counts the atoms with an odd number of them, if all the elements are light.
func electrons(parts []molecule.Part) (unpaired int, light bool) {
	for _, part := range parts {
		isOdd, isLight := hasOddElectrons(part.Element.Symbol)
		if !isLight {
			return 0, false
		}
		if isOdd {
			unpaired += part.Count
		}
	}
	return unpaired, true
}

// hasOddElectrons knows only the light elements, whose compounds are seldom radicals.
func hasOddElectrons(symbol string) (isOdd, isLight bool) {
	switch symbol {
	case "H", "N", "P", "B", "F", "Cl", "Br", "I", "Li", "Na", "K", "Rb", "Cs":
		return true, true
	case "C", "O", "S", "Si":
		return false, true
	}
	return false, false
}
