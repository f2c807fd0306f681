package compounds

import (
	"errors"
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/notation/sequence"
	"github.com/isopeak/isopeak/internal/notation/structure"
	"github.com/isopeak/isopeak/internal/read/sdf"
	"github.com/isopeak/isopeak/internal/text/fault"
)

// isIsomericSMILES goes first, since PubChem's "canonical" SMILES leaves out the isotopes.
func isIsomericSMILES(word string) bool {
	return word == "smiles" || isSMILES(word) && strings.Contains(word, "iso")
}

// longestHeading tells a heading from a sentence, or from a cell that holds an InChI.
const longestHeading = 30

func isSMILES(word string) bool {
	isPart := strings.HasSuffix(word, "smiles") || strings.HasPrefix(word, "smiles") && slices.Contains(smilesKinds, word[len("smiles"):])
	return isPart && len(word) <= longestHeading && !strings.HasPrefix(word, "has")
}

var smilesKinds = strings.Fields("code string isomeric canonical neutral parent")

func isInChI(word string) bool {
	return len(word) <= longestHeading && (strings.HasSuffix(word, "inchi") || word == "inchistring" || word == "inchicode")
}

// derivedWords mark a structure that is meant to differ from the formula, such as CompTox's MS_READY_SMILES.
var derivedWords = strings.Fields("ready parent neutral desalt scaffold murcko fragment product deriv")

// isOwnStructure knows the heading of a SMILES or an InChI of the row's molecule itself.
func isOwnStructure(word string) bool {
	return (isSMILES(word) || isInChI(word)) && !slices.ContainsFunc(derivedWords, func(part string) bool { return strings.Contains(word, part) })
}

// addStructure notes a cell under the heading of a SMILES or an InChI, unless it holds none.
func (e *Entry) addStructure(word, text string) {
	if text == e.Molecule || isMissing(text) || structure.IsInChIKey(text) {
		return
	}
	kind := "inchi"
	if strings.Contains(word, "smiles") { // perhaps with a group's name, as in smiles_salt
		kind = "smiles"
	}
	e.Structures = append(e.Structures, structurePrefix(kind, text)+text)
}

// addStructures notes those of a record. MoNA has them among its comments, as "SMILES=CO".
func (e *Entry) addStructures(t *tagged) {
	for i, word := range t.words {
		text := strings.TrimSpace(t.fields[i].Value)
		if isOwnStructure(word) {
			e.addStructure(word, text)
		}
		if word != "comments" && word != "comment" {
			continue
		}
		for comment := range strings.SplitSeq(text, `"`) {
			if tag, value, _ := strings.Cut(comment, "="); tag == "SMILES" || tag == "InChI" {
				e.addStructure(strings.ToLower(tag), value)
			}
		}
	}
}

// structurePrefix is what a text needs before it, under a heading or a tag as sheet.Word spells it.
func structurePrefix(word, text string) string {
	switch {
	case sequence.HasPrefix(text) || isMissing(text) || structure.IsInChIKey(text):
		return ""
	case isSMILES(word):
		return "smiles:"
	case isInChI(word):
		return "InChI="
	}
	return ""
}

// A drawing is what a molfile's own atoms give. It is empty where there are none.
type drawing struct {
	formula string
	charge  int
	warning string
	err     error
}

func drawingOf(r sdf.Record) drawing {
	d := molecule.Draft{Table: element.NIST()}
	err := structure.ReadMolfile(&d, r.Molfile, r.Line)
	if errors.Is(err, structure.ErrNoAtoms) {
		return drawing{charge: r.Charge()}
	}
	var m *molecule.Molecule
	if err == nil {
		m, err = d.Finish()
	}
	if err != nil {
		return drawing{charge: r.Charge(), err: err}
	}
	drawn := drawing{formula: molecule.Of(m).Formula(), charge: d.Charge}
	if len(d.Remarks) > 0 {
		drawn.warning = d.Remarks[0].Text
	}
	return drawn
}

// useStructure fills an entry whose record has no formula: from its molfile, or else from a SMILES or an InChI.
func useStructure(e *Entry, t *tagged) {
	switch {
	case t.drawn.err != nil:
		e.Fault = fault.New("no-formula", "the record has no formula, and in its molfile %v", t.drawn.err)
		return
	case t.drawn.formula != "":
		e.Prefix, e.Molecule, e.Warning = "", t.drawn.formula, t.drawn.warning
		return
	}
	for _, fits := range structureRole.ranks {
		for i, word := range t.words {
			if text := strings.TrimSpace(t.fields[i].Value); fits(word) && !isMissing(text) {
				e.Prefix, e.Molecule = structurePrefix(word, text), text
				return
			}
		}
	}
	e.Fault = fault.New("no-formula", "the record has no formula and no structure")
}
