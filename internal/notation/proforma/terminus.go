package proforma

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak/internal/text/syntax"
)

// Search engines mark a terminus with n[…] or c[…] beside capitals. Others write a
// modified residue in small letters, so the modification has to tell which is meant.
// These are its names, in small letters and without a vocabulary.
var terminusMarks = map[byte]struct {
	ofTerminus, ofResidue []string
	terminusMasses        []float64 // the usual changes in mass, which a residue does not have
	advice, terminus      string
}{
	'n': {
		terminus:   aminoTerminus,
		ofTerminus: []string{"acetyl", "1", "formyl", "carbamyl", "dimethyl", "propionyl", "tmt", "tmt6plex", "tmtpro", "itraq4plex", "itraq8plex"},
		ofResidue:  []string{"deamidated", "7", "hexnac"},
		// Acetyl, formyl, carbamyl, three dimethyls, propionyl, two iTRAQs and three TMTs.
		terminusMasses: []float64{42.011, 27.995, 43.006, 28.031, 32.056, 36.076, 56.026, 144.102, 304.205, 224.152, 229.163, 304.207},
		advice:         "write [Acetyl]-PEPTIDE for the N-terminus, or N[Deamidated]PEPTIDE for asparagine",
	},
	'c': {
		terminus:       acidTerminus,
		ofTerminus:     []string{"amidated", "2"},
		ofResidue:      []string{"carbamidomethyl", "4", "carboxymethyl", "methylthio", "propionamide"},
		terminusMasses: []float64{-0.984},
		advice:         "write PEPTIDE-[Amidated] for the C-terminus, or PEPTIDEC[Carbamidomethyl] for cysteine",
	},
}

// terminus reads a first n[…] or a last c[…] that marks a terminus, and reports
// whether there was one.
func (p *parser) terminus() (bool, *syntax.Error) {
	letter, open := p.text[p.at], p.at+1
	isPlaced := letter == 'n' && p.first == 0 || letter == 'c' && p.first != 0
	if !isPlaced || !strings.HasPrefix(p.text[open:], "[") {
		return false, nil
	}
	end := syntax.Closing(p.text, open)
	if end < 0 {
		return false, nil
	}
	rest := strings.TrimLeft(p.text[end+1:], " ")
	isLast := rest == "" || rest[0] == '/'
	if letter == 'c' && !isLast || !hasCapitalResidue(p.text) {
		return false, nil
	}
	name := strings.ToLower(strings.TrimSpace(p.text[open+1 : end]))
	name = strings.TrimPrefix(strings.TrimPrefix(name, "unimod:"), "u:")
	mark := terminusMarks[letter]
	name, _, _ = strings.Cut(name, " (")
	const rounding = 0.25 // lets a mass be written as a whole number
	change, fault := strconv.ParseFloat(name, 64)
	isTerminusMass := fault == nil && slices.ContainsFunc(mark.terminusMasses, func(x float64) bool { return math.Abs(x-change) < rounding })
	switch {
	case isTerminusMass && (name[0] == '+' || name[0] == '-'):
	case slices.Contains(mark.ofResidue, name) || strings.HasPrefix(name, "glycan:"):
		return false, nil
	case !slices.Contains(mark.ofTerminus, name):
		return false, syntax.Suggest(p.errorf(p.at, "%c may mark the terminus, or be a residue", letter), "%s", mark.advice)
	}
	p.at = open
	_, _, err := p.modifications(placement{terminus: mark.terminus})
	p.take('-')
	return true, err
}

// hasCapitalResidue reports whether a capital stands outside every bracket.
func hasCapitalResidue(text string) bool {
	depth := 0
	for i := range len(text) {
		switch c := text[i]; {
		case c == '[' || c == '{' || c == '<':
			depth++
		case c == ']' || c == '}' || c == '>' && text[max(0, i-1)] != '-': // not the arrow of Gln->pyro-Glu
			depth--
		case depth == 0 && syntax.IsUpper(c):
			return true
		}
	}
	return false
}
