package formula

import (
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// groups gives the atoms of each abbreviation. An anionic ligand is its radical, so
// that a complex comes out neutral. Ac and Ts hide actinium and tennessine, which have
// no composition and so need a label anyway. A formula in Hill order must parse back, so
// a name that could occur in one, as IPr can, is a group only elsewhere (isAtomsHere).
var groups = map[string]string{
	// Substituents.
	"Me": "CH3", "Et": "C2H5", "iPr": "C3H7", "nPr": "C3H7",
	"Bu": "C4H9", "nBu": "C4H9", "iBu": "C4H9", "sBu": "C4H9", "tBu": "C4H9",
	"Cy": "C6H11", "Ad": "C10H15", "Ph": "C6H5", "Bn": "C7H7", "Tol": "C7H7", "Mes": "C9H11", "Dipp": "C12H17",
	"allyl": "C3H5", "Bpin": "C6H12BO2", "BPin": "C6H12BO2", "pin": "C6H12O2", "Bcat": "C6H4BO2", "Bneop": "C5H10BO2", "Bdan": "C10H8BN2",

	// Acyl, sulfonyl and protecting groups.
	"Ac": "C2H3O", "Bz": "C7H5O", "Piv": "C5H9O", "Ms": "CH3O2S", "Ts": "C7H7O2S", "Tf": "CF3O2S",
	"Boc": "C5H9O2", "Cbz": "C8H7O2", "Fmoc": "C15H11O2", "Trt": "C19H15", "PMB": "C8H9O",
	"TMS": "C3H9Si", "TBS": "C6H15Si", "TBDMS": "C6H15Si", "TIPS": "C9H21Si", "TBDPS": "C16H19Si",

	// Anionic ligands.
	"Cp": "C5H5", "Cp*": "C10H15", "acac": "C5H7O2", "hfac": "C5HF6O2", "tmhd": "C11H19O2", "ppy": "C11H8N",
	"Tp": "C9H10BN6", "Tp*": "C15H22BN6", "dbm": "C15H11O2", "dfppy": "C11H6F2N", "piq": "C15H10N", "bzq": "C13H8N",
	"salen": "C16H14N2O2", "salophen": "C20H14N2O2", "salphen": "C20H14N2O2", "acacen": "C12H18N2O2", "dmgH": "C4H7N2O2",
	"OEP": "C36H44N4", "Pc": "C32H16N8",
	"BArF24": "C32H12BF24", "BArF20": "C24BF20",

	// Nitrogen donors.
	"py": "C5H5N", "en": "C2H8N2", "dien": "C4H13N3", "tren": "C6H18N4", "tmeda": "C6H16N2", "cyclam": "C10H24N4",
	"bpy": "C10H8N2", "bipy": "C10H8N2", "dtbbpy": "C18H24N2", "phen": "C12H8N2", "terpy": "C15H11N3", "tpy": "C15H11N3",
	"dtbpy": "C18H24N2", "bpym": "C8H6N4", "dppz": "C18H10N4", "dpq": "C14H8N4", "cyclen": "C8H20N4", "pmdeta": "C9H23N3", "TMEDA": "C6H16N2",

	// Phosphines and carbenes.
	"dppm": "C25H22P2", "dppe": "C26H24P2", "dppp": "C27H26P2", "dppb": "C28H28P2", "dppf": "C34H28FeP2", "dmpe": "C6H16P2",
	"binap": "C44H32P2", "BINAP": "C44H32P2", "xantphos": "C39H32OP2", "Xantphos": "C39H32OP2",
	"depe": "C10H24P2", "dcpe": "C26H48P2", "dppbz": "C30H24P2", "DPEphos": "C36H28OP2", "XPhos": "C33H49P",
	"SPhos": "C26H35O2P", "RuPhos": "C30H43O2P", "DavePhos": "C26H36NP", "JohnPhos": "C20H27P", "CyJohnPhos": "C24H31P", "MePhos": "C25H33P",
	"BrettPhos": "C35H53O2P", "tBuBrettPhos": "C31H49O2P", "tBuXPhos": "C29H45P", "XantPhos": "C39H32OP2", "DPEPhos": "C36H28OP2",
	"dtbpf": "C26H44FeP2", "dippf": "C22H36FeP2",
	"IMes": "C21H24N2", "SIMes": "C21H26N2", "IPr": "C27H36N2", "SIPr": "C27H38N2",

	// Alkenes, arenes and solvents.
	"cod": "C8H12", "coe": "C8H14", "nbd": "C7H8", "dba": "C17H14O", "cot": "C8H8", "cymene": "C10H14", "cym": "C10H14", "tht": "C4H8S",
	"COD": "C8H12", "NBD": "C7H8", "COT": "C8H8",
	"thf": "C4H8O", "THF": "C4H8O", "dme": "C4H10O2", "dmf": "C3H7NO", "DMF": "C3H7NO", "dmso": "C2H6OS", "DMSO": "C2H6OS",
}

// groupNotes say how a name is read that has a rarer meaning too.
var groupNotes = map[string]string{
	"dpq": "dpq is read as dipyridoquinoxaline, C14H8N4; 2,3-di(2-pyridyl)quinoxaline is C18H12N4",
	"IPr": "IPr is read as the carbene C27H36N2; isopropyl is iPr",
}

// MaxNameLength bounds the name of a group, so that finding one takes constant time.
const MaxNameLength = 32

// prefixedLength is that of tBu and the other alkyls with a small letter in front.
const prefixedLength = 3

// IsGroup reports whether a name is an abbreviation, built in or defined in the table.
func IsGroup(name string, table *element.Table) bool {
	return groups[name] != "" || table.Definition(name) != ""
}

func startsPrefixedGroup(rest string) bool {
	return len(rest) >= prefixedLength && syntax.IsLower(rest[0]) && syntax.IsUpper(rest[1]) &&
		symbolEnd(rest, 1) == prefixedLength && groups[rest[:prefixedLength]] != ""
}

// groupAt returns the longest group at offset i of a word, or "". A group
// does not end before a small letter, so Me is not found in Mes.
func (p *parser) groupAt(word string, i int) string {
	rest := word[i:]
	for end := min(len(rest), MaxNameLength); end > 0; end-- {
		if end < len(rest) && syntax.IsLower(rest[end]) {
			continue
		}
		name := rest[:end]
		if p.draft.Table.Definition(name) != "" || groups[name] != "" && !p.isAtomsHere(name, word, i) {
			return name
		}
	}
	return ""
}

// afterCarbene are the symbols that follow IPr in IPrAuCl and the like, and never in Hill order.
var afterCarbene = strings.Fields("H Ag Au Cu Ir Ni Pd")

// isAtomsHere knows where a name, at offset i of the word just read, has a reading as atoms:
// THF with nothing else, thorium's fluoride in small letters, thf4, IPr in Hill order,
// and an alkene's capitals with no metal to bind, as in CH3COD.
func (p *parser) isAtomsHere(name, word string, i int) bool {
	switch name {
	case "IPr":
		if word == name {
			return p.peek(-2).kind != '(' || p.peek(0).kind != ')'
		}
		next := word[i+len(name):]
		return i > 0 || !slices.Contains(afterCarbene, next[:symbolEnd(next, 0)])
	case "COD", "NBD", "COT":
		return !p.namesMetal()
	case "THF":
		return len(p.tokens) == 1
	case "thf":
		return p.peek(0).kind == kindNumber && p.next == 1
	}
	return false
}

// namesMetal reports whether the text has the symbol of a transition metal.
func (p *parser) namesMetal() bool {
	if p.hasMetal == nil {
		p.hasMetal = new(bool)
		for i := 0; i < len(p.text) && !*p.hasMetal; i++ {
			*p.hasMetal = syntax.IsUpper(p.text[i]) && element.IsTransitionMetal(p.text[i:symbolEnd(p.text, i)])
		}
	}
	return *p.hasMetal
}

// addGroup appends the atoms of a group. A definition goes before a built-in name.
func (p *parser) addGroup(name string) *syntax.Error {
	table := p.draft.Table
	if definition := table.Definition(name); definition != "" {
		return p.addDefined(name, definition)
	}
	if note := groupNotes[name]; note != "" {
		p.draft.Notef("group-reading", "%s", note)
	}
	for text := groups[name]; text != ""; {
		end := symbolEnd(text, 0)
		count, next := syntax.Digits(text, end)
		p.append(table.Element(text[:end]), max(1, count))
		text = text[next:]
	}
	return nil
}

// maxParts bounds the memory that a long text of long definitions can take.
const maxParts = 4 * syntax.MaxLength

// addDefined reads a definition, which is in Hill order and so holds no other.
func (p *parser) addDefined(name, definition string) *syntax.Error {
	if p.defined[name] == nil {
		inner := newParser(definition, scan(nil, definition), p.draft.Table)
		if err := inner.formula(); err != nil {
			return err
		}
		if p.defined == nil {
			p.defined = map[string][]molecule.Part{}
		}
		p.defined[name] = inner.draft.Parts
	}
	if len(p.draft.Parts) > maxParts {
		return p.errorf(p.peek(-1), "%w", molecule.ErrTooManyAtoms)
	}
	p.draft.Add(p.defined[name], 1)
	return nil
}
