package sumfile

import (
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/read/sheet"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// readLines reads one list a line. Values stand between tabs or semicolons if the
// file has any, else between commas, else between spaces. # starts a comment.
func (l *Lists) readLines(r *sheet.Reader) (lists [][]cell, err error) {
	if !r.Fixed {
		r.Delimiter = delimiterOf(r.Sample(0, 50))
	}
	for {
		row, err := r.Read(nil)
		if err != nil {
			return lists, err
		}
		var list []cell
		column, inner := 0, false
		for i, text := range row.Cells {
			text, comment := uncomment(text)
			words := strings.Fields(strings.Trim(text, "[]"))
			if len(words) == 0 {
				column++
			}
			for _, word := range words {
				column++
				list = append(list, cell{word, int32(row.Line), int32(column)})
			}
			// 1,5 2,5 has decimal commas, or two kinds of separator.
			if inner = inner || len(words) > 1 && (i > 0 || row.Cell(1) != "" && !comment); comment {
				break
			}
		}
		isTitle := len(lists) == 0 && !slices.ContainsFunc(list, func(c cell) bool { return !isWord(c.text) }) ||
			len(lists) == 0 && len(list) > 1 && isWord(list[0].text) && isWord(list[1].text) && row.Cell(1) == ""
		switch {
		case len(list) == 0:
		case isTitle:
			l.Remarks = append(l.Remarks[:len(r.Remarks)], remark.Notef("title-line", "line %d is taken for a title: %s", row.Line, syntax.Clip(row.Text)))
		case inner:
			return nil, fault.New("decimal-mark", "line %d: both %q and spaces stand between the figures of %q; use one separator, and a point for decimals",
				row.Line, r.Delimiter, syntax.Clip(row.Text))
		default:
			lists = append(lists, list)
		}
	}
}

// uncomment keeps a spreadsheet's error, such as #DIV/0!, to be refused.
func uncomment(text string) (string, bool) {
	before, after, found := strings.Cut(text, "#")
	for _, name := range []string{"DIV/0!", "N/A", "NAME?", "NULL!", "NUM!", "REF!", "VALUE!"} {
		if found && strings.HasPrefix(after, name) {
			return text, false
		}
	}
	return before, found
}

// isWord tells a title's or a heading's text from a number with a fault.
func isWord(text string) bool {
	switch strings.ToLower(text) {
	case "inf", "infinity", "nan", "na", "∞":
		return false
	}
	return !strings.ContainsAny(text[:1], "#+-.0123456789") && !strings.HasPrefix(text, "−")
}

func delimiterOf(rows []sheet.Row) byte {
	for _, delimiter := range []byte("\t;") {
		for _, row := range rows {
			if text, _ := uncomment(row.Cells[0]); strings.IndexByte(text, delimiter) >= 0 && !isWord(strings.Trim(text, `"[`)+"0") {
				return delimiter
			}
		}
	}
	return ','
}
