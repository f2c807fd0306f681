package adduct

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// Enrichment is the code of the notes on which atoms an enrichment reaches. They
// hold for many rows of a list alike.
const Enrichment = "enrichment-reach"

// NaturalOf returns NIST's element if e is an enriched one, and otherwise nil.
func NaturalOf(e *element.Element) *element.Element {
	// Tables of natural abundances agree on a light element's average mass within this, in Da.
	const naturalSpread = 0.0005
	natural := element.NIST().Element(e.Symbol)
	if e.Label != 0 || natural == nil || math.Abs(e.Average-natural.Average) <= naturalSpread {
		return nil
	}
	return natural
}

func (t term) gainsEnriched() bool {
	return t.times > 0 && slices.ContainsFunc(t.parts, func(part molecule.Part) bool { return NaturalOf(part.Element) != nil })
}

// noteEnriched says if the atoms that an ion gains are enriched, and how to keep them natural.
func (a *Adduct) noteEnriched(d *molecule.Draft) {
	if d.Table == element.NIST() || !slices.ContainsFunc(a.terms, term.gainsEnriched) {
		return
	}
	var body strings.Builder
	body.WriteString(a.head)
	for _, t := range a.terms {
		t.writeNatural(&body)
	}
	note := remark.Notef(Enrichment, "the enrichment also labels the atoms that %s adds; to keep them natural, write [%s]%s",
		syntax.Clip(d.Adduct), body.String(), molecule.ChargeText(d.Charge))
	d.Remark(note)
}

// writeNatural writes a term with each enriched atom that it gains as a label of natural purity.
func (t term) writeNatural(b *strings.Builder) {
	const percentDigits = 6 // as many as NIST gives
	sign, times := "+", t.times
	if times < 0 {
		sign, times = "-", -times
	}
	b.WriteString(sign)
	if times > 1 {
		b.WriteString(strconv.Itoa(times))
	}
	if len(t.parts) == 0 {
		b.WriteString("e")
	}
	for _, part := range t.parts {
		if natural := NaturalOf(part.Element); natural != nil && t.times > 0 {
			percent := strconv.FormatFloat(100*natural.Mono.Abundance, 'g', percentDigits, 64)
			b.WriteString("[" + strconv.Itoa(natural.Mono.MassNumber) + natural.Symbol + ":" + percent + "%]")
		} else {
			b.WriteString(part.Element.String())
		}
		if part.Count > 1 {
			b.WriteString(strconv.Itoa(part.Count))
		}
	}
}
