package compounds

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak/internal/read/sheet"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A role is a use for a column. It takes a heading of its first rank that the
// table has, and two of that rank are an error.
type role struct {
	name  string
	ranks []func(word string) bool
}

func oneOf(words string) func(string) bool {
	list := strings.Fields(words)
	return func(word string) bool { return slices.Contains(list, word) }
}

var (
	isPlainFormula = oneOf("formula formulas formulae molecularformula molformula chemicalformula sumformula mf composition " +
		"elementalcomposition summenformel formel formule formulebrute fórmula")
	isSequence = oneOf("sequence sequences peptide peptidesequence modifiedsequence proforma")

	isModifications = oneOf("modification modifications mods ptm ptms variablemodifications fixedmodifications assignedmodifications")

	formulaRole  = role{"formula", []func(string) bool{isFormula, oneOf("molecule molecules"), isSequence}}
	sequenceRole = role{"formula", []func(string) bool{isSequence, oneOf("molecule molecules")}}
	nameRole     = role{"name", []func(string) bool{
		oneOf("name names"),
		oneOf("compoundname substancename preferredname metabolitename moleculename chemicalname commonname lipidname analytename"),
		oneOf("compound substance metabolite analyte chemical substanz molecule title label protein"),
		oneOf("compoundid"), oneOf("id identifier"),
	}}
	adductRole = role{"adduct", []func(string) bool{
		oneOf("adduct adducts adducttype adductname adduction precursortype precursoradduct precursoriontype iontype ionspecies addukt"), oneOf("ion"),
	}}
	chargeRole = role{"charge", []func(string) bool{oneOf("charge charges chargestate precursorcharge ioncharge chargez ladung z")}}
)

// isFormula takes formula_salt, and leaves Formula Weight and Formulation.
func isFormula(word string) bool {
	before, after, found := strings.Cut(word, "formula")
	return isPlainFormula(word) || found && len(before)+len(after) <= 20 && before != "has" &&
		!slices.ContainsFunc([]string{"weight", "wt", "mass", "id", "score", "rank", "source", "tion", "name"}, func(s string) bool { return strings.HasPrefix(after, s) })
}

// likely returns the columns that may have a role, other than the one taken.
func (r role) likely(headings []string, taken int) (columns []int) {
	for _, fits := range r.ranks {
		for i, heading := range headings {
			if i != taken && fits(sheet.Word(heading)) {
				columns = append(columns, i)
			}
		}
		if columns != nil {
			break
		}
	}
	return columns
}

// headed returns the columns with a heading: exactly, or else in any spelling.
func headed(headings []string, wanted string) (columns []int) {
	word := sheet.Word(wanted)
	for _, same := range []func(string) bool{
		func(h string) bool { return h == strings.TrimSpace(wanted) }, func(h string) bool { return word != "" && sheet.Word(h) == word },
	} {
		for i, heading := range headings {
			if same(heading) {
				columns = append(columns, i)
			}
		}
		if columns != nil {
			break
		}
	}
	return columns
}

func listed(headings []string, columns []int) string {
	var names []string
	for i, heading := range headings {
		if (columns == nil || slices.Contains(columns, i)) && len(names) < 40 {
			names = append(names, fmt.Sprintf("%q (%d)", syntax.Clip(heading), i+1))
		}
	}
	return strings.Join(names, ", ")
}

// find returns the column that a user names, by its heading or number.
func find(headings []string, width int, wanted string) (int, error) {
	columns := headed(headings, wanted)
	number, err := strconv.Atoi(wanted)
	switch {
	case len(columns) == 1:
		return columns[0], nil
	case len(columns) > 1:
		return 0, fmt.Errorf("the columns %s have one heading; give a number", listed(headings, columns))
	case err == nil && number >= 1 && number <= width:
		return number - 1, nil
	case headings == nil:
		return 0, fmt.Errorf("there is no column %q; no header is found, so give a number up to %d", syntax.Clip(wanted), width)
	}
	return 0, fmt.Errorf("there is no column %q; the columns are %s", syntax.Clip(wanted), listed(headings, nil))
}

// choose returns a role's column, or -1.
func (r role) choose(headings []string, width int, wanted string, taken int) (int, error) {
	if wanted == None {
		return -1, nil
	} else if wanted != "" {
		return find(headings, width, wanted)
	}
	columns := r.likely(headings, taken)
	if len(columns) > 1 {
		return 0, fmt.Errorf("the %s may be in any of the columns %s; name one with --%s-column", r.name, listed(headings, columns), r.name)
	}
	return append(columns, -1)[0], nil
}
