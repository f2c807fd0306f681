package spectrum

import (
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/isopeak/isopeak/internal/measured"
	"github.com/isopeak/isopeak/internal/read/sheet"
	"github.com/isopeak/isopeak/internal/read/textfile"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

const (
	maxPoints = 10_000_000
	spaces    = ' ' // as a delimiter: any run of them
)

// A layout says where a file's points are.
type layout struct {
	delimiter  byte
	start      int // the row of the first point
	mz, height int
	columns    int // in the header, if there is one

	second quantity // what the heights are
}

func cellsOf(row sheet.Row, delimiter byte) []string {
	switch {
	case delimiter != spaces:
		return sheet.Split(row.Text, delimiter)
	case !strings.Contains(row.Text, `"`):
		return strings.Fields(row.Text)
	}
	var cells []string
	for _, cell := range spacedCell.FindAllStringSubmatch(row.Text, -1) {
		cells = append(cells, cell[1]+cell[2])
	}
	return cells
}

// spacedCell is a word, or several in quotes.
var spacedCell = regexp.MustCompile(`"([^"]+)"(?:\s|$)|(\S+)`)

func isFigure(text string) bool {
	text = strings.TrimLeft(text, "+-−.")
	return text != "" && syntax.IsDigit(text[0]) && !strings.HasSuffix(text, ",") &&
		!strings.ContainsFunc(text, func(r rune) bool {
			return !strings.ContainsRune("0123456789.,eE+-'’", r) && (r == '\t' || !unicode.IsSpace(r))
		})
}

// layoutOf looks for a header, and else for the first row of figures.
func layoutOf(rows []sheet.Row, delimiters []byte, second quantity) (l layout, found bool) {
	rows = rows[:min(len(rows), 2000)]
	for i, row := range rows {
		for _, delimiter := range delimiters {
			cells := cellsOf(row, delimiter)
			if headed, isHeader := layoutUnder(rows, i, delimiter, second); isHeader {
				return headed, true
			}
			if first := slices.IndexFunc(cells, func(c string) bool { return c != "" }); !found && first >= 0 && first+1 < len(cells) &&
				isFigure(cells[first]) && isFigure(cells[first+1]) {
				l, found = layout{delimiter: delimiter, start: i, mz: first, height: first + 1}, true
			}
		}
	}
	if found && (isNumbered(rows[l.start:], l) || isQuotedAlone(rows[l.start]) && len(cellsOf(rows[l.start], l.delimiter)) == 3 && l.mz == 0) {
		l.mz, l.height = l.mz+1, l.height+1
	}
	return l, found
}

// errNoLayout says what was not understood: the line with the most digits, as that is the likeliest to hold a peak.
func errNoLayout(rows []sheet.Row, second quantity) error {
	var likeliest sheet.Row
	most := 0
	for _, row := range rows {
		digits := 0
		for i := range len(row.Text) {
			if syntax.IsDigit(row.Text[i]) {
				digits++
			}
		}
		if digits > most {
			likeliest, most = row, digits
		}
	}
	if most == 0 {
		return fault.New("no-peaks", "there are no peaks; each line needs an m/z and its %s", second.name)
	}
	return fault.New("unknown-layout", "line %d: %q is not understood; each line needs an m/z and its %s, parted by a tab, a comma, a semicolon or spaces",
		likeliest.Line, syntax.Clip(likeliest.Text), second.name)
}

// layoutUnder reports whether a row is a header that names both columns.
func layoutUnder(rows []sheet.Row, i int, delimiter byte, second quantity) (l layout, isHeader bool) {
	if i+1 == len(rows) {
		return l, false
	}
	columns := len(cellsOf(rows[i+1], delimiter))
	headings := headingsOf(rows[i], delimiter, columns)
	isSentence := delimiter == spaces && (len(headings) != columns || strings.Contains(rows[i].Text, ", "))
	if isSentence || min(columns, len(headings)) < 2 {
		return l, false
	}
	mz := mzColumn.find(headings)
	if mz < 0 {
		return l, false
	}
	height := second.find(headings)
	namesBoth := height >= 0 && mz != height && columns > max(mz, height)
	return layout{delimiter, i + 1, mz, height, len(headings), second}, namesBoth
}

// afterComments drops the comments that start a file, but for the last, which may be the header.
func afterComments(rows []sheet.Row) []sheet.Row {
	first := slices.IndexFunc(rows, func(row sheet.Row) bool { return !strings.HasPrefix(row.Text, "#") })
	return rows[max(0, first-1):]
}

// checkNotChromatogram refuses times that stand where the m/z values are expected.
func (l layout) checkNotChromatogram(rows []sheet.Row) error {
	if l.start == 0 {
		return nil
	}
	above, columns := rows[l.start-1], len(cellsOf(rows[l.start], l.delimiter))
	headings := headingsOf(above, l.delimiter, columns)
	isRemark := strings.ContainsAny(above.Text, ":=0123456789") // such as "RT: 0.31"
	if isRemark || len(headings) != columns || !isTime(headings[l.mz]) {
		return nil
	}
	return fault.New("wrong-file-type", "line %d: the column %q holds times, so this is a chromatogram; export a spectrum", above.Line, syntax.Clip(headings[l.mz]))
}

// checkOneScan warns of a table that holds a whole run, with a time or a scan in each row.
func (l layout) checkOneScan(rows []sheet.Row) []remark.Remark {
	if l.columns == 0 || l.second.name != heightColumn.name {
		return nil
	}
	for column, heading := range headingsOf(rows[l.start-1], l.delimiter, l.columns) {
		if !isTime(heading) && !isScan(heading) {
			continue
		}
		values := map[string]bool{}
		for _, row := range rows[l.start:] {
			row.Cells = cellsOf(row, l.delimiter)
			if cell := row.Cell(column); cell != "" && isFigure(row.Cell(l.mz)) {
				values[cell] = true
			}
		}
		if len(values) > 1 {
			return []remark.Remark{remark.Warnf("several-scans", "the column %q has %s different values, but all the rows are taken for one spectrum; "+
				"keep one scan's rows, or give the run as mzML", syntax.Clip(heading), number.Grouped(len(values)))}
		}
	}
	return nil
}

// checkHeader looks at a row of words just above points that were found by position. Of
// two columns, one known heading says which is which. Of more, none is guessed.
func (l *layout) checkHeader(rows []sheet.Row) error {
	if l.columns > 0 || l.start == 0 {
		return nil
	}
	isEmpty := func(cell string) bool { return cell == "" }
	above := rows[l.start-1]
	figures := cellsOf(rows[l.start], l.delimiter)
	headings := headingsOf(above, l.delimiter, len(figures))
	words := len(slices.DeleteFunc(slices.Clone(headings), isEmpty))
	columns := len(slices.DeleteFunc(slices.Clone(figures), isEmpty))
	isTitle := words < 2 || slices.ContainsFunc(headings, isFigure) || l.delimiter == spaces && strings.ContainsAny(above.Text, ":=")
	hasKnown := mzColumn.find(headings) >= 0 || l.second.find(headings) >= 0
	switch {
	case isTitle, len(headings) != len(figures) && !hasKnown:
	case columns > 2:
		return fault.New("unclear-columns", "line %d: it is not clear which of the columns %q are the m/z and the %s; head them m/z and %[3]s",
			above.Line, syntax.Clip(strings.Join(headings, ", ")), l.second.name)
	case len(headings) == len(figures) && (mzColumn.find(headings) == l.height || l.second.find(headings) == l.mz):
		l.mz, l.height = l.height, l.mz
	}
	return nil
}

// isNumbered reports whether the first of three or more columns only counts the
// rows.
func isNumbered(rows []sheet.Row, l layout) bool {
	first, _ := strconv.Atoi(cellsOf(rows[0], l.delimiter)[l.mz])
	for i, row := range rows[:min(len(rows), 5)] {
		if cells := cellsOf(row, l.delimiter); len(cells) <= l.height+1 || cells[l.mz] != strconv.Itoa(first+i) || first > 1 {
			return false
		}
	}
	return true
}

// readList reads the m/z and a second quantity, which it returns as the intensity.
func readList(in *textfile.File, second quantity) (s measured.Scan, remarks []remark.Remark, err error) {
	r, err := sheet.New(in, "")
	if err != nil {
		return s, nil, err
	}
	rows, l, err := readRows(r, second)
	if err != nil {
		return s, nil, err
	}
	if err := l.checkHeader(rows); err != nil {
		return s, nil, err
	}
	if err := l.checkNotChromatogram(rows); err != nil {
		return s, nil, err
	}
	remarks = r.Remarks
	if cells := cellsOf(rows[l.start], l.delimiter); l.columns == 0 && len(cells) > l.height+1 && cells[l.height+1] != "" {
		remarks = append(remarks, remark.Notef("columns-read", "columns %d and %d are read as the m/z and the %s", l.mz+1, l.height+1, second.name))
	}
	remarks = append(remarks, l.checkOneScan(rows)...)
	s, err = l.points(rows[l.start:])
	return s, remarks, err
}

// readRows reads all of a list, and finds where its points are.
func readRows(r *sheet.Reader, second quantity) (rows []sheet.Row, l layout, err error) {
	delimiters := []byte{'\t', ';', '|', spaces, ','}
	if r.Fixed {
		delimiters = []byte{r.Delimiter}
	}
	for r.Delimiter = 0; len(rows) <= maxPoints; {
		row, err := r.Read(nil)
		if err == io.EOF {
			break
		} else if err != nil {
			return nil, l, err
		}
		if row.Cells = nil; strings.Trim(row.Text, " \t;,|\"") != "" {
			rows = append(rows, row)
		}
	}
	if len(rows) > maxPoints {
		return nil, l, fault.New("file-too-large", "the spectrum has more than the limit of 10 million points")
	}
	if rows, err = plainTable(rows, delimiters, second); err != nil {
		return nil, l, err
	}
	l, found := layoutOf(rows, delimiters, second)
	if !found { // the comments may fill all the rows that were looked at
		rows = afterComments(rows)
		l, found = layoutOf(rows, delimiters, second)
	}
	l.second = second
	if !found {
		return nil, l, errNoLayout(rows, second)
	}
	return rows, l, nil
}

// HeadsPeaks reports whether a table has headings for both the m/z and the height.
func HeadsPeaks(table io.Reader) bool {
	r, err := sheet.Open(table, "")
	if err != nil {
		return false
	}
	_, l, err := readRows(r, heightColumn)
	return err == nil && l.columns > 0
}
