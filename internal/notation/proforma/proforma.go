// Package proforma reads peptides in the notation ProForma 2.1 (HUPO-PSI), as far
// as their composition goes. Other spellings are first rewritten into it (dialect.go, chemist.go).
// docs/notation.md lists what it refuses.
package proforma

import (
	"bytes"
	"math"
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

var symbols = []string{"C", "H", "N", "O", "S", "Se"}

// residues has the atoms of each letter, in the order of symbols. J is I or L.
var residues = ['Z' + 1][6]int{
	'A': {3, 5, 1, 1}, 'C': {3, 5, 1, 1, 1}, 'D': {4, 5, 1, 3}, 'E': {5, 7, 1, 3},
	'F': {9, 9, 1, 1}, 'G': {2, 3, 1, 1}, 'H': {6, 7, 3, 1}, 'I': {6, 11, 1, 1},
	'J': {6, 11, 1, 1}, 'K': {6, 12, 2, 1}, 'L': {6, 11, 1, 1}, 'M': {5, 9, 1, 1, 1},
	'N': {4, 6, 2, 2}, 'O': {12, 19, 3, 2}, 'P': {5, 7, 1, 1}, 'Q': {5, 8, 2, 2},
	'R': {6, 12, 4, 1}, 'S': {3, 5, 1, 2}, 'T': {4, 7, 1, 2}, 'U': {3, 5, 1, 1, 0, 1},
	'V': {5, 9, 1, 1}, 'W': {11, 10, 2, 1}, 'Y': {9, 9, 1, 2},
}

type parser struct {
	*molecule.Draft
	text string
	at   int

	letters      [26]int     // how often each residue occurs
	first, last  byte        // of the present chain
	chain        []byte      // its residues
	placed       []placement // its modifications
	chains       int
	isMixed      bool    // in letter case, which has been warned of
	firsts       [26]int // how many chains start with each residue
	lasts        [26]int
	isotopes     map[string]*element.Element
	fixed        []fixed
	groups       map[string]bool // whether each label's modification was named
	mentions     []mention
	links        []*link
	linksByLabel map[string]*link
}

// Read adds a peptide to a draft.
func Read(d *molecule.Draft, text string) *syntax.Error {
	bare, start := syntax.Trim(text)
	empty := *d
	var err *syntax.Error
	rewritten := fromChemist(bare)
	if rewritten == bare {
		if err = read(d, text); err == nil {
			return nil
		}
	}
	if rewritten = fromExport(rewritten); rewritten == bare {
		return err
	}
	*d = empty
	if err := read(d, rewritten); err != nil {
		whole := syntax.Within(err, text, 0)
		whole.Position = syntax.Errorf(text, start, "").Position
		whole.Reason = "read as " + syntax.Clip(rewritten) + ": " + err.Reason
		return whole
	}
	if hidesFixedCysteine(bare, rewritten) {
		d.Warnf("plain-cysteine", "C is read as plain cysteine, but MaxQuant leaves out fixed modifications; if it was alkylated, write C[Carbamidomethyl]")
	}
	return nil
}

// read takes ProForma alone.
func read(d *molecule.Draft, text string) *syntax.Error {
	p := &parser{Draft: d, text: strings.TrimRight(text, " ")}
	for _, step := range []func() *syntax.Error{p.names, p.globals, p.allChains, p.checkGroups, p.addLinks, p.applyGlobals, p.charge} {
		if err := step(); err != nil {
			return err
		}
	}
	if p.peek() != 0 {
		return p.unexpected()
	}
	return nil
}

// names passes over those such as (>Heavy chain).
func (p *parser) names() *syntax.Error {
	for p.peek() == '(' && strings.HasPrefix(p.text[p.at:], "(>") {
		end := syntax.Closing(p.text, p.at)
		if end < 0 {
			return p.errorf(p.at, `"(" is never closed`)
		}
		p.at = end + 1
	}
	return nil
}

// allChains reads those that // joins, and adds their residues.
func (p *parser) allChains() *syntax.Error {
	for {
		p.first, p.chain, p.placed = 0, nil, nil
		for _, step := range []func() *syntax.Error{p.names, p.leading, p.sequence, p.trailing} {
			if err := step(); err != nil {
				return err
			}
		}
		p.checkSites()
		p.chains++
		p.IsPeptide = true
		p.Amides += amidesOf(p.chain)
		p.firsts[p.first-'A']++
		p.lasts[p.last-'A']++
		if p.peek() != '/' || !strings.HasPrefix(p.text[p.at:], "//") {
			break
		}
		p.at += len("//")
	}
	if c := p.peek(); c != 0 && c != '/' {
		return p.unexpected()
	}
	atoms := []int{0, 2 * p.chains, 0, p.chains, 0, 0} // the water of the termini
	for letter, n := range p.letters {
		for k := range atoms {
			atoms[k] += n * residues['A'+letter][k]
		}
	}
	p.AddAtoms(symbols, atoms)
	return nil
}

// amidesOf counts a chain's backbone N-H groups. The first residue has an amine, and proline's nitrogen has no hydrogen.
func amidesOf(chain []byte) int { return len(chain[1:]) - bytes.Count(chain[1:], []byte("P")) }

func (p *parser) errorf(at int, format string, args ...any) *syntax.Error {
	return syntax.Errorf(p.text, at, format, args...)
}

// peek skips spaces, and returns the next byte or 0.
func (p *parser) peek() byte {
	for ; p.at < len(p.text); p.at++ {
		if c := p.text[p.at]; c != ' ' {
			return c
		}
	}
	return 0
}

func (p *parser) take(c byte) bool {
	if p.peek() != c {
		return false
	}
	p.at++
	return true
}

func (p *parser) unexpected() *syntax.Error {
	c := p.peek()
	if c == 0 {
		return p.errorf(p.at, "the text ends too early")
	}
	after := strings.TrimLeft(p.text[p.at+1:], " ")
	if c == '+' && after != "" && (syntax.IsLetter(after[0]) || strings.IndexByte("([{", after[0]) >= 0) {
		return syntax.Suggest(p.errorf(p.at, "chimeric spectra (peptides joined by +) are not supported"),
			"give one peptide at a time; chains of one molecule are joined by //")
	}
	return p.adviseOnMark(p.errorf(p.at, "unexpected %q", string([]rune(p.text[p.at:])[0])))
}

// leading reads the labile, unplaced and N-terminal modifications.
func (p *parser) leading() *syntax.Error {
	var open []modification // those that still need their ? or -
	for {
		switch c := p.peek(); {
		case c == '{' || c == '[':
			m, err := p.bracketed()
			if err != nil {
				return err
			}
			times := 1
			if c == '[' {
				open = append(open, m)
			}
			if p.take('^') {
				start := p.at
				if times, p.at = syntax.Digits(p.text, start); p.at == start {
					return p.errorf(start, "a count must follow ^")
				}
			}
			p.add(m, times)
		case open != nil && c == '?':
			p.placed = append(p.placed, placement{modifications: open, to: math.MaxInt})
			p.at, open = p.at+1, nil
		case open != nil && c == '-':
			p.placed = append(p.placed, placement{modifications: open, terminus: aminoTerminus})
			p.at, open = p.at+1, nil
		case open != nil:
			return syntax.Suggest(p.errorf(p.at, "a modification before the sequence needs - or ? after it"),
				"write [Acetyl]-PEPTIDE for the N-terminus, or [Phospho]?PEPTIDE for an unknown place")
		default:
			return nil
		}
	}
}

// modifications adds those that come next, at a place. sized is whether one is given as a mass
// or a formula.
func (p *parser) modifications(place placement) (n int, sized bool, err *syntax.Error) {
	for ; p.peek() == '['; n++ {
		m, err := p.bracketed()
		if err != nil {
			return 0, false, err
		}
		p.add(m, 1)
		sized = sized || m.spelled
		place.modifications = append(place.modifications, m)
	}
	if n > 0 {
		p.placed = append(p.placed, place)
	}
	return n, sized, nil
}

func (p *parser) sequence() *syntax.Error {
	var opened []int // the brackets of a range, and of residues in unknown order within it
	var firsts []int // the index of the first residue of each
	cases := 0
	for {
		c, start := p.peek(), p.at
		switch {
		case syntax.IsLetter(c):
			isTerminus, err := p.terminus()
			if err != nil {
				return err
			}
			if isTerminus {
				continue
			}
			cases |= 1 << (c >> 5 & 1)
			if err := p.residue(c &^ ' '); err != nil {
				return p.adviseOnSmallLetter(err, start)
			}
		case c == '(' && len(opened) < 2:
			opened, p.at = append(opened, start), start+1
			firsts = append(firsts, len(p.chain))
			p.take('?')
		case c == ')' && len(opened) > 0:
			p.at++
			n, _, err := p.modifications(placement{from: firsts[len(firsts)-1], to: len(p.chain)})
			firsts = firsts[:len(firsts)-1]
			if opener := opened[len(opened)-1]; err == nil && n == 0 && p.text[opener+1] != '?' {
				err = syntax.Suggest(p.errorf(opener, "a range in round brackets needs a modification after it"), "write a modification in square brackets, as in M[Oxidation]")
			}
			if opened = opened[:len(opened)-1]; err != nil {
				return err
			}
		case len(opened) > 0 || p.first == 0 && c != 0:
			return p.unexpected()
		case p.first == 0:
			return p.errorf(start, "the sequence is empty")
		default:
			if cases == 3 {
				p.warnOfSmallLetters()
			}
			return nil
		}
	}
}

func (p *parser) residue(letter byte) *syntax.Error {
	start := p.at
	if p.last, p.at = letter, start+1; p.first == 0 {
		p.first = letter
	}
	p.letters[letter-'A']++
	p.chain = append(p.chain, letter)
	_, sized, err := p.modifications(placement{from: len(p.chain) - 1, to: len(p.chain)})
	switch {
	case err != nil:
		return err
	case letter == 'X' && !sized:
		return syntax.Suggest(p.errorf(start, "X is an unknown residue, which has no mass"), "name the residue, or give its mass or formula, as in X[+113.084]")
	case letter == 'B' || letter == 'Z':
		return p.errorf(start, "%c is an ambiguous residue: write %s", letter, map[byte]string{'B': "D or N", 'Z': "E or Q"}[letter])
	}
	return nil
}

// trailing reads the C-terminal modifications.
func (p *parser) trailing() *syntax.Error {
	if p.peek() != '-' {
		return nil
	}
	if p.at+1 < len(p.text) && syntax.IsDigit(p.text[p.at+1]) {
		return p.unexpected()
	}
	p.at++
	n, _, err := p.modifications(placement{terminus: acidTerminus})
	if err == nil && n == 0 {
		return syntax.Suggest(p.errorf(p.at, "a modification in square brackets must follow -"),
			"write one letter a residue, and other groups by their Unimod name or formula, as in [Biotin]-PEPK[Formula:C2H2O]-[Methyl]")
	}
	return err
}
