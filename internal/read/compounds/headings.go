package compounds

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/isopeak/isopeak/internal/read/sheet"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A role is a use for a column. It takes a heading of its first rank that the
// table has.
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

	isIsoCorrectoRIon = oneOf("msionormsmsproduction") // beside it, Molecule heads the names

	isModifications = oneOf("modification modifications mods ptm ptms variablemodifications fixedmodifications assignedmodifications")

	formulaRole   = role{"formula", []func(string) bool{isFormula, isIsoCorrectoRIon, oneOf("molecule molecules"), isSequence, isIsomericSMILES, isSMILES, isInChI}}
	structureRole = role{"formula", []func(string) bool{isIsomericSMILES, isSMILES, isInChI}}
	sequenceRole  = role{"formula", []func(string) bool{isSequence, oneOf("molecule molecules")}}
	nameRole      = role{"name", []func(string) bool{
		oneOf("name names"),
		oneOf("compoundname substancename preferredname metabolitename moleculename chemicalname commonname lipidname analytename"),
		oneOf("compound substance metabolite analyte chemical substanz"),
		oneOf("molecule protein"), oneOf("title"), oneOf("label"),
		oneOf("compoundid"), oneOf("id identifier"),
	}}
	adductRole = role{"adduct", []func(string) bool{
		oneOf("adduct adducts adducttype adductname adduction ionadduct precursortype precursoradduct precursoriontype iontype ionspecies addukt"), oneOf("ion"),
	}}
	chargeRole = role{"charge", []func(string) bool{oneOf("charge charges chargestate precursorcharge ioncharge chargez ladung z")}}

	ownNameRole      = role{"name", []func(string) bool{oneOf("name ionname compoundname moleculename")}}
	ownStructureRole = role{"structure", []func(string) bool{isOwnStructure}}
	polarityRole     = role{"polarity", []func(string) bool{oneOf("polarity ionpolarity ionmode ionizationmode ionisationmode esimode mode")}}

	massRole = role{"mass", []func(string) bool{
		qualified("(exact|monoisotopic|monoiso|mono|accurate)" + qualifiers + "(mass|masse|mw|weight|wt)|monoisotopic"),
		qualified("mass|mw|fw|mr|(molecular|mol|formula|average|avg)(weight|wt)|molmasse|molekulargewicht"),
	}}
	mzRole = role{"m/z", []func(string) bool{qualified("(mass)?(mz|moverz|masstocharge(ratio)?)|q1(mass)?")}}
)

// qualifiers are the words and units that leave a heading the mass of the row's molecule
// or ion. Any other, such as error, ppm, mg, salt or fragment, makes it something else.
// So does nominal, since a large molecule's nominal mass lies far below its exact one.
const qualifiers = "(exact|monoisotopic|monoiso|mono|isotopic|accurate|average|avg|ave|molecular|molecule|mol|molar|relative|" +
	"formula|compound|neutral|theoretical|theor|theo|calculated|calcd|calc|expected|target|observed|obs|measured|experimental|exp|" +
	"precursor|parent|ion|adduct|pubchem|value|in|daltons?|da|amu|u|th|gmol1?|gpermol)*"

// qualified takes the headings that are a core with any qualifiers around it.
func qualified(core string) func(string) bool {
	// It is compiled when first needed, so that other commands start no slower.
	pattern := sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile("^" + qualifiers + "(" + core + ")" + qualifiers + "$")
	})
	return func(word string) bool { return pattern().MatchString(word) }
}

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
		return 0, fault.New("ambiguous-column", "the columns %s have one heading; give a number", listed(headings, columns))
	case err == nil && number >= 1 && number <= width:
		return number - 1, nil
	case headings == nil:
		return 0, fault.New("no-column", "there is no column %q; no header is found, so give a number up to %d", syntax.Clip(wanted), width)
	}
	return 0, fault.New("no-column", "there is no column %q; the columns are %s", syntax.Clip(wanted), listed(headings, nil))
}

// choose returns the column that is wanted, or else the likely one, or -1. Two that
// are as likely are an error.
func (r role) choose(headings []string, width int, wanted string, likely []int) (int, error) {
	switch {
	case wanted == None:
		return -1, nil
	case wanted != "":
		return find(headings, width, wanted)
	case len(likely) > 1:
		return 0, fault.New("ambiguous-column", "the %s may be in any of the columns %s; name one with {%s-column}", r.name, listed(headings, likely), r.name)
	}
	return firstOf(likely), nil
}

// firstOf returns the first of some columns, or -1.
func firstOf(columns []int) int {
	if len(columns) == 0 {
		return -1
	}
	return columns[0]
}
