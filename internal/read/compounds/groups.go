package compounds

import (
	"regexp"
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/read/sheet"
)

// The groups of a transition list, which are told apart even if only one has a formula.
const (
	precursorGroup = "precursor"
	productGroup   = "product"
)

var (
	groupSynonyms = strings.NewReplacer("parent", precursorGroup, "fragment", productGroup, "daughter", productGroup)

	// formulaWords are the parts of a formula's heading that name no group.
	formulaWords = regexp.MustCompile(`(molecular|molecule|mol|chemical|chem|compound|elemental|empirical|sum|adduct|ion)*formula([es]$)?|(ion|sequence)$`)
)

// A group is the columns that describe one of a row's several molecules. Their headings
// share a prefix or a suffix, as Product Ion Formula and Product Adduct do. Each list
// has a place for every column, which is empty if the column does not belong.
type group struct {
	own    []string // the headings with the group's word, less that word
	common []string // the headings of no other group

	name     string // empty beside a plain heading such as Formula
	hasRival bool   // another column holds formulas too
	hasPlain bool   // and its heading is plain, so the plain headings may be its own
}

func groupWord(heading string) string { return groupSynonyms.Replace(sheet.Word(heading)) }

// groupName is what a formula's heading says besides "formula".
func groupName(heading string) string {
	if isPlainFormula(sheet.Word(heading)) || isSequence(sheet.Word(heading)) {
		return ""
	}
	return formulaWords.ReplaceAllString(groupWord(heading), "")
}

// cutGroup returns a heading's word without a group's name, if it has both.
func cutGroup(word, name string) (rest string, found bool) {
	if name == "" || word == name {
		return "", false
	}
	if rest, found := strings.CutPrefix(word, name); found {
		return rest, true
	}
	return strings.CutSuffix(word, name)
}

// groupOf returns the group of the formula's column.
func groupOf(headings []string, formula int) group {
	g := group{own: make([]string, len(headings)), common: slices.Clone(headings)}
	if formula >= len(headings) {
		return g
	}
	g.name = groupName(headings[formula])

	var others []string
	if g.name == productGroup {
		others = append(others, precursorGroup)
	}
	for i, heading := range headings {
		if i != formula && isFormula(sheet.Word(heading)) {
			others = append(others, groupName(heading))
			g.hasRival = true
		}
	}
	g.hasPlain = slices.Contains(others, "")

	for i, heading := range headings {
		word := groupWord(heading)
		if rest, found := cutGroup(word, g.name); found {
			if rest != "ion" { // Product Ion holds an m/z or a label such as y7, and no adduct
				g.own[i] = rest
			}
			continue
		}
		for _, other := range others {
			_, found := cutGroup(word, other)
			// A plain formula is the precursor's, whatever else the list has.
			if found && (g.name != "" || other != precursorGroup) {
				g.common[i] = ""
			}
		}
	}
	return g
}

// ionColumns returns the likely columns for a role that describes the ion.
func (g group) ionColumns(r role, formula int) []int {
	columns := r.likely(g.own, formula)
	if columns != nil || g.name == productGroup && g.hasPlain {
		return columns
	}
	return r.likely(g.common, formula)
}

// massColumns returns the likely columns of the molecule's mass. A plain heading
// beside several named formulas could be any one's.
func (g group) massColumns(formula int) []int {
	columns := massRole.likely(g.own, formula)
	if columns != nil || g.name != "" && g.hasRival {
		return columns
	}
	return massRole.likely(g.common, formula)
}

// structureColumns returns the columns of SMILES and InChI that describe the group's molecule.
// Plain headings do not describe a fragment, nor one of several named formulas.
func (g group) structureColumns(formula int) []int {
	columns := ownStructureRole.likely(g.own, formula)
	if columns != nil || g.name == productGroup || g.name != "" && g.name != precursorGroup && g.hasRival {
		return columns
	}
	return ownStructureRole.likely(g.common, formula)
}

// nameColumns returns the likely columns of the name. Within the group only "name"
// counts, so that Metabolite ID does not go before a plain Name.
func (g group) nameColumns(formula int) []int {
	if columns := ownNameRole.likely(g.own, formula); columns != nil {
		return columns
	}
	return nameRole.likely(g.common, formula)
}
