package sense

import (
	"slices"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// usualLabels gives the mass numbers that labelled compounds are made with.
var usualLabels = map[string][]string{
	"H": {"2", "3"}, "B": {"10", "11"}, "C": {"13", "14", "11"}, "N": {"15"}, "O": {"18", "17"},
	"F": {"18"}, "Si": {"29", "30"}, "P": {"32", "33"}, "S": {"34", "33", "35"}, "Cl": {"37", "35"},
	"Fe": {"57", "54", "58"}, "Se": {"77", "82"}, "Br": {"81", "79"}, "I": {"125", "131", "123"},
}

// A number is a run of digits in a text, with the symbols that touch it.
type number struct {
	start, end    int
	before, after string
}

// nextNumber finds the first number at or after an offset.
func nextNumber(text string, from int) (n number, found bool) {
	for from < len(text) && !syntax.IsDigit(text[from]) {
		from++
	}
	end := from
	for end < len(text) && syntax.IsDigit(text[end]) {
		end++
	}
	return number{from, end, symbolBefore(text, from), symbolAt(text, end)}, end > from
}

func symbolAt(text string, i int) string {
	switch {
	case i == len(text) || !syntax.IsUpper(text[i]):
		return ""
	case i+1 < len(text) && syntax.IsLower(text[i+1]):
		return text[i : i+2]
	}
	return text[i : i+1]
}

func symbolBefore(text string, i int) string {
	switch {
	case i >= 1 && syntax.IsUpper(text[i-1]):
		return text[i-1 : i]
	case i >= 2 && syntax.IsUpper(text[i-2]) && syntax.IsLower(text[i-1]):
		return text[i-2 : i]
	}
	return ""
}

// labelOfNext returns the end of n's digits if that is a usual label of the next symbol.
func (n number) labelOfNext(text string) string {
	for _, label := range usualLabels[n.after] {
		rest, found := strings.CutSuffix(text[n.start:n.end], label)
		if found && rest != "1" { // a count of 1 is not written, so C13H4 has no 3H
			return label
		}
	}
	return ""
}

// isotopeOfNext is labelOfNext for a natural isotope of two or three digits, which a
// paper's "calcd for" line names for any element that has several.
func (n number) isotopeOfNext(text string, table *element.Table) string {
	for start := max(n.start, n.end-3); start <= n.end-2; start++ {
		massNumber, _ := syntax.Digits(text, start)
		if text[start] != '0' && text[n.start:start] != "1" && table.IsNatural(n.after, massNumber) {
			return text[start:n.end]
		}
	}
	return ""
}

// hidesMassNumber knows a count that ends in the next element's mass number, where
// that element is written twice in a row (C213C4) or the count is large (C7H7N18O3,
// C28H29ClP102Ru).
func hidesMassNumber(text string, table *element.Table, atoms *census) bool {
	for end := 2; end < len(text); end++ {
		if !syntax.IsUpper(text[end]) || !syntax.IsDigit(text[end-1]) {
			continue
		}
		start := end - 1
		for start > 0 && syntax.IsDigit(text[start-1]) {
			start--
		}
		if end-start == 1 && (text[end] != 'H' || text[start-1] != 'H') {
			continue // only hydrogen's mass numbers have one digit
		}
		n := number{start, end, symbolBefore(text, start), symbolAt(text, end)}
		value, _ := syntax.Digits(text, start)
		const leastLarge = 15 // 15N's mass number
		isOdd := n.before == n.after || n.before != "" && value >= leastLarge && atoms.isLarge(n.before, value)
		isOdd = isOdd || atoms.carbon > 0 && value >= leastLarge && n.endsInAppendedLabel(text)
		if !isOdd || n.countsLabel(text) {
			continue
		}
		// Hardly anyone writes 12C, 14N or 16O, and N16O is a peptide's.
		isOrganic := n.after == "C" || n.after == "N" || n.after == "O"
		if n.labelOfNext(text) != "" || !isOrganic && n.isotopeOfNext(text, table) != "" {
			return true
		}
	}
	return false
}

// endsInAppendedLabel knows the 35 of C40H56O35Cl: a usual label of an element that is out of
// Hill order. C, H, N and O are often written in another order, and so tell nothing.
func (n number) endsInAppendedLabel(text string) bool {
	const anyOrder = "CHNO"
	isOutOfOrder := n.before != "H" && n.after < n.before && !strings.Contains(anyOrder, n.after)
	return isOutOfOrder && n.labelOfNext(text) != ""
}

// countsLabel knows the 3 of [2]H3H12.
func (n number) countsLabel(text string) bool {
	i := n.start - len(n.before)
	return i >= 2 && (text[i-1] == ']' || text[i-1] == ')') && syntax.IsDigit(text[i-2])
}

// isLarge reports whether n atoms of an element are possible but rare on a molecule's
// carbon skeleton. Sugars have about one O for each C, and nucleic acids 0.4 N.
func (c *census) isLarge(symbol string, n int) bool {
	if c.carbon == 0 {
		const mostPerOtherAtom = 12 // a closed shell around it; Na35Cl has more
		return !isNobleGas(symbol) && n > mostPerOtherAtom*(c.total-n)
	}
	switch symbol {
	case "H", "D":
		return false // these come in any number that the valences allow
	case "F":
		saturated := 2*c.carbon + 2 + c.nitrogen + hypervalentBonds*(c.sulfurPhosphorus+c.other)
		return c.hydrogen+c.halogen > saturated
	case "C":
		isFullerene := n >= 60 && n <= 90
		return !isFullerene && n > 4*(c.hydrogen+c.halogen)
	case "O":
		return n > c.carbon+3*c.sulfurPhosphorus+2
	case "N":
		return 2*n > c.carbon
	}
	return 4*n > c.carbon
}

// mostAroundOneCarbon is the most atoms beside the carbon of a one-carbon molecule
// that is looked for: urea's.
const mostAroundOneCarbon = 7

// countIsMassNumber knows an element alone, as in Cl37 and U235, and one-carbon
// molecules, as in C13H4 and C14O2.
func countIsMassNumber(text string, m *molecule.Data, atoms *census) bool {
	if len(m.Parts) == 1 {
		symbol := m.Parts[0].Element.Symbol
		isBare := m.Charge == 0 && len(text) > len(symbol) && syntax.IsDigit(text[len(symbol)])
		const smallestCluster = 13 // H2, B10 and C12 are molecules
		return isBare && atoms.total >= smallestCluster && isMassNumber(m, symbol, atoms.total)
	}
	if atoms.carbon != 13 && atoms.carbon != 14 || m.Charge != 0 {
		return false
	}
	fitsOneCarbon := atoms.total-atoms.carbon <= mostAroundOneCarbon && atoms.hydrogen+atoms.halogen <= 4+atoms.nitrogen
	return fitsOneCarbon && (strings.Contains(text, "C13") || strings.Contains(text, "C14"))
}

func isMassNumber(m *molecule.Data, symbol string, n int) bool {
	return m.Table.IsNatural(symbol, n) || slices.Contains(usualLabels[symbol], strconv.Itoa(n))
}

// maxLabels is the most numbers of a text that are tried as labels, in every combination.
const maxLabels = 6

// An edit replaces a span of a text.
type edit struct {
	start, end int
	with       string
}

// labelSpellings lists the ways to read some of a text's numbers as mass numbers,
// those with the fewest labels first.
func labelSpellings(text string, m *molecule.Data) []string {
	if len(text) > maxRespelled {
		return nil
	}
	var leading, trailing []edit // 15N and N15
	for n, found := nextNumber(text, 0); found; n, found = nextNumber(text, n.end) {
		if n.start > 0 && text[n.start-1] == '[' {
			continue
		}
		label := n.labelOfNext(text)
		if label == "" {
			label = n.isotopeOfNext(text, m.Table)
		}
		if label != "" {
			leading = append(leading, edit{n.end - len(label), n.end + len(n.after), "[" + label + n.after + "]"})
		}
		value, _ := syntax.Digits(text, n.start)
		const lightestTrailing = 6 // 6Li; H2 is a count
		if n.before != "" && value >= lightestTrailing && isMassNumber(m, n.before, value) {
			trailing = append(trailing, edit{n.start - len(n.before), n.end, "[" + text[n.start:n.end] + n.before + "]"})
		}
	}
	return append(combinations(text, leading), combinations(text, trailing)...)
}

func combinations(text string, edits []edit) []string {
	spellings := []string{text}
	for _, e := range slices.Backward(edits[:min(len(edits), maxLabels)]) { // from the end, so that offsets hold
		for _, s := range spellings {
			spellings = append(spellings, s[:e.start]+e.with+s[e.end:])
		}
	}
	slices.SortStableFunc(spellings, func(a, b string) int { return len(a) - len(b) })
	return spellings[1:]
}

// finalCount returns the number of a text that ends in a symbol, digits and one sign,
// where the last digit could be a charge.
func finalCount(text string) (n number, found bool) {
	end := len(text) - 1
	if strings.HasSuffix(text, "−") {
		end = len(text) - len("−")
	} else if end < 0 || text[end] != '+' && text[end] != '-' {
		return n, false
	}
	start := end
	for start > 0 && syntax.IsDigit(text[start-1]) {
		start--
	}
	n = number{start: start, end: end, before: symbolBefore(text, start)}
	return n, start < end && n.before != "" && text[end-1] >= '2'
}

// endsInPastedCharge knows C12H14N22+ and C30H24N6Ru2+: a last count that is large
// for the carbon skeleton, or that is a usual charge of the metal before it.
func endsInPastedCharge(text string, atoms *census) bool {
	n, found := finalCount(text)
	if !found || atoms.carbon == 0 {
		return false
	}
	last, _ := syntax.Digits(text, n.start)
	const leastWithCount = 22 // a count of 2 and a charge of 2
	switch n.before {
	case "C":
		return false
	case "H", "D", "F", "Cl", "O", "N", "S", "P", "Si", "B", "Br", "I", "Se", "Li", "Na", "K", "Rb", "Cs", "Ag":
		return last >= leastWithCount && atoms.isLarge(n.before, last)
	}
	const highestMetalCharge = 4
	return last%10 <= highestMetalCharge && (last < 10 || last >= leastWithCount)
}

// chargeSpellings reads the digit before a final sign as the charge.
func chargeSpellings(text string) []string {
	n, found := finalCount(text)
	if !found || len(text) > maxRespelled {
		return nil
	}
	return []string{text[:n.end-1] + "^" + text[n.end-1:]}
}
