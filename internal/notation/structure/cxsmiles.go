package structure

import (
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A feature is one kind of entry in ChemAxon's extension. Its pattern's groups go to apply,
// which reports whether the composition is still known. With no apply it is harmless.
type feature struct {
	pattern *regexp.Regexp
	apply   func(p *smilesParser, groups []string) bool
}

// features leaves out those with no one composition: repeat units (Sg, LN), R-groups (RG),
// bonds to one of several atoms (m) and queries.
var features = sync.OnceValue(func() []feature {
	const list = `[\d.]+(?:,[\d.]+)*`
	start := func(pattern string) *regexp.Regexp { return regexp.MustCompile(`^(?:` + pattern + `)(?:,|$)`) }
	return []feature{
		{start(`\([-+\d.,;eE]*\)`), nil},                                 // coordinates
		{start(`(?:[acrtw]|ctu|wU|wD|[o&]\d+|@@?):` + list + `|r`), nil}, // stereochemistry
		{start(`(?:THB|TLB|TEB):[\d.:]+(?:,[\d.:]+)*`), nil},             // that of bridges
		{start(`f:` + list), nil},                                        // the parts of a salt
		{start(`(?:lp|LP):[\d:]+(?:,[\d:]+)*`), nil},                     // lone pairs
		{start(`atomProp:[^,]*|\$_AV:[^$]*\$`), nil},                     // notes on atoms
		{start(`\$([^$]*)\$`), (*smilesParser).addLabels},
		{start(`\^([1-7]):(` + list + `)`), (*smilesParser).addRadicals},
		{start(`C:(` + list + `)`), (*smilesParser).hasFixedDonors},
	}
})

// extension reads the |…| of CXSMILES, which ends the text.
func (p *smilesParser) extension() *syntax.Error {
	rest, isExtension := strings.CutPrefix(strings.TrimLeft(p.text[p.at:], " "), "|")
	rest, isClosed := strings.CutSuffix(rest, "|")
	if !isExtension || !isClosed {
		return syntax.Suggest(p.errorf(p.at, "a SMILES has no spaces"), "leave out any name after it, and join the parts of a salt with a dot")
	}
	for rest != "" {
		p.at = len(p.text) - len("|") - len(rest)
		length := p.feature(rest)
		if length == 0 {
			return p.errorf(p.at, "this CXSMILES extension may change the composition, and is not read")
		}
		rest = rest[length:]
	}
	p.at = len(p.text)
	return nil
}

// feature reads the one that a text starts with, and returns its length or 0.
func (p *smilesParser) feature(text string) int {
	for _, f := range features() {
		if groups := f.pattern.FindStringSubmatch(text); groups != nil {
			if f.apply != nil && !f.apply(p, groups[1:]) {
				return 0
			}
			return len(groups[0])
		}
	}
	return 0
}

func (p *smilesParser) addLabels(groups []string) bool {
	for i, text := range strings.Split(groups[0], ";") {
		if text != "" {
			p.labels = append(p.labels, label{atom: i, at: p.at, text: text})
		}
	}
	return true
}

// atomAt returns the atom with an index, or nil.
func (p *smilesParser) atomAt(index string) *atom {
	i, err := strconv.Atoi(index)
	if err != nil || i >= len(p.atoms) {
		return nil
	}
	return &p.atoms[i]
}

// addRadicals takes hydrogens from bare atoms. Those in brackets have only the written ones.
func (p *smilesParser) addRadicals(groups []string) bool {
	electrons := [...]int{1: 1, 2: 2, 3: 2, 4: 2, 5: 3, 6: 3, 7: 3}[groups[0][0]-'0']
	for index := range strings.SplitSeq(groups[1], ",") {
		a := p.atomAt(index)
		if a == nil || a.isFilled && a.free() < electrons {
			return false
		}
		a.valenceTaken += min(electrons, a.free())
	}
	return true
}

// hasFixedDonors is true if no dative bond, given as donor.bond, bears on its donor's hydrogens.
func (p *smilesParser) hasFixedDonors(groups []string) bool {
	for pair := range strings.SplitSeq(groups[0], ",") {
		index, _, _ := strings.Cut(pair, ".")
		if a := p.atomAt(index); a == nil || a.isFilled || a.isAromatic {
			return false
		}
	}
	return true
}
