package sense

import (
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/notation/formula"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A slip is one character typed, or scanned, for another that looks like it. One method finds
// them all: count what is odd about the text, swap such characters, and count again. If a
// swap leaves a sound formula with fewer oddities, that is likely to be what was meant.
// Radicals are measured every day, so an unpaired electron adds to the evidence, but is never all of it.
type slip struct {
	typed, meant byte
	fits         func(before, after string) bool // whether it can have happened between two texts
	words        string
}

var slips = []slip{
	{'0', 'O', func(before, after string) bool {
		symbol := strings.TrimRight(before, "0123456789")
		count := before[len(symbol):]
		isInCount := symbolBefore(symbol, len(symbol)) != "" && count != "1" // no one writes the 1 of N1O
		return isInCount && !strings.HasPrefix(after, "0") && (count == "" || !strings.HasPrefix(after, "O"))
	}, "the zero is the letter O"},
	{'O', '0', func(before, after string) bool {
		return before != "" && syntax.IsDigit(before[len(before)-1]) && (after == "" || !syntax.IsDigit(after[0]))
	}, "the letter O is a zero"},
	{'1', 'l', func(before, after string) bool {
		_, end := syntax.Digits(after, 0)
		isAlkyl := strings.HasPrefix(after[end:], "H") && (end > 0 || before == "C")
		return strings.HasSuffix(before, "C") && end <= 1 && !strings.HasPrefix(after, "0") && !isAlkyl
	}, "the digit 1 is the l of Cl"},
	{'I', 'l', func(before, after string) bool { return strings.HasSuffix(before, "C") }, "the capital I is the l of Cl"},
	{'l', '1', func(before, after string) bool { return before == "C" && after != "" && syntax.IsDigit(after[0]) }, "the letter l is the digit 1"},
}

// findSlip returns a likelier spelling and the first slip that it mends, or "".
func (r *reading) findSlip() (spelling, words string) {
	const mostElements = 12 // real compounds have fewer, and each respelling costs a parse
	if len(r.text) > maxRespelled || len(r.Parts) > mostElements {
		return "", ""
	}
	typed := r.oddities()
	if typed == 0 {
		return "", ""
	}
	least := typed + r.unpaired()
	var edits []edit
	for i := range len(r.text) {
		for _, s := range slips {
			if r.text[i] == s.typed && s.fits(r.text[:i], r.text[i+1:]) {
				edits = append(edits, edit{i, i + 1, string(s.meant)})
			}
		}
	}
	for _, candidate := range combinations(r.text, edits) {
		m, err := formula.Parse(candidate, r.Table)
		if err != nil {
			continue
		}
		other := newReading(candidate, molecule.Of(m), r.isPiece)
		if n := other.oddities(); n < typed && n+other.unpaired() < least && other.isFitToOffer(r) {
			spelling, least = candidate, n+other.unpaired()
		}
	}
	for i := range len(spelling) {
		for _, s := range slips {
			if r.text[i] == s.typed && spelling[i] == s.meant {
				return spelling, s.words
			}
		}
	}
	return "", ""
}

// isFitToOffer refuses a respelling that is doubtful itself, or that takes away what holds the
// typed formula together: its carbon, as in H22C12O11, or all its elements but one, as in H3O.
func (r *reading) isFitToOffer(typed *reading) bool {
	if len(r.Remarks) > 0 || r.judge() != sound || r.hasOutsizeCount() || r.isStripped(typed) {
		return false
	}
	if len(r.Parts) == 1 && !r.isPiece {
		return false
	}
	const mostInSalt = 4 // of one element in a row, as in ClO4
	if r.atoms.carbon == 0 && typed.atoms.carbon > 0 {
		if r.atoms.total == r.atoms.hydrogen+r.atoms.halogen && r.atoms.hydrogen > r.atoms.halogen {
			return false // H2C1
		}
		for n, found := nextNumber(r.text, 0); found; n, found = nextNumber(r.text, n.end) {
			if count, _ := syntax.Digits(r.text, n.start); count > mostInSalt && n.before != "" && n.before != "Cl" {
				return false
			}
		}
	}
	return true
}

// isStripped knows a respelling that leaves many carbons almost bare, as C198H2O3 does for C198H203.
func (r *reading) isStripped(typed *reading) bool {
	const (
		manyCarbons = 10
		usual       = 2 // carbons for each hydrogen or halogen, as in coronene, C24H12
		rare        = 5 // as in pyromellitic dianhydride, C10H2O6; still likelier than what cannot exist
	)
	most := usual
	if typed.atoms.excess(typed.text, typed.slack()) != "" {
		most = rare
	}
	outer := r.atoms.hydrogen + r.atoms.halogen
	return outer < typed.atoms.hydrogen+typed.atoms.halogen && r.atoms.carbon >= manyCarbons && r.atoms.carbon > most*outer
}

// oddities counts what is rare in formulas. Each has innocent causes, so none is warned of alone.
func (r *reading) oddities() (n int) {
	style := styleOf(r.text)
	for _, isOdd := range [...]bool{
		style.writesOneOrZero,
		style.hasBareCarbon || r.isPiece && r.text == "CI",
		r.atoms.carbon > 0 && !style.isHill,
		r.atoms.excess(r.text, r.slack()) != "",
		r.hasOutsizeCount(),
	} {
		if isOdd {
			n++
		}
	}
	return n
}

// A style is how a formula is written, whatever its atoms.
type style struct {
	isHill          bool // C, H and then the alphabet, each once
	writesOneOrZero bool // as a count
	hasBareCarbon   bool // after the start, as in PdC12 and PdCI2
}

func styleOf(text string) style {
	s := style{isHill: true}
	previous := ""
	for i := 0; i < len(text); {
		symbol := symbolAt(text, i)
		if symbol == "" {
			i++
			continue
		}
		start := i + len(symbol)
		count, end := syntax.Digits(text, start)
		s.isHill = s.isHill && followsInHillOrder(previous, symbol)
		s.writesOneOrZero = s.writesOneOrZero || end > start && count <= 1
		if symbol == "C" && i > 0 {
			next := symbolAt(text, end)
			s.hasBareCarbon = s.hasBareCarbon || end == start && next == "I" || count > 10 && next != "H" && next != "D" && next != "F"
		}
		previous, i = symbol, end
	}
	return s
}

// followsInHillOrder is for a compound of carbon.
func followsInHillOrder(previous, symbol string) bool {
	switch {
	case previous == "" || symbol == "C":
		return previous == "" && symbol == "C"
	case symbol == "H":
		return previous == "C"
	}
	return previous == "C" || previous == "H" || symbol > previous
}

// unpaired is 1 for a radical. It is 0 for a piece, and if there is a heavy element, whose valence varies.
func (r *reading) unpaired() int {
	electrons := r.Charge
	for _, part := range r.Parts {
		isOdd, isLight := element.HasOddElectrons(part.Element.Symbol)
		if !isLight || r.isPiece {
			return 0
		}
		if isOdd {
			electrons += part.Count
		}
	}
	return electrons & 1
}

// hasOutsizeCount knows a count of two or more digits that is large for the other atoms.
func (r *reading) hasOutsizeCount() bool {
	const (
		leastOutsize = 10
		usualCluster = 200 // Xe50 and Au102 are measured, and Fe203 is not
	)
	for _, part := range r.Parts {
		symbol, others := part.Element.Symbol, r.atoms.total-part.Count
		var isOutsize bool
		switch {
		case part.Count < leastOutsize || symbol == "C":
		case isHalogen(symbol) && r.atoms.isParaffin():
		case symbol == "H":
			isOutsize = r.atoms.carbon == 0 && r.atoms.other == 0 && !strings.ContainsAny(r.text, "(.·*")
		case others == 0:
			isOutsize = part.Count > usualCluster && part.Count%10 != 0
		case r.atoms.carbon == 0:
			isOutsize = part.Count > 5*others
		default:
			isOutsize = r.atoms.isLarge(symbol, part.Count)
		}
		if isOutsize {
			return true
		}
	}
	return false
}

// isParaffin knows a saturated chain with about one halogen on each carbon or fewer, as in C20H22Cl20.
func (c *census) isParaffin() bool {
	return c.hydrogen >= c.carbon && c.carbon > 0 && c.hydrogen+c.halogen == 2*c.carbon+2
}
