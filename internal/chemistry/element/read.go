package element

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// Limits on what a user's table holds. The first two are far beyond any real
// element, so what passes them is a slip such as a lost decimal point.
const (
	maxSymbolLength = 8
	maxMass         = 1e6
	totalSlack      = 0.0201 // lets shares that are rounded to two places miss 1 by 0.02
)

// Read returns t with the elements of text added or replaced. Each line is
// "SYMBOL mass,abundance mass,abundance ...", and # starts a comment.
func (t *Table) Read(text string) (*Table, error) {
	read := t.clone()
	lineOf := map[string]int{}
	lines := strings.NewReplacer("\r\n", "\n", "\r", "\n", "\ufeff", "").Replace(text)
	for i, line := range strings.Split(lines, "\n") {
		line, _, _ = strings.Cut(line, "#")
		fields := strings.FieldsFunc(line, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`,;"`, r) })
		if len(fields) == 0 || len(lineOf) == 0 && t.isTitle(line, fields) {
			continue
		}
		e, err := t.parseEntry(fields)
		if err == nil && lineOf[e.symbol] > 0 {
			err = fmt.Errorf("%s is already given on line %d", e.symbol, lineOf[e.symbol])
		}
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", i+1, err)
		}
		lineOf[e.symbol] = i + 1
		if !read.Known(e.symbol) {
			read.symbols = append(read.symbols, e.symbol)
		}
		read.entries[e.symbol] = e
	}
	if len(lineOf) == 0 {
		return nil, errors.New("there are no elements; write one a line, as in: C 12,0.9893 13.00335,0.0107")
	}
	return read, nil
}

// isTitle tells words above the elements from an element that has a fault.
func (t *Table) isTitle(line string, fields []string) bool {
	hasFigures, _ := regexp.MatchString(`\d\.\d|\d *[,;] *\d`, line)
	return !hasFigures && !t.Known(fields[0]) && (len(fields) > 1 || len(fields[0]) > 3)
}

func (t *Table) parseEntry(fields []string) (*entry, error) {
	symbol, figures := Capitalise(fields[0]), fields[1:]
	if !t.Known(symbol) {
		symbol = fields[0]
	}
	if len(symbol) > maxSymbolLength || !syntax.IsUpper(symbol[0]) || strings.TrimFunc(symbol[1:], syntax.IsLower) != "" {
		return nil, fmt.Errorf("%q is no element symbol, which is a capital and up to 7 small letters", syntax.Clip(symbol))
	}
	if len(figures) == 0 || len(figures)%2 != 0 {
		return nil, fmt.Errorf("%s needs a mass,abundance pair for each isotope, with points as decimal marks", symbol)
	}
	if len(figures) > 2*MaxIsotopes {
		return nil, fmt.Errorf("%s has more than the limit of %d isotopes", symbol, MaxIsotopes)
	}
	var nuclides []Isotope
	for pair := range slices.Chunk(figures, 2) {
		isotope, err := parseIsotope(pair[0], pair[1])
		if err != nil {
			return nil, fmt.Errorf("%s: %w", symbol, err)
		}
		if slices.ContainsFunc(nuclides, func(i Isotope) bool { return i.Mass == isotope.Mass }) {
			return nil, fmt.Errorf("%s has the mass %v twice", symbol, isotope.Mass)
		}
		nuclides = append(nuclides, isotope)
	}
	total := totalShare(nuclides)
	if math.Abs(total-1) > totalSlack && math.Abs(total/100-1) > totalSlack {
		return nil, fmt.Errorf("the abundances of %s add up to %.6g, which is neither 1 nor 100", symbol, total)
	}
	normalise(nuclides)
	for _, known := range t.Nuclides(symbol) { // keep the masses that labels need
		if find(nuclides, known.MassNumber) < 0 {
			nuclides = append(nuclides, Isotope{known.MassNumber, known.Mass, 0})
		}
	}
	slices.SortFunc(nuclides, func(a, b Isotope) int { return cmp.Compare(a.Mass, b.Mass) })
	e := &entry{symbol: symbol}
	e.set(nuclides)
	return e, nil
}

func parseIsotope(massText, shareText string) (Isotope, error) {
	mass, err := number.Float(massText)
	if err != nil {
		return Isotope{}, err
	}
	share, err := number.Share(shareText)
	switch {
	case err != nil:
		return Isotope{}, err
	case mass <= 0 || mass > maxMass:
		return Isotope{}, fmt.Errorf("the mass %v is not between 0 and a million; use points as decimal marks", mass)
	case share < 0:
		return Isotope{}, fmt.Errorf("the abundance %v is negative", share)
	}
	return Isotope{int(math.Round(mass)), mass, share}, nil
}
