package job

import (
	"slices"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/chem"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/notation/adduct"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A Subject is a molecule, and the ions of it that are wanted.
type Subject struct {
	Molecule *isopeak.Molecule
	Ions     []*isopeak.Molecule
	Remarks  []chem.Remark // on them all, each once
}

func (s *Subject) remark(remarks ...chem.Remark) {
	for _, r := range remarks {
		if !slices.Contains(s.Remarks, r) {
			s.Remarks = append(s.Remarks, r)
		}
	}
}

// Read parses a molecule, and makes the ions that the job asks for.
func (j *Job) Read(text string) (Subject, error) {
	m, err := j.Table.Parse(text)
	if err != nil {
		return Subject{}, err
	}
	s, err := ionsOf(m, j.Ions)
	if err != nil {
		return Subject{}, err
	}
	j.noteIdleAbundances(&s)
	j.noteResolution(&s)
	j.warnOfProtonatedComplex(text, &s)
	return s, nil
}

// warnOfProtonatedComplex is for a formula wholly in square brackets, as a complex ion
// is written, whose user probably takes the charge for its own.
func (j *Job) warnOfProtonatedComplex(text string, s *Subject) {
	text = strings.TrimSpace(text)
	if len(j.Ions) != 1 || j.Ions[0].Adduct != "" || j.Ions[0].Charge == 0 || !isBracketed(text) {
		return
	}
	ion := s.Ions[0].Ion()
	ownCharge := ion[strings.LastIndex(ion, "]")+1:]
	s.remark(remark.Warnf(ChargedByProtons, "a charge is made with protons, so this is %s; if it is the complex's own, write %s%s", ion, syntax.Clip(text), ownCharge))
}

// isBracketed reports whether a text opens with a square bracket that closes only at its end.
func isBracketed(text string) bool {
	depth := 0
	for i, c := range text {
		switch c {
		case '[':
			depth++
		case ']':
			depth--
		}
		if depth == 0 {
			return i > 0 && i == len(text)-1
		}
	}
	return false
}

// noteResolution adds a note if one of s's ions lies outside the job's table of resolutions.
func (j *Job) noteResolution(s *Subject) {
	if j.Instrument.Table == nil {
		return
	}
	low, high := j.Instrument.Table.Range()
	if slices.ContainsFunc(s.Ions, func(ion *isopeak.Molecule) bool { return ion.Average() < low || ion.Average() > high }) {
		s.remark(remark.Notef("outside-resolution-table", "an ion lies outside the table of resolutions, which runs from m/z %.6g to %.6g; the nearer end's value is used", low, high))
	}
}

// noteIdleAbundances adds a note for each of the job's abundances that touches no atom of s.
func (j *Job) noteIdleAbundances(s *Subject) {
	for _, setting := range j.Abundances {
		name, _, _ := strings.Cut(setting, "=")
		symbol, _ := element.ParseNuclide(name)
		isTouched := func(ion *isopeak.Molecule) bool {
			parts := molecule.Of((*molecule.Molecule)(ion)).Parts
			return slices.ContainsFunc(parts, func(part molecule.Part) bool {
				// The rest of an impure label follows the table.
				return part.Element.Symbol == symbol && part.Element.Purity < 1
			})
		}
		if !slices.ContainsFunc(s.Ions, isTouched) {
			note := remark.Notef(adduct.Enrichment, "the abundance of %s changes nothing, as there is no unlabelled %s", strings.TrimSpace(name), symbol)
			s.remark(note)
		}
	}
}

// CheckOneIon refuses several ions, for a caller that can give only one.
func (j *Job) CheckOneIon() error {
	if len(j.Ions) > 1 {
		return options.Usagef("give one adduct or charge, not %d", len(j.Ions))
	}
	return nil
}

// ionsOf makes the wanted ions. With none wanted, m is its own ion.
func ionsOf(m *isopeak.Molecule, wanted []options.Ion) (Subject, error) {
	if len(wanted) == 0 {
		return Subject{Molecule: m, Ions: []*isopeak.Molecule{m}, Remarks: m.Remarks()}, nil
	}
	s := Subject{Molecule: m, Ions: make([]*isopeak.Molecule, 0, len(wanted))}
	for _, one := range wanted {
		ion, err := ionOf(m, one)
		if err != nil {
			return Subject{}, err
		}
		// M+H, [M+H]+ and a charge of 1 are one ion.
		isSame := func(other *isopeak.Molecule) bool { return other.Ion() == ion.Ion() }
		if !slices.ContainsFunc(s.Ions, isSame) {
			s.Ions = append(s.Ions, ion)
			s.remark(ion.Remarks()...)
		}
	}
	return s, nil
}

func ionOf(m *isopeak.Molecule, ion options.Ion) (*isopeak.Molecule, error) {
	if ion.Adduct != "" {
		return m.WithAdduct(ion.Adduct)
	}
	return m.WithCharge(ion.Charge)
}

// AreNeutral reports whether no ion has a charge.
func AreNeutral(ions []*isopeak.Molecule) bool {
	return !slices.ContainsFunc(ions, func(ion *isopeak.Molecule) bool { return ion.Charge() != 0 })
}
