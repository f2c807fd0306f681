// Package sequence reads the molecules that have a prefix: peptide:, dna:, rna:, averagine:,
// smiles: and InChI=.
package sequence

import (
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/notation/oligo"
	"github.com/isopeak/isopeak/internal/notation/proforma"
	"github.com/isopeak/isopeak/internal/notation/structure"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A reader fills a draft from the text after its prefix.
type reader func(d *molecule.Draft, text string) *syntax.Error

func readerOf(text string) (read reader, start int) {
	end := strings.IndexAny(text, ":=")
	if end < 0 {
		return nil, 0
	}
	word, _ := syntax.Trim(text[:end])
	switch strings.ToLower(word) + text[end:end+1] {
	case "peptide:":
		read = proforma.Read
	case "dna:":
		read = oligo.DNA.Read
	case "rna:":
		read = oligo.RNA.Read
	case "averagine:":
		read = readAveragine
	case "smiles:":
		read = structure.ReadSMILES
	case "inchi=":
		read = structure.ReadInChI
	}
	return read, end + 1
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
