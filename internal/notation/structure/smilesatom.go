package structure

import (
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

var (
	// bareSymbols need no brackets. One comes before those that it starts with.
	bareSymbols = strings.Fields("Cl Br B C N O P S F I b c n o p s")

	aromaticSymbols = strings.Fields("se te as si b c n o p s")
	halogens        = strings.Fields("F Cl Br I")
	chiralClasses   = strings.Fields("TH AL SP TB OH")
)

// takeOne reads the first of some words that comes next, if any does.
func (p *smilesParser) takeOne(words []string) string {
	for _, word := range words {
		if p.take(word) {
			return word
		}
	}
	return ""
}

// number reads digits, if any come next.
func (p *smilesParser) number(otherwise int) int {
	value, end := syntax.Digits(p.text, p.at)
	if end == p.at {
		return otherwise
	}
	p.at = end
	return value
}

func (a *atom) setSymbol(written string) {
	a.isAromatic = syntax.IsLower(written[0])
	a.symbol = written
	if a.isAromatic {
		a.symbol = element.Capitalise(written)
	}
}

// bareAtom reads one of the organic subset, which hydrogens fill to its valence.
func (p *smilesParser) bareAtom() (atom, *syntax.Error) {
	a := atom{at: p.at, isFilled: true}
	written := p.takeOne(bareSymbols)
	if written == "" {
		return a, syntax.Suggest(p.unexpected(),
			"in SMILES only B, C, N, O, P, S, F, Cl, Br and I stand outside square brackets, as in CC(=O)[O-].[Na+]")
	}
	a.setSymbol(written)
	a.valences = valencesOf(a.symbol, 0)
	if slices.Contains(halogens, a.symbol) {
		a.valences = a.valences[:1]
	}
	return a, nil
}

// bracketAtom reads one such as [13C@@H2+:7], which has only the hydrogens that are written.
func (p *smilesParser) bracketAtom() (atom, *syntax.Error) {
	const mostCharge, mostHydrogens = 15, 9 // as in OpenSMILES
	a := atom{at: p.at}
	p.at++
	a.massNumber = p.number(0)
	written := p.bracketSymbol()
	if written == "" {
		return a, p.unexpected()
	}
	a.setSymbol(written)
	if isotope, isHydrogen := heavyHydrogens[written]; isHydrogen && a.massNumber == 0 {
		a.nuclide = isotope
	}
	if p.take("@") && !p.take("@") && p.takeOne(chiralClasses) != "" {
		p.number(0)
	}
	if p.take("H") {
		a.hydrogens = p.number(1)
	}
	a.charge = p.charge()
	if p.take(":") { // the atom's class
		p.number(0)
	}
	switch {
	case !p.take("]"):
		return a, syntax.Suggest(p.unexpected(), "square brackets hold one atom, as in [13CH3], [NH4+] or [Fe+2]")
	case max(a.charge, -a.charge) > mostCharge || a.hydrogens > mostHydrogens:
		return a, p.errorf(a.at, "an atom has at most %d hydrogens, and a charge of %d", mostHydrogens, mostCharge)
	}
	a.valences = valencesOf(a.symbol, a.charge)
	return a, nil
}

func (p *smilesParser) bracketSymbol() string {
	start := p.at
	if start == len(p.text) || !syntax.IsUpper(p.text[start]) {
		return p.takeOne(aromaticSymbols)
	}
	p.at++
	if p.at < len(p.text) && syntax.IsLower(p.text[p.at]) {
		p.at++
	}
	return p.text[start:p.at]
}

// charge reads +, ++ or +2.
func (p *smilesParser) charge() int {
	for _, sign := range [...]struct {
		text  string
		value int
	}{{"+", 1}, {"-", -1}} {
		repeats := 0
		for p.take(sign.text) {
			repeats++
		}
		if repeats == 1 {
			return sign.value * p.number(1)
		}
		if repeats > 1 {
			return sign.value * repeats
		}
	}
	return 0
}
