package proforma

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/unimod"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A link joins the residues that carry one label, such as #XL1 or #BRANCH.
type link struct {
	modification
	label       string
	at          int // of its first end
	ends, named int
}

func isLinkLabel(label string) bool { return strings.HasPrefix(label, "#xl") || label == "#branch" }

// linkers are the net changes of a whole link, by their names and numbers in XL-MOD and PSI-MOD.
// Unimod's Xlink entries give more.
var linkers = []struct{ names, formula string }{
	{"dss|bs3|xlmod:02000|xlmod:02001", "C8H10O2"},
	{"dss-d4|bs3-d4|xlmod:02002|xlmod:02004", "C8H6[2H4]O2"},
	{"dss-d12|bs3-d12|xlmod:02003|xlmod:02063", "C8H-2[2H12]O2"},
	{"bs2g|dsg|xlmod:02005|xlmod:02006", "C5H4O2"},
	{"bs2g-d4|dsg-d4|xlmod:02007|xlmod:02008", "C5[2H4]O2"},
	{"dsg-d6|xlmod:02064", "C5H-2[2H6]O2"},
	{"dsso|xlmod:02126", "C6H6O3S"},
	{"dsbu|buurbu|xlmod:02120", "C9H12N2O3"},
	{"dsp|dtssp|xlmod:02029|xlmod:02033", "C6H6O2S2"},
	{"dsp-d8|dtssp-d8|xlmod:02030|xlmod:02048", "C6H-2[2H8]O2S2"},
	{"phox|dspp|xlmod:02258", "C8H3O5P"},
	{"disulfide|xlmod:02009|mod:00034|l-cystine (cross-link)", "H-2"},
	{"edc|dmtmm|xlmod:02010|xlmod:02208|mod:00134|n6-glycyl-l-lysine", "H-2O-1"},
}

// linkerFormula looks up a name, with the prefix of its vocabulary in small letters.
func linkerFormula(prefix, name string) (formula string, found bool) {
	name = strings.ToLower(name)
	switch prefix {
	case "", "m":
	case "x", "xlmod":
		if number, err := strconv.Atoi(name); err == nil {
			name = fmt.Sprintf("xlmod:%05d", number)
		}
	case "mod":
		name = "mod:" + name
	default:
		return "", false
	}
	for _, linker := range linkers {
		if slices.Contains(strings.Split(linker.names, "|"), name) {
			return linker.formula, true
		}
	}
	if entry := unimod.ByName("Xlink:" + name); entry != nil {
		return entry.Formula, true
	}
	return "", false
}

// isHalfCystine knows PSI-MOD's name for Unimod's Dehydro.
func isHalfCystine(prefix, name string) bool {
	return prefix == "mod" && name == "00798" || (prefix == "" || prefix == "m") && strings.EqualFold(name, "half cystine")
}

// countsAtEachEnd is true of Dehydro, which is half a disulfide.
func (m modification) countsAtEachEnd() bool {
	return !m.spelled && len(m.parts) == 1 && m.parts[0].Element.Symbol == "H" && m.parts[0].Count == -1
}

func deadEnd(err *syntax.Error) *syntax.Error {
	return syntax.Suggest(err, "label both ends, as in K[X:DSS#XL1]AK[#XL1]; a dead end is a plain modification, "+
		"as in K[Xlink:DSS[156]] for hydrolysed DSS, or K[Formula:C8H12O3]")
}

// linkEnd records one end. Its atoms are added when all are known.
func (p *parser) linkEnd(label string, at int, m modification) *syntax.Error {
	l := p.linksByLabel[label]
	if l == nil {
		if p.linksByLabel == nil {
			p.linksByLabel = map[string]*link{}
		}
		l = &link{label: syntax.Clip(strings.ToUpper(label)), at: at}
		p.linksByLabel[label] = l
		p.links = append(p.links, l)
	}
	l.ends++
	if m.tells == nothing {
		return nil
	}
	if l.named > 0 && (!sameAtoms(l.parts, m.parts) || l.mass != m.mass || l.charge != m.charge) {
		return p.errorf(at, "the ends of %s name different linkers", l.label)
	}
	l.named++
	l.modification = m
	return nil
}

func (p *parser) addLinks() *syntax.Error {
	for _, l := range p.links {
		switch {
		case l.ends == 1:
			return deadEnd(p.errorf(l.at, "the link %s has only one end", l.label))
		case l.named == 0:
			return p.errorf(l.at, "no linker is named for %s", l.label)
		case l.ends > 2 && (!l.spelled || l.named > 1):
			return syntax.Suggest(p.errorf(l.at, "the link %s has %d ends", l.label, l.ends),
				"give each link its own label, as in #XL1 and #XL2; for one linker with more arms, give its Formula: once")
		case l.countsAtEachEnd():
			p.add(l.modification, l.ends)
		default:
			p.add(l.modification, 1)
		}
	}
	return nil
}
