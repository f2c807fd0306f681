package formula

import (
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// numerals give each oxidation state's letters as atoms, in a form that is no numeral.
var numerals = map[string]string{"I": "I", "II": "I2", "III": "I3", "IV": "I1V", "V": "V", "VI": "V1I", "VII": "V1I2", "VIII": "V1I3"}

// mainGroupMetals are those beside the transition metals whose oxidation state is written.
// The alkali metals are left out, as CsVI3 is a real salt.
var mainGroupMetals = strings.Fields("Be Mg Ca Sr Ba Al Ga In Tl Si Ge Sn Pb As Sb Bi Se Te")

// leadingNumeral returns the longest that starts the rest of a word, or "".
func leadingNumeral(rest string) string {
	if rest == "" || rest[0] != 'I' && rest[0] != 'V' { // spares most symbols four look-ups
		return ""
	}
	for end := min(len(rest), len("VIII")); end > 0; end-- {
		if numerals[rest[:end]] != "" && (end == len(rest) || !syntax.IsLower(rest[end])) {
			return rest[:end]
		}
	}
	return ""
}

// warnOfNumeral looks at offset i of the word just read for an oxidation state that has lost
// its superscript, as in RuII. One letter is left alone, since CuI and BiVO4 are real.
func (p *parser) warnOfNumeral(t token, i int) {
	numeral := leadingNumeral(t.text[i:])
	if len(numeral) < 2 || len(p.draft.Parts) == 0 || p.hasNumeral {
		return
	}
	previous := p.draft.Parts[len(p.draft.Parts)-1].Element.Symbol
	isMetal := element.IsTransitionMetal(previous) || slices.Contains(mainGroupMetals, previous)
	followsComplex := i == 0 && p.peek(-2).closes() && strings.HasPrefix(numeral, "II")
	if !isMetal && !followsComplex {
		return
	}
	p.hasNumeral = true
	before := spell(p.tokens[:p.next-1]) + t.text[:i]
	after := t.text[i+len(numeral):] + spell(p.written[p.next:])
	p.draft.Warnf("oxidation-state", "%s is read as atoms; write %s if it is an oxidation state, or %s for the atoms",
		numeral, syntax.Clip(before+after), syntax.Clip(before+"("+numerals[numeral]+")"+after))
}

// warnOfZero looks at the count that comes next, which in Pd0(PPh3)4 takes the metal away.
func (p *parser) warnOfZero(symbol string) {
	after := p.peek(1)
	if p.peek(0).text == "0" && element.IsTransitionMetal(symbol) && (after.opens() || len(p.draft.Parts) == 1) {
		p.draft.Warnf("oxidation-state", "%s0 is read as no atom of %[1]s; leave an oxidation state out", symbol)
	}
}

// checkOxidationState refuses the (II) that comes next, if it may be one.
func (p *parser) checkOxidationState() *syntax.Error {
	numeral := p.peek(1).text
	isIodides := numeral == "I" && p.peek(3).kind == kindNumber
	if numerals[numeral] == "" || !p.peek(2).closes() || isIodides || !p.mayHaveOxidationState(numeral) {
		return nil
	}
	return syntax.Suggest(p.errorf(p.peek(1), "%s may be an oxidation state, or atoms", numeral),
		"leave an oxidation state out, or write the atoms without brackets, as %s", numerals[numeral])
}

// mayHaveOxidationState reports whether a numeral in brackets could belong to what was just
// read: a symbol, a label such as [63Cu] or Cu[63], or a complex. After a complex, (I) is iodide.
func (p *parser) mayHaveOxidationState(numeral string) bool {
	if !p.peek(-1).closes() {
		return p.peek(-1).kind == kindWord
	}
	numberLeads := p.peek(-4).opens() && p.peek(-3).kind == kindNumber
	numberTrails := p.peek(-3).opens() && p.peek(-2).kind == kindNumber
	return numeral != "I" || numberLeads || numberTrails
}
