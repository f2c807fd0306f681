package chem

import (
	"errors"
	"regexp"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/notation/adduct"
	"github.com/isopeak/isopeak/internal/notation/sense"
	"github.com/isopeak/isopeak/internal/notation/sequence"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// parsePasted reads a text that is no molecule as it stands, for the reason given: it
// may be in quotes, or have a caption before it or an adduct after it.
func (t *Table) parsePasted(text string, reason error) (*Molecule, error) {
	if len(text) > syntax.MaxLength {
		return nil, reason
	}
	bare, offset := syntax.Unquote(text)
	caption := captionEnd(bare)
	var exact float64
	if caption > 0 {
		exact = exactMass(bare)
		bare, offset = withoutAnalysis(bare[caption:]), offset+caption
	}
	start := adductStart(bare)
	if trimmed, _ := syntax.Trim(text); start < 0 && bare == trimmed {
		return nil, reason
	}
	if start < 0 {
		m, err := t.parseBare(bare)
		if err == nil && exact > 0 {
			sense.CheckExactMass(bare, exact, m.data(), m.data())
		}
		return m, within(err, text, offset)
	}
	beforeAdduct := strings.TrimRight(bare[:start], " \t,;")
	m, err := t.parseBare(beforeAdduct)
	if err != nil {
		return nil, within(err, text, offset)
	}
	ion, err := m.WithAdduct(bare[start:])
	if err != nil {
		return nil, within(err, text, offset+start)
	}
	if exact > 0 {
		sense.CheckExactMass(beforeAdduct, exact, m.data(), ion.data())
	}
	// Papers write "calcd for C6H13O6 [M+H]+", where the formula is the ion's.
	draft := (*molecule.Draft)(ion.data())
	if m.Charge() == 0 && adduct.IsRadical(m.Composition()) {
		draft.Warnf("radical", "%s is read as M, which is a radical; if it is the formula of the ion, write [%[1]s]%s",
			syntax.Clip(m.String()), molecule.ChargeText(ion.Charge()))
	}
	return ion, nil
}

// captionEnd returns the offset after the "Chemical Formula:" that drawing programs and
// catalogues put before one, or 0.
func captionEnd(text string) int {
	caption, _, found := strings.Cut(text, ":")
	switch strings.ToLower(strings.TrimSpace(caption)) {
	case "chemical formula", "molecular formula", "sum formula", "linear formula", "formula":
		if found {
			return len(caption) + len(":")
		}
	}
	return 0
}

// withoutAnalysis cuts off the figures that ChemDraw lists after a formula.
func withoutAnalysis(text string) string {
	for _, caption := range []string{"Exact Mass:", "Molecular Weight:", "m/z:", "Elemental Analysis:"} {
		text, _, _ = strings.Cut(text, caption)
	}
	return text
}

// exactMassLine may have a decimal comma, or a comma after the thousands.
var exactMassLine = regexp.MustCompile(`Exact Mass:\s*(?:([0-9]+,[0-9]{3}\.[0-9]+)|([0-9]+(?:[.,][0-9]+)?))`)

// exactMass returns the exact mass among those figures, or 0.
func exactMass(text string) float64 {
	found := exactMassLine.FindStringSubmatch(text)
	if found == nil {
		return 0
	}
	figure := strings.ReplaceAll(found[1], ",", "") + strings.ReplaceAll(found[2], ",", ".")
	mass, err := strconv.ParseFloat(figure, 64)
	if err != nil {
		return 0
	}
	return mass
}

// within restates an error in a part of text as a syntax error in the whole.
func within(err error, text string, offset int) error {
	var fault *SyntaxError
	if errors.As(err, &fault) {
		return syntax.Within(fault, text, offset)
	}
	if err != nil {
		return syntax.Errorf(text, offset, "%w", err)
	}
	return nil
}

// adductStart returns the offset of an adduct that follows a molecule, or -1. It is set
// off by a bracket or a space, and in a sequence by both.
func adductStart(text string) int {
	isSequence := sequence.HasPrefix(text)
	for i := 1; i < len(text); i++ {
		spaced := strings.IndexByte(" \t,;", text[i-1]) >= 0
		bracketed := text[i] == '[' || text[i] == '('
		if !spaced && !bracketed || isSequence && !(spaced && bracketed) {
			continue
		}
		at := i
		if bracketed {
			at++
		}
		_, at = syntax.Digits(text, at)
		rest, isM := strings.CutPrefix(text[at:], "M")
		if !isM || rest == "" {
			continue
		}
		hasCarrier := text[i] == '[' && !syntax.IsLower(rest[0]) // [MH]+, but not [MnO4]-
		if hasCarrier || !syntax.IsLetter(rest[0]) {
			return i
		}
	}
	return -1
}
