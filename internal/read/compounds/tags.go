package compounds

import (
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/read/record"
	"github.com/isopeak/isopeak/internal/read/sheet"
)

// The usual tags of SDF and MSP records, as sheet.Word spells them, the best first. MW and
// Mass are left out, as they hold nominal or average masses.
const (
	formulaTags = "formula formulae molecularformula pubchemmolecularformula chemicalformula molformula molfmla sumformula mf " +
		"cdformula jchemformula"
	nameTags = "name compoundname chebiname genericname commonname preferredname " + titleTag +
		" pubchemiupacname systematicname iupacname id"
	adductTags = "precursortype adduct adducttype adductionname precursoriontype precursoradduct iontype"
	chargeTags = "charge pubchemtotalcharge totalcharge formalcharge netcharge jchemformalcharge precursorcharge"
	massTags   = "monoisotopicmass pubchemmonoisotopicweight monoisotopicweight exactmass"
	mzTags     = "precursormz"
	modeTags   = "ionmode ionizationmode polarity"

	titleTag = "title" // what a molfile's first line is called
)

// A tagged record is one of an SDF or MSP file.
type tagged struct {
	line   int
	fields []record.Field
	words  []string // of each field's tag

	drawn drawing
}

// tags are the spellings that a value is looked for under, the best first.
type tags []string

// tagsFor returns the tag that a user names, or else the usual ones.
func tagsFor(wanted, usual string) tags {
	switch wanted {
	case None:
		return nil
	case "":
		return strings.Fields(usual)
	}
	return tags{sheet.Word(wanted)}
}

// values returns the different lines that a record has under the best of the tags that it fills.
func (t tags) values(r *tagged) []string {
	const most = 1000 // keeps the search for repeats short
	var lines []string
	for _, tag := range t {
		for i, word := range r.words {
			if word != tag {
				continue
			}
			for line := range strings.SplitSeq(r.fields[i].Value, "\n") {
				line = strings.TrimSpace(line)
				if line != "" && len(lines) < most && !slices.Contains(lines, line) {
					lines = append(lines, line)
				}
			}
		}
		if lines != nil {
			break
		}
	}
	return lines
}

// first returns the first of the values, or "".
func (t tags) first(r *tagged) string {
	lines := t.values(r)
	if lines == nil {
		return ""
	}
	return lines[0]
}
