package proforma

import (
	"strings"

	"github.com/isopeak/isopeak/internal/text/syntax"
)

// The ends and residues of a peptide as chemists and vendors write it, in ProForma. The keys are in small letters.
var (
	aminoEnds = map[string]string{"h": "", "h2n": "", "nh2": "", "ac": "[Acetyl]-", "acetyl": "[Acetyl]-"}
	acidEnds  = map[string]string{"oh": "", "cooh": "", "nh2": "-[Amidated]", "conh2": "-[Amidated]", "amide": "-[Amidated]"}

	threeLetterCodes = map[string]string{
		"ala": "A", "arg": "R", "asn": "N", "asp": "D", "cys": "C", "gln": "Q", "glu": "E", "gly": "G", "his": "H", "ile": "I",
		"leu": "L", "lys": "K", "met": "M", "phe": "F", "pro": "P", "ser": "S", "thr": "T", "trp": "W", "tyr": "Y", "val": "V",
		"sec": "U", "pyl": "O", "nle": "L", "hyp": "P[Oxidation]", "orn": "K[Formula:C-1H-2]", "aib": "A[Formula:CH2]",
		"pglu": "E[Glu->pyro-Glu]",
	}
)

// fromChemist rewrites Ac-PEPTIDE-NH2 and H-Ala-Gly-Phe-OH, and returns any other text as it is.
func fromChemist(text string) string {
	body, charge := text, ""
	if slash := strings.LastIndexByte(text, '/'); slash >= 0 && strings.Trim(text[slash+1:], "+-0123456789") == "" {
		body, charge = text[:slash], text[slash:]
	}
	var amino, acid string
	whole := body
	if i := strings.LastIndexByte(body, '-'); i >= 0 {
		if end, isEnd := acidEnds[strings.ToLower(body[i+1:])]; isEnd {
			body, acid = body[:i], end
		}
	}
	hasAcidEnd := body != whole
	if first, rest, found := strings.Cut(body, "-"); found && !strings.HasPrefix(rest, "[") {
		_, isSpeltOut := fromCodes(rest)
		// Where the other end is not written, the H of H-K could be histidine.
		if end, isEnd := aminoEnds[strings.ToLower(first)]; isEnd && first != "AC" && (first != "H" || hasAcidEnd || isSpeltOut) {
			body, amino = rest, end
		}
	}
	if letters, isSpeltOut := fromCodes(body); isSpeltOut {
		body = letters
	} else if _, isCode := threeLetterCodes[strings.ToLower(body)]; isCode { // the GLY of H-GLY-OH may be one residue or three
		return text
	}
	return amino + body + acid + charge
}

// fromCodes reads Ala-Gly, ALA-GLY, Ala Gly or AlaGly. Without dashes only their letter case tells
// the codes from one-letter residues.
func fromCodes(text string) (letters string, found bool) {
	const width = 3
	words := strings.Split(text, "-")
	if len(words) == 1 {
		words = nil
		for rest := strings.ReplaceAll(text, " ", ""); rest != ""; rest = rest[width:] {
			if len(rest) < width || !syntax.IsUpper(rest[0]) || !syntax.IsLower(rest[1]) || !syntax.IsLower(rest[2]) {
				return "", false
			}
			words = append(words, rest[:width])
		}
	}
	var b strings.Builder
	for i, word := range words {
		if (word == "D" || word == "L") && i+1 < len(words) { // the next residue's configuration
			continue
		}
		letter, isCode := threeLetterCodes[strings.ToLower(strings.TrimSpace(word))]
		if !isCode {
			return "", false
		}
		b.WriteString(letter)
	}
	return b.String(), len(words) > 0
}
