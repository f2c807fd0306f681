package proforma

import (
	"regexp"
	"strings"
	"sync"

	"github.com/isopeak/isopeak/internal/chemistry/unimod"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// An export is a search engine's spelling, as it is rewritten into ProForma.
type export struct {
	rest string
	out  strings.Builder

	isUnderscored bool // as MaxQuant and Spectronaut write it
	marksTermini  bool // so that a first square bracket is the N-terminus's, and not the next residue's
	hasResidue    bool
}

// maxQuantCodes are those of its two-letter codes that name one modification.
var maxQuantCodes = map[string]string{"ox": "Oxidation", "ac": "Acetyl", "ph": "Phospho", "de": "Deamidated"}

// They are compiled when first needed, so that other commands start no slower.
var (
	flanked    = lazily(`^(?:[A-Z-]|\[[A-Z-]+\])\.(.+)\.(?:[A-Z-]|\[[A-Z-]+\])(/\d+)?$`) // K.PEPTIDE.R
	bareMass   = lazily(`^[+-]\d+\.\d+`)                                                 // the +15.995 of M+15.995
	endsCharge = lazily(`^([A-Z].*?)(?:(\++)|\+?(\d+)\+?)$`)
	wholeMass  = lazily(`[+-]\d+`)
)

func lazily(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

// fromExport rewrites what has one reading, and leaves the rest as it is.
func fromExport(text string) string {
	if found := flanked().FindStringSubmatch(text); found != nil {
		text = found[1] + found[2]
	}
	e := export{rest: text, isUnderscored: strings.HasPrefix(text, "_")}
	e.marksTermini = e.isUnderscored || strings.HasPrefix(text, ".")
	for e.rest != "" {
		e.rest = e.rest[e.step():]
	}
	return e.out.String()
}

// step rewrites what comes next, and returns its length.
func (e *export) step() int {
	c, next := e.rest[0], byte(0)
	if len(e.rest) > 1 {
		next = e.rest[1]
	}
	switch {
	case c == '(' || c == '[' || c == '{':
		return e.bracket()
	case c == '_' && e.isUnderscored && next == '.': // Spectronaut's _PEPTIDE_.2
		e.out.WriteByte('/')
		return 2
	case c == '_' && e.isUnderscored:
		return 1
	case c == '.' && (next == '(' || next == '[' || next == 0 || e.out.Len() == 0): // OpenMS marks each terminus
		return 1
	case c == 'p' && e.isUnderscored && strings.IndexByte("STY", next) >= 0:
		e.out.WriteString(string(next) + "[Phospho]")
		e.hasResidue = true
		return 2
	case c == '+' || c == '-':
		if mass := bareMass().FindString(e.rest); mass != "" {
			e.modification(mass, len(mass))
			return len(mass)
		}
	}
	e.hasResidue = e.hasResidue || syntax.IsUpper(c)
	e.out.WriteByte(c)
	return 1
}

func (e *export) bracket() int {
	end := syntax.Closing(e.rest, 0)
	if end < 0 {
		e.out.WriteString(e.rest)
		return len(e.rest)
	}
	content := e.rest[1:end]
	if e.rest[0] == '[' && e.marksTermini || e.rest[0] == '(' && isModification(content, e.rest[end+1:]) {
		if name, isCode := maxQuantCodes[content]; isCode {
			content = name
		}
		e.modification(content, end+1)
	} else {
		e.out.WriteString(e.rest[:end+1])
		e.hasResidue = e.hasResidue || e.rest[0] == '('
	}
	return end + 1
}

// isModification tells (Oxidation) from ProForma's ranges, names and residues in unknown order.
func isModification(content, after string) bool {
	if content == "" || content[0] == '?' || content[0] == '>' || strings.HasPrefix(after, "[") {
		return false
	}
	return unimod.ByName(content) != nil || strings.TrimFunc(content, syntax.IsUpper) != ""
}

// modification writes one that had a width in the text. One before the first residue is the N-terminus's.
func (e *export) modification(content string, width int) {
	e.out.WriteString("[" + content + "]")
	if after := e.rest[width:]; !e.hasResidue && after != "" && syntax.IsLetter(after[0]) {
		e.out.WriteByte('-')
	}
}

// hidesFixedCysteine is true where MaxQuant, which leaves out fixed modifications, shows a plain C.
func hidesFixedCysteine(original, rewritten string) bool {
	if !strings.HasPrefix(original, "_") {
		return false
	}
	for i := 0; i < len(rewritten); i++ {
		if rewritten[i] == '[' {
			if i = syntax.Closing(rewritten, i); i < 0 {
				return false
			}
		} else if rewritten[i] == 'C' && !strings.HasPrefix(rewritten[i+1:], "[") {
			return true
		}
	}
	return false
}

// adviseOnMark gives the ProForma for a mark that has no one reading: a sign, a digit or a symbol after a residue.
func (p *parser) adviseOnMark(err *syntax.Error) *syntax.Error {
	text, c := strings.TrimSpace(p.text), p.text[p.at]
	found := endsCharge().FindStringSubmatch(text)
	isLast := found != nil && len(found[1]) == len(strings.TrimSpace(p.text[:p.at]))
	switch {
	case isLast && found[2] != "":
		return syntax.Suggest(err, "write a charge as in %s/%d", syntax.Clip(found[1]), len(found[2]))
	case isLast:
		return syntax.Suggest(err, "write %s/%s for a charge, or %[1]s[+%[2]s] for a change in mass", syntax.Clip(found[1]), syntax.Clip(found[3]))
	case c == '+' || c == '-':
		return syntax.Suggest(err, "write a change in mass in square brackets: %s; a name, as in M[Oxidation], gives the exact pattern",
			syntax.Clip(wholeMass().ReplaceAllString(text, "[$0]")))
	}
	return syntax.Suggest(err, "write a modification by its name after its residue, as in M[Oxidation], and a charge as in PEPTIDE/2")
}
