package python

import (
	"encoding/json"
	"strconv"
)

// What every small call's message holds is written by hand, since encoding/json would
// take as long as the peaks do.

var emptyHead = []byte("{}")

func (h *head) marshal() ([]byte, error) {
	if h.Error == nil && h.Notes == nil && !h.Keep && h.Texts == nil && h.Value == nil {
		return emptyHead, nil
	}
	return json.Marshal(h)
}

// appendJSON ends the message with its list.
func (r *Reply) appendJSON(head []byte) {
	text := append(r.message, '[')
	text = append(text, head[:len(head)-1]...) // still open
	if len(r.value) > 0 {
		if len(head) > len(emptyHead) {
			text = append(text, ',')
		}
		text = append(text, `"value":`...)
		text = append(text, r.value...)
	}
	text = append(text, '}')
	text = append(text, r.arrays...)
	r.message = append(text, ']')
}

// appendPattern writes a pattern's summary, and the JSON of the columns that it shows.
func appendPattern(text []byte, s *summary, shown []byte) []byte {
	text = appendText(append(text, `[{"formula":`...), s.Formula)
	text = appendList(append(text, `,"ions":`...), s.Ions, appendText)
	text = appendList(append(text, `,"counts":`...), s.Counts, appendInt)
	text = strconv.AppendFloat(append(text, `,"covered":`...), s.Covered, 'g', -1, 64)
	text = append(append(text, "},"...), shown...)
	return append(text, ']')
}

func appendList[T any](text []byte, values []T, appendOne func([]byte, T) []byte) []byte {
	text = append(text, '[')
	for i, value := range values {
		if i > 0 {
			text = append(text, ',')
		}
		text = appendOne(text, value)
	}
	return append(text, ']')
}

func appendInt(text []byte, n int) []byte { return strconv.AppendInt(text, int64(n), 10) }

func appendText(text []byte, s string) []byte {
	for i := range len(s) {
		if c := s[i]; c < ' ' || c > '~' || c == '"' || c == '\\' {
			escaped, _ := json.Marshal(s) // a string cannot fail
			return append(text, escaped...)
		}
	}
	text = append(text, '"')
	text = append(text, s...)
	return append(text, '"')
}
