package structure

import (
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A span is a piece of the InChI, which knows where it is so that an error can point to it.
type span struct {
	text string
	at   int
}

func (s span) from(i int) span { return span{s.text[i:], s.at + i} }

func (s span) split(separator string) (pieces []span) {
	at := s.at
	for text := range strings.SplitSeq(s.text, separator) {
		pieces = append(pieces, span{text, at})
		at += len(text) + len(separator)
	}
	return pieces
}

// times reads the count before a piece, as in 2H2O or, with a mark, 2*-1.
func (s span) times(mark string) (int, span) {
	n, end := syntax.Digits(s.text, 0)
	if end == 0 || !strings.HasPrefix(s.text[end:], mark) {
		return 1, s
	}
	return n, s.from(end + len(mark))
}

// signed reads a number such as +1 or -2 at the start, and returns the rest.
func (s span) signed() (n int, rest span, found bool) {
	n, end := syntax.Digits(s.text, 1)
	switch {
	case end <= 1:
		return 0, s, false
	case s.text[0] == '+':
		return n, s.from(end), true
	case s.text[0] == '-':
		return -n, s.from(end), true
	}
	return 0, s, false
}

// A component is one formula of the first layer.
type component struct {
	copies    int
	heavy     []run // in the order in which the layers number the atoms
	hydrogens int
}

// A run is the atoms of one element.
type run struct {
	symbol string
	last   int // the number of its last atom
}

type inchiParser struct {
	text       string
	components []component
	counts     map[nuclide]int
	places     map[nuclide]int // where each is first written
	charge     int
}

// ReadInChI adds to a draft what follows "InChI=".
func ReadInChI(d *molecule.Draft, text string) *syntax.Error {
	p := &inchiParser{text: strings.TrimRight(text, " "), counts: map[nuclide]int{}, places: map[nuclide]int{}}
	if space := strings.IndexByte(p.text, ' '); space >= 0 {
		return p.errorf(space, "an InChI has no spaces")
	}
	layers := span{text: p.text}.split("/")
	if version := layers[0].text; version != "1" && version != "1S" && version != "1B" || len(layers) == 1 {
		return syntax.Suggest(p.errorf(0, "an InChI starts with its version and a slash"), "water is InChI=1S/H2O/h1H2")
	}
	layers = layers[1:]
	if !strings.HasPrefix(layers[0].text, "p") { // a bare proton has no formula
		if err := p.formulas(layers[0]); err != nil {
			return err
		}
		layers = layers[1:]
	}
	if err := p.layers(layers); err != nil {
		return err
	}
	if p.seemsCutShort(layers) {
		d.Warnf("short-inchi", "the InChI ends before it has placed its hydrogens; if it was cut short, a charge or a label may be lost")
	}
	return p.addTo(d)
}

func (p *inchiParser) errorf(at int, format string, args ...any) *syntax.Error {
	return syntax.Errorf(p.text, at, format, args...)
}

func (p *inchiParser) add(n nuclide, count, at int) {
	if _, isKnown := p.places[n]; !isKnown {
		p.places[n] = at
	}
	p.counts[n] += count
}

func (p *inchiParser) addTo(d *molecule.Draft) *syntax.Error {
	var fault error
	faultAt := len(p.text) + 1
	for n, count := range p.counts {
		if count == 0 { // all of them are labelled
			continue
		}
		e, err := n.in(d.Table)
		if err != nil && p.places[n] < faultAt {
			fault, faultAt = err, p.places[n]
		}
		d.Parts = append(d.Parts, molecule.Part{Element: e, Count: count})
	}
	if fault != nil {
		return p.errorf(faultAt, "%v", fault)
	}
	d.Charge = p.charge
	return nil
}

func (p *inchiParser) formulas(layer span) *syntax.Error {
	for _, piece := range layer.split(".") {
		var c component
		c.copies, piece = piece.times("")
		if piece.text == "" || c.copies == 0 {
			return p.errorf(piece.at, "a formula is missing here")
		}
		numbered := 0
		for piece.text != "" {
			if !syntax.IsUpper(piece.text[0]) {
				return p.errorf(piece.at, "an element is missing here")
			}
			width := len(piece.text) - len(strings.TrimLeftFunc(piece.text[1:], syntax.IsLower))
			symbol, at := piece.text[:width], piece.at
			var count int
			count, piece = piece.from(width).times("")
			p.add(nuclide{symbol: symbol}, syntax.Times(count, c.copies), at)
			if symbol == "H" {
				c.hydrogens += count
				continue
			}
			numbered += count
			c.heavy = append(c.heavy, run{symbol, numbered})
		}
		p.components = append(p.components, c)
	}
	return nil
}

// layers reads those after the formula.
func (p *inchiParser) layers(layers []span) *syntax.Error {
	const skeleton = "0123456789,;.*()+-?Hemu" // what the layers that change no count are made of
	var read string                            // the letters of those that do
	for _, layer := range layers {
		if layer.text == "" {
			return p.errorf(layer.at, "a layer is empty")
		}
		letter, body := layer.text[:1], layer.from(1)
		isIsotopic := strings.Contains(read, "i")
		changesCounts := strings.Contains("qpi", letter) || letter == "h" && isIsotopic
		if changesCounts && strings.Contains(read, letter) {
			return p.errorf(layer.at, "the layer /%s comes twice", letter)
		}
		if changesCounts {
			read += letter
		}
		var err *syntax.Error
		switch {
		case letter == "f" || letter == "r": // the rest gives the same atoms again, as one tautomer or with their metals bonded
			return nil
		case letter == "q":
			err = p.charges(body)
		case letter == "p":
			err = p.protons(body)
		case letter == "i":
			err = p.isotopes(body)
		case letter == "h" && isIsotopic:
			err = p.mobileIsotopes(body)
		case letter == "z":
			err = p.errorf(layer.at, "a polymer has no one mass")
		case !strings.Contains("chbtms", letter) || strings.Trim(body.text, skeleton) != "":
			err = p.errorf(layer.at, "this is no layer of an InChI")
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// eachComponent calls read for each entry of a layer such as 2*-1;;+2, with the component that
// it is about and how many copies of it.
func (p *inchiParser) eachComponent(layer span, read func(c *component, copies int, entry span) *syntax.Error) *syntax.Error {
	next, used := 0, 0
	for _, entry := range layer.split(";") {
		wanted, entry := entry.times("*")
		for wanted > 0 {
			if next == len(p.components) {
				return p.errorf(entry.at, "the layer has more components than the formula")
			}
			c := &p.components[next]
			copies := min(wanted, c.copies-used)
			if entry.text != "" {
				if err := read(c, copies, entry); err != nil {
					return err
				}
			}
			wanted -= copies
			used += copies
			if used == c.copies {
				next, used = next+1, 0
			}
			if wanted > 0 && len(entry.text)*len(p.components) > syntax.MaxLength { // keeps the time in proportion
				return p.errorf(entry.at, "%w", syntax.ErrTooLong)
			}
		}
	}
	return nil
}

func (p *inchiParser) charges(layer span) *syntax.Error {
	return p.eachComponent(layer, func(_ *component, copies int, entry span) *syntax.Error {
		charge, rest, found := entry.signed()
		if !found || rest.text != "" {
			return p.errorf(entry.at, "a charge is a number with its sign")
		}
		p.charge += syntax.Times(charge, copies)
		return nil
	})
}

func (p *inchiParser) protons(layer span) *syntax.Error {
	protons, rest, found := layer.signed()
	if !found || rest.text != "" {
		return p.errorf(layer.at, "the protons are a number with its sign")
	}
	p.add(nuclide{symbol: "H"}, protons, layer.at)
	p.charge += protons
	return nil
}

// seemsCutShort knows an organic compound's InChI that stops before its /h layer, or within a
// bracket or a list, as a cell of limited width leaves it.
func (p *inchiParser) seemsCutShort(layers []span) bool {
	isOrganic := p.counts[nuclide{symbol: "C"}] > 1 && p.counts[nuclide{symbol: "H"}] > 0
	if len(layers) == 0 {
		return isOrganic
	}
	last := layers[len(layers)-1].text
	if last == "" {
		return isOrganic
	}
	isOpen := strings.Count(last, "(") > strings.Count(last, ")")
	isInList := last[0] == 'h' && !strings.ContainsAny(last[max(0, len(last)-2):], "HDT);") && !strings.ContainsAny(last, "DT")
	return isOrganic && (last[0] == 'c' || isOpen || isInList)
}

// IsInChIKey knows the hash of an InChI, such as RYYVLZVUVIJVGH-UHFFFAOYSA-N.
func IsInChIKey(text string) bool {
	const skeletonLetters, detailLetters = 14, 10
	blocks := strings.Split(strings.TrimPrefix(text, "InChIKey="), "-")
	return len(blocks) == 3 && len(blocks[0]) == skeletonLetters && len(blocks[1]) == detailLetters && len(blocks[2]) == 1 &&
		strings.TrimFunc(strings.Join(blocks, ""), syntax.IsUpper) == ""
}
