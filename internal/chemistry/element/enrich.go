package element

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// Enrich returns t with shares set by settings such as "13C=0.5". An element's
// other isotopes keep their ratios, and its monoisotopic isotope stays.
func (t *Table) Enrich(settings []string) (*Table, error) {
	shares := map[string]map[int]float64{}
	for _, setting := range settings {
		symbol, massNumber, share, err := t.parseSetting(setting)
		if err != nil {
			return nil, fmt.Errorf("abundance %q: %w", syntax.Clip(setting), err)
		}
		if shares[symbol] == nil {
			shares[symbol] = map[int]float64{}
		}
		if earlier, set := shares[symbol][massNumber]; set && earlier != share {
			return nil, fmt.Errorf("the abundance of %d%s is set twice", massNumber, symbol)
		}
		shares[symbol][massNumber] = share
	}
	enriched := t.clone()
	for _, symbol := range slices.Sorted(maps.Keys(shares)) {
		old := t.entry(symbol)
		nuclides, err := old.enriched(shares[symbol])
		if err != nil {
			return nil, err
		}
		e := &entry{symbol: symbol}
		e.set(nuclides)
		if old.element != nil {
			e.element.withMono(old.element.Mono)
			e.stable = old.stable
		}
		enriched.entries[symbol] = e
	}
	return enriched, nil
}

func (t *Table) parseSetting(setting string) (symbol string, massNumber int, share float64, err error) {
	name, value, ok := strings.Cut(setting, "=")
	symbol, massNumber = ParseNuclide(name)
	switch {
	case !ok || massNumber == 0:
		return "", 0, 0, fmt.Errorf("write an isotope and its share, as in 13C=0.5")
	case !t.HasNuclide(symbol, massNumber):
		return "", 0, 0, fmt.Errorf("there is no isotope %d%s", massNumber, symbol)
	}
	share, err = number.Share(value)
	if err != nil {
		return "", 0, 0, err
	}
	if share < 0 || share > 1 {
		return "", 0, 0, fmt.Errorf("a share lies between 0 and 1, or 0%% and 100%%")
	}
	return symbol, massNumber, share, nil
}

// innerBrackets makes C-13 of C[13].
var innerBrackets = strings.NewReplacer("[", "-", "]", "-", "(", "-", ")", "-")

func isNoLetter(r rune) bool { return !syntax.IsLetter(r) }

// ParseNuclide reads a name such as 13C, C13, [13C], C[13], ¹³C or D. The mass number
// is 0 if the text is no such name.
func ParseNuclide(name string) (symbol string, massNumber int) {
	name = strings.Trim(strings.Map(func(r rune) rune {
		c, _ := syntax.Fold(r)
		return c
	}, name), " []()\x00")
	name = innerBrackets.Replace(name)
	switch name {
	case "D", "d":
		return "H", 2
	case "T", "t":
		return "H", 3
	}
	symbol = strings.Trim(name, "-0123456789")
	digits := strings.Trim(strings.Replace(name, symbol, "", 1), "-")
	massNumber, end := syntax.Digits(digits, 0)
	if symbol == "" || strings.ContainsFunc(symbol, isNoLetter) || end < len(digits) || !strings.HasPrefix(name, symbol) && !strings.HasSuffix(name, symbol) {
		return "", 0
	}
	return Capitalise(symbol), massNumber
}

// Capitalise puts a symbol in its usual letter case.
func Capitalise(symbol string) string {
	n := min(1, len(symbol))
	return strings.ToUpper(symbol[:n]) + strings.ToLower(symbol[n:])
}

// enriched returns the nuclides with some shares fixed, by mass number, and
// the others scaled to make up the rest.
func (e *entry) enriched(fixed map[int]float64) ([]Isotope, error) {
	nuclides := slices.Clone(e.nuclides)
	var taken, others float64 // the total shares of the fixed nuclides, and of the free
	free := make([]*Isotope, 0, len(nuclides))
	for i := range nuclides {
		nuclide := &nuclides[i]
		share, isFixed := fixed[nuclide.MassNumber]
		// A user's table may give one mass number twice; the first is meant.
		if isFixed && i == find(nuclides, nuclide.MassNumber) {
			nuclide.Abundance = share
			taken += share
		} else {
			others += nuclide.Abundance
			free = append(free, nuclide)
		}
	}
	if others == 0 { // enrichment has removed them: fall back on their own ratios
		for _, nuclide := range free {
			if i := find(e.stable, nuclide.MassNumber); i >= 0 {
				nuclide.Abundance = e.stable[i].Abundance
				others += nuclide.Abundance
			}
		}
	}
	rest := 1 - taken
	if len(fixed) > 1 && math.Abs(rest) < shareRounding {
		rest = 0
	}
	if rest < 0 {
		return nil, fmt.Errorf("the abundances of %s add up to %.6g, which is more than 1", e.symbol, taken)
	}
	if rest > 0 && others == 0 {
		return nil, fmt.Errorf("the abundances of %s add up to %.6g, and it has no other isotope to make up the rest", e.symbol, taken)
	}
	for _, nuclide := range free {
		if nuclide.Abundance > 0 {
			nuclide.Abundance = nuclide.Abundance / others * rest
		}
	}
	return nuclides, nil
}
