package remark

import (
	"slices"
	"strings"
)

// These marks carry a format's structure through fmt. Unicode keeps them for a program's
// inner use, and neither %q nor syntax.Clip lets one through from a user's text.
const (
	optionMark = "\uFDD0" // on both sides of name or name=value
	adviceMark = "\uFDD1" // before each clause of advice
)

// A Draft is what a plain text leaves out: where it names options, and its advice. It is
// comparable, as a Remark must be.
type Draft struct{ facts, advice string }

// Mark prepares a format for fmt, whose result goes to Split.
func Mark(format string) string {
	if !strings.Contains(format, "{") {
		return format
	}
	var marked strings.Builder
	isAdvice := false
	for i, clause := range strings.Split(format, "; ") {
		clause = markOptions(clause)
		isAdvice = isAdvice || i > 0 && slices.ContainsFunc(parse(clause), Part.isOption)
		switch {
		case isAdvice:
			marked.WriteString(adviceMark)
		case i > 0:
			marked.WriteString("; ")
		}
		marked.WriteString(clause)
	}
	return marked.String()
}

// markOptions leaves other braces alone, such as those of {Glycan:Hex}.
func markOptions(clause string) string {
	before, rest, _ := strings.Cut(clause, "{")
	option, after, isClosed := strings.Cut(rest, "}")
	if !isClosed {
		return clause
	}
	if name, _, _ := strings.Cut(option, "="); name == "" || strings.Trim(name, "abcdefghijklmnopqrstuvwxyz-%") != "" {
		return before + "{" + markOptions(rest)
	}
	return before + optionMark + option + optionMark + markOptions(after)
}

// Split gives the text for a Go caller, and the draft for Compose.
func Split(marked string) (text string, d Draft) {
	text, d.advice, _ = strings.Cut(marked, adviceMark)
	if strings.Contains(text, optionMark) {
		d.facts, text = text, plain(text)
	}
	return text, d
}

func plain(marked string) string {
	text, _ := parse(marked).write(func(option, value string) string { return "" })
	return text
}

// restore puts the marks back, in a text that may have gained words at either end.
func (d Draft) restore(text string) string {
	if d.facts == "" {
		return text
	}
	return strings.Replace(text, plain(d.facts), d.facts, 1)
}

// Compose makes a message of a text and the drafts of the texts within it, the innermost first.
func Compose(code, text string, drafts ...Draft) Message {
	m := Message{Code: code}
	for _, d := range slices.Backward(drafts) {
		text = d.restore(text)
	}
	for _, d := range drafts {
		if d.advice != "" {
			for clause := range strings.SplitSeq(d.advice, adviceMark) {
				m.Advice = append(m.Advice, parse(clause))
			}
		}
	}
	m.Facts = parse(text)
	return m
}

func parse(marked string) (c Clause) {
	for i, piece := range strings.Split(marked, optionMark) {
		if i%2 == 1 {
			option, value, _ := strings.Cut(piece, "=")
			c = append(c, Part{Option: option, Value: value})
		} else if piece != "" {
			c = append(c, Part{Text: piece})
		}
	}
	return c
}
