package sheet

import (
	"strings"
	"unicode"
)

// A quoting says how a text's quotes came out.
type quoting int

const (
	closed quoting = iota
	open           // the text ends within quotes
	stray          // a quoted cell goes on after its closing quote
)

// Split returns the cells of a row's text.
func Split(text string, delimiter byte) []string {
	cells, _ := split(nil, text, delimiter)
	return cells
}

// split appends a record's cells. Quotes work as in RFC 4180, and those that do
// not pair up are text.
func split(cells []string, text string, delimiter byte) ([]string, quoting) {
	state := closed
	for {
		cell, end, result := "", 0, stray
		if start := len(text) - len(strings.TrimLeft(text, " ")); strings.HasPrefix(text[start:], `"`) {
			cell, end, result = unquote(text, start, delimiter)
			state = max(state, result)
		}
		if result != closed {
			if end = strings.IndexByte(text, delimiter); end < 0 {
				end = len(text)
			}
			cell = text[:end]
		}
		if cells = append(cells, trim(cell)); end == len(text) {
			return cells, state
		}
		text = text[end+1:]
	}
}

// unquote reads the cell whose quote is at start. end is where its delimiter is.
func unquote(text string, start int, delimiter byte) (cell string, end int, state quoting) {
	for end = start + 1; ; end += 2 {
		next := strings.IndexByte(text[end:], '"')
		if next < 0 {
			return "", 0, open
		}
		if end += next; !strings.HasPrefix(text[end+1:], `"`) {
			break
		}
	}
	cell = text[start+1 : end]
	for end++; end < len(text) && text[end] != delimiter; end++ {
		if text[end] != ' ' && text[end] != '\t' {
			return "", 0, stray
		}
	}
	return strings.ReplaceAll(cell, `""`, `"`), end, closed
}

func trim(cell string) string {
	if n := len(cell); n == 0 || cell[0]-'!' < 94 && cell[n-1]-'!' < 94 {
		return cell
	}
	return strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
}
