// Package sequence reads the molecules that have a prefix: peptide:, dna:, rna:
// and averagine:.
package sequence

import (
	"math"
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/notation/proforma"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A reader fills a draft from the text after its prefix.
type reader func(d *molecule.Draft, text string) *syntax.Error

func readerOf(text string) (read reader, start int) {
	prefix, _, found := strings.Cut(text, ":")
	if !found {
		return nil, 0
	}
	word, _ := syntax.Trim(prefix)
	switch strings.ToLower(word) {
	case "peptide":
		read = proforma.Read
	case "dna":
		read = func(d *molecule.Draft, text string) *syntax.Error { return readStrand(d, text, "DNA") }
	case "rna":
		read = func(d *molecule.Draft, text string) *syntax.Error { return readStrand(d, text, "RNA") }
	case "averagine":
		read = readAveragine
	}
	return read, len(prefix) + 1
}

// HasPrefix reports whether a text is for Parse.
func HasPrefix(text string) bool {
	read, _ := readerOf(text)
	return read != nil
}

// Parse reads a text that has a prefix.
func Parse(text string, table *element.Table) (*molecule.Molecule, error) {
	if err := syntax.CheckLength(text); err != nil {
		return nil, err
	}
	read, start := readerOf(text)
	d := molecule.Draft{Table: table}
	if err := read(&d, syntax.ASCII(text[start:])); err != nil {
		return nil, syntax.Within(err, text, start)
	}
	m, err := d.Finish()
	if err != nil {
		return nil, syntax.Errorf(text, start, "%w", err)
	}
	return m, nil
}

// readStrand reads a linear nucleic acid with a hydroxyl at each end.
func readStrand(d *molecule.Draft, text, kind string) *syntax.Error {
	// The C, H, N and O of each deoxynucleoside.
	nucleosides := [...][4]int{{10, 13, 5, 3}, {9, 13, 3, 4}, {10, 13, 5, 4}, {10, 14, 2, 5}}
	bases, ribose := "ACGT", 0
	if kind == "RNA" {
		bases, ribose, nucleosides[3] = "ACGU", 1, [4]int{9, 12, 2, 5}
	}
	inner := strings.TrimSpace(text)
	for _, prime := range []string{"'", "′", "’"} {
		inner = strings.TrimSuffix(strings.TrimPrefix(inner, "5"+prime+"-"), "-3"+prime)
	}
	var atoms [4]int
	n, start := 0, strings.Index(text, inner)
	for i, r := range inner {
		if r == ' ' {
			continue
		}
		base := strings.IndexRune(bases+strings.ToLower(bases), r)
		if base < 0 {
			return syntax.Suggest(syntax.Errorf(text, start+i, "%q is no base of %s", string(r), kind), "dna: takes A, C, G and T, and rna: takes A, C, G and U")
		}
		for k, count := range nucleosides[base%4] {
			atoms[k] += count
		}
		n++
	}
	if n == 0 {
		return syntax.Errorf(text, len(text), "the sequence is empty")
	}
	// Each link adds HPO3 and loses H2O.
	d.AddAtoms([]string{"C", "H", "N", "O", "P"}, []int{atoms[0], atoms[1] - (n - 1), atoms[2], atoms[3] + ribose*n + 2*(n-1), n - 1})
	return nil
}

// readAveragine scales the average amino acid of Senko, Beu and McLafferty (1995)
// to an average mass, rounds its counts, and makes up the rest with hydrogen.
func readAveragine(d *molecule.Draft, text string) *syntax.Error {
	const unit, least, most = 111.1254, 50, 1e9
	figure := strings.TrimSuffix(strings.TrimSpace(text), "Da")
	mass, err := number.Scaled(figure)
	if err != nil || mass < least {
		return syntax.Suggest(syntax.Errorf(text, 0, "averagine needs an average mass of at least %d Da", least), "write averagine:25000")
	}
	symbols, counts := []string{"C", "N", "O", "S", "H"}, make([]int, 5)
	rest := min(mass, most)
	for i, share := range [...]float64{4.9384, 1.3577, 1.4773, 0.0417} {
		weight := element.NIST().Element(symbols[i]).Average
		counts[i] = int(min(math.Round(share*min(mass, most)/unit), rest/weight))
		rest -= float64(float64(counts[i]) * weight)
	}
	counts[4] = int(math.Round(rest / element.NIST().Element("H").Average))
	d.AddAtoms(symbols, counts)
	return nil
}
