package xlsx

import (
	"encoding/xml"
	"strconv"
	"strings"
)

// levels has what stands for 0123456789+- above and below the line. Flattened, the
// formula C₅¹³C would have 513 carbons.
var levels = map[string][]rune{"superscript": []rune("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻"), "subscript": []rune("₀₁₂₃₄₅₆₇₈₉₊₋₋₋")}

func onLevel(text []byte, level []rune) []byte {
	if level == nil {
		return text
	}
	runes := []rune(string(text))
	for i, r := range runes {
		for k, plain := range []rune("0123456789+-−–") {
			if r == plain {
				runes[i] = level[k]
			}
		}
	}
	return []byte(string(runes))
}

// content joins the value and the runs of text in the element just started, without
// its phonetic guides, and reports whether it has a formula.
func content(d *xml.Decoder) (_ string, hasFormula bool, _ error) {
	var text []byte
	var level []rune
	for depth, wanted := 1, false; depth > 0; {
		token, err := d.Token()
		switch t := token.(type) {
		case xml.StartElement:
			hasFormula = hasFormula || t.Name.Local == "f"
			if t.Name.Local == "r" || t.Name.Local == "vertAlign" {
				level = levels[attribute(t, "val")]
			}
			if wanted = t.Name.Local == "v" || t.Name.Local == "t"; t.Name.Local == "rPh" {
				err = d.Skip()
			} else {
				depth++
			}
		case xml.EndElement:
			depth, wanted = depth-1, false
		case xml.CharData:
			if wanted {
				text = append(text, onLevel(t, level)...)
			}
		}
		if err != nil {
			return "", false, err
		}
	}
	return unescape(string(text)), hasFormula, nil
}

// unescape reads _x000D_, which stands for a character that XML cannot hold.
func unescape(text string) string {
	var plain []byte
	for {
		before, after, found := strings.Cut(text, "_x")
		if !found {
			return string(plain) + text
		}
		plain, text = append(plain, before...), after
		if code, err := strconv.ParseUint(after[:min(4, len(after))], 16, 16); err == nil && len(after) > 4 && after[4] == '_' {
			plain, text = append(plain, string(rune(code))...), after[5:]
		} else {
			plain = append(plain, "_x"...)
		}
	}
}
