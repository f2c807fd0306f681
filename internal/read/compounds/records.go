package compounds

import (
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak/internal/notation/sequence"
	"github.com/isopeak/isopeak/internal/read/filetype"
	"github.com/isopeak/isopeak/internal/read/msp"
	"github.com/isopeak/isopeak/internal/read/record"
	"github.com/isopeak/isopeak/internal/read/sdf"
	"github.com/isopeak/isopeak/internal/read/sheet"
	"github.com/isopeak/isopeak/internal/read/textfile"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// sampledRecords is how many are read ahead to see which tags a file has.
const sampledRecords = 200

// records makes entries of an SDF or MSP file. It has no header, and its records differ
// in their tags, so each is searched anew.
type records struct {
	Options
	isSDF bool
	next  func() (tagged, error)
	ahead []tagged
	err   error             // what ended the file
	words map[string]string // by tag, which saves spelling it for each record

	formula, name, adduct, charge, mass, mz, mode tags
	kept                                          []tags
}

func openRecords(file *textfile.File, o Options) (*Reader, error) {
	if o.Sheet != "" {
		return nil, sheet.ErrNoSheets
	}
	s := &records{
		Options: o,
		isSDF:   file.Format == filetype.SDF,
		words:   map[string]string{},
		formula: tagsFor(o.Formula, formulaTags),
		name:    tagsFor(o.Name, nameTags),
		adduct:  tagsFor(o.Adduct, adductTags),
		charge:  tagsFor(o.Charge, chargeTags),
		mass:    strings.Fields(massTags),
		mz:      strings.Fields(mzTags),
		mode:    strings.Fields(modeTags),
	}
	if s.isSDF {
		s.next = fromSDF(sdf.NewReader(file))
	} else {
		s.next = fromMSP(msp.NewReader(file))
	}
	for _, wanted := range o.Keep {
		s.kept = append(s.kept, tags{sheet.Word(wanted)})
	}
	for len(s.ahead) < sampledRecords && s.err == nil {
		s.readAhead()
	}
	r := &Reader{Remarks: file.Remarks, read: s.read}
	r.Remarks = append(r.Remarks, remark.Notef("record-format", "this is %s, and each record is a row", file.Format))
	r.HasIons = slices.ContainsFunc(s.ahead, func(t tagged) bool {
		return s.adduct.first(&t) != "" || !s.isSDF && s.charge.first(&t) != ""
	})
	return r, s.findNamedTags(r)
}

func fromSDF(file *sdf.Reader) func() (tagged, error) {
	return func() (tagged, error) {
		r, err := file.Read()
		fields := append(r.Fields, record.Field{Tag: titleTag, Value: r.Title()})
		return tagged{line: r.Line, fields: fields, drawn: drawingOf(r)}, err
	}
}

func fromMSP(file *msp.Reader) func() (tagged, error) {
	return func() (tagged, error) {
		r, err := file.Read()
		return tagged{line: r.Line, fields: r.Fields}, err
	}
}

func (s *records) readAhead() {
	const mostWords = 1000 // bounds the memory, should every tag differ
	var t tagged
	t, s.err = s.next()
	if s.err != nil {
		return
	}
	t.words = make([]string, len(t.fields))
	for i, field := range t.fields {
		word, known := s.words[field.Tag]
		if !known {
			word = sheet.Word(field.Tag)
		}
		if !known && len(s.words) < mostWords {
			s.words[field.Tag] = word
		}
		t.words[i] = word
	}
	s.ahead = append(s.ahead, t)
}

// findNamedTags heads the kept columns, and reports a tag that the user names and the sample lacks.
func (s *records) findNamedTags(r *Reader) error {
	const mostListed = 40
	spelt := map[string]string{}
	var names []string
	for _, t := range s.ahead {
		for i, word := range t.words {
			if _, seen := spelt[word]; !seen {
				spelt[word] = t.fields[i].Tag
				names = append(names, strconv.Quote(syntax.Clip(t.fields[i].Tag)))
			}
		}
	}
	for _, wanted := range slices.Concat(s.Keep, []string{s.Formula, s.Name, s.Adduct, s.Charge}) {
		if _, found := spelt[sheet.Word(wanted)]; found || wanted == "" || wanted == None {
			continue
		}
		if s.err == io.EOF {
			return fault.New("no-tag", "no record has the tag %q; the tags are %s", syntax.Clip(wanted), strings.Join(names[:min(len(names), mostListed)], ", "))
		}
		r.Remarks = append(r.Remarks, remark.Warnf("no-tag", "none of the first %d records has the tag %q", len(s.ahead), syntax.Clip(wanted)))
	}
	for _, wanted := range s.Keep {
		if tag, found := spelt[sheet.Word(wanted)]; found {
			wanted = tag
		}
		r.Kept = append(r.Kept, wanted)
	}
	return nil
}

func (s *records) read(e *Entry) error {
	if len(s.ahead) == 0 && s.err == nil {
		s.readAhead()
	}
	if len(s.ahead) == 0 {
		return s.err
	}
	t := &s.ahead[0]
	s.ahead = s.ahead[1:]

	e.Line = t.line
	e.Name = s.name.first(t)
	e.Adduct = present(s.adduct.first(t))
	e.Mass = present(s.mass.first(t))
	e.MZ = present(s.mz.first(t))
	for _, kept := range s.kept {
		e.Kept = append(e.Kept, strings.Join(kept.values(t), "; "))
	}
	formulas := s.formula.values(t)
	e.Molecule = strings.Join(formulas, "; ")
	e.Prefix = s.prefix(e.Molecule)
	if e.Prefix == "" {
		e.Prefix = structurePrefix(sheet.Word(s.Formula), e.Molecule)
	}
	isStructure := e.Prefix == "" && isMissing(e.Molecule) || e.Molecule == ""
	if isStructure {
		useStructure(e, t)
	} else {
		e.Drawn = t.drawn.formula
	}
	e.IsChosen = s.Formula != ""
	e.addStructures(t)
	charge := present(s.charge.first(t))
	switch {
	case e.Fault != nil:
	case len(formulas) > 1:
		e.Fault = fault.New("several-formulas", "the record has several formulas")
	case s.isSDF && (isStructure || sequence.HasPrefix(e.Prefix+e.Molecule) && s.Sequence == ""): // it has its own charge
	case s.isSDF:
		if charge == "" && s.Charge == "" && t.drawn.charge != 0 {
			charge = strconv.Itoa(t.drawn.charge)
		}
		addOwnCharge(e, charge)
	case charge != "0": // which libraries write for "not known"
		e.Charge = charge
	}
	if e.Fault == nil {
		applyIonMode(e, s.mode.first(t))
	}
	return nil
}

// addOwnCharge writes a structure's charge into its formula, whose hydrogens are counted already.
func addOwnCharge(e *Entry, text string) {
	if text == "" {
		return
	}
	size, err := strconv.ParseFloat(strings.Trim(text, "+-−"), 64)
	if err != nil || size != float64(int(size)) {
		e.Fault = fault.New("bad-charge", "the charge %q is no whole number", syntax.Clip(text))
		return
	}
	if size == 0 {
		return
	}
	digits := strconv.Itoa(int(size))
	sign := "+"
	if strings.ContainsAny(text, "-−") {
		sign = "-"
	}
	ends := func(suffix string) bool { return strings.HasSuffix(e.Molecule, suffix) }
	bare := strings.TrimRight(e.Molecule, "0123456789")
	switch {
	case ends(sign + digits), ends("]" + digits + sign), ends("^" + digits + sign), size == 1 && ends(sign): // it says so itself
	case strings.HasSuffix(bare, "+"), strings.HasSuffix(bare, "-"):
		e.Fault = fault.New("charge-differs", "the record's charge is %s%s, which is not plainly that of its formula", sign, digits)
	default:
		e.Molecule += "^" + digits + sign
	}
}

// applyIonMode gives a sign to a charge that has none, and refuses an ion of the other sign.
// A mode alone names no ion.
func applyIonMode(e *Entry, mode string) {
	var sign, other string
	switch strings.ToLower(mode) {
	case "p", "pos", "positive", "+":
		sign, other = "+", "-"
	case "n", "neg", "negative", "-":
		sign, other = "-", "+"
	default:
		return
	}
	switch {
	case strings.HasSuffix(e.Adduct, other), strings.Contains(e.Charge, other):
		e.Fault = fault.New("wrong-polarity", "the ion mode is %s, but the record's ion has the other sign", mode)
	case e.Charge != "" && !strings.ContainsAny(e.Charge, "+-−"):
		e.Charge = sign + e.Charge
	case e.Charge == "" && (e.Adduct == "M" || e.Adduct == "[M]"):
		e.Adduct = "[M]" + sign
	}
}
