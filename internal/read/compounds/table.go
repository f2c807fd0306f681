package compounds

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/notation/sequence"
	"github.com/isopeak/isopeak/internal/read/sheet"
	"github.com/isopeak/isopeak/internal/read/xlsx"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A table knows where a list's columns are. One that it lacks is -1.
type table struct {
	Options
	rows                          *sheet.Reader
	formula, name, adduct, charge int
	mass, mz, polarity            int
	kept                          []int
	width                         int
	sequences                     bool // the heading says so
	cells                         []string

	words      []string // the headings, as sheet.Word spells them
	structures []int    // the columns of SMILES and InChI that stand in for a missing formula, the best first
	compared   []int    // those that should be the same molecule as the formula
}

func (r *Reader) openTable(o Options) (err error) {
	t := &table{Options: o, rows: r.rows, formula: -1}
	header, found := r.rows.Header(o.headerScore)
	headings := header.Cells
	t.width = len(headings)
	r.Outline.Columns, r.Outline.IsHeaded = headings, found
	if !found {
		t.formula, t.width, err = o.unheaded(r.rows)
		r.Outline.Columns = longestRow(r.rows.Sample(r.rows.Delimiter, 50)).Cells
		if err != nil {
			return err
		}
	}
	if found || o.Formula != "" {
		role := o.moleculeRole()
		likely := role.likely(headings, -1)
		t.formula, err = role.choose(headings, t.width, o.Formula, likely)
		if err != nil || t.formula < 0 {
			return cmp.Or(err, fault.New("bad-list", "the formula needs a column"))
		}
	}
	if found && o.hasRowNames(headings, r.rows.Sample(r.rows.Delimiter, 50), t.formula) {
		headings, t.width, t.formula = slices.Insert(headings, 0, ""), t.width+1, t.formula+1
	}
	if err := t.findColumns(headings); err != nil {
		return err
	}
	for _, wanted := range o.Keep {
		column, err := find(headings, t.width, wanted)
		if err != nil {
			return err
		}
		t.kept, r.Kept = append(t.kept, column), append(r.Kept, cmp.Or(header.Cell(column+len(header.Cells)-len(headings)), fmt.Sprint("column_", column+1)))
	}
	if found {
		t.findStructures(headings)
		t.compared = groupOf(headings, t.formula).structureColumns(t.formula)
		t.sequences = isSequence(sheet.Word(headings[t.formula]))
		r.Remarks = append(r.Remarks, t.describe(headings))
		r.Remarks = append(r.Remarks, t.overlooked(headings)...)
	}
	r.read, r.HasIons = t.read, t.adduct >= 0 || t.charge >= 0
	return nil
}

// findColumns finds those that go with the formula's.
func (t *table) findColumns(headings []string) error {
	g := groupOf(headings, t.formula)
	names := g.nameColumns(t.formula)
	names = names[:min(1, len(names))] // a wrong name changes no mass, so doubt is no error
	adducts := preferIonType(headings, g.ionColumns(adductRole, t.formula))
	charges := g.ionColumns(chargeRole, t.formula)

	var errs [3]error
	t.name, errs[0] = nameRole.choose(headings, t.width, t.Name, names)
	t.adduct, errs[1] = adductRole.choose(headings, t.width, t.Adduct, adducts)
	t.charge, errs[2] = chargeRole.choose(headings, t.width, t.Charge, charges)
	t.polarity = firstOf(polarityRole.likely(g.common, t.formula))
	t.mass = firstOf(g.massColumns(t.formula))
	t.mz = firstOf(g.ionColumns(mzRole, t.formula))

	// The listed m/z is that of the list's own ion, which the user may have set aside.
	if t.Adduct == None && adducts != nil || t.Charge == None && charges != nil && t.adduct < 0 {
		t.mz = -1
	}
	return cmp.Or(errs[:]...)
}

// findStructures notes the columns that may stand in for the formula's. None does for a formula
// such as a product ion's, or one that the user names.
func (t *table) findStructures(headings []string) {
	for _, heading := range headings {
		t.words = append(t.words, sheet.Word(heading))
	}
	word := t.words[t.formula]
	if t.Formula != "" || !isPlainFormula(word) && !isSMILES(word) {
		return
	}
	for _, fits := range []func(string) bool{isIsomericSMILES, oneOf("canonicalsmiles"), oneOf("inchi inchistring stdinchi standardinchi")} {
		if i := slices.IndexFunc(t.words, fits); i >= 0 && i != t.formula {
			t.structures = append(t.structures, i)
		}
	}
}

// setMolecule takes a row's formula, or where it has none, its structure.
func (t *table) setMolecule(e *Entry, row sheet.Row) {
	column := t.formula
	if isMissing(row.Cell(column)) && t.Sequence == "" {
		if i := slices.IndexFunc(t.structures, func(i int) bool { return !isMissing(row.Cell(i)) }); i >= 0 {
			column = t.structures[i]
			e.Note = "a row with no formula is read from its structure"
		}
	}
	e.Molecule = row.Cell(column)
	e.Prefix = t.prefix(e.Molecule)
	if e.Prefix == "" && t.words != nil {
		e.Prefix = structurePrefix(t.words[column], e.Molecule)
	}
	e.IsChosen = t.Formula != ""
	for _, i := range t.compared {
		if i != column {
			e.addStructure(t.words[i], row.Cell(i))
		}
	}
}

func (t *table) describe(headings []string) remark.Remark {
	note := remark.Notef("columns-read", "the formula is in the column %q", syntax.Clip(headings[t.formula]))
	mention := func(what string, column int) {
		if column >= 0 {
			note.Text += fmt.Sprintf(", the %s in %q", what, syntax.Clip(headings[column]))
		}
	}
	mention("name", t.name)
	mention("adduct", t.adduct)
	mention("charge", t.charge)
	if t.charge >= 0 {
		mention("polarity", t.polarity)
	}
	mention("mass", t.mass)
	mention("m/z", t.mz)
	return note
}

// overlooked warns of the unread columns that would change the masses.
func (t *table) overlooked(headings []string) (warnings []remark.Remark) {
	rows := t.rows.Sample(t.rows.Delimiter, 50)
	for i, heading := range headings {
		holdsAdduct := func(row sheet.Row) bool {
			rest, found := strings.CutPrefix(strings.TrimLeft(row.Cell(i), "[(23"), "M")
			return found && len(rest) > 1 && strings.IndexByte("+-", rest[0]) >= 0 && strings.ContainsAny(rest, "HNKC")
		}
		switch {
		case i == t.formula || i == t.name:
		case t.adduct < 0 && t.Adduct == "" && slices.ContainsFunc(rows, holdsAdduct):
			warnings = append(warnings, remark.Warnf("adducts-not-read", "the column %q holds adducts, but is not read; choose it with {adduct-column=%d}, or none", syntax.Clip(heading), i+1))
		case t.sequences && isModifications(sheet.Word(heading)):
			warnings = append(warnings, remark.Warnf("modifications-not-read", "the column %q is not read; only modifications within a sequence count, as in M[Oxidation]", syntax.Clip(heading)))
		}
	}
	return warnings
}

// isComment tells "# text" from a spreadsheet's #N/A and #REF!.
func isComment(row sheet.Row) bool {
	first := row.Cell(0)
	return strings.HasPrefix(first, "#") && filled(row) == 1 && (strings.Contains(first, " ") || first != strings.ToUpper(first))
}

// filled is the number of cells up to the last with text.
func filled(row sheet.Row) int {
	n := len(row.Cells)
	for n > 0 && row.Cells[n-1] == "" {
		n--
	}
	return n
}

// isMissing knows how programs write an empty cell. NaN and None would pass for
// formulas.
func isMissing(text string) bool {
	switch text {
	case "", "NA", "na", "NaN", "nan", "N/A", "n/a", "#N/A", "<NA>", "None", "none", "NULL", "null", "-", "?", "no", "yes", "unknown", "Unknown", "UNKNOWN",
		"nd", "ND", "n.d.", "n.a.", "tbc", "TBC", "tbd", "TBD":
		return true
	}
	return false
}

func holdsRows(cell string) bool { return strings.Contains(cell, "\n") && strings.Contains(cell, "\t") }

func present(text string) string {
	if isMissing(text) {
		return ""
	}
	return text
}

func isNegativeMode(polarity string) bool {
	switch strings.ToLower(polarity) {
	case "-", "−", "-1", "n", "neg", "negative", "negativ", "-ve", "esi-", "esi(-)", "esi (-)":
		return true
	}
	return false
}

var minusSigns = strings.NewReplacer(" ", "", ",", ",-", ";", ";-", "..", "..-")

// negative gives a minus sign to each of a cell's charges, if none has a sign.
func negative(charges string) string {
	if charges == "0" || strings.ContainsAny(charges, "+-−") {
		return charges
	}
	return "-" + minusSigns.Replace(charges)
}

func (t *table) read(e *Entry) error {
	row, err := t.rows.Read(t.cells)
	for err == nil && isComment(row) {
		row, err = t.rows.Read(row.Cells)
	}
	if t.cells = row.Cells; err != nil {
		return err
	}
	e.Line, e.Name = row.Line, row.Cell(t.name)
	t.setMolecule(e, row)
	e.Adduct, e.Charge = present(row.Cell(t.adduct)), present(row.Cell(t.charge))
	e.Mass, e.MZ = row.Cell(t.mass), row.Cell(t.mz)
	if e.Adduct == "" && row.Cell(t.adduct) != "" {
		e.Note = fmt.Sprintf("the adduct %q is read as none", row.Cell(t.adduct))
	}
	if e.Charge != "" && isNegativeMode(row.Cell(t.polarity)) && !strings.HasSuffix(e.Adduct, "+") {
		e.Charge = negative(e.Charge)
	}
	e.Adduct = adductOf(e.Adduct, e.Charge)
	for _, column := range t.kept {
		e.Kept = append(e.Kept, row.Cell(column))
	}
	switch {
	case filled(row) > t.width:
		e.Molecule, e.Fault = row.Text, fault.New("row-width", "the row has %d cells, but the table has %d columns; put quotes around a text with the separator in it", filled(row), t.width)
	case e.Molecule == xlsx.Uncalculated:
		e.Fault = fault.New("no-cell-value", "the cell's result is not in the file; open the workbook in a spreadsheet program, and save it")
	case t.rows.Delimiter == '\t' && !t.rows.Fixed && slices.ContainsFunc(row.Cells, holdsRows):
		e.Molecule, e.Fault = row.Text, fault.New("open-quote", "a quote joins several rows into one cell; close it on its own line, or remove it")
	case e.Molecule == "":
		e.Molecule, e.Fault = row.Text, fault.New("no-formula", "there is no formula")
	case isMissing(e.Molecule) && e.Prefix == "":
		e.Fault = fault.New("no-formula", "this marks a missing value, and is not read as a formula")
	case strings.IndexByte(e.Molecule, '\t') >= 0 || strings.IndexByte(e.Molecule, '\n') >= 0:
		e.Fault = fault.New("several-molecules", "there is a tab or a line end within the molecule; give one molecule a row")
	case t.sequences && e.Prefix == "" && !sequence.HasPrefix(e.Molecule):
		e.Fault = fault.New("sequence-kind", "a sequence needs a prefix such as peptide:; or give {sequence=peptide}, dna or rna")
	}
	return nil
}
