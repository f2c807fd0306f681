package proforma

import (
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A fixed modification applies wherever one of its targets occurs.
type fixed struct {
	modification
	targets []string // in capitals: C, N-TERM or N-TERM:Q
}

// globals reads <13C> and <[Carbamidomethyl]@C>.
func (p *parser) globals() *syntax.Error {
	for p.take('<') {
		var f fixed
		isFixed := p.peek() == '['
		if isFixed {
			var err *syntax.Error
			if f.modification, err = p.bracketed(); err != nil {
				return err
			}
			if len(p.links) > 0 {
				return p.errorf(p.links[0].at, "a fixed modification cannot be a link")
			}
			if !p.take('@') {
				return syntax.Suggest(p.errorf(p.at, "@ and the residues must follow a fixed modification"), "write <[Carbamidomethyl]@C>")
			}
		}
		start := p.at
		content, _, closed := strings.Cut(p.text[start:], ">")
		if !closed {
			return p.errorf(start, `"<" is never closed`)
		}
		if p.at += len(content) + 1; !isFixed {
			if err := p.globalIsotope(content, start); err != nil {
				return err
			}
			continue
		}
		seen := map[string]bool{}
		for target := range strings.SplitSeq(strings.ToUpper(strings.ReplaceAll(content, " ", "")), ",") {
			letter := strings.TrimPrefix(strings.TrimPrefix(target, "N-TERM:"), "C-TERM:")
			if target != "N-TERM" && target != "C-TERM" && (len(letter) != 1 || !syntax.IsUpper(letter[0])) {
				return p.errorf(start, "%q is no residue, N-term or C-term", syntax.Clip(target))
			}
			if !seen[target] {
				seen[target], f.targets = true, append(f.targets, target)
			}
		}
		p.checkTargets(f)
		p.fixed = append(p.fixed, f)
	}
	return nil
}

func (p *parser) globalIsotope(name string, at int) *syntax.Error {
	symbol, massNumber := element.ParseNuclide(name)
	label, err := p.Table.Label(symbol, massNumber, 1)
	switch {
	case err != nil:
		return syntax.Suggest(p.errorf(at, "%q is no isotope", syntax.Clip(name)), "write one such as <13C> or <D>")
	case p.isotopes[symbol] != nil && p.isotopes[symbol].Label != massNumber:
		return p.errorf(at, "%s has two global isotopes", symbol)
	case p.isotopes == nil:
		p.isotopes = map[string]*element.Element{}
	}
	p.isotopes[symbol] = label
	return nil
}

// applyGlobals adds the fixed modifications, and then labels every atom so far.
func (p *parser) applyGlobals() *syntax.Error {
	for _, f := range p.fixed {
		times := 0
		for _, target := range f.targets {
			counts := &p.letters
			switch {
			case target == "N-TERM" || target == "C-TERM":
				times += p.chains
				continue
			case strings.HasPrefix(target, "N-TERM:"):
				counts = &p.firsts
			case strings.HasPrefix(target, "C-TERM:"):
				counts = &p.lasts
			}
			times += counts[target[len(target)-1]-'A']
		}
		p.add(f.modification, times)
	}
	for i, part := range p.Parts {
		if label := p.isotopes[part.Element.Symbol]; label != nil && part.Element.Label == 0 {
			p.Parts[i].Element = label
		}
	}
	return nil
}
