package formula

import (
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/text/syntax"
)

var (
	// bondingMarks tell how a ligand is bound. The micro sign is often typed for mu.
	bondingMarks = strings.Fields("η μ µ κ eta mu kappa")

	// geometries tell the isomers of a complex apart.
	geometries = strings.Fields("cis trans fac mer rac meso Δ Λ")

	// arenes have the same atoms whatever their o-, m- or p-.
	arenes = strings.Fields("cymene cym tol")

	// alkylPrefixes give the letter that stands for each in tBu and the like.
	alkylPrefixes = map[string]string{"n": "n", "i": "i", "iso": "i", "s": "s", "sec": "s", "t": "t", "tert": "t"}
)

// dropDescriptors leaves out what names an isomer or a way of bonding, and carries no
// atoms: the η6- and the p- of η6-p-cymene. It makes tBu of t-Bu.
func dropDescriptors(tokens []token) []token {
	if !slices.ContainsFunc(tokens, func(t token) bool { return t.kind == '-' }) {
		return tokens
	}
	p := parser{tokens: tokens}
	kept := make([]token, 0, len(tokens))
	for i := 0; i < len(tokens); {
		if end := p.afterDescriptor(i); end > i {
			i = end
			continue
		}
		t := tokens[i]
		i++
		if p.isAlkylPrefix(i - 1) {
			name := tokens[i+1]
			t.text = alkylPrefixes[t.text] + name.text
			t.start, t.end = tokens[i].start, name.end // so that the name's letters keep their positions
			i += 2
		}
		kept = append(kept, t)
	}
	return kept
}

// isAlkylPrefix reports whether token i is the t of t-Bu.
func (p *parser) isAlkylPrefix(i int) bool {
	letter := alkylPrefixes[p.at(i).text]
	return letter != "" && p.at(i+1).kind == '-' && startsPrefixedGroup(letter+p.at(i+2).text)
}

// isRingPosition reports whether token i is the p of p-cymene or p-Tol.
func (p *parser) isRingPosition(i int) bool {
	letter, name := p.at(i).text, firstSymbol(p.at(i+2))
	return (letter == "o" || letter == "m" || letter == "p") && p.at(i+1).kind == '-' && slices.Contains(arenes, strings.ToLower(name))
}

// afterDescriptor returns the index after the dash of one that starts at token i, or else i.
func (p *parser) afterDescriptor(i int) int {
	next := p.at(i + 2)
	isGeometry := slices.Contains(geometries, p.at(i).text) && p.at(i+1).kind == '-' && (next.kind == kindWord || next.opens())
	if isGeometry || p.isRingPosition(i) {
		return i + 2
	}
	const mostMarks = 8 // in a row, as in μ-η2:η2-; the bound keeps the work linear
	end := i
	for range mostMarks {
		if !slices.Contains(bondingMarks, p.at(end).text) {
			break
		}
		end++
		if p.at(end).kind == '^' {
			end++
		}
		if p.at(end).kind == kindNumber {
			end++
		}
		if strings.IndexByte("-:,", p.at(end).kind) < 0 {
			return i
		}
		end++
	}
	if end == i || p.at(end-1).kind != '-' || !p.startsLigand(end) {
		return i
	}
	return end
}

// startsLigand reports whether token i does, and is no donor atom as in κ2-N,O-, which must not be added.
func (p *parser) startsLigand(i int) bool {
	if p.at(i).opens() || p.isRingPosition(i) || p.isAlkylPrefix(i) {
		return true
	}
	after := p.at(i + 1)
	return p.at(i).kind == kindWord && after.kind != ',' && after.kind != '-' && !after.isPrime()
}

// strayMark explains a mark that carries no atoms and could not be passed over. It returns nil for any other token.
func (p *parser) strayMark(t token) *syntax.Error {
	const raisedNumerals = "ᴵⱽⅠⅡⅢⅣⅤⅥⅦⅧ"
	switch {
	case slices.Contains(bondingMarks, t.text):
		return syntax.Suggest(p.errorf(t, "%s tells how a ligand is bound, and carries no atoms", t.text),
			"leave it out, with its number and any donor atoms: (κ2-O,O-acac) is (acac)")
	case t.text == "=" || t.text == "≡":
		unbonded := slices.DeleteFunc(slices.Clone(p.written), func(t token) bool { return t.text == "=" || t.text == "≡" })
		return syntax.Suggest(p.errorf(t, "unexpected %q: a formula has no bonds", t.text), "if every hydrogen is written, leave the bonds out: %s", spell(unbonded))
	case t.kind == '^' && leadingNumeral(p.peek(1).text) != "":
		return syntax.Suggest(p.errorf(t, "an oxidation state is no part of a formula"), "leave it out")
	case t.kind == kindOther && strings.Contains(raisedNumerals, t.text):
		return syntax.Suggest(p.errorf(t, "%q is not a Latin letter, and may start an oxidation state", t.text), "leave an oxidation state out")
	}
	return nil
}
