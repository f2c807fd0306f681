package proforma

import (
	"strconv"
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/notation/adduct"
	"github.com/isopeak/isopeak/internal/text/remark"
)

// lightIsotope returns the natural mass number of a gained atom that a global isotope
// or an enriched table labels, or else 0.
func (p *parser) lightIsotope(part molecule.Part) int {
	if part.Count <= 0 || part.Element.Label != 0 {
		return 0
	}
	if natural := adduct.NaturalOf(part.Element); natural != nil {
		return natural.Mono.MassNumber
	}
	light := part.Element.Mono.MassNumber
	if label := p.isotopes[part.Element.Symbol]; label != nil && label.Label != light {
		return light
	}
	return 0
}

// noteLabelledReagent says if a modification's atoms are labelled along with the
// peptide's, and how to keep them light.
func (p *parser) noteLabelledReagent(m modification) {
	if p.isotopes == nil && p.Table == element.NIST() {
		return
	}
	var light strings.Builder
	isLabelled := false
	for _, part := range m.parts {
		massNumber := part.Element.Label
		if natural := p.lightIsotope(part); natural != 0 {
			massNumber = natural
			isLabelled = true
		}
		atoms := part.Element.Symbol + strconv.Itoa(part.Count)
		if massNumber != 0 {
			atoms = "[" + strconv.Itoa(massNumber) + atoms + "]"
		}
		light.WriteString(atoms)
	}
	if isLabelled {
		note := remark.Notef(adduct.Enrichment, "the labelling also reaches a modification's atoms; if they come from an unlabelled reagent, write it as [Formula:%s]", light.String())
		p.Remark(note)
	}
}

// noteEnrichedCarrier says if an enriched table labels the atoms that bring the charge.
func (p *parser) noteEnrichedCarrier(parts []molecule.Part) {
	if p.Table == element.NIST() {
		return
	}
	for _, part := range parts {
		if natural := adduct.NaturalOf(part.Element); natural != nil {
			note := remark.Notef(adduct.Enrichment, "the enrichment also labels the %[2]s of the charge's carriers; to keep it light, name them with [%[1]d%[2]s], as in PEPTIDE/2[+2[1H]+]",
				natural.Mono.MassNumber, natural.Symbol)
			p.Remark(note)
		}
	}
}
