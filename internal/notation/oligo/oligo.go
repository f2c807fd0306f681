// Package oligo reads one strand of DNA or RNA, with the sugars, bases and links of
// oligonucleotide drugs, as in /5Phos/mA*e[m5C]*+T.
package oligo

import (
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/notation/proforma"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A Kind gives a strand its sugar and its bases, where a residue names no sugar of its own.
type Kind struct {
	name, bases string
	sugar       byte
}

// The kinds.
var (
	DNA = Kind{"DNA", "ACGT", 'd'}
	RNA = Kind{"RNA", "ACGU", 'r'}
)

var symbols = []string{"C", "H", "N", "O", "F", "P", "S"}

// atoms are counts in the order of symbols.
type atoms [7]int

// bases are the free ones. T is 5-methyluracil on any sugar.
var bases = [256]atoms{'A': {5, 5, 5}, 'C': {4, 5, 3, 1}, 'G': {5, 5, 5, 1}, 'T': {5, 6, 2, 2}, 'U': {4, 4, 2, 2}}

// sugars are what a nucleoside has beyond its base.
var sugars = [256]atoms{
	'd': {5, 8, 0, 3},
	'r': {5, 8, 0, 4},
	'm': {6, 10, 0, 4},   // 2'-O-methyl
	'f': {5, 7, 0, 3, 1}, // 2'-fluoro
	'e': {8, 14, 0, 5},   // 2'-O-methoxyethyl
	'+': {6, 8, 0, 4},    // locked
}

var (
	methyl           = atoms{1, 2}
	phosphodiester   = atoms{0, -1, 0, 2, 0, 1} // HPO3, less water
	phosphorothioate = atoms{0, -1, 0, 1, 0, 1, 1}
)

const advice = "before a capital base, its sugar is d, r, m, f, e or +; * is a phosphorothioate, and [m5C] 5-methylcytosine; " +
	"write any other change after its base, as in A[Formula:CH2]"

type parser struct {
	*molecule.Draft
	Kind
	text string
	at   int

	sum                          atoms
	residues                     int
	hasSmallBase, hasCapitalBase bool
	endPhosphates                int // which count among the residues
	ownSugars                    [256]int
	methylatedC                  int // residues written mC
}

// Read adds a strand to a draft. Its ends are hydroxyls unless it says otherwise.
func (k Kind) Read(d *molecule.Draft, text string) *syntax.Error {
	p := &parser{Draft: d, Kind: k, text: strings.TrimRight(text, " ")}
	for _, prime := range []string{"'", "′", "’"} {
		p.take("5" + prime + "-")
		p.text = strings.TrimSuffix(p.text, "-3"+prime)
		p.at = min(p.at, len(p.text))
	}
	for !p.isAtEnd() {
		if err := p.residue(); err != nil {
			return err
		}
	}
	if p.residues == p.endPhosphates {
		return p.errorf(len(p.text), "the sequence is empty")
	}
	p.remarkOnOtherConventions()
	d.AddAtoms(symbols, p.sum[:])
	return nil
}

func (p *parser) errorf(at int, format string, args ...any) *syntax.Error {
	return syntax.Errorf(p.text, at, format, args...)
}

// isAtEnd skips spaces first.
func (p *parser) isAtEnd() bool {
	for p.at < len(p.text) && p.text[p.at] == ' ' {
		p.at++
	}
	return p.at == len(p.text)
}

// take reads a mark in any letter case.
func (p *parser) take(mark string) bool {
	if p.isAtEnd() || !strings.EqualFold(p.text[p.at:min(len(p.text), p.at+len(mark))], mark) {
		return false
	}
	p.at += len(mark)
	return true
}

func (p *parser) add(more atoms) {
	for i, count := range more {
		p.sum[i] += count
	}
}

// residue reads a nucleoside or a code, with the link before it and the changes after it.
func (p *parser) residue() *syntax.Error {
	start := p.at
	isThioate := p.take("*")
	switch {
	case isThioate && (p.residues == 0 || p.isAtEnd()):
		return p.errorf(start, "* stands between two residues")
	case isThioate:
		p.add(phosphorothioate)
	case p.residues > 0:
		p.add(phosphodiester)
	}
	p.residues++
	read := p.nucleoside
	if p.text[p.at] == '/' {
		read = p.code
	}
	if err := read(); err != nil {
		return err
	}
	for p.take("[Formula:") {
		end := syntax.Closing(p.text, p.at-len("[Formula:"))
		if end < 0 {
			return p.errorf(p.at-len("[Formula:"), `"[" is never closed`)
		}
		parts, err := proforma.Formula(p.text[p.at:end], p.Draft)
		if err != nil {
			return syntax.Within(err, p.text, p.at)
		}
		p.Add(parts, 1)
		p.at = end + 1
	}
	return nil
}

func (p *parser) nucleoside() *syntax.Error {
	sugar := p.text[p.at]
	hasOwnSugar := sugars[sugar] != atoms{}
	allowed := p.bases + strings.ToLower(p.bases)
	if hasOwnSugar {
		p.at++
		p.ownSugars[sugar]++
		allowed = "ACGTU"
	} else {
		sugar = p.sugar
	}
	p.add(sugars[sugar])
	if p.take("[m5C]") {
		p.add(bases['C'])
		p.add(methyl)
		p.hasCapitalBase = true
		return nil
	}
	if p.at == len(p.text) || strings.IndexByte(allowed, p.text[p.at]) < 0 {
		return p.noBase(hasOwnSugar)
	}
	base := p.text[p.at]
	p.at++
	if syntax.IsLower(base) {
		p.hasSmallBase = true
		base -= 'a' - 'A'
	} else {
		p.hasCapitalBase = true
	}
	if base == 'C' && (sugar == '+' || sugar == 'e') && !strings.HasPrefix(p.text[p.at:], "[F") {
		p.Warnf("plain-cytosine", "%cC is read with plain cytosine, but is usually made with 5-methylcytosine, which is %[1]c[m5C]", sugar)
	}
	if sugar == 'm' && base == 'C' {
		p.methylatedC++
	}
	p.add(bases[base])
	return nil
}

func (p *parser) noBase(afterSugar bool) *syntax.Error {
	if afterSugar {
		return syntax.Suggest(p.errorf(p.at, "a capital base must follow the sugar"), advice)
	}
	letter := []rune(p.text[p.at:])[0]
	err := p.errorf(p.at, "%q is no base of %s", string(letter), p.name)
	if syntax.IsUpper(letter) || letter == 't' || letter == 'u' {
		return syntax.Suggest(err, "dna: takes A, C, G and T, and rna: takes A, C, G and U; dT and rU go in either")
	}
	return syntax.Suggest(err, advice)
}

// remarkOnOtherConventions speaks where a paper or a vendor would mean something else by the same text.
func (p *parser) remarkOnOtherConventions() {
	if p.hasSmallBase && p.hasCapitalBase {
		p.Warnf("small-letters", "a small letter is read as a plain base of %s; if it marks another sugar, write that before a capital, as in mA or dA", p.name)
	}
	if p.Kind == DNA && p.methylatedC > 0 && p.methylatedC == p.ownSugars['m'] {
		p.Warnf("methylcytidine", "mC is read as 2'-O-methylcytidine; 5-methylcytosine is [m5C]")
	}
}
