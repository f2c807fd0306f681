package proforma

import (
	"math"
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/chemistry/unimod"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// What a modification's text tells, from least to most.
const (
	nothing = iota
	observedMass
	mass
	composition
)

type modification struct {
	tells   int
	parts   []molecule.Part
	mass    float64
	charge  int
	spelled bool          // as a mass or a formula, not by name
	entry   *unimod.Entry // if it is named from Unimod
}

func (m modification) total() float64 {
	sum := m.mass
	for _, part := range m.parts {
		sum += float64(float64(part.Count) * part.Element.Mono.Mass)
	}
	return sum
}

// A mention is a label, as in [#g1], that needs its modification named somewhere.
type mention struct {
	label string
	at    int
}

func (p *parser) add(m modification, times int) {
	if times > 0 {
		p.noteLabelledReagent(m)
	}
	p.Charge += syntax.Times(m.charge, times)
	if p.Add(m.parts, times); m.mass != 0 && times != 0 {
		p.AddMass(float64(m.mass * float64(times)))
	}
}

// bracketed reads the next modification. Of alternatives between bars it takes
// the one that tells most.
func (p *parser) bracketed() (best modification, err *syntax.Error) {
	start, end := p.at+1, syntax.Closing(p.text, p.at)
	if end < 0 {
		return best, p.errorf(p.at, "%q is never closed", p.text[p.at:start])
	}
	p.at = end + 1
	// An error counts the characters before it, so all but one are made of the
	// alternative alone.
	var unread *syntax.Error
	unreadAt, label, labelAt := 0, "", 0
	var masses []float64
	inSmallLetters := strings.ToLower(p.text[start:end])
	isLink := strings.Contains(inSmallLetters, "#xl") || strings.Contains(inSmallLetters, "#branch")
	for text := range strings.SplitSeq(p.text[start:end], "|") {
		at, tag, labelled := start, "", false
		if start += len(text) + 1; !strings.HasPrefix(strings.ToLower(strings.TrimSpace(text)), "info:") {
			if text, tag, labelled = strings.Cut(text, "#"); labelled {
				label, _, _ = strings.Cut("#"+strings.ToLower(strings.TrimSpace(tag)), "(")
				labelAt = at + len(text)
			}
		}
		if labelled && strings.TrimSpace(text) == "" {
			continue
		}
		m, elsewhere, err := p.alternative(text, isLink)
		if m.tells == mass {
			masses = append(masses, m.mass)
		}
		switch {
		case err != nil && !elsewhere:
			return best, syntax.Within(err, p.text, at)
		case err != nil && unread == nil:
			unread, unreadAt = err, at
		case m.tells == composition && best.tells == composition && !sameAtoms(m.parts, best.parts):
			return best, p.errorf(at, "alternatives with different compositions are not supported; keep one")
		case m.tells > best.tells:
			best = m
		}
	}
	if best.tells == nothing && unread != nil {
		return best, syntax.Within(unread, p.text, unreadAt)
	}
	if used := best.total(); slices.ContainsFunc(masses, func(x float64) bool { return math.Abs(x-used) > 0.5 }) {
		p.Warnf("alternatives-differ", "a modification's alternatives differ in mass; %+.4f is used", used)
	}
	if label == "" {
		return best, nil
	}
	if isLinkLabel(label) {
		return modification{spelled: best.spelled}, p.linkEnd(label, labelAt, best)
	}
	if p.groups == nil {
		p.groups = map[string]bool{}
	}
	if best.tells == nothing {
		p.mentions = append(p.mentions, mention{label, labelAt})
	} else if p.groups[label] {
		return best, syntax.Suggest(p.errorf(labelAt, "the modification of %s is named twice", syntax.Clip(label)), "write [%s] at its other places", syntax.Clip(label))
	}
	p.groups[label] = p.groups[label] || best.tells != nothing
	return best, nil
}

func sameAtoms(a, b []molecule.Part) bool {
	return slices.EqualFunc(a, b, func(x, y molecule.Part) bool { return x.Count == y.Count && element.Compare(x.Element, y.Element) == 0 })
}

func (p *parser) checkGroups() *syntax.Error {
	for _, m := range p.mentions {
		if !p.groups[m.label] {
			return p.errorf(m.at, "no modification is named for %s", syntax.Clip(m.label))
		}
	}
	return nil
}

func vocabulary(prefix string) string {
	switch prefix {
	case "m", "mod":
		return "PSI-MOD"
	case "r", "resid":
		return "RESID"
	case "x", "xlmod":
		return "XL-MOD"
	case "g", "gno":
		return "GNO"
	}
	return ""
}

// alternative reads one way to give a modification. elsewhere is set if the
// fault may be only that it is from another vocabulary.
func (p *parser) alternative(text string, isLink bool) (m modification, elsewhere bool, err *syntax.Error) {
	prefix, value, _ := strings.Cut(text, ":")
	switch prefix = strings.ToLower(strings.TrimSpace(prefix)); {
	case !strings.Contains(text, ":") || vocabulary(prefix) == "" && !slices.Contains([]string{"u", "unimod", "obs", "info", "formula", "glycan"}, prefix):
		prefix, value = "", text
	case prefix == "info":
		return m, false, nil
	}
	at := len(text) - len(value)
	name := strings.TrimSpace(value)
	var formula string
	var found, isLinker bool
	if isLink || vocabulary(prefix) != "" {
		formula, isLinker = linkerFormula(prefix, name)
	}
	switch {
	case prefix == "formula" || prefix == "glycan":
		read := p.chargedFormula
		if prefix == "glycan" {
			read = p.glycan
		}
		if m.parts, m.charge, err = read(value); err != nil {
			return m, false, syntax.Within(err, text, at)
		}
		m.tells, m.spelled = composition, true
		return m, false, nil
	case isLinker && !isLink:
		return m, true, deadEnd(syntax.Errorf(text, 0, "a linker with no label has only one end"))
	case isLinker:
		found = true
	case isHalfCystine(prefix, name):
		m.entry = unimod.ByName("Dehydro")
	case strings.HasPrefix(name, "+") || strings.HasPrefix(name, "-") || prefix == "obs":
		delta, fault := number.Float(name)
		if fault != nil {
			return m, false, syntax.Errorf(text, at, "%v", fault)
		}
		if m = (modification{tells: mass, mass: delta, spelled: true}); prefix == "obs" {
			m.tells = observedMass
		}
		return m, false, nil
	case vocabulary(prefix) != "":
		return m, true, syntax.Suggest(syntax.Errorf(text, 0, "the vocabulary %s is not supported", vocabulary(prefix)), "give a Unimod name or number, or Formula:")
	case prefix != "" && strings.Trim(name, "0123456789") == "":
		m.entry = unimod.ByNumber(name)
	default:
		m.entry = unimod.ByName(name)
		if bare, _, hasSite := strings.Cut(name, " ("); m.entry == nil && hasSite && strings.HasSuffix(name, ")") { // Oxidation (M)
			m.entry = unimod.ByName(bare)
		}
	}
	if m.entry != nil {
		formula, found = m.entry.Formula, true
	}
	if !found && prefix == "" {
		if m.parts, found = p.namedGlycan(name); found {
			m.tells, m.spelled = composition, true
			return m, false, nil
		}
	}
	if _, fault := number.Float(name); !found && prefix == "" && fault == nil {
		return m, false, syntax.Suggest(syntax.Errorf(text, at, "a mass needs its sign, since it may be the change or the whole residue's"),
			"write the change in mass, as in M[+15.9949] or [+42.0106]-PEPTIDE, or a number as in M[UNIMOD:35]")
	}
	if !found {
		return m, prefix == "", syntax.Suggest(syntax.Errorf(text, at, "%q is not in Unimod, and names from PSI-MOD are not supported", syntax.Clip(name)),
			"give a Unimod name or number, or Formula:")
	}
	m.tells = composition
	m.parts, err = p.formula(formula)
	return m, false, err
}
