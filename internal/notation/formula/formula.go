// Package formula reads chemical formulas as chemists write them, and refuses
// those with two likely readings. docs/notation.md has the rules.
package formula

import (
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// AcetylWarning is the remark on an Ac that may have been meant otherwise.
var AcetylWarning = remark.Warnf("acetyl-or-actinium", "Ac is read as acetyl; actinium is [227Ac]")

// Parse reads a formula.
func Parse(text string, table *element.Table) (*molecule.Molecule, error) {
	m := plain(text, table)
	if m == nil {
		var err error
		if m, err = parse(text, table); err != nil {
			return nil, err
		}
	}
	return m, nil
}

func parse(text string, table *element.Table) (*molecule.Molecule, error) {
	draft, fault := read(text, table, false)
	if fault != nil {
		return nil, asPlainWord(fault, table)
	}
	isPeptide := mayBePeptide(text)
	m, err := draft.Finish()
	if err != nil {
		return nil, syntax.Errorf(text, 0, "%w", err)
	}
	if bare, _ := syntax.Trim(text); isPeptide && molecule.Of(m).Formula() != bare {
		return nil, syntax.Suggest(syntax.Errorf(text, 0, "the letters may be a peptide or a formula"),
			"write peptide:%s or %s", syntax.Clip(bare), molecule.Of(m).Formula())
	}
	return m, nil
}

// Fragment reads a formula that is a piece of another notation. It cannot be a
// peptide there, so capitals may be re-cased too.
func Fragment(text string, table *element.Table) (*molecule.Draft, *syntax.Error) {
	return read(text, table, true)
}

// Parts reads a formula that the program itself supplies.
func Parts(text string, table *element.Table) []molecule.Part {
	draft, err := read(text, table, false)
	if err != nil {
		panic("formula: bad built-in formula: " + err.Error())
	}
	return draft.Parts
}

type parser struct {
	text    string
	tokens  []token // without the charge, once that is read
	written []token // with it
	next    int
	draft   molecule.Draft

	labels      map[label]*element.Element
	defined     map[string][]molecule.Part // the table's definitions that were used
	hasGroup    bool
	hasNumeral  bool  // one has been warned of
	isTrial     bool  // a number that may be a mass number is taken as one
	isSpacedOut bool  // every element is known to stand apart
	hasMetal    *bool // whether the text names a transition metal, once that is asked
	endings     int
	unknownWord bool // the fault is a word that names nothing
	acetyls     int  // Ac groups outside OAc
	lastItem    int  // where the parts of the last item start
}

func read(text string, table *element.Table, fragment bool) (*molecule.Draft, *syntax.Error) {
	if err := syntax.CheckLength(text); err != nil {
		return nil, err
	}
	tokens := tokenise(text)
	if len(tokens) == 0 {
		return nil, syntax.Suggest(syntax.Errorf(text, 0, "the formula is empty"), "write one such as C6H12O6")
	}
	if fragment {
		return readTokens(text, tokens, table, true)
	}
	if g := findTag(text, tokens, table); g != nil {
		return readTagged(text, tokens, table, g)
	}
	return readTokens(text, tokens, table, false)
}

func tokenise(text string) []token {
	const usual = 12 // tokens in a formula
	return dropDescriptors(joinMarks(scan(make([]token, 0, min(len(text), usual)), text), text))
}

func readTokens(text string, tokens []token, table *element.Table, fragment bool) (*molecule.Draft, *syntax.Error) {
	p := newParser(text, tokens, table)
	err := p.formula()
	if !fragment {
		counts := p.asUnimod()
		if counts != nil && err != nil {
			return counts, nil
		}
		if counts != nil {
			p.warnOfCounts(counts)
		}
	}
	if err != nil && p.unknownWord {
		return recase(text, slices.Clone(tokens), table, fragment, err)
	}
	return &p.draft, err
}

func newParser(text string, tokens []token, table *element.Table) *parser {
	return &parser{text: text, tokens: tokens, written: tokens, draft: molecule.Draft{Table: table, Parts: make([]molecule.Part, 0, 6)}}
}

func (p *parser) at(i int) token {
	if i < 0 || i >= len(p.tokens) {
		end := 0
		if len(p.tokens) > 0 {
			end = p.tokens[len(p.tokens)-1].end
		}
		return token{start: end, end: end}
	}
	return p.tokens[i]
}

func (p *parser) peek(ahead int) token { return p.at(p.next + ahead) }

func (p *parser) errorf(t token, format string, args ...any) *syntax.Error {
	return syntax.Errorf(p.text, t.start, format, args...)
}

func (p *parser) formula() *syntax.Error {
	sign, err := p.charge()
	if err != nil {
		return err
	}
	if err := p.components(0); err != nil {
		return err
	}
	if t := p.peek(0); t.kind != kindEnd {
		return p.errorf(t, "%q closes no bracket", t.text)
	}
	if err := p.checkCharge(sign); err != nil {
		return err
	}
	if p.acetyls > 0 && p.acetyls == p.mentions("C") {
		p.draft.Remark(AcetylWarning)
	}
	p.warnOfHomonyms()
	return nil
}

// mentions counts the places where an element has been written.
func (p *parser) mentions(symbol string) (n int) {
	for _, part := range p.draft.Parts {
		if part.Element.Symbol == symbol {
			n++
		}
	}
	return n
}

func atoms(parts []molecule.Part) (n int) {
	for _, part := range parts {
		n += part.Count
	}
	return n
}
