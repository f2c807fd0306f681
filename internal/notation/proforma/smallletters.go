package proforma

import (
	"strings"

	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A smallMark is small letters that stand for a modification, as in pyteomics' modX.
type smallMark struct{ residues, name string }

var (
	// smallMarks stand before their residue, as in pS and camC, or else after it, as in Mox.
	smallMarks = map[string]smallMark{
		"p": {"STYH", "Phospho"}, "ph": {"STYH", "Phospho"}, "phos": {"STYH", "Phospho"},
		"ox": {"MWPC", "Oxidation"}, "cam": {"C", "Carbamidomethyl"}, "cm": {"C", "Carboxymethyl"},
		"ac": {"K", "Acetyl"}, "me": {"KR", "Methyl"}, "deam": {"NQ", "Deamidated"},
	}

	// smallResidues are what a residue in a small letter usually has, in search engines' tables.
	smallResidues = map[string]string{"s": "Phospho", "t": "Phospho", "y": "Phospho", "m": "Oxidation", "c": "Carbamidomethyl"}
)

// maxRespelled is the longest text, in bytes, that advice gives whole. Names make it several times longer.
const maxRespelled = 100

// warnOfSmallLetters says how a sequence in both cases was read, and what it may have meant.
func (p *parser) warnOfSmallLetters() {
	if p.isMixed {
		return
	}
	p.isMixed = true
	capitals, _ := respell(p.text)
	p.Warnf("small-letters", "the sequence mixes capitals and small letters, and each letter is read as one residue: %s; %s", syntax.Clip(capitals), adviseOnMarks(p.text))
}

// adviseOnSmallLetter changes the advice for a letter at an offset that is no residue, if it is the x of oxM.
func (p *parser) adviseOnSmallLetter(err *syntax.Error, at int) *syntax.Error {
	if _, modified := respell(p.text); modified != "" && syntax.IsLower(p.text[at]) && p.at == at+1 {
		return syntax.Suggest(err, "%s", adviseOnMarks(p.text))
	}
	return err
}

func adviseOnMarks(text string) string {
	const lead = "if the small letters mark modifications, write "
	if _, modified := respell(text); modified != "" && len(text) <= maxRespelled {
		return lead + syntax.Printable(modified)
	}
	return lead + "each after its residue, as in S[Phospho], M[Oxidation] or C[Carbamidomethyl]"
}

// respell gives a text with its residues in capitals, and with its small letters as
// modifications. The second is "" unless all of them are known marks.
func respell(text string) (capitals, modified string) {
	var plain, marked strings.Builder
	areKnown := true
	for i := 0; i < len(text); {
		end := pieceEnd(text, i)
		piece := text[i:end]
		isTerminus := (piece == "n" || piece == "c") && strings.HasPrefix(text[end:], "[")
		if !syntax.IsLower(text[i]) || isTerminus {
			plain.WriteString(piece)
			marked.WriteString(piece)
			i = end
			continue
		}
		proForma, next := readMark(text, i, end)
		areKnown = areKnown && proForma != ""
		plain.WriteString(strings.ToUpper(text[i:next]))
		marked.WriteString(proForma)
		i = next
	}
	if !areKnown {
		return plain.String(), ""
	}
	return plain.String(), marked.String()
}

// pieceEnd returns the offset after the run of small letters, the bracket or the one byte at i.
func pieceEnd(text string, i int) int {
	if text[i] == '[' || text[i] == '{' || strings.HasPrefix(text[i:], "(>") {
		if end := syntax.Closing(text, i); end >= 0 {
			return end + 1
		}
		return len(text)
	}
	return max(i+1, len(text)-len(strings.TrimLeftFunc(text[i:], syntax.IsLower)))
}

// readMark gives the ProForma for the small letters between two offsets, or "", and the offset after what it stands for.
func readMark(text string, start, end int) (proForma string, next int) {
	letters, following := text[start:end], text[end:min(end+1, len(text))]
	mark, isFirst := smallMarks[letters], strings.TrimSpace(text[:min(start, maxRespelled)]) == ""
	switch {
	case isFirst && letters == "ac":
		return "[Acetyl]-", end
	case isFirst && (letters == "p" || letters == "pyro") && following == "E":
		return "E[Glu->pyro-Glu]", end + 1
	case following != "" && strings.Contains(mark.residues, following):
		return following + "[" + mark.name + "]", end + 1
	case start > 0 && strings.IndexByte(mark.residues, text[start-1]) >= 0:
		return "[" + mark.name + "]", end
	case smallResidues[letters] != "" && following != "[":
		return strings.ToUpper(letters) + "[" + smallResidues[letters] + "]", end
	}
	return "", end
}
