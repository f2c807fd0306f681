package formula

import (
	"regexp"
	"strings"
	"sync"

	"github.com/isopeak/isopeak/internal/text/syntax"
)

// The places where a symbol or a name is likelier to mean something else. They are compiled
// when first needed, so that other formulas are read no slower.
var (
	// Pr is propyl on a main-group atom: NPr4, Ti(OPr)4, MeOPr, Pr4NBr and Pr2O, but not Pr2O3 or O4PPr.
	propyl = lazily(`(?:[NOPSB]|Si|Ge|Sn|As|Al)(?:(?:Pr|\(Pr\))[2-4](?:\D|$)|Pr\))|(?:Me|Et|Ph|Ac|Bn|Ts|CO2?)O?Pr$|` +
		`(?:^|[^a-z])Pr[2-4](?:N(?:[^a-z\d]|$)|(?:[OPS]|Si|Sn)(?:[A-Z][a-z]?)*(?:$|[)\]]))`)
	// These are propyl only when neutral, since PrOH+ is known from plasmas.
	neutralPropyl = lazily(`^Pr(?:OH|SH|NH2|CN|CHO|COOH|CO2H|COCl|OAc|OMe|OEt|OTs|Li|Cl|Br|I|Mg(?:Cl|Br|I))$`)

	// Ar is aryl in PAr3, Ar4B and (OAr).
	aryl = lazily(`(?:[BP]|Si|Sn)\(?Ar|Ar[2-4]?(?:[BP]|Si|Sn)(?:[^a-z]|$)|\([NOS]Ar`)
	// It is argon as a part of its own, in a sum formula, and in its one neutral compound.
	argon = lazily(`^(?:[^*.]*[*.])*\d*Ar\d*(?:$|[*.])|^C\d+(?:H\d*)?Ar|^(?:HArF|ArFH|ArH)$`)

	// A substituent takes the place of a hydrogen: Me2bpy, (MeCp), CpMe5 and TpMe2.
	substituted = lazily(`(?:^|[(\[])((?:Me|Et|tBu|Ph)\d[a-z]{2,})|\(((?:Me|Et)Cp|Cp(?:Me|Et))\)|(CpMe[45]|Tp(?:Me|Ph|iPr|tBu)\d?)`)
)

func lazily(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

// warnOfHomonyms looks at a whole formula for symbols and names that chemists also use otherwise.
func (p *parser) warnOfHomonyms() {
	hasPr, hasAr := p.mentions("Pr") > 0, p.mentions("Ar") > 0
	if !hasPr && !hasAr && !p.hasGroup {
		return
	}
	var b strings.Builder
	for _, t := range p.tokens {
		if t.kind == syntax.Dot {
			t.text = "*"
		}
		b.WriteString(t.text)
	}
	text, isNeutral := b.String(), p.draft.Charge == 0
	if hasPr && strings.Contains(text, "IPr") {
		p.draft.Warnf("element-or-group", "IPr is read as atoms, iodine and praseodymium; write (IPr) for the carbene, or iPr for isopropyl")
	} else if hasPr && (propyl().MatchString(text) || isNeutral && neutralPropyl().MatchString(text)) {
		p.draft.Warnf("element-or-group", "Pr is read as praseodymium; write (nPr) for propyl, or [141Pr] for the metal")
	}
	if hasAr && (aryl().MatchString(text) || (isNeutral || p.hasGroup) && !argon().MatchString(text)) {
		p.draft.Warnf("element-or-group", "Ar is read as argon; write an aryl group's formula, as in (C6H4Me), or put argon after a dot, as in C6H6·Ar")
	}
	if p.hasGroup && substituted().MatchString(text) {
		name := strings.Join(substituted().FindStringSubmatch(text)[1:], "")
		p.draft.Warnf("sum-of-groups", "%s is read as the sum of its groups, with no hydrogen replaced; for a substituted ligand, write its formula", syntax.Clip(name))
	}
}

// warnOfAbbreviation looks at the word just read as atoms, which may be a ligand: the
// capitals of Fe(TPP)Cl, or the butoxide of Al(OsBu)3.
func (p *parser) warnOfAbbreviation(word string) {
	enclosed := p.peek(-2).opens() && p.peek(0).closes()
	switch {
	case p.groupAt(word, 0) == word:
	case strings.Contains(word, "OsBu"):
		p.draft.Warnf("element-or-group", "OsBu is read with osmium; sec-butoxide is O(sBu)")
	case enclosed && isLigandInCapitals(word):
		p.draft.Remark(unknownWordWarning(word, "%s is read as atoms", syntax.Clip(word)))
	}
}

// isLigandInCapitals reports whether capitals that spell atoms are likelier a name.
func isLigandInCapitals(word string) bool {
	const shortest = 3
	if len(word) < shortest || strings.ContainsFunc(word, syntax.IsLower) {
		return false
	}
	switch word {
	case "NHC", "PPN", "PNP", "PCP", "PNN", "POP", "POCOP":
		return true
	case "COOD", "CDO", "CHD", "CDH", "NHD", "CHOD", "CDOH", "CDOD", "COOK":
		return false
	}
	for name := range groups {
		if len(name) >= shortest && strings.Contains(word, name) {
			return false
		}
	}
	return strings.ContainsAny(word, "DTUY")
}
