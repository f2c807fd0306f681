// Package areas reads the isotopologue areas of a tracer experiment: a long table, with one area a row,
// as of IsoCor and Skyline, or a wide one, with a column for each sample, as of El-MAVEN, AccuCor and IsoCorrectoR.
package areas

import (
	"cmp"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak/internal/read/sheet"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A Table has its texts as they are written, but for the numbers' decimal marks.
type Table struct {
	Samples []string // the headings of a wide table's areas; nil for a long one
	Others  []string // those of its columns that are passed over, as they are usually no samples
	Kept    []string // the headings of the columns to copy
	Rows    []Row
	Remarks []remark.Remark
}

// A Row is one isotopologue of one compound.
type Row struct {
	Line                                      int
	Name, Formula, Derivative, Adduct, Charge string
	Group                                     string   // El-MAVEN's peak group
	Serial                                    int      // El-MAVEN's groupId, which counts the rows as it wrote them; or 0
	Sample, Resolution                        string   // in a long table
	Label                                     string   // see Labels
	Areas                                     []string // "" for an empty cell, or a mark such as NA
	Kept                                      []string
	Fault                                     string
}

// Read takes any file that package sheet does. keep names the columns to copy.
func Read(file io.Reader, worksheet string, keep ...string) (*Table, error) {
	rows, err := sheet.Open(file, worksheet)
	if err != nil {
		return nil, err
	}
	header, found := rows.Header(func(rows []sheet.Row, i int) int {
		if _, found := layoutOf(rows[i].Cells); found {
			return 1
		}
		return 0
	})
	if !found {
		return nil, rows.WithOtherSheets(fault.New("bad-isotopologue", "no header is found; it needs the columns sample, metabolite, isotopologue and area, "+
			"or else compound, isotopeLabel and one for each sample; a report of Skyline needs Molecule Name, Precursor Adduct, Replicate Name and Total Area"))
	}
	l, _ := layoutOf(header.Cells)
	t := &Table{Remarks: slices.Concat(rows.Remarks, l.settleZ(header.Cells, rows.Sample(rows.Delimiter, 50)))}
	if t.Kept, err = l.keep(header.Cells, keep); err != nil {
		return nil, err
	}
	for {
		row, err := rows.Read(nil)
		if err == io.EOF {
			break
		}
		if err != nil {
			return nil, err
		}
		if !strings.HasPrefix(row.Cell(0), "# ") {
			t.Rows = append(t.Rows, l.row(row, len(header.Cells)))
		}
	}
	if len(t.Rows) == 0 {
		return nil, fault.New("bad-table", "the table has no rows")
	}
	if l.finish != nil && !slices.ContainsFunc(t.Rows, func(r Row) bool { return r.Label != unlabelled }) {
		return nil, fault.New("no-tracer-label", "no adduct has a label, as [M2C13-H] does, so the isotopologues cannot be told apart")
	}
	t.fillIn()
	if area := t.mayHaveThousands(); area != "" {
		doubt := fault.New("decimal-mark", "the point in %s may mark decimals or thousands; write the areas with no mark between thousands, or with more decimals", area)
		if rows.Delimiter == ';' { // as in the countries where it marks thousands
			return nil, doubt
		}
		t.Remarks = append(t.Remarks, remark.Warnf("decimal-mark", "%v. It is read as a decimal point", doubt))
	}
	if err := t.settleDecimals(); err != nil {
		return nil, err
	}
	if l.sample < 0 {
		for _, column := range l.areas {
			t.Samples = append(t.Samples, cmp.Or(l.samples[column], header.Cells[column]))
		}
		for _, column := range l.others {
			if !slices.Contains(l.kept, column) {
				t.Others = append(t.Others, header.Cells[column])
			}
		}
		t.dropTextColumns()
		t.warnOfRepeatedSample()
	}
	return t, nil
}

// present empties what programs write for no value.
func present(text string) string {
	if slices.Contains([]string{"NA", "N/A", "#N/A", "NaN", "nan", "<NA>", "None", "NULL", "n.d.", "ND", "-"}, text) {
		return ""
	}
	return text
}

// isErrorValue knows a spreadsheet's failed formula, such as #N/A or #DIV/0!, which is no area of 0.
func isErrorValue(text string) bool { return strings.HasPrefix(text, "#") }

func (l *layout) row(cells sheet.Row, width int) Row {
	cell := func(column int) string { return present(cells.Cell(column)) }
	r := Row{
		Line: cells.Line, Name: cells.Cell(l.name), Formula: cell(l.formula), Derivative: cell(l.derivative), Adduct: cell(l.adduct),
		Charge: cell(l.charge), Group: cell(l.group), Sample: cells.Cell(l.sample), Resolution: cell(l.resolution), Label: cell(l.label),
	}
	if l.counts != nil { // as El-MAVEN would write it
		r.Label = strings.Join(l.isotopes, "") + "-label"
		for _, column := range l.counts {
			r.Label += "-" + cell(column)
		}
	}
	for _, column := range l.areas {
		area := cells.Cell(column)
		if !isErrorValue(area) {
			area = present(area)
		}
		r.Areas = append(r.Areas, area)
	}
	for _, column := range l.kept {
		r.Kept = append(r.Kept, cells.Cell(column))
	}
	if l.finish != nil {
		l.finish(&r, cells)
	}
	r.Serial, _ = strconv.Atoi(cell(l.serial)) // any other text says nothing of the order
	if len(cells.Cells) > width && strings.Join(cells.Cells[width:], "") != "" {
		r.Fault = fmt.Sprintf("the row has %d cells, but the table has %d columns; put quotes around a text with the separator in it", len(cells.Cells), width)
	}
	return r
}

// belowMillion matches 340 and 968.000, as they are written where a point marks thousands.
var belowMillion = regexp.MustCompile(`^[1-9]\d{0,2}(\.\d{3})?$`)

// mayHaveThousands returns an area with a point, if all the areas fit that reading and it would change the fractions.
func (t *Table) mayHaveThousands() (example string) {
	hasPlain := false
	for _, r := range t.Rows {
		for _, text := range r.Areas {
			switch {
			case text == "0" || text == "" || !syntax.IsDigit(text[0]):
			case !belowMillion.MatchString(text):
				return ""
			case strings.Contains(text, "."):
				example = cmp.Or(example, text)
			default:
				hasPlain = true
			}
		}
	}
	if !hasPlain {
		return ""
	}
	return example
}

func (t *Table) settleDecimals() error {
	var decimals sheet.Decimals
	for _, r := range t.Rows {
		for _, text := range r.Areas {
			decimals.See(text)
		}
	}
	for i, r := range t.Rows {
		t.Rows[i].Resolution = decimals.Plain(r.Resolution)
		for k, text := range r.Areas {
			r.Areas[k] = decimals.Plain(text)
		}
	}
	return decimals.Check()
}

func (t *Table) warnOfRepeatedSample() {
	seen := map[string]bool{}
	for _, sample := range t.Samples {
		if seen[sample] {
			t.Remarks = append(t.Remarks, remark.Warnf("repeated-sample", "several columns are headed %q; each is corrected as a sample of its own", syntax.Clip(sample)))
			return
		}
		seen[sample] = true
	}
}

// dropTextColumns takes those that hold text and no number for annotations.
func (t *Table) dropTextColumns() {
	for k := len(t.Samples) - 1; k >= 0 && len(t.Samples) > 1; k-- {
		hasText := slices.ContainsFunc(t.Rows, func(r Row) bool { return r.Areas[k] != "" && !isErrorValue(r.Areas[k]) })
		hasNumber := slices.ContainsFunc(t.Rows, func(r Row) bool {
			_, err := number.Float(r.Areas[k])
			return err == nil
		})
		if !hasText || hasNumber {
			continue
		}
		t.Remarks = append(t.Remarks, remark.Notef("column-passed-over", "the column %q holds no number, and is not read as a sample", syntax.Clip(t.Samples[k])))
		t.Samples = slices.Delete(t.Samples, k, k+1)
		for i := range t.Rows {
			t.Rows[i].Areas = slices.Delete(t.Rows[i].Areas, k, k+1)
		}
	}
}
