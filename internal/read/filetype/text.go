package filetype

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// mostLines is how many lines are looked at: enough for an MSP record with many synonyms.
const mostLines = 500

// OfText recognises a format from the start of a text in UTF-8 with newlines.
func OfText(start string) Format {
	all := strings.SplitN(start, "\n", mostLines+1)
	all = all[:min(len(all), mostLines)]
	if isMolfile(all) { // first, since its title may be any text
		return SDF
	}
	text := strings.TrimSpace(start)
	if format := markup(text); format != Plain {
		return format
	}
	if isJSON(text) {
		return "a JSON file"
	}
	if (strings.HasPrefix(text, "##") || strings.HasPrefix(text, "$$")) && isJCAMP(all) {
		return JCAMP
	}
	if isXYZ(all) {
		return xyz
	}
	var filled lines
	for _, line := range all {
		line = strings.TrimSpace(line)
		if line != "" && line[0] != '#' && line[0] != ';' {
			filled = append(filled, line)
		}
	}
	return filled.format()
}

// lines are those of a text that are neither empty nor comments.
type lines []string

func (l lines) at(i int) string {
	if i >= len(l) {
		return ""
	}
	return l[i]
}

func (l lines) have(prefix string) bool {
	return slices.ContainsFunc(l, func(line string) bool { return strings.HasPrefix(line, prefix) })
}

func (l lines) format() Format {
	first := l.at(0)
	begins := func(prefix string) bool { return strings.HasPrefix(first, prefix) }
	switch {
	case first == "":
		return Plain
	case begins("$RXN"), begins("$RDFILE"):
		return reaction
	case slices.Contains(l, "M  END"), slices.Contains(l, "$$$$") && l.have(">"):
		return SDF
	case slices.ContainsFunc(l, func(line string) bool { return strings.EqualFold(line, "BEGIN IONS") }):
		return MGF
	case begins("ACCESSION:") && (l.have("RECORD_TITLE:") || l.have("CH$") || l.have("PK$")):
		return MassBank
	case begins(">") && !isSequence(l.at(1)) && slices.ContainsFunc(l, siriusKey.MatchString):
		return SIRIUS
	case brukerScan.MatchString(first):
		return BrukerASCII
	case l.isMSP():
		return MSP
	case l.have("MTD\tmzTab-"):
		return "an mzTab file"
	case l.have("@<TRIPOS>"):
		return mol2
	case begins("data_") && l.have("_") && !strings.ContainsAny(first, ",;\t"):
		return cif
	case begins("LOCUS   ") && (l.have("DEFINITION ") || l.have("FEATURES ") || l.have("ORIGIN")):
		return genBank
	case begins("ID   ") && l.have("AC   "):
		return flatFile
	case begins("HEADER    ") && (l.have("TITLE     ") || l.have("COMPND ")), slices.ContainsFunc(l, isPDBAtom):
		return pdb
	case begins("@") && isSequence(l.at(1)) && strings.HasPrefix(l.at(2), "+"):
		return fastq
	case begins(">") && isSequence(l.at(1)):
		return FASTA
	case l.areSMILES():
		return smiles
	}
	return Plain
}

var (
	// siriusKey is a line that gives a precursor or starts a spectrum, which no FASTA file has.
	siriusKey = regexp.MustCompile(`(?i)^>(ms[12](peaks|merged)|parentmass\s+[\d.]+|collision\s+[\d.]+.*|ms[12])$`)

	// brukerScan is a time, a polarity, a source, a level, a precursor and the kind of points.
	brukerScan = regexp.MustCompile(`(?i)^[\d.]+, ?[+-], ?[^,]*, ?ms\d*,[^,]*, ?(line|profile),`)
)

// isMolfile looks for the counts line, which is the fourth and ends with the version.
func isMolfile(all lines) bool {
	fields := strings.Fields(all.at(3))
	if len(fields) < 3 || !isNumber(fields[0]) || !isNumber(fields[1]) {
		return false
	}
	version := strings.ToUpper(fields[len(fields)-1])
	return version == "V2000" || version == "V3000"
}

func isJCAMP(all lines) bool {
	return slices.ContainsFunc(all, func(line string) bool {
		label, _, found := strings.Cut(strings.ToUpper(line), "=")
		label = strings.NewReplacer(" ", "", "-", "", "_", "").Replace(label) // the standard ignores these
		return found && slices.Contains([]string{"##JCAMPDX", "##JCAMPCS", "##PEAKTABLE", "##XYDATA", "##XYPOINTS", "##DATATABLE"}, label)
	})
}

// isMSP looks for "tag: value" lines with a count of peaks, or with a name and either a formula or Bruker's count.
func (l lines) isMSP() bool {
	if !strings.Contains(l.at(0), ":") {
		return false
	}
	var hasName, hasDetail bool
	for _, line := range l {
		tag, _, found := strings.Cut(line, ":")
		if !found {
			continue
		}
		switch strings.ToLower(strings.TrimSpace(tag)) {
		case "num peaks", "numpeaks", "num_peaks":
			return true
		case "name", "compound_name":
			hasName = true
		case "formula", "num":
			hasDetail = true
		}
	}
	return hasName && hasDetail
}

// isPDBAtom checks the record's name, and the points of its three coordinates, which have fixed columns.
func isPDBAtom(line string) bool {
	const x, y, z = 34, 42, 50
	isAtom := strings.HasPrefix(line, "ATOM  ") || strings.HasPrefix(line, "HETATM")
	return isAtom && len(line) > z && line[x] == '.' && line[y] == '.' && line[z] == '.'
}

// isXYZ looks for a count of atoms, a comment, and then a symbol and coordinates.
func isXYZ(all lines) bool {
	atoms, err := strconv.Atoi(strings.TrimSpace(all.at(0)))
	fields := strings.Fields(all.at(2))
	if err != nil || atoms < 1 || len(fields) < 4 || len(fields[0]) > 2 || !isSequence(fields[0]) {
		return false
	}
	return !slices.ContainsFunc(fields[1:4], func(field string) bool { return !isNumber(field) || !strings.Contains(field, ".") })
}

func isNumber(text string) bool {
	_, err := strconv.ParseFloat(text, 64)
	return err == nil
}

func isSequence(line string) bool {
	return line != "" && strings.Trim(strings.ToUpper(line), "ABCDEFGHIJKLMNOPQRSTUVWXYZ*") == ""
}

// areSMILES holds if every line starts with what could be SMILES, one of them could be
// no formula, and no formula stands beside them.
func (l lines) areSMILES() bool {
	marks := []string{"(=O)", "[C@", "c1c", "c1n", "n1c", "C1CC", "C1=C", "CC=", "=CC", "CC#", "CC(C)"}
	isMarked := func(line string) bool {
		return slices.ContainsFunc(marks, func(mark string) bool { return strings.Contains(strings.Fields(line)[0], mark) })
	}
	if !slices.ContainsFunc(l, isMarked) {
		return false
	}
	structure := regexp.MustCompile(`^(\[[^\]]+\]|Cl|Br|[BCNOPSFIcnops0-9()=#/\\.%*-])+([\s,;]|$)`)
	formula := regexp.MustCompile(`[\s,;"]C\d*H\d`)
	return !slices.ContainsFunc(l, func(line string) bool { return !structure.MatchString(line) || formula.MatchString(line) })
}

// isJSON tells JSON from formulas and lists that start with a bracket.
func isJSON(text string) bool {
	if !strings.HasPrefix(text, "{") && !strings.HasPrefix(text, "[") {
		return false
	}
	return regexp.MustCompile(`^([\[\s]*\{\s*"[^"\n]*"\s*:|\[[\[\s]*"|\[\s*\[\s*[-\d.]+\s*,)`).MatchString(text)
}

// markup names an XML or HTML document by its root. ProForma's <15N> and <D> are none.
func markup(text string) Format {
	if !strings.HasPrefix(text, "<") {
		return Plain
	}
	var root string
	tags := regexp.MustCompile(`(?s)<!--.*?-->|<(?:\w+:)?([A-Za-z][\w.-]*)`)
	for _, tag := range tags.FindAllStringSubmatch(text, mostLines) {
		if root == "" {
			root = strings.ToLower(tag[1])
		}
	}
	switch root {
	case "mzml", "indexedmzml":
		return MzML
	case "mzxml":
		return MzXML
	case "mzdata":
		return mzData
	case "mzidentml":
		return "an mzIdentML file"
	case "sbml":
		return "an SBML model"
	case "cml", "molecule":
		return cml
	case "cdxml":
		return cdxml
	case "workbook":
		return excelXML
	case "html", "head", "body", "table", "meta":
		return "an HTML page"
	case "svg":
		return "an SVG image"
	}
	if strings.HasPrefix(text, "<?") || strings.HasPrefix(text, "<!") || strings.Contains(text, "</") || strings.Contains(text, "/>") {
		return XML
	}
	return Plain
}
