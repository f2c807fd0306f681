package syntax

import "strings"

// quotes pairs each opening quotation mark with its closing one.
var quotes = [][2]string{{"'", "'"}, {`"`, `"`}, {"‘", "’"}, {"“", "”"}}

// Unquote is [Trim], and also removes one pair of quotes around the text, such as
// Windows' shell leaves. A lone mark stays, since it may be a prime, as in CO'.
func Unquote(text string) (string, int) {
	bare, offset := Trim(text)
	for _, pair := range quotes {
		rest, opened := strings.CutPrefix(bare, pair[0])
		if !opened {
			continue
		}
		if inner, closed := strings.CutSuffix(rest, pair[1]); closed {
			inner, blanks := Trim(inner)
			return inner, offset + len(pair[0]) + blanks
		}
	}
	return bare, offset
}
