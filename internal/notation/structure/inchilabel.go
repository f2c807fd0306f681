package structure

import (
	"math"
	"sort"
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// listedMassNumbers are those of InChI's periodic table, where they are not NIST's rounded average.
var listedMassNumbers = map[string]int{
	"Dy": 163, "Tc": 98, "Pm": 145, "Po": 209, "At": 210, "Rn": 222, "Fr": 223, "Ra": 226, "Ac": 227,
	"Np": 237, "Pu": 244, "Am": 243, "Cm": 247, "Bk": 247, "Cf": 251, "Es": 252, "Fm": 257,
}

// roundedWeight is what an isotope's shift is counted from: 80 for bromine, which has no such isotope.
// It is 0 if it is not known.
func roundedWeight(symbol string) int {
	if listed, isListed := listedMassNumbers[symbol]; isListed {
		return listed
	}
	if e := element.NIST().Element(symbol); e != nil {
		return int(math.Round(e.Average))
	}
	return 0
}

// symbolOf returns the element of a numbered atom, or "". Hydrogens come last, and are numbered
// only where they bridge or stand alone.
func (c *component) symbolOf(number int) string {
	i := sort.Search(len(c.heavy), func(i int) bool { return c.heavy[i].last >= number })
	heavy := 0
	if len(c.heavy) > 0 {
		heavy = c.heavy[len(c.heavy)-1].last
	}
	switch {
	case number < 1 || number > heavy+c.hydrogens:
		return ""
	case i == len(c.heavy):
		return "H"
	}
	return c.heavy[i].symbol
}

// isotopes reads a layer such as 1+1,2D3,4+1T.
func (p *inchiParser) isotopes(layer span) *syntax.Error {
	if layer.text == "" {
		return nil
	}
	return p.eachComponent(layer, func(c *component, copies int, entry span) *syntax.Error {
		for _, item := range entry.split(",") {
			number, end := syntax.Digits(item.text, 0)
			symbol := c.symbolOf(number)
			if symbol == "" {
				return p.errorf(item.at, "the formula has no such atom")
			}
			shift, rest, isShifted := item.from(end).signed()
			if !isShifted && rest.text == "" {
				return p.errorf(rest.at, "an isotope is missing here")
			}
			if isShifted {
				weight := roundedWeight(symbol)
				if weight == 0 || weight+shift < 1 {
					return p.errorf(item.at, "this is no known isotope of %s", syntax.Clip(symbol))
				}
				if err := p.relabel(nuclide{symbol, weight + shift}, copies, item.at); err != nil {
					return err
				}
			}
			if err := p.hydrogenIsotopes(rest, copies); err != nil {
				return err
			}
		}
		return nil
	})
}

// mobileIsotopes reads the exchangeable hydrogens, which belong to the whole structure.
func (p *inchiParser) mobileIsotopes(layer span) *syntax.Error { return p.hydrogenIsotopes(layer, 1) }

// hydrogenIsotopes reads a list such as TD2. H is protium.
func (p *inchiParser) hydrogenIsotopes(list span, copies int) *syntax.Error {
	for list.text != "" {
		at := list.at
		massNumber := strings.IndexByte("HDT", list.text[0]) + 1
		if massNumber == 0 {
			return p.errorf(at, "H, D or T is missing here")
		}
		var count int
		count, list = list.from(1).times("")
		if err := p.relabel(nuclide{"H", massNumber}, syntax.Times(count, copies), at); err != nil {
			return err
		}
	}
	return nil
}

// relabel turns natural atoms into an isotope.
func (p *inchiParser) relabel(label nuclide, count, at int) *syntax.Error {
	natural := nuclide{symbol: label.symbol}
	if p.counts[natural] < count {
		return p.errorf(at, "more atoms of %s are labelled than the formula has", label.symbol)
	}
	p.add(natural, -count, at)
	p.add(label, count, at)
	return nil
}
