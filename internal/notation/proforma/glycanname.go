package proforma

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
)

// sugars are what an N-glycan has beyond its core, HexNAc2Hex3.
type sugars struct{ hexNAc, hex, fuc, neuAc, neuGc int }

// glycanNames are the systems of names, in capitals. Each group of a pattern is one of glycanMarks,
// and its last digit, if it ends in one, is a count.
var glycanNames = []struct {
	pattern func() *regexp.Regexp
	implied sugars
}{
	// Man5, M5, Man3F: the count takes in the core's mannoses.
	{lazily(`^(?P<fuc>F)?M(?:AN)?-?(?P<hex>[3-9])(?P<fuc>F)?$`), sugars{hex: -3}},
	// G0F, G1F-N, G0FB, G2FS1: an antibody's, with two antennae.
	{lazily(`^G(?P<hex>[0-2])(?P<hexNAc>B)?(?P<fuc>F)?(?P<hexNAc>B)?(?P<neuAc>\+?SA?[12]?)?(?P<fuc>F)?` +
		`(?:(?P<lost>-` + glcNAc + `)|(?P<hexNAc>\+` + glcNAc + `))?$`), sugars{hexNAc: 2}},
	// FA2BG2S1, A2G2Sg1, FA2G2Ga1, A2G0F: Oxford's.
	{lazily(`^(?P<fuc>F)?A(?P<hexNAc>[1-4])(?P<hexNAc>B)?` +
		`(?:G(?P<hex>[0-4])(?P<hex>GA[1-4])?(?P<neuAc>S[1-4])?(?P<neuGc>SG[1-4])?(?P<fuc>F)?)?$`), sugars{}},
}

const glcNAc = `(?:N|GN|GLCNAC)`

var glycanMarks = map[string]sugars{
	"hexNAc": {hexNAc: 1}, "lost": {hexNAc: -1}, "hex": {hex: 1}, "fuc": {fuc: 1}, "neuAc": {neuAc: 1}, "neuGc": {neuGc: 1},
}

// These marks tell isomers apart, and carry no atoms.
var (
	linkages = lazily(`\([2-6](?:,[2-6])*\)([\dAM])|\[[36]\]`) // the brackets of F(6)A2[3]G(4)1S(6)1
	armOfG1  = lazily(`^(G1F?)[ab']$`)
)

// namedGlycan reads the usual name of an N-glycan.
func (p *parser) namedGlycan(name string) (parts []molecule.Part, found bool) {
	const longest = 40
	if len(name) > longest {
		return nil, false
	}
	name = armOfG1().ReplaceAllString(name, "$1")
	if strings.Contains(name, "b") { // an isomer, or the B of a bisecting GlcNAc
		return nil, false
	}
	name = strings.ToUpper(name)
	if strings.HasPrefix(name, "F") || strings.HasPrefix(name, "A") {
		name = linkages().ReplaceAllString(name, "$1")
	}
	s, found := sugarsOf(name)
	// A sialic acid sits on a galactose.
	if !found || s.neuAc+s.neuGc > s.hex || s.fuc > 1 {
		return nil, false
	}
	if len(name) == 2 && name[0] == 'A' {
		p.Warnf("glycan-name", "%s is read as the Oxford name, with no galactose; some catalogues mean the sialylated %[1]sG%[2]cS%[2]c", name, name[1])
	}
	parts, _, err := p.glycan(fmt.Sprintf("HexNAc%dHex%dFuc%dNeuAc%dNeuGc%d", 2+s.hexNAc, 3+s.hex, s.fuc, s.neuAc, s.neuGc))
	return parts, err == nil
}

func sugarsOf(name string) (s sugars, found bool) {
	for _, system := range glycanNames {
		groups := system.pattern().FindStringSubmatch(name)
		if groups == nil {
			continue
		}
		s = system.implied
		for i, mark := range system.pattern().SubexpNames() {
			if groups[i] == "" {
				continue
			}
			count := 1
			if last := groups[i][len(groups[i])-1]; '0' <= last && last <= '9' {
				count = int(last - '0')
			}
			each := glycanMarks[mark]
			s.hexNAc += count * each.hexNAc
			s.hex += count * each.hex
			s.fuc += count * each.fuc
			s.neuAc += count * each.neuAc
			s.neuGc += count * each.neuGc
		}
		return s, true
	}
	return s, false
}
