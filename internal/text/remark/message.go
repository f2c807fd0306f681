package remark

import (
	"cmp"
	"slices"
	"strings"
)

// A Message is a remark or an error, taken apart for a front end to word.
type Message struct {
	Code   string
	Facts  Clause
	Advice []Clause
}

// A Clause is a run of words and options.
type Clause []Part

// A Part is some words, or else an option and perhaps its value.
type Part struct {
	Text   string
	Option string
	Value  string
}

// Line stands in an option's place for a line of the user's table.
const Line = "line"

func (p Part) isOption() bool { return p.Option != "" && p.Option != Line }

// A Spelling is a front end's way to write an option, whose value may be empty. It gives
// "" for one that the front end lacks, and for a Line that it calls a line.
type Spelling func(option, value string) string

// Write words the message, without the advice on options that the front end lacks.
func (m Message) Write(spell Spelling) string {
	text, _ := m.Facts.write(spell)
	for _, clause := range m.Advice {
		if advice, isOfUse := clause.write(spell); isOfUse {
			text += "; " + advice
		}
	}
	return text
}

// Advised lists the options of the advice that Write gives, each once.
func (m Message) Advised(spell Spelling) (options []Part) {
	for _, clause := range m.Advice {
		_, isOfUse := clause.write(spell)
		for _, p := range clause {
			if isOfUse && p.isOption() && !slices.Contains(options, p) {
				options = append(options, p)
			}
		}
	}
	return options
}

// Blamed returns the option that the facts start with, as in "{top} must be at least 1", or "".
func (m Message) Blamed() string {
	if len(m.Facts) == 0 || !m.Facts[0].isOption() {
		return ""
	}
	return m.Facts[0].Option
}

// write gives an option that the front end lacks by its bare name.
func (c Clause) write(spell Spelling) (text string, hasAll bool) {
	hasAll = true
	for _, p := range c {
		if p.Option == "" {
			text += p.Text
			continue
		}
		spelled := spell(p.Option, p.Value)
		hasAll = hasAll && (spelled != "" || !p.isOption())
		text += cmp.Or(spelled, strings.TrimSpace(p.Option+" "+p.Value))
	}
	return text, hasAll
}

// Flag is the Spelling of the command, and of the API, whose parameters are the command's flags.
func Flag(option, value string) string {
	if option == Line {
		return ""
	}
	if strings.ContainsAny(value, " []()*;") { // a shell would read these
		value = `"` + value + `"`
	}
	return strings.TrimSpace("--" + option + " " + value)
}
