package adduct

import (
	"slices"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// nicknames are Skyline's names of isotopes, beside those like C13.
var nicknames = map[string]string{
	"D": "2H", "H'": "2H", "T": "3H", `H"`: "3H", "C'": "13C", `C"`: "14C", "N'": "15N", "O'": "18O", `O"`: "17O",
	"P'": "32P", "S'": "34S", `S"`: "33S", "Cl'": "37Cl", "Br'": "81Br", "Cu'": "65Cu",
}

// tracers are the radioactive isotopes that labs label with.
var tracers = []string{"3H", "14C", "32P", "33P", "35S", "125I", "131I"}

// isIsotope reports whether a number beside a symbol could be meant as its mass number.
func (p *parser) isIsotope(symbol string, number int) bool {
	if p.table.IsNatural(symbol, number) {
		return true
	}
	return p.table.HasNuclide(symbol, number) && slices.Contains(tracers, strconv.Itoa(number)+symbol)
}

// isRareIsotope is isIsotope for all but the element's commonest.
func (p *parser) isRareIsotope(symbol string, number int) bool {
	return p.isIsotope(symbol, number) && p.table.Element(symbol).Mono.MassNumber != number
}

// leadingSymbol returns the capital that a text starts with, and the small letters after it.
func leadingSymbol(text string) string {
	if text == "" || !syntax.IsUpper(text[0]) {
		return ""
	}
	end := 1
	for end < len(text) && syntax.IsLower(text[end]) {
		end++
	}
	return text[:end]
}

// readLabels reads a text such as 6C132N15, which is six 13C and two 15N. It returns
// nil unless the whole text is labels.
func (p *parser) readLabels(text string) []molecule.Part {
	var labels []molecule.Part
	for text != "" {
		count, start := syntax.Digits(text, 0)
		if start == 0 {
			count = 1
		}
		isotope, length := p.readIsotope(text[start:])
		if isotope == nil || count == 0 || len(labels) == maxTerms {
			return nil
		}
		labels = append(labels, molecule.Part{Element: isotope, Count: count})
		text = text[start+length:]
	}
	return labels
}

// readIsotope reads the C13, C' or D that a text starts with, or returns nil.
func (p *parser) readIsotope(text string) (isotope *element.Element, length int) {
	const longestMassNumber = 3 // digits
	symbol := leadingSymbol(text)
	for end := len(symbol); end <= min(len(text), len(symbol)+longestMassNumber); end++ {
		if nuclide, ok := nicknames[text[:end]]; ok {
			return p.pure(element.ParseNuclide(nuclide)), end
		}
		number, afterDigits := syntax.Digits(text[:end], len(symbol))
		if afterDigits == end && number > 0 && p.isRareIsotope(symbol, number) {
			return p.pure(symbol, number), end
		}
	}
	return nil, 0
}

// pure returns an isotope as a label, or nil if the table lacks it.
func (p *parser) pure(symbol string, massNumber int) *element.Element {
	label, err := p.table.Label(symbol, massNumber, 1)
	if err != nil {
		return nil
	}
	return label
}

// mayBeCarriers reports whether labels are written as hydrons joined to M are: MH2, MD or M2D.
// M5D is no pentamer.
func mayBeCarriers(labels string) bool {
	return slices.Contains([]string{"H2", "H3", "D", "T"}, strings.TrimPrefix(labels, "2"))
}

// labelled returns a molecule's atoms, with natural ones replaced by the labels.
func (a *Adduct) labelled(m *molecule.Data) ([]molecule.Part, error) {
	if a.labels == nil {
		return m.Parts, nil
	}
	parts := slices.Concat(m.Parts, a.labels)
	for _, label := range a.labels {
		symbol := label.Element.Symbol
		i := slices.IndexFunc(m.Parts, func(part molecule.Part) bool { return part.Element.Symbol == symbol && part.Element.Label == 0 })
		if i < 0 || parts[i].Count < label.Count {
			return nil, fault.New("bad-adduct", "%s labels more %s than %s has unlabelled", syntax.Clip(a.text), symbol, syntax.Clip(m.Formula()))
		}
		parts[i].Count -= label.Count
	}
	return parts, nil
}

// loseLabels takes from the labelled atoms what a loss needs beyond the natural ones.
func (a *Adduct) loseLabels(d *molecule.Draft) error {
	if !slices.ContainsFunc(d.Parts, func(part molecule.Part) bool { return part.Element.Label != 0 }) {
		return nil
	}
	parts, err := molecule.Merge(d.Parts) // an element's labels follow it, lightest first
	if err != nil {
		return err
	}
	for i := range parts {
		natural := &parts[i]
		if natural.Element.Label != 0 || natural.Count > 0 {
			continue
		}
		symbol := natural.Element.Symbol
		end := i + 1
		for end < len(parts) && parts[end].Element.Symbol == symbol {
			end++
		}
		labels := parts[i+1 : end]
		for k := range labels {
			taken := max(0, min(labels[k].Count, -natural.Count))
			labels[k].Count -= taken
			natural.Count += taken
		}
		if len(labels) > 1 {
			d.Warnf("label-lost", "%s loses labelled %s, and the lightest label is taken first; name the isotope in the loss to take another", syntax.Clip(a.text), symbol)
		} else {
			d.Notef("label-lost", "%s loses labelled %s, as there is too little that is natural", syntax.Clip(a.text), symbol)
		}
	}
	d.Parts = parts
	return nil
}
