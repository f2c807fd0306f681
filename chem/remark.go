package chem

import (
	"slices"

	"github.com/isopeak/isopeak/internal/text/remark"
)

// A Remark is something that a user should be told beside a result. Its fields are
// Kind, which is [Note] or [Warning], Text, and Code. The text may be reworded, so a program
// should test the code, such as "unknown-word". Its String method gives the kind and the text.
type Remark = remark.Remark

// A RemarkKind says how much a [Remark] matters.
type RemarkKind = remark.Kind

// The kinds of remark.
const (
	Note    = remark.Note    // it says how the input was read
	Warning = remark.Warning // the result may not be what was meant
)

// Remarks lists what a user should be told about how m's text was read.
func (m *Molecule) Remarks() []Remark { return slices.Clone(m.data().Remarks) }

// Notes is [Molecule.Remarks] as texts. Each starts with "note: " or "warning: ".
func (m *Molecule) Notes() []string {
	var notes []string
	for _, r := range m.data().Remarks {
		notes = append(notes, r.String())
	}
	return notes
}
