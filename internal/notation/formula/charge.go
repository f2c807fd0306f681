package formula

import (
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A suffix records how a charge was written, where that may hide another
// reading that shows only once the atoms are known.
type suffix struct {
	sign       token
	afterCount bool  // SO42-: the count's last digit may be the charge
	digits     token // H-1: the charge may be a negative count
}

// charge reads the charge at the end, and removes its tokens.
func (p *parser) charge() (suffix, *syntax.Error) {
	end := len(p.tokens)
	if p.at(end-1).isDot() && p.at(end-2).isSign() { // a radical, +•
		end--
	}
	enclosed := p.at(end - 1).closes() // SO4(2-), SO4^{2-}
	if enclosed {
		end--
	}
	last, start := p.at(end-1), end-1
	var s suffix
	size := 0
	switch {
	case last.kind == kindNumber && p.at(end-2).isSign() && !last.spaced: // Fe+3
		start--
		s.sign, s.digits, size = p.at(start), last, last.value()
	case last.isSign(): // NH4+, SO4--
		for p.at(start-1).kind == last.kind {
			start--
		}
		s.sign, size = p.at(start), end-start
		if number := p.at(start - 1); size == 1 && number.kind == kindNumber {
			if p.isChargeNumber(start-1, enclosed) {
				start, size = start-1, number.value()
			} else {
				s.afterCount = number.level == syntax.Baseline && last.level == syntax.Baseline && !last.spaced
			}
		}
	default:
		return suffix{}, nil
	}
	if enclosed {
		if opener := p.at(start - 1); !opener.opens() || closer(opener.kind) != p.at(end).kind {
			return suffix{}, nil
		}
		start, s = start-1, suffix{sign: s.sign}
	}
	if before := p.at(start - 1); before.kind == '^' || before.kind == syntax.Dot {
		start, s = start-1, suffix{sign: s.sign}
	}
	if size == 0 {
		return s, p.errorf(s.sign, "a charge cannot be 0")
	}
	if p.draft.Charge = size; s.sign.kind == '-' {
		p.draft.Charge = -size
	}
	p.tokens = p.tokens[:start]
	return s, nil
}

// isChargeNumber reports whether token i, which stands before the final sign,
// is set apart from the atoms.
func (p *parser) isChargeNumber(i int, enclosed bool) bool {
	number, before := p.at(i), p.at(i-1)
	if number.level == syntax.Subscript {
		return false
	}
	return number.level == syntax.Superscript || number.spaced || before.kind == '^' || before.kind == kindNumber ||
		enclosed && before.opens() || p.isWrapped(i)
}

// isWrapped reports whether one pair of brackets, and no label's, holds all the
// tokens before end.
func (p *parser) isWrapped(end int) bool {
	return p.at(0).opens() && !p.isLabelOnly(end) && p.closerOf(0) == end-1
}

// isLabelOnly reports whether the tokens before end are [13C] or [13C:99%].
func (p *parser) isLabelOnly(end int) bool {
	return p.at(1).kind == kindNumber && isOneSymbol(p.at(2)) && (end == 4 || p.at(3).kind == ':')
}

// checkCharge refuses the spellings that have a second likely reading.
func (p *parser) checkCharge(s suffix) *syntax.Error {
	n := len(p.tokens)
	last, parts := p.at(n-1), p.draft.Parts
	if p.endings > 0 { // the digits before the sign are an ending's count
		return nil
	}
	if s.afterCount {
		others, digits := atoms(parts[:p.lastItem]), len(last.text)
		lone := len(parts) == 1 && digits == 1
		if len(parts) == 1 && last.text == "22" { // the dimers, such as mercury(I) and peroxide
			p.draft.Warnf("count-or-charge", "%[1]s22%[2]s is read as 22 atoms; two with a double charge are %[1]s2^2%[2]s", spell(p.tokens[:n-1]), s.sign.text)
		}
		if !lone && (digits == 1 || others == 0 || last.value() <= 4*others) {
			return nil
		}
		whole, final := spell(p.tokens), last.text[digits-1:]
		err := p.errorf(last, "the digit before the sign may be a count or the charge")
		if err.Position += digits - 1; final == "0" {
			return syntax.Suggest(err, "write [%s]%s for the count", whole, s.sign.text)
		}
		return syntax.Suggest(err, "write %s^%s%s for the charge, or [%s]%s for the count",
			spell(p.tokens[:n-1])+syntax.Clip(last.text[:digits-1]), final, s.sign.text, whole, s.sign.text)
	}
	if s.digits.kind == kindEnd || s.sign.kind != '-' || s.sign.spaced || s.sign.level != syntax.Baseline || len(parts) == 0 {
		return nil
	}
	whole := spell(p.tokens)
	if symbol := parts[len(parts)-1].Element.Symbol; last.kind == kindWord && p.lastItem == len(parts)-1 && p.mentions(symbol) > 1 {
		return syntax.Suggest(p.errorf(s.sign, "-%s may be a charge or a loss of %s", s.digits.text, symbol),
			"write [%s]%s- for the charge; for the loss, lower the count of %s or use the adduct [M-%s%s]", whole, s.digits.text, symbol, s.digits.text, symbol)
	}
	if last.kind == kindNumber && p.at(n-2).closes() && s.digits.value() > last.value() {
		return syntax.Suggest(p.errorf(s.sign, "%s-%s may be a range of counts, or a count and a charge", last.text, s.digits.text),
			"write one count, or [%s]%s- for the charge", whole, s.digits.text)
	}
	return nil
}
