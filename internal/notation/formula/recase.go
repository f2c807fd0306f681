package formula

import (
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// recase retries a text that is no formula as typed, if it has exactly one
// reading over the natural elements in another letter case. Otherwise it
// returns fault, the error for the text as typed.
func recase(text string, tokens []token, table *element.Table, fragment bool, fault *syntax.Error) (*molecule.Draft, *syntax.Error) {
	if bare, _ := syntax.Trim(text); !fragment && len(bare) > 1 && strings.TrimFunc(bare, syntax.IsUpper) == "" {
		fault.Suggestion = "for a sequence, write peptide:" + syntax.Clip(bare) + "; a formula needs its small letters, as in NaCl"
	}
	if !fragment && !slices.ContainsFunc(tokens, func(t token) bool { return t.kind == kindNumber || strings.ContainsFunc(t.text, syntax.IsLower) }) {
		return nil, fault
	}
	if !fragment && hasPeptideRun(text) {
		return nil, syntax.Suggest(fault, "for a sequence, write peptide: before it, and a modification as in M[Oxidation]")
	}
	if bare, _ := syntax.Trim(text); !fragment && isCompoundName(bare) && GroupInOtherCase(bare) == "" {
		return nil, syntax.Suggest(syntax.Errorf(text, 0, "this is no formula, and names are not looked up"),
			"write a formula with its capitals, such as C8H10N4O2, or put peptide: before a sequence")
	}
	other, twoWays, capital := slices.Clone(tokens), -1, strings.IndexFunc(text, syntax.IsUpper)
	typed := slices.Clone(tokens)
	var doubts []remark.Remark
	isProper := hasProperCapitals(text)
	for i, t := range tokens {
		if t.kind != kindWord || holdsGroup(t, table) {
			continue
		}
		if capital >= 0 && capital < t.start && isUnknownCount(t, tokens[min(i+1, len(tokens)-1)]) {
			return nil, unknownCount(text, t)
		}
		first, second := readings(t.text, table)
		if first == "" {
			return nil, fault
		}
		if isProper && first != t.text && second != t.text {
			enclosed := i > 0 && i+1 < len(tokens) && tokens[i-1].opens() && tokens[i+1].closes()
			isDoubtful := mayBeLigand(t.text, enclosed, table)
			switch {
			case inventedElement(t.text, second) != "" && inventedElement(t.text, first) != "":
				return nil, unknownWordError(text, t, t.text, "%q is no known group, and as atoms it would be written %s", syntax.Clip(t.text), syntax.Clip(second))
			case isDoubtful && first != second:
				return nil, unknownWordError(text, t, t.text, "%q is no known group, and its letter case allows more than one formula", syntax.Clip(t.text))
			case isDoubtful:
				doubts = append(doubts, unknownWordWarning(t.text, "%s is read as the atoms %s", syntax.Clip(t.text), syntax.Clip(first)))
			}
		}
		tokens[i].text, other[i].text = first, second
		if first != second && twoWays < 0 {
			twoWays = i
		}
	}
	if twoWays >= 0 {
		return nil, syntax.Suggest(syntax.Errorf(text, tokens[twoWays].start, "the letter case allows more than one formula"),
			"write %s or %s", spell(tokens), spell(other))
	}
	p := newParser(text, tokens, table)
	if err := p.formula(); err != nil {
		return nil, err
	}
	if !fragment {
		if err := checkResidue(text, typed, tokens); err != nil {
			return nil, err
		}
	}
	p.draft.Notef("letter-case", "%s is read as %s", syntax.Clip(text), spell(tokens))
	for _, doubt := range doubts {
		p.draft.Remark(doubt)
	}
	return &p.draft, nil
}

// readings splits a word into natural elements, once preferring one-letter
// symbols and once two-letter ones. The two are equal if the reading is unique,
// and empty if there is none.
func readings(word string, table *element.Table) (short, long string) {
	upper, lower := strings.ToUpper(word), strings.ToLower(word)
	symbol := func(i, n int) string { return upper[i:i+1] + lower[i+1:i+n] }
	readable := make([]bool, len(word)+1) // whether word[i:] splits
	readable[len(word)] = true
	fits := func(i, n int) bool { return i+n <= len(word) && readable[i+n] && table.Element(symbol(i, n)) != nil }
	for i := len(word) - 1; i >= 0; i-- {
		readable[i] = fits(i, 1) || fits(i, 2)
	}
	if !readable[0] {
		return "", ""
	}
	split := func(preferred int) string {
		var b strings.Builder
		for i := 0; i < len(word); i = b.Len() {
			if fits(i, preferred) {
				b.WriteString(symbol(i, preferred))
			} else {
				b.WriteString(symbol(i, 3-preferred))
			}
		}
		return b.String()
	}
	return split(1), split(2)
}
