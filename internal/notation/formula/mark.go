package formula

import (
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/text/syntax"
)

// primes are the characters that are typed or pasted for the mark of C'.
const primes = "'’′‘´ʹ"

// primedMassNumbers gives the isotope that a prime stands for.
var primedMassNumbers = map[string]int{"C": 13, "H": 2, "N": 15, "O": 18}

// solvates are how the part after a hydrate's or a salt's star most often starts.
var solvates = []string{"H2O", "D2O", "HCl", "HBr", "HNO3", "H2SO4", "NH3", "THF", "thf", "Et2O",
	"MeOH", "EtOH", "CH3OH", "C2H5OH", "MeCN", "CH3CN", "CH2Cl2", "CHCl3", "DMSO", "dmso", "DMF", "dmf"}

func (t token) isPrime() bool {
	return t.kind != kindEnd && !t.spaced && strings.Contains(primes, t.text)
}

func isStar(t token, text string) bool {
	return t.kind == syntax.Dot && !t.spaced && strings.ContainsAny(text[t.start:t.end], "*∗＊")
}

// joinMarks makes one token of the two dots in BaCl2..2H2O, of Cp and its star, and of BArF24.
func joinMarks(tokens []token, text string) []token {
	joined := tokens[:0]
	for i, t := range tokens {
		if len(joined) == 0 {
			joined = append(joined, t)
			continue
		}
		last := &joined[len(joined)-1]
		switch {
		case t.kind == '.' && last.kind == '.' && !t.spaced:
			last.kind = syntax.Dot
			last.end = t.end
		case isStar(t, text) && starredLigand(last.text) != "" && !startsSolvate(tokens[i+1:]):
			last.text += "*"
			last.end = t.end
		case (t.text == "24" || t.text == "20") && !t.spaced && strings.HasSuffix(last.text, "BArF"):
			last.text += t.text
			last.end = t.end
		default:
			joined = append(joined, t)
		}
	}
	return joined
}

// starredLigand returns the Cp or Tp that ends a word, or "". With a star, each is its methylated form.
func starredLigand(word string) string {
	name := word[max(0, len(word)-len("Cp")):]
	if groups[name+"*"] == "" {
		return ""
	}
	return name
}

// startsSolvate reports whether tokens start as 2H2O or HCl does.
func startsSolvate(tokens []token) bool {
	const longest = 5 // the tokens of C2H5OH
	if len(tokens) > 0 && tokens[0].kind == kindNumber {
		tokens = tokens[1:]
	}
	start := spell(tokens[:min(longest, len(tokens))])
	return slices.ContainsFunc(solvates, func(s string) bool { return strings.HasPrefix(strings.TrimSpace(start), s) })
}

// primedLabel reads the prime of C', if one comes next.
func (p *parser) primedLabel(symbol string) (bool, *syntax.Error) {
	prime := p.peek(0)
	if !prime.isPrime() {
		return false, nil
	}
	massNumber, known := primedMassNumbers[symbol]
	if !known {
		return false, syntax.Suggest(p.errorf(prime, "a prime labels only C, H, N and O"), "write another isotope as in [34S]")
	}
	p.next++
	return true, p.addLabel(label{symbol, massNumber, 1}, prime)
}

// checkStar judges the dot that comes next, after a component that began at token start.
// A star may also belong to Cp, or mark a label, as in C*6H12O6.
func (p *parser) checkStar(start int) *syntax.Error {
	star, word := p.peek(0), p.peek(-1)
	if !isStar(star, p.text) || word.kind != kindWord {
		return nil
	}
	if name := starredLigand(word.text); name != "" {
		ligand := strings.Replace(name+"*", "Cp*", "C5Me5", 1)
		return syntax.Suggest(p.errorf(star, "%s* may be one ligand, or %[1]s and the next part of a salt", name), "write (%s) for the ligand, or · between the parts", ligand)
	}
	symbol := word.text[len(word.text)-1:]
	massNumber, isLabelled := primedMassNumbers[symbol]
	isLone := p.next-start == 1 && word.text == symbol
	mayBeLabel := isLone || symbol == "C" || p.peek(1).kind == kindNumber && !startsSolvate(p.tokens[p.next+1:])
	if isLabelled && mayBeLabel {
		p.draft.Warnf("star-as-dot", "the star after %[1]s is read as the dot of a hydrate or salt; a label is written [%[2]d%[1]s]", symbol, massNumber)
	}
	return nil
}
