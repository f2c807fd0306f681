package structure

import (
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// unwritten is the order of a bond that has no symbol.
const unwritten order = 0

var errTooDeep = fault.Errorf(syntax.ErrTooLong, "branches are nested beyond the limit of %d", syntax.MaxDepth)

type smilesParser struct {
	graph
	text string
	at   int

	last     int   // the atom that the next is bonded to, or none
	bond     order // the one that was just written
	bondAt   int   // its offset, or none
	branches []opening
	rings    map[int]opening // by their number
	bonded   map[[2]int]bool // the pairs of atoms that close a ring
	parents  []int           // for each atom, the earlier one that it is bonded to
}

// An opening is where a branch or a ring starts.
type opening struct {
	atom, at int
	bond     order
}

// ReadSMILES adds a structure in OpenSMILES to a draft. It also takes RDKit's dative bonds.
func ReadSMILES(d *molecule.Draft, text string) *syntax.Error {
	p := &smilesParser{text: strings.TrimRight(text, " "), last: none, bondAt: none}
	p.at = len(p.text) - len(strings.TrimLeft(p.text, " "))
	for p.at < len(p.text) {
		if err := p.step(); err != nil {
			return err
		}
	}
	if err := p.checkEnd(); err != nil {
		return err
	}
	if fault := p.addTo(d); fault != nil {
		return syntax.Suggest(p.errorf(fault.at, "%s", fault.reason), "%s", fault.advice)
	}
	return nil
}

func (p *smilesParser) errorf(at int, format string, args ...any) *syntax.Error {
	return syntax.Errorf(p.text, at, format, args...)
}

func (p *smilesParser) take(prefix string) bool {
	if !strings.HasPrefix(p.text[p.at:], prefix) {
		return false
	}
	p.at += len(prefix)
	return true
}

func (p *smilesParser) unexpected() *syntax.Error {
	if p.at == len(p.text) {
		return p.errorf(p.at, "the text ends too early")
	}
	switch p.text[p.at] {
	case '*':
		return p.errorf(p.at, "a wildcard atom has no mass")
	case '>':
		return syntax.Suggest(p.errorf(p.at, "this is a reaction, and not one molecule"), "give one of its molecules")
	}
	return p.errorf(p.at, "unexpected %q", string([]rune(p.text[p.at:])[0]))
}

// step reads one atom, bond, ring number, bracket or dot.
func (p *smilesParser) step() *syntax.Error {
	c := p.text[p.at]
	switch {
	case c == '[' || syntax.IsLetter(c):
		return p.atom()
	case p.last == none:
		return p.unexpected()
	case syntax.IsDigit(c) || c == '%':
		return p.ring()
	case p.bondAt != none:
		return p.unexpected()
	case c == '(' || c == ')':
		return p.branch()
	case c == ' ':
		return p.extension()
	case p.take("."):
		p.last = none
		return nil
	}
	return p.bondSymbol()
}

// The slashes give a double bond's geometry, and may stand on a single or an aromatic bond.
var bondSymbols = []struct {
	symbol string
	order  order
}{{"->", toSecond}, {"<-", toFirst}, {"-", 1}, {"=", 2}, {"#", 3}, {"$", 4}, {":", aromatic}, {"/", unwritten}, {`\`, unwritten}}

func (p *smilesParser) bondSymbol() *syntax.Error {
	start := p.at
	for _, b := range bondSymbols {
		if p.take(b.symbol) {
			p.bond, p.bondAt = b.order, start
			return nil
		}
	}
	return p.unexpected()
}

// takeBond returns the bond that was just written.
func (p *smilesParser) takeBond() order {
	written := p.bond
	p.bond, p.bondAt = unwritten, none
	return written
}

func (p *smilesParser) connect(first, second int, o order) {
	if o == unwritten {
		o = 1
		if p.atoms[first].isAromatic && p.atoms[second].isAromatic {
			o = aromatic
		}
	}
	p.join(first, second, o)
}

func (p *smilesParser) atom() *syntax.Error {
	read := p.bareAtom
	if p.text[p.at] == '[' {
		read = p.bracketAtom
	}
	a, err := read()
	if err != nil {
		return err
	}
	p.atoms = append(p.atoms, a)
	p.parents = append(p.parents, p.last)
	if p.last != none {
		p.connect(p.last, len(p.atoms)-1, p.takeBond())
	}
	p.last = len(p.atoms) - 1
	return nil
}

func (p *smilesParser) branch() *syntax.Error {
	isOpening, isEmpty := p.text[p.at] == '(', p.text[p.at-1] == '('
	open := len(p.branches)
	switch {
	case isEmpty:
		return p.unexpected()
	case isOpening && open == syntax.MaxDepth:
		return p.errorf(p.at, "%w", errTooDeep)
	case isOpening:
		p.branches = append(p.branches, opening{atom: p.last, at: p.at})
	case open == 0:
		return p.errorf(p.at, `")" closes no branch`)
	default:
		p.last = p.branches[open-1].atom
		p.branches = p.branches[:open-1]
	}
	p.at++
	return nil
}

// ringNumber reads 1, %10 or %(100).
func (p *smilesParser) ringNumber() (int, *syntax.Error) {
	start := p.at
	if p.take("%(") {
		number, end := syntax.Digits(p.text, p.at)
		hasDigits := end > p.at
		if p.at = end; !hasDigits || !p.take(")") {
			return 0, p.unexpected()
		}
		return number, nil
	}
	width := 1
	if p.take("%") {
		width = 2
	}
	number, end := syntax.Digits(p.text[:min(len(p.text), p.at+width)], p.at)
	if end != p.at+width {
		return 0, p.errorf(start, "two digits must follow %%")
	}
	p.at = end
	return number, nil
}

func (p *smilesParser) ring() *syntax.Error {
	start := p.at
	number, err := p.ringNumber()
	if err != nil {
		return err
	}
	if p.rings == nil {
		p.rings, p.bonded = map[int]opening{}, map[[2]int]bool{}
	}
	o := p.takeBond()
	opened, isOpen := p.rings[number]
	if !isOpen {
		p.rings[number] = opening{p.last, start, o}
		return nil
	}
	delete(p.rings, number)
	switch o { // it is written from the second atom
	case unwritten:
		o = opened.bond
	case toSecond:
		o = toFirst
	case toFirst:
		o = toSecond
	}
	pair := [2]int{min(opened.atom, p.last), max(opened.atom, p.last)}
	switch {
	case opened.bond != unwritten && opened.bond != o:
		return p.errorf(start, "the two ends of ring %d have different bonds", number)
	case pair[0] == pair[1]:
		return p.errorf(start, "ring %d joins an atom to itself", number)
	case p.bonded[pair] || p.parents[pair[1]] == pair[0]:
		return p.errorf(start, "ring %d joins two atoms that are bonded already", number)
	}
	p.bonded[pair] = true
	p.connect(opened.atom, p.last, o)
	return nil
}

func (p *smilesParser) checkEnd() *syntax.Error {
	firstOpen := len(p.text)
	for _, ring := range p.rings {
		firstOpen = min(firstOpen, ring.at)
	}
	switch {
	case len(p.atoms) == 0:
		return p.errorf(p.at, "the SMILES is empty")
	case p.last == none || p.bondAt != none:
		return p.unexpected()
	case len(p.branches) > 0:
		return p.errorf(p.branches[0].at, `"(" is never closed`)
	case len(p.rings) > 0:
		return p.errorf(firstOpen, "this ring is never closed")
	}
	return nil
}
