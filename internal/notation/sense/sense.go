// Package sense warns of a text that reads well but is unlikely to be what was
// meant, and offers the likely meaning. docs/notation.md has the rules.
//
// The checks allocate nothing unless they warn. A spelling is offered only after it
// has been parsed and has passed the same checks.
package sense

import (
	"fmt"
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/notation/formula"
	"github.com/isopeak/isopeak/internal/notation/sequence"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// CheckFormula adds at most one warning to a molecule that has just been read from
// a formula, and is not shared yet.
func CheckFormula(text string, m *molecule.Molecule) {
	data := molecule.Of(m)
	text, _ = syntax.Trim(text)
	found := judge(text, data)
	code := "doubtful-formula"
	if found == smiles {
		code = sequence.MaybeSMILES
		data.Remarks = slices.DeleteFunc(data.Remarks, isOnUnknownWord) // ccccc is no ligand
	}
	if found != sound {
		(*molecule.Draft)(data).Warnf(code, "%s %s", syntax.Clip(text), explain(found, text, data))
	}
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

func judge(text string, m *molecule.Data) doubt {
	atoms := count(m.Parts)
	switch {
	case isAbbreviation(text):
		return abbreviation
	case isSMILES(text, m.Parts, &atoms):
		return smiles
	case endsInPastedCharge(text, &atoms):
		return pastedCharge
	case atoms.excess(text, m.Charge) != "":
		return tooMany
	case hidesMassNumber(text, m.Table, &atoms), countIsMassNumber(text, m, &atoms):
		return pastedLabel
	case hasZeroForOxygen(text, m.Parts, &atoms):
		return tooMany
	}
	return sound
}

// explain finishes a sentence that starts with the text.
func explain(found doubt, text string, m *molecule.Data) string {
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
	atoms := count(m.Parts)
	reading := "is read with every number as a count"
	symbol := atoms.excess(text, m.Charge)
	if symbol != "" {
		reading = fmt.Sprintf("has %d %s, more than its other atoms can hold", countOf(m.Parts, symbol), symbol)
	}
	if found == pastedCharge {
		return reading + "; " + chargeAdvice(text, m)
	}
	label := firstSound(labelSpellings(text, m), m)
	if label != "" {
		return reading + "; for an isotope, write " + label
	}
	if hasZeroForOxygen(text, m.Parts, &atoms) {
		return "is read with a zero in a count; oxygen is the letter O"
	}
	charged := firstSound(chargeSpellings(text), m)
	if charged != "" {
		return reading + "; for a charge, write " + charged
	}
	return reading + "; an isotope is written as in [13C]6, and a charge as in SO4^2-"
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
	if len(data.Remarks) > 0 || judge(spelling, data) != sound {
		return nil
	}
	return data
}
