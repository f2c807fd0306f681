// Package sense warns of a text that reads well but is unlikely to be what was
// meant, and offers the likely meaning. docs/notation.md has the rules.
//
// The checks allocate nothing for a formula with nothing odd about it. A spelling is offered only after it
// has been parsed and has passed the same checks.
package sense

import (
	"fmt"
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/notation/formula"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// MaybeSMILES is the code of an error or a warning about a text that may be SMILES without its prefix.
const MaybeSMILES = "maybe-smiles"

// A reading is a text and the atoms that it was read as.
type reading struct {
	*molecule.Data
	text    string
	atoms   census
	isPiece bool // of a molecule: a group, or what an adduct or a modification adds
}

func newReading(text string, m *molecule.Data, isPiece bool) reading {
	return reading{m, text, count(m.Parts), isPiece}
}

// slack is how many atoms there may be beyond the valences. A piece may bring a few for the rest of its molecule.
func (r *reading) slack() int {
	const forPiece = 4
	if r.isPiece {
		return forPiece
	}
	return r.Charge
}

// CheckFormula adds at most one warning to a molecule that has just been read from
// a formula, and is not shared yet.
func CheckFormula(text string, m *molecule.Molecule) {
	data := molecule.Of(m)
	text, _ = syntax.Trim(text)
	r := newReading(text, data, false)
	warning, isDoubted := r.check()
	if !isDoubted {
		return
	}
	if warning.Code == MaybeSMILES {
		data.Remarks = slices.DeleteFunc(data.Remarks, isOnUnknownWord) // ccccc is no ligand
	}
	(*molecule.Draft)(data).Remark(warning)
}

// CheckPiece judges a formula within another notation: an adduct's term, a modification or
// a definition. Its parts are merged, and a loss among them is judged as a gain would be.
func CheckPiece(text string, parts []molecule.Part, table *element.Table) (warning remark.Remark, isDoubted bool) {
	piece := molecule.Data{Table: table, Parts: slices.Clone(parts)}
	for i, part := range parts {
		piece.Parts[i].Count = max(part.Count, -part.Count)
	}
	text, _ = syntax.Trim(text)
	r := newReading(text, &piece, true)
	return r.check()
}

func (r *reading) check() (warning remark.Remark, isDoubted bool) {
	const code = "doubtful-formula"
	found := r.judge()
	if found == smiles {
		return remark.Warnf(MaybeSMILES, "%s %s", syntax.Clip(r.text), r.explain(found)), true
	}
	isLabel := found != sound && !countIsMassNumber(r.text, r.Data, &r.atoms) && firstSound(labelSpellings(r.text, r.Data), r.Data) != ""
	if found != abbreviation && found != pastedCharge && !isLabel {
		if spelling, slip := r.findSlip(); spelling != "" {
			return remark.Warnf(code, "%s is read as typed; write %s if %s", r.text, spelling, slip), true
		}
	}
	if found == sound {
		return warning, false
	}
	return remark.Warnf(code, "%s %s", syntax.Clip(r.text), r.explain(found)), true
}

func isOnUnknownWord(r remark.Remark) bool { return r.Code == formula.UnknownWord }

// A doubt is a reason to think that a formula was misread.
type doubt int

const (
	sound doubt = iota
	abbreviation
	smiles
	pastedCharge
	pastedLabel
	tooMany
)

func (r *reading) judge() doubt {
	switch isWhole := !r.isPiece; {
	case isWhole && isAbbreviation(r.text):
		return abbreviation
	case isWhole && isSMILES(r.text, r.Parts, &r.atoms):
		return smiles
	case endsInPastedCharge(r.text, &r.atoms):
		return pastedCharge
	case r.atoms.excess(r.text, r.slack()) != "":
		return tooMany
	case hidesMassNumber(r.text, r.Table, &r.atoms), countIsMassNumber(r.text, r.Data, &r.atoms):
		return pastedLabel
	}
	return sound
}

// explain finishes a sentence that starts with the text.
func (r *reading) explain(found doubt) string {
	text, m := r.text, r.Data
	switch found {
	case abbreviation:
		advice := "an abbreviation needs its formula"
		if name := formula.GroupInOtherCase(text); name != "" {
			advice = "write " + name + " for the ligand or group; another abbreviation needs its formula"
		}
		return fmt.Sprintf("is read as the formula %s, with a letter for each atom; %s, and a sequence needs peptide: before it", syntax.Clip(m.Formula()), advice)
	case smiles:
		return "is read as a formula, with no hydrogen added; if it is SMILES, write smiles: before it"
	}
	facts := "is read with every number as a count"
	symbol := r.atoms.excess(text, r.slack())
	if symbol != "" {
		facts = fmt.Sprintf("has %d %s, more than its other atoms can hold", countOf(m.Parts, symbol), symbol)
	}
	if found == pastedCharge {
		return facts + "; " + chargeAdvice(text, m)
	}
	label := firstSound(labelSpellings(text, m), m)
	if label != "" {
		return facts + "; for an isotope, write " + label
	}
	charged := firstSound(chargeSpellings(text), m)
	if charged != "" {
		return facts + "; for a charge, write " + charged
	}
	return facts + "; an isotope is written as in [13C]6, and a charge as in SO4^2-"
}

func chargeAdvice(text string, m *molecule.Data) string {
	advice := "its last digit may be the charge"
	charged := firstSound(chargeAndLabelSpellings(text, m), m)
	if charged != "" {
		advice += ", which is written " + charged
	}
	return advice
}

// chargeAndLabelSpellings is chargeSpellings, and then those with labels too, since a
// paste flattens every superscript.
func chargeAndLabelSpellings(text string, m *molecule.Data) []string {
	spellings := chargeSpellings(text)
	if len(spellings) == 0 {
		return nil
	}
	return append(spellings, labelSpellings(spellings[0], m)...)
}

// maxRespelled is the longest text, in bytes, for which other spellings are tried.
// It keeps the work linear and the warning short.
const maxRespelled = 80

// firstSound returns the first spelling that readSound accepts, or "".
func firstSound(spellings []string, m *molecule.Data) string {
	for _, spelling := range spellings {
		if readSound(spelling, m) != nil {
			return spelling
		}
	}
	return ""
}

// readSound reads a spelling with m's table. It returns nil if that raises any error,
// remark or doubt.
func readSound(spelling string, m *molecule.Data) *molecule.Data {
	read, err := formula.Parse(spelling, m.Table)
	if err != nil {
		return nil
	}
	data := molecule.Of(read)
	r := newReading(spelling, data, false)
	if len(data.Remarks) > 0 || r.judge() != sound {
		return nil
	}
	if likelier, _ := r.findSlip(); likelier != "" {
		return nil
	}
	return data
}
