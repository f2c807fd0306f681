package spectrum

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/isopeak/isopeak/internal/measured"
	"github.com/isopeak/isopeak/internal/read/sheet"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// points reads the rows of a peak list, from its first peak on.
func (l layout) points(rows []sheet.Row) (s measured.Scan, err error) {
	var texts [][2]string
	var lines []int
	var decimals sheet.Decimals
	var remark *sheet.Row // words after the points so far
	for i, row := range rows {
		row.Cells = cellsOf(row, l.delimiter)
		mz, height := row.Cell(l.mz), row.Cell(l.height)
		switch {
		case strings.HasPrefix(row.Cell(0), "#") && !isFigure(height):
		case row.Cell(0) == "" && mz == "" && height == "": // Xcalibur lists a peak's further formulas so
		case !isFigure(mz) && (!isFigure(height) || sheet.Word(row.Cell(0)) == "total"):
			if remark == nil && len(texts) > 0 {
				remark = &rows[i]
			}
		case remark != nil:
			return s, fault.New("bad-spectrum", "line %d: %q stands between the peaks; give one spectrum", remark.Line, syntax.Clip(remark.Text))
		case l.delimiter == ',' && !strings.Contains(row.Text, ".") && len(row.Cells) > max(2, l.columns, l.height+1) && isFigure(row.Cells[len(row.Cells)-1]):
			return s, fault.New("decimal-mark", "line %d: the commas in %q may separate columns or mark decimals; write decimals with a point", row.Line, syntax.Clip(row.Text))
		default:
			decimals.SeeFraction(mz)
			decimals.See(height)
			texts, lines = append(texts, [2]string{mz, height}), append(lines, row.Line)
		}
	}
	if len(texts) == 0 && len(rows) > 0 {
		return s, errNoLayout(rows, l.second)
	}
	if err := cmp.Or(decimals.Check(), l.checkThousands(texts)); err != nil {
		return s, err
	}
	for i, pair := range texts {
		mz, err := number.Float(decimals.Plain(pair[0]))
		if err != nil || mz < 0 {
			return s, fault.New("bad-spectrum", "line %d, column %d: %q is not an m/z", lines[i], l.mz+1, syntax.Clip(pair[0]))
		}
		height, err := number.Float(decimals.Plain(strings.TrimRight(pair[1], "% ")))
		if err != nil {
			return s, fault.New("bad-spectrum", "line %d, column %d: %q is no %s", lines[i], l.height+1, syntax.Clip(pair[1]), l.second.name)
		}
		s.MZ, s.Intensity = append(s.MZ, mz), append(s.Intensity, height)
	}
	return s, nil
}

// These have a mark that may stand between thousands. An m/z of 195.088 has decimals, but one of 1.200 may not.
var (
	thousandsOfMZ = regexp.MustCompile(`^[1-9][.,]\d{3}$`)
	thousands     = regexp.MustCompile(`^[1-9]\d{0,2}[.,]\d{3}$`)
)

// checkThousands refuses a table in which every number may be whole, and some have a mark. That
// is likely between semicolons, which go with decimal commas, and in any table of resolving powers.
func (l layout) checkThousands(texts [][2]string) error {
	if l.delimiter != ';' && (l.delimiter == ',' || l.second.name != resolutionColumn.name) {
		return nil
	}
	var doubtful string
	for _, pair := range texts {
		for i, pattern := range []*regexp.Regexp{thousandsOfMZ, thousands} {
			if pattern.MatchString(pair[i]) {
				doubtful = cmp.Or(doubtful, pair[i])
			} else if strings.ContainsAny(pair[i], ".,") {
				return nil // it shows what the marks mean
			}
		}
	}
	if doubtful == "" {
		return nil
	}
	return fault.New("decimal-mark", "the mark in %s may stand for decimals or thousands, which is ambiguous; write thousands with no mark, or decimals with more or fewer than three digits", doubtful)
}
