package formula

import (
	"fmt"
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// UnknownWord is the code of an error or a warning about a word that a definition would settle.
const UnknownWord = "unknown-word"

const defineAdvice = "; or name it with {define=%s=FORMULA}"

// undefined is the cause of an error about such a word.
func undefined(word, reason string) error {
	return fault.New(UnknownWord, "%s"+defineAdvice, reason, word)
}

// GroupInOtherCase returns the built-in name that differs from a word only in its letter case, or "".
func GroupInOtherCase(word string) (found string) {
	for name := range groups {
		if name != word && strings.EqualFold(name, word) {
			found = max(found, name) // of thf and THF, always the same one
		}
	}
	return found
}

// adviseOnWord says what to write for a word that may be a ligand.
func adviseOnWord(word string) string {
	if name := GroupInOtherCase(word); name != "" {
		return fmt.Sprintf("write %s for the group %s, or another group's formula", name, groups[name])
	}
	return fmt.Sprintf("if %s is a ligand or a group, write its formula", syntax.Clip(word))
}

// unknownWordError is an error at a token, about a word that may be a ligand.
func unknownWordError(text string, t token, word, format string, args ...any) *syntax.Error {
	if len(word) > MaxNameLength {
		return syntax.Errorf(text, t.start, format, args...)
	}
	err := syntax.Errorf(text, t.start, "%w", undefined(word, fmt.Sprintf(format, args...)))
	return syntax.Suggest(err, "%s", adviseOnWord(word))
}

func unknownWordWarning(word, format string, args ...any) remark.Remark {
	reason := fmt.Sprintf(format, args...)
	if len(word) > MaxNameLength {
		return remark.Warnf("read-as-atoms", "%s; %s", reason, adviseOnWord(word))
	}
	return remark.Warnf(UnknownWord, "%s; %s"+defineAdvice, reason, adviseOnWord(word), word)
}

// asPlainWord restates the error for a text that is one everyday word, such as Blank or Lab.
// Its writer has a name or a stray cell, and no use for advice on ligands.
func asPlainWord(err *syntax.Error, table *element.Table) *syntax.Error {
	const shortest = 3 // two letters are likelier a mistyped symbol
	word, start := syntax.Trim(err.Text)
	isUnknown := fault.CodeOf(err) == UnknownWord
	if !isUnknown || len(word) < shortest || symbolEnd(word, 0) < len(word) || GroupInOtherCase(word) != "" {
		return err
	}
	plain := syntax.Errorf(err.Text, start, "%q is no formula, and names are not looked up", syntax.Clip(word))
	if _, atoms := readings(word, table); atoms != "" {
		return syntax.Suggest(plain, "write a formula, such as C8H10N4O2; if these letters are atoms, write %s", syntax.Clip(atoms))
	}
	return syntax.Suggest(plain, "write a formula, such as C8H10N4O2, or put peptide: before a sequence")
}
