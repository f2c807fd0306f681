package xlsx

import (
	"math"
	"strconv"
	"strings"
	"time"
)

// readStyles finds the cell styles that show a number as a date.
func (w *Workbook) readStyles(name string) {
	var styles struct {
		Formats []struct {
			ID   int    `xml:"numFmtId,attr"`
			Code string `xml:"formatCode,attr"`
		} `xml:"numFmts>numFmt"`
		Cells []struct {
			Format int `xml:"numFmtId,attr"`
		} `xml:"cellXfs>xf"`
	}
	_ = w.decode(name, &styles) // without styles, numbers stay numbers
	dates := map[int]bool{14: true, 15: true, 16: true, 17: true, 22: true}
	for _, format := range styles.Formats {
		code := strings.ToLower(format.Code)
		dates[format.ID] = strings.Contains(code, "yy") || strings.Contains(code, "mmm")
	}
	w.isDate = map[string]bool{}
	for i, cell := range styles.Cells {
		if dates[cell.Format] {
			w.isDate[strconv.Itoa(i)] = true
		}
	}
}

// date writes a number of days as in ISO 8601. Those up to the 29 February 1900 that
// spreadsheets count stay as they are.
func (w *Workbook) date(text string) string {
	days, err := strconv.ParseFloat(text, 64)
	if w.from1904 {
		days += 1462
	}
	if err != nil || !(days >= 61 && days < 3e6) {
		return text
	}
	moment := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC).Unix() + int64(math.Round(days*86400))
	return strings.TrimSuffix(time.Unix(moment, 0).UTC().Format(time.DateTime), " 00:00:00")
}
