package spectrum

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak/internal/read/sheet"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// This file turns the data frames that R and pandas write or print into plain tables.
// They differ from those mostly by a first column of row names, which has no heading:
//
//	        mz intensity
//	1 195.0877    100000

var (
	// outputMark is what knitr and reprex put before each line that R prints.
	outputMark = regexp.MustCompile(`^(##|#>) `)

	// columnTypes stand under the header of a tibble, a data.table or a frame of polars.
	columnTypes = regexp.MustCompile(`^\s*(<\w+>\s*)+$`)

	// elision stands for the rows that a long frame is printed without.
	elision = regexp.MustCompile(`^\s*(\.{2,3}(\s+\.{3})+|---)\s*$|^#.* more rows?\b|^\s*\[ reached .*omitted \d+ rows`)

	// unnamed is the heading of a column that was given none: V1, X1 or [,1] in R, and 0 in pandas.
	unnamed = regexp.MustCompile(`^([VX]\d+|\[,\d+\])$`)

	// accurateMZ has three decimals or more.
	accurateMZ = regexp.MustCompile(`^\d{2,}[.,]\d{3,}$`)

	// quotedName is a row's name before a number. A decimal in quotes is no name, but a number with a comma.
	quotedName = regexp.MustCompile(`^"(\d+|[^"]*[A-Za-z][^"]*)"[\s,;]+(\d|NA|$)`)

	// rounded is a tibble's number whose decimals are not shown, such as "195.".
	rounded = regexp.MustCompile(`^\d+\.$`)
)

const (
	headerReach = 50 // the rows among which a frame's header is looked for
	sampleRows  = 20 // those under it that show what its first column is
)

// plainTable gives a frame's row names a heading, and drops what is only printed around the
// frame. It leaves any other table as it is.
func plainTable(rows []sheet.Row, delimiters []byte, second quantity) ([]sheet.Row, error) {
	rows = withoutOutputMarks(rows)
	for i := 0; i+1 < min(len(rows), headerReach); i++ {
		isTyped := columnTypes.MatchString(rows[i+1].Text)
		if isTyped {
			rows = slices.Delete(rows, i+1, i+2)
		}
		for _, delimiter := range delimiters {
			body := rows[i+1:]
			headings := withoutPadding(cellsOf(rows[i], delimiter))
			indexName := "row"
			if len(body) > 1 && delimiter == spaces && isIndexName(rows[i], body[0]) {
				indexName, body = strings.TrimSpace(body[0].Text), body[1:]
			} else if len(body) > 1 && isCaption(body[0], delimiter) {
				body = body[1:]
			}
			isMZFirst := mzColumn.find([]string{indexName}) == 0
			if len(headings) > 2 && headings[0] == "" && areUnnamed(headings[1:]) {
				headings = headings[1:]
			}
			if i == 0 && len(body) > 0 && slices.Equal(headings, []string{"0", "1"}) && isUnindexed(body[0], delimiter) {
				return body, nil
			}
			if !isMZFirst && !hasRowNames(rows[i], headings, body, delimiter, second) {
				continue
			}
			rows[i].Text = headerOf(indexName, headings, delimiter, second)
			err := checkWhole(body, isTyped)
			return append(rows[:i+1], body...), err
		}
	}
	return rows, nil
}

func withoutOutputMarks(rows []sheet.Row) []sheet.Row {
	if slices.ContainsFunc(rows, func(row sheet.Row) bool { return !outputMark.MatchString(row.Text) }) {
		return rows
	}
	for i := range rows {
		rows[i].Text = outputMark.ReplaceAllString(rows[i].Text, "")
	}
	return rows
}

// isIndexName reports whether a row is the line that pandas prints under the header, for a named index.
func isIndexName(header, row sheet.Row) bool {
	words := strings.Fields(row.Text)
	return strings.HasPrefix(header.Text, " ") && len(words) == 1 && syntax.IsLetter(rune(words[0][0])) && !strings.ContainsAny(row.Text, ",;|")
}

// isCaption reports whether a row is one cell of words.
func isCaption(row sheet.Row, delimiter byte) bool {
	cells := withoutPadding(cellsOf(row, delimiter))
	return len(cells) == 1 && !isFigure(cells[0])
}

// isUnindexed reports whether a row is only a peak, with an m/z's decimals. A "0,1" above it is pandas' header, and no point.
func isUnindexed(row sheet.Row, delimiter byte) bool {
	cells := cellsOf(row, delimiter)
	return len(cells) == 2 && strings.Contains(cells[0], ".")
}

func areUnnamed(headings []string) bool {
	for i, heading := range headings {
		if heading != strconv.Itoa(i) && !unnamed.MatchString(heading) {
			return false
		}
	}
	return true
}

// hasRowNames reports whether the rows have one cell more than the header, and that is their
// first. It might be their last, as a remark on each peak is.
func hasRowNames(header sheet.Row, headings []string, body []sheet.Row, delimiter byte, second quantity) bool {
	if len(headings) < 2 || len(body) == 0 || headings[0] == "" || strings.HasPrefix(header.Text, "#") {
		return false
	}
	mz, height := mzColumn.find(headings), second.find(headings)
	isUnnamed := areUnnamed(headings)
	switch {
	case isUnnamed:
		mz, height = 0, 1
	case mz < 0 || height < 0:
		return false
	}
	first := cellsOf(body[0], delimiter)
	isMarked := isQuotedAlone(body[0]) || delimiter == spaces && isAlignedRight(header, body[0])
	if isMarked && len(first) == len(headings)+1 {
		return true
	}
	if len(withoutPadding(first)) != len(headings)+1 || !isFigure(first[mz+1]) || !isFigure(first[height+1]) {
		return false
	}
	return isMarked || !isFigure(first[0]) || areRowNumbers(body[:min(len(body), sampleRows)], delimiter, mz+1, isUnnamed)
}

// areRowNumbers tells row numbers in the first column from whole m/z values. They count from 0 or 1,
// unless the frame was filtered or sorted. Then only an accurate m/z in the other column shows it.
func areRowNumbers(rows []sheet.Row, delimiter byte, mz int, isUnnamed bool) bool {
	var numbers []int
	isCount, isAccurate := true, false
	for _, row := range rows {
		row.Cells = cellsOf(row, delimiter)
		if !isFigure(row.Cell(0)) {
			break
		}
		n, err := strconv.Atoi(strings.TrimSuffix(row.Cell(0), ".0"))
		if err != nil {
			return false
		}
		numbers = append(numbers, n)
		isCount = isCount && numbers[0] <= 1 && n == numbers[0]+len(numbers)-1
		isAccurate = isAccurate || accurateMZ.MatchString(row.Cell(mz))
	}
	return isUnnamed || isCount || isAccurate
}

// withoutPadding drops the empty cells with which a spreadsheet fills a row.
func withoutPadding(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// isQuotedAlone reports whether a row starts with a quoted name and a bare number, as R writes them.
func isQuotedAlone(row sheet.Row) bool {
	return quotedName.MatchString(row.Text)
}

// isAlignedRight reports whether a header is indented so as to end where a row does.
func isAlignedRight(header, row sheet.Row) bool {
	return strings.HasPrefix(header.Text, " ") && len(strings.TrimRight(header.Text, " ")) == len(strings.TrimRight(row.Text, " "))
}

// headerOf writes a header with a heading for every column. Two that have no names are the m/z and the second quantity.
func headerOf(indexName string, headings []string, delimiter byte, second quantity) string {
	if areUnnamed(headings) {
		for i := range headings {
			headings[i] = "V" + strconv.Itoa(i+1)
		}
		if len(headings) == 2 {
			headings = []string{mzColumn.headings[0], second.headings[0]}
		}
	}
	return `"` + strings.Join(append([]string{indexName}, headings...), `"`+string(delimiter)+`"`) + `"`
}

// checkWhole refuses a print that shows only some of a frame's rows or digits.
func checkWhole(body []sheet.Row, isTyped bool) error {
	const remedy = "save the table with write.csv or to_csv"
	for _, row := range body {
		if elision.MatchString(row.Text) {
			return fault.New("partial-print", "line %d: the table is printed without some of its rows; %s", row.Line, remedy)
		}
		if isTyped && slices.ContainsFunc(strings.Fields(row.Text), rounded.MatchString) {
			return fault.New("partial-print", "line %d: the numbers in %q are printed without their decimals; %s", row.Line, syntax.Clip(row.Text), remedy)
		}
	}
	return nil
}
