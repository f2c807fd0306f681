package oligo

import (
	"strings"
	"sync"

	"github.com/isopeak/isopeak/internal/notation/formula"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// water is the unit whose link is a phosphate at an end.
const water = "H2O"

// units are IDT's codes. Each stands for a free nucleoside or alcohol, which a phosphate
// links to its neighbour. A code starts with its place: 5 or 3 for an end, and i for within.
var units = []struct{ codes, formula string }{
	{"5Phos 3Phos", water},

	{"5Me-dC iMe-dC 3Me-dC", "C10H15N3O4"},
	{"55HydMe-dC i5HydMe-dC 35HydMe-dC", "C10H15N3O5"},
	{"5deoxyU ideoxyU 3deoxyU", "C9H12N2O5"},
	{"5deoxyI ideoxyI 3deoxyI", "C10H12N4O4"},
	{"52AmPr i2AmPr 32AmPr", "C10H13N5O3"},
	{"56diPr i6diPr 36diPr", "C10H14N6O3"},
	{"55Br-dU i5Br-dU", "C9H11BrN2O5"},
	{"5N6Me-dA iN6Me-dA 3N6Me-dA", "C11H15N5O3"},
	{"58oxodG i8oxodG 38oxodG", "C10H13N5O5"},
	{"3InvdT", "C10H14N2O5"},
	{"5InvddT", "C10H14N2O4"},
	{"3ddC", "C9H13N3O3"},

	{"52FA i2FA 32FA", "C10H12FN5O3"},
	{"52FC i2FC 32FC", "C9H12FN3O4"},
	{"52FG i2FG 32FG", "C10H12FN5O4"},
	{"52FU i2FU 32FU", "C9H11FN2O5"},
	{"52MOErA i2MOErA 32MOErA", "C13H19N5O5"},
	{"52MOErC i2MOErC 32MOErC", "C13H21N3O6"}, // its base is 5-methylcytosine
	{"52MOErG i2MOErG 32MOErG", "C13H19N5O6"},
	{"52MOErT i2MOErT 32MOErT", "C13H20N2O7"},

	{"5SpC3 iSpC3 3SpC3", "C3H8O2"},
	{"3C6", "C6H14O2"},
	{"5Sp9 iSp9 3Sp9", "C6H14O4"},
	{"5Sp18 iSp18 3Sp18", "C12H26O7"},
	{"5dSp idSp 3dSp", "C5H10O3"},
	{"5SpPC iSpPC", "C13H18N2O5"},

	{"5AmMC6", "C6H15NO"},
	{"5AmMC12", "C12H27NO"},
	{"3AmMO", "C6H15NO3"},
	{"5UniAmM iUniAmM", "C7H17NO2"},
	{"5AmMC6T iAmMC6T 3AmMC6T", "C18H28N4O6"},
	{"5ThioMC6-D iThioMC6-D", "C12H26O2S2"}, // the disulfide, as it is shipped
	{"3ThioMC3-D", "C6H14O2S2"},
	{"5Hexynyl", "C6H10O"},
	{"55OctdU i5OctdU 35OctdU", "C17H20N2O5"},
	{"5Acryd", "C10H19NO2"},
	{"5Biosg", "C14H25N3O4S"},
	{"3Bio", "C16H29N3O5S"},
	{"3BioTEG", "C22H41N3O8S"},
	{"5PCBio", "C25H37N5O6S"},
	{"3CholTEG", "C40H71NO8"},
	{"5BiodT iBiodT 3BiodT", "C28H42N6O8S"},

	{"56-FAM", "C27H25NO7"},
	{"36-FAM", "C27H25NO9"},
	{"5FluorT iFluorT 3FluorT", "C39H38N4O12"},
	{"5HEX", "C27H19Cl6NO7"},
	{"5TET", "C27H21Cl4NO7"},
	{"5Cy3 iCy3", "C29H36N2O2"}, // a cyanine cation less a proton, so that the strand is neutral
	{"5Cy5 iCy5", "C31H38N2O2"},
	{"3BHQ_1", "C25H28N6O5"},
	{"3BHQ_2", "C24H26N6O6"},
}

// formulas are by code, in small letters.
var formulas = sync.OnceValue(func() map[string]string {
	byCode := map[string]string{}
	for _, unit := range units {
		for code := range strings.FieldsSeq(strings.ToLower(unit.codes)) {
			byCode[code] = unit.formula
		}
	}
	return byCode
})

// code reads one between slashes.
func (p *parser) code() *syntax.Error {
	start := p.at
	code, _, isClosed := strings.Cut(p.text[start+1:], "/")
	if !isClosed {
		return p.errorf(start, `"/" is never closed`)
	}
	p.at += len(code) + len("//")
	unit, isKnown := formulas()[strings.ToLower(code)]
	switch {
	case !isKnown:
		return syntax.Suggest(p.errorf(start, "/%s/ is no known code", syntax.Clip(code)), "write what it adds after a base, as in A[Formula:CH2]")
	case code[0] == '5' && p.residues > 1:
		return p.errorf(start, "/%s/ starts a strand", code)
	case code[0] == '3' && !p.isAtEnd() && p.text[p.at] != '[':
		return p.errorf(p.at, "/%s/ ends a strand", code)
	case unit == water:
		p.endPhosphates++
	}
	p.Add(formula.Parts(unit, p.Table), 1)
	return nil
}
