// Package ranges reads the atoms that a formula may have, as in C0-40 H N0-5 Pd1 [13C]0-6.
package ranges

import (
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/notation/formula"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// Unlimited is the Max of a symbol that has no count.
const Unlimited = molecule.MaxAtoms

// maxKinds is more than any search could finish with.
const maxKinds = 100

// A Range is how many atoms of one kind there may be.
type Range struct {
	Element  *element.Element
	Min, Max int
}

const example = "write symbols, each perhaps with a count or a range, as in C0-40 H N0-5 O Pd1 [13C]0-6"

// Parse returns the ranges, by symbol.
func Parse(text string, table *element.Table) ([]Range, error) {
	if err := syntax.CheckLength(text); err != nil {
		return nil, err
	}
	text, _ = syntax.Unquote(syntax.ASCII(text))
	var all []Range
	for at := 0; at < len(text); {
		if strings.IndexByte(" \t,;", text[at]) >= 0 {
			at++
			continue
		}
		r, next, err := parseOne(text, at, table)
		switch {
		case err != nil:
			return nil, err
		case slices.ContainsFunc(all, func(other Range) bool { return element.Compare(other.Element, r.Element) == 0 }):
			return nil, syntax.Errorf(text, at, "%v is named twice", r.Element)
		case len(all) == maxKinds:
			return nil, syntax.Errorf(text, at, "there are more than the limit of %d kinds of atom", maxKinds)
		}
		all, at = append(all, r), next
	}
	if all == nil {
		return nil, syntax.Suggest(syntax.Errorf(text, 0, "no atoms are named"), example)
	}
	slices.SortFunc(all, func(a, b Range) int { return element.Compare(a.Element, b.Element) })
	return all, nil
}

func parseOne(text string, start int, table *element.Table) (r Range, next int, err *syntax.Error) {
	next = start + 1
	if text[start] == '[' {
		next = start + 1 + strings.IndexByte(text[start:], ']')
	}
	for syntax.IsUpper(text[start]) && next < len(text) && syntax.IsLower(text[next]) {
		next++
	}
	if r.Element = kindOf(text[start:next], table); r.Element == nil {
		return r, 0, syntax.Suggest(syntax.Errorf(text, start, "no element with a natural composition, and no label, starts here"), example)
	}
	countAt := next
	if r.Min, next = syntax.Digits(text, countAt); next == countAt {
		r.Min, r.Max = 0, Unlimited
		return r, next, nil
	}
	r.Max = r.Min
	for _, dash := range []string{"-", ".."} {
		if maxAt := next + len(dash); strings.HasPrefix(text[next:], dash) {
			if r.Max, next = syntax.Digits(text, maxAt); next == maxAt {
				r.Max = Unlimited
			}
			break
		}
	}
	if r.Min > r.Max || r.Max > Unlimited {
		return r, 0, syntax.Errorf(text, countAt, "a range must rise, and end at 10 million at most")
	}
	return r, next, nil
}

// kindOf returns an element or a label, or nil.
func kindOf(name string, table *element.Table) *element.Element {
	if e := table.Element(name); e != nil {
		return e
	}
	read, err := formula.Fragment(name, table)
	if err != nil || len(read.Parts) != 1 || read.Parts[0].Count != 1 || read.Parts[0].Element.Label == 0 || read.Charge != 0 {
		return nil
	}
	return read.Parts[0].Element
}
