package proforma

import (
	"fmt"
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/text/syntax"
)

// Sites are spelt as in package unimod: K, N-term, or N-term:Q.
const (
	aminoTerminus = "N-term"
	acidTerminus  = "C-term"
)

// A placement is some modifications at one place of a chain: a terminus, or else any of a range of residues.
type placement struct {
	modifications []modification
	terminus      string
	from, to      int
}

// standsFor gives the residues whose modifications a letter takes, beside its own.
var standsFor = map[byte]string{'J': "IL", 'U': "C", 'O': "K", 'X': "ACDEFGHIKLMNPQRSTUVWY"}

// sitesOf lists those that a residue offers, at a terminus or else ("") on its side chain.
func sitesOf(terminus string, letter byte) (sites []string) {
	prefix := ""
	if terminus != "" {
		sites, prefix = []string{terminus}, terminus+":"
	}
	for _, residue := range string(letter) + standsFor[letter] {
		sites = append(sites, prefix+string(residue))
	}
	return sites
}

// sites lists those that a place offers, and names it. A terminus's modification is often written on its residue.
func (place placement) sites(chain []byte) (sites []string, name string) {
	first, last := chain[0], chain[len(chain)-1]
	switch place.terminus {
	case aminoTerminus:
		return sitesOf(aminoTerminus, first), "the N-terminus of " + string(first)
	case acidTerminus:
		return sitesOf(acidTerminus, last), "the C-terminus of " + string(last)
	}
	residues := chain[place.from:min(place.to, len(chain))]
	for _, letter := range slices.Compact(slices.Sorted(slices.Values(residues))) {
		sites = append(sites, sitesOf("", letter)...)
	}
	if place.from == 0 {
		sites = append(sites, sitesOf(aminoTerminus, first)...)
	}
	if place.to >= len(chain) {
		sites = append(sites, sitesOf(acidTerminus, last)...)
	}
	if len(residues) == 1 {
		return sites, fmt.Sprintf("%s at position %d", residues, place.from+1)
	}
	return sites, "any residue of " + syntax.Clip(string(residues))
}

// checkSites judges the modifications of a chain that has been read.
func (p *parser) checkSites() {
	for _, place := range p.placed {
		sites, name := place.sites(p.chain)
		for _, m := range place.modifications {
			p.checkSite(m, sites, name)
			// What follows may be on another residue than the written one, as in A[Ala->Ser][Phospho].
			if m.spelled || m.entry != nil && strings.Contains(m.entry.Name, "->") {
				break
			}
		}
	}
}

// checkTargets judges a fixed modification.
func (p *parser) checkTargets(f fixed) {
	for _, target := range f.targets {
		target = strings.Replace(target, "TERM", "term", 1)
		terminus, letter, hasBoth := strings.Cut(target, ":")
		switch {
		case hasBoth:
			p.checkSite(f.modification, append(sitesOf(terminus, letter[0]), letter), target)
		case len(target) > 1:
			p.checkSite(f.modification, sitesOf(terminus, 'X'), target)
		default:
			p.checkSite(f.modification, sitesOf("", target[0]), target)
		}
	}
}

func (p *parser) checkSite(m modification, offered []string, place string) {
	if m.entry == nil {
		return
	}
	listed := strings.Fields(m.entry.Sites)
	if !slices.ContainsFunc(listed, func(site string) bool { return slices.Contains(offered, site) }) {
		p.Warnf("unlisted-site", "Unimod lists %s on %s, and not on %s; it is added as written, and as Formula:%s it gets no warning",
			m.entry.Name, strings.Join(listed, ", "), place, m.entry.Formula)
	}
}
