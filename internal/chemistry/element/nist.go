package element

import (
	_ "embed"
	"strconv"
	"strings"
	"sync"
)

//go:embed nist.txt
var nistText string

// NIST returns the default table. Each element's line is parsed at first use.
var NIST = sync.OnceValue(func() *Table {
	t := &Table{entries: make(map[string]*entry, 118)}
	for line := range strings.Lines(nistText) {
		if symbol, nuclides, _ := strings.Cut(line, " "); symbol != "#" {
			t.symbols = append(t.symbols, symbol)
			t.entries[symbol] = &entry{symbol: symbol, line: nuclides}
		}
	}
	return t
})

// parseLine reads the nuclides of one line of the embedded table, which a test
// checks in full.
func parseLine(line string) (nuclides []Isotope) {
	for field := range strings.FieldsSeq(line) {
		massNumber, rest, _ := strings.Cut(field, ":")
		mass, abundance, natural := strings.Cut(rest, ":")
		var isotope Isotope
		isotope.MassNumber, _ = strconv.Atoi(massNumber)
		isotope.Mass, _ = strconv.ParseFloat(mass, 64)
		if natural {
			isotope.Abundance, _ = strconv.ParseFloat(abundance, 64)
		}
		nuclides = append(nuclides, isotope)
	}
	normalise(nuclides)
	return nuclides
}
