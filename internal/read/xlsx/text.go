package xlsx

import (
	"encoding/xml"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// A level has what stands for characters above or below the line. Flattened, the formula
// C₅¹³C would have 513 carbons, Feᴵᴵ two iodines, and Sₙ would be tin.
type level struct{ plain, shifted string }

var (
	raised = level{
		"0123456789+-−–abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ",
		"⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖ𐞥ʳˢᵗᵘᵛʷˣʸᶻᴬᴮᶜᴰᴱᶠᴳᴴᴵᴶᴷᴸᴹᴺᴼᴾꟴᴿˢᵀᵁⱽᵂˣʸᶻ",
	}
	lowered = level{"0123456789+-−–mnx", "₀₁₂₃₄₅₆₇₈₉₊₋₋₋ₘₙₓ"}
)

// appendRun adds a run of text that has a vertical alignment.
func appendRun(text, run []byte, alignment string) []byte {
	var l level
	switch {
	case alignment == "superscript" && !isAlkylPrefix(text, run):
		l = raised
	case alignment == "subscript":
		l = lowered
	default:
		return append(text, run...)
	}
	plain, shifted := []rune(l.plain), []rune(l.shifted)
	for _, r := range string(run) {
		if i := slices.Index(plain, r); i >= 0 {
			r = shifted[i]
		}
		text = utf8.AppendRune(text, r)
	}
	return text
}

// isAlkylPrefix knows the raised letter of ᵗBu and ⁱPr, where it cannot join a symbol before it.
func isAlkylPrefix(before, run []byte) bool {
	last, _ := utf8.DecodeLastRune(before)
	return len(run) == 1 && strings.IndexByte("tins", run[0]) >= 0 && (len(before) == 0 || last == '(')
}

// content gives the text of the element just started, and reports whether it has a formula.
// That is its runs of text without their phonetic guides, or its value if it has no runs.
func content(d *xml.Decoder) (_ string, hasFormula bool, _ error) {
	var runs, value []byte
	var within, alignment string
	for depth := 1; depth > 0; {
		token, err := d.Token()
		switch t := token.(type) {
		case xml.StartElement:
			within = t.Name.Local
			depth++
			switch within {
			case "f":
				hasFormula = true
			case "r", "vertAlign":
				alignment = attribute(t, "val")
			case "rPh":
				err = d.Skip()
				depth--
			}
		case xml.EndElement:
			within = ""
			depth--
		case xml.CharData:
			switch within {
			case "t":
				runs = appendRun(runs, t, alignment)
			case "v":
				value = append(value, t...)
			}
		}
		if err != nil {
			return "", false, err
		}
	}
	if len(runs) == 0 {
		runs = value
	}
	return unescape(string(runs)), hasFormula, nil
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
