package compounds

import (
	"slices"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak/internal/notation/sequence"
	"github.com/isopeak/isopeak/internal/read/sheet"
	"github.com/isopeak/isopeak/internal/text/fault"
)

func (o *Options) moleculeRole() role {
	if o.Sequence != "" {
		return sequenceRole
	}
	return formulaRole
}

// prefix is what a cell's text needs before it.
func (o *Options) prefix(text string) string {
	if o.Sequence == "" || sequence.HasPrefix(text) {
		return ""
	}
	return o.Sequence + ":"
}

// molecules counts the rows that have one in a column.
func (o *Options) molecules(rows []sheet.Row, column int) (n int) {
	for _, row := range rows {
		if text := row.Cell(column); text != "" && !isMissing(text) && len(text) < 10_000 && o.IsMolecule(o.prefix(text)+text) {
			n++
		}
	}
	return n
}

// headerScore is how much row i looks like the header, and not like a title or
// data.
func (o *Options) headerScore(rows []sheet.Row, i int) (score int) {
	cells, below := rows[i].Cells, rows[i+1:min(len(rows), i+6)]
	columns := o.moleculeRole().likely(cells, -1)
	if number, err := strconv.Atoi(o.Formula); err == nil && len(columns) == 0 {
		// Under a numbered column, a header is the first full row, if it has no molecule.
		first := slices.IndexFunc(rows, func(row sheet.Row) bool { return len(row.Cells) >= max(number, 2) })
		if i != first || o.molecules(rows[i:i+1], number-1) > 0 || o.molecules(below, number-1) == 0 ||
			len(o.Keep)+len(nameRole.likely(cells, -1))+len(adductRole.likely(cells, -1)) == 0 && !isWord(cells[number-1]) {
			return 0
		}
		return 1
	} else if err != nil && o.Formula != "" {
		if named := headed(cells, o.Formula); named != nil {
			columns, score = named, 20
		}
	}
	if len(columns) == 0 {
		return 0
	}
	word := sheet.Word(cells[columns[0]])
	plain := isPlainFormula(word) || isSequence(word) || word == "smiles" || word == "inchi"
	switch {
	case score == 0 && !plain && o.molecules(rows[:i], columns[0]) > 0: // a remark among the data
		return 0
	case plain:
		score += 2
	}
	for _, other := range []role{nameRole, adductRole, chargeRole} {
		score += min(1, len(other.likely(cells, columns[0])))
	}
	return score + min(len(cells), 2)*3 + min(1, o.molecules(below, columns[0]))
}

func isWord(text string) bool { return text != "" && !strings.ContainsAny(text, "0123456789") }

// unheaded picks the delimiter of a file with no header, and returns the column of
// its molecules if it has only one.
func (o *Options) unheaded(rows *sheet.Reader) (column, width int, err error) {
	var widest []sheet.Row
	var delimiter byte
	for _, d := range rows.Candidates() {
		sample := slices.DeleteFunc(rows.Sample(d, 50), isComment)
		split, used := 0, map[int]bool{}
		for _, row := range sample {
			split += min(1, len(row.Cells)-1)
			for i, cell := range row.Cells {
				if cell != "" {
					used[i], column = true, i
				}
			}
		}
		if len(used) == 1 && (split > 0 || rows.Fixed) { // one column of a spreadsheet
			rows.Delimiter = d
			return column, column + 1, nil
		}
		if 2*split > len(sample) && widest == nil {
			widest, delimiter = sample, d
		}
	}
	if widest == nil || o.Formula == "" && delimiter == ',' && 2*o.molecules(rows.Sample(0, 50), 0) >= len(widest) { // H:2,S,O:4
		return 0, 1, nil
	}
	rows.Delimiter = delimiter
	longest := longestRow(widest)
	if _, err := strconv.Atoi(o.Formula); err == nil {
		return -1, len(longest.Cells), nil
	} else if o.Formula != "" {
		_, err = find(longest.Cells, 0, o.Formula)
		return 0, 0, err
	}
	return 0, 0, fault.New("no-column", "no column has a heading such as formula; line %d has %s; name one, or give its number, with {formula-column}",
		longest.Line, listed(longest.Cells, nil))
}

// longestRow is the first of those with the most cells.
func longestRow(rows []sheet.Row) (longest sheet.Row) {
	for _, row := range rows {
		if len(row.Cells) > len(longest.Cells) {
			longest = row
		}
	}
	return longest
}

// hasRowNames reports whether the header lacks a cell for the first column, as R
// writes it.
func (o *Options) hasRowNames(headings []string, rows []sheet.Row, formula int) bool {
	return !slices.ContainsFunc(rows, func(row sheet.Row) bool { return len(row.Cells) != len(headings)+1 }) &&
		!slices.ContainsFunc(rows, func(row sheet.Row) bool { return isWord(row.Cells[0]) }) &&
		len(rows) > 1 && o.molecules(rows, formula+1) > o.molecules(rows, formula)
}
