package batch

// A list often gives a compound twice, as a formula and as a structure. Databases leave the
// isotopes out of the formula, and out of a "canonical" SMILES, so where the two differ in
// nothing else, the labelled one holds. Any other difference gets a warning.

import (
	"maps"
	"regexp"
	"slices"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

var (
	// labelOnM matches an adduct that labels the molecule itself, as Skyline's [M3H2+H] does.
	labelOnM = regexp.MustCompile(`^\[?\d*M[0-9A-Z]`)
	// isotopeMark matches an isotope in a SMILES, and the isotopic layer of an InChI.
	isotopeMark = regexp.MustCompile(`\[\d+[A-Za-z]|/i`)
)

// checkStructures compares an entry's molecule with its molfile, SMILES and InChI. It warns of the first that differs.
func (o *Outcome) checkStructures(j *job.Job, means job.ChargeMeaning) error {
	texts := o.Entry.Structures
	if o.Entry.Drawn != "" {
		texts = append([]string{o.Entry.Drawn}, texts...)
	}
	var doubts []remark.Remark
	for _, text := range texts {
		drawn, err := j.Table.Parse(text)
		if err != nil {
			if isotopeMark.MatchString(text) && !isLabelled(o.Molecule) {
				doubts = append(doubts, remark.Warnf("structure-differs", "the formula has no label, but the structure %s, which cannot be read, seems to have one", syntax.Clip(text)))
			}
			continue
		}
		protons, isAlike := protonsBetween(drawn, o.Molecule)
		labels := labelsOf(drawn)
		if isAlike && includes(labelsOf(o.Molecule), labels) {
			continue
		}
		if isAlike && labelOnM.MatchString(o.Entry.Adduct) && includes(labelsOf(o.Ions[0]), labels) {
			continue
		}
		mayReplace := isAlike && !o.Entry.IsChosen && !labelOnM.MatchString(o.Entry.Adduct) && includes(labels, labelsOf(o.Molecule))
		if !mayReplace {
			doubts = append(doubts, o.differs(drawn, text == o.Entry.Drawn))
		} else if err := o.takeLabels(j, means, drawn, protons); err != nil {
			return err
		}
	}
	if doubts != nil {
		o.Remarks = append(slices.Clip(o.Remarks), doubts[0])
	}
	return nil
}

func (o *Outcome) differs(drawn *isopeak.Molecule, isMolfile bool) remark.Remark {
	used, other := syntax.Clip(o.Molecule.String()), syntax.Clip(drawn.String())
	if isMolfile {
		return remark.Warnf("molfile-differs", "the formula %s is used, but the record's molfile has %s", used, other)
	}
	return remark.Warnf("structure-differs", "the formula %s is used, but the row's SMILES or InChI has %s", used, other)
}

// takeLabels reads the entry again, with a structure's atoms and the formula's charge.
func (o *Outcome) takeLabels(j *job.Job, means job.ChargeMeaning, drawn *isopeak.Molecule, protons int) error {
	atoms := drawn.Composition()
	atoms["H"] += protons
	labelled, err := j.Table.FromComposition(atoms, o.Molecule.Charge())
	if err != nil {
		return err
	}
	o.Entry.Prefix, o.Entry.Molecule = "", labelled.String()
	if o.Subject, err = j.ReadRow(rowOf(o.Entry, means)); err != nil {
		return err
	}
	o.Remarks = append(slices.Clip(o.Remarks), remark.Notef("label-from-structure", "a formula that lacks the isotopes of its row's structure is given them"))
	return nil
}

// protonsBetween reports whether two molecules have the same elements, but for the protons that a must
// gain to have b's charge. It is none where a list leaves a charge out of a formula.
func protonsBetween(a, b *isopeak.Molecule) (protons int, isAlike bool) {
	gained := map[string]int{}
	for _, part := range partsOf(b) {
		gained[part.Element.Symbol] += part.Count
	}
	for _, part := range partsOf(a) {
		gained[part.Element.Symbol] -= part.Count
	}
	protons = gained["H"]
	maps.DeleteFunc(gained, func(symbol string, count int) bool { return symbol == "H" || count == 0 })
	return protons, len(gained) == 0 && (protons == 0 || protons == b.Charge()-a.Charge())
}

// labelsOf counts the atoms of each stated isotope.
func labelsOf(m *isopeak.Molecule) map[string]int {
	labels := map[string]int{}
	for _, part := range partsOf(m) {
		if part.Element.Label != 0 {
			labels[part.Element.String()] += part.Count
		}
	}
	return labels
}

// includes reports whether all has each isotope of some, as often. So a formula that writes its
// deuterium and drops its 13C is included in the structure, but d3 is not in d5.
func includes(all, some map[string]int) bool {
	for isotope, count := range some {
		if all[isotope] != count {
			return false
		}
	}
	return true
}
