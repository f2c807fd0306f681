package correct

import (
	"fmt"
	"io"
	"strings"

	"github.com/isopeak/isopeak/internal/read/compounds"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// Names are a list's formulas and charges, by name in small letters.
type Names map[string][]compounds.Entry

// ReadNames takes any list that batch does.
func ReadNames(file io.Reader) (Names, error) {
	list, err := compounds.Open(file, compounds.Options{IsMolecule: func(string) bool { return false }})
	if err != nil {
		return nil, err
	}
	names := Names{}
	for {
		var e compounds.Entry
		if err := list.Read(&e); err == io.EOF {
			return names, nil
		} else if err != nil {
			return nil, err
		}
		names[strings.ToLower(e.Name)] = append(names[strings.ToLower(e.Name)], e)
	}
}

// find prefers a name in its own letter case. option is the one that gives the list.
func (n Names) find(name, option string) (found compounds.Entry, err error) {
	var entries []compounds.Entry
	for _, e := range n[strings.ToLower(name)] {
		if e.Name == name {
			entries = append(entries, e)
		}
	}
	if entries == nil {
		entries = n[strings.ToLower(name)]
	}
	switch {
	case n == nil:
		return found, fault.New("no-formula", "%q has no formula; give a list of them with {%s}", syntax.Clip(name), option)
	case entries == nil:
		return found, fault.New("no-formula", "%q is not among the %s", syntax.Clip(name), option)
	}
	found = entries[0]
	for _, e := range entries {
		if e.Fault != nil {
			return found, fmt.Errorf("on line %d of the %s, %w", e.Line, option, e.Fault)
		}
		if e.Molecule != found.Molecule || e.Charge != found.Charge {
			return found, fault.New("bad-row", "lines %d and %d of the %s differ for %q", found.Line, e.Line, option, syntax.Clip(name))
		}
	}
	return found, nil
}
