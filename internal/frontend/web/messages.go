package web

import (
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/app/report"
	"github.com/isopeak/isopeak/internal/text/remark"
)

// controls are the labels of the page's controls, by the options that they set.
var controls = map[string]string{
	"adduct": "Adduct or charge", "charge": "Adduct or charge", "abundance": "Enrichment",
	"resolution": "Resolving power", "fwhm": "Peak width", "analyzer": "Analyzer", "nominal": "Nominal peaks",
	"top": "Top", "cover": "Cover", "threshold": "Threshold",
}

// listControls bear only on a compound list.
var listControls = map[string]string{
	"sheet": "Sheet", "formula-column": "Formula column", "adduct-column": "Adduct column", "charge-column": "Charge column",
	"charge-means": "Charges are", "sequence": "Sequences are",
}

// A reader is whom a request's messages are worded for: the API's caller, or the page's user.
// It is the request's path.
type reader string

func readerOf(r *http.Request) reader { return reader(r.URL.Path) }

func (r reader) isAPI() bool { return strings.HasPrefix(string(r), "/api/") }

// spell is the reader's remark.Spelling.
func (r reader) spell(option, value string) string {
	if r.isAPI() {
		if options.Has(option) || option == "format" {
			return remark.Flag(option, value)
		}
		return ""
	}
	label := controls[option]
	if r == "/list/screen" && option != "adduct" && option != "charge" && option != "abundance" {
		label = "" // the others bear only on the peaks
	}
	if label == "" && strings.HasPrefix(string(r), "/list") {
		label = listControls[option]
	}
	switch {
	case r == questionsPath+"masses" && option == "charge":
		label = "Charges"
	case strings.HasPrefix(string(r), questionsPath):
		label = questionControls[option]
	}
	switch {
	case label == "":
		return ""
	case value == "" || option == "min-labels": // which is a tick box
		return "“" + label + "”"
	}
	return "“" + label + "” set to " + value
}

func (r reader) fault(err error) *report.Fault {
	fault := report.FaultOf(err, r.spell)
	picksScan := func(s report.Setting) bool { return s.Option == "scan" }
	if !r.isAPI() && slices.ContainsFunc(report.AdviceOf(options.MessageOf(err), remark.Flag), picksScan) {
		fault.Message += "; export the spectrum that you want as a peak list" // as the page picks no scan
	}
	return fault
}

// A said is a remark, or the reason why a row is left out, in a reader's words.
type said struct {
	Kind   string           `json:"kind"`
	Code   string           `json:"code"`
	Text   string           `json:"text,omitempty"`
	Advice []report.Setting `json:"advice,omitempty"`
}

func (r reader) say(kind string, m remark.Message) said {
	return said{kind, m.Code, m.Write(r.spell), report.AdviceOf(m, r.spell)}
}

// messages lists each remark once, as far as a response's headers can hold them.
func (r reader) messages(remarks ...[]remark.Remark) (all []said) {
	const most = 20
	var seen []remark.Remark
	for _, each := range slices.Concat(remarks...) {
		if len(all) < most && !slices.Contains(seen, each) {
			seen, all = append(seen, each), append(all, r.say(each.Kind.String(), remark.MessageOf(each)))
		}
	}
	return all
}

// note passes remarks on in headers, which are ASCII. The API has each one's text in a header of its own.
func (x *exchange) note(remarks ...[]remark.Remark) {
	for _, s := range x.messages(remarks...) {
		if x.isAPI() {
			quoted := strconv.QuoteToASCII(s.Kind + ": " + s.Text)
			x.w.Header().Add("Isopeak-Note", quoted[1:len(quoted)-1])
			s.Text = ""
		}
		x.w.Header().Add("Isopeak-Remark", inASCII(s))
	}
}

// inASCII writes JSON with every other character escaped.
func inASCII(s said) string {
	text, _ := json.Marshal(s) // it holds only strings
	var escaped strings.Builder
	for _, unit := range utf16.Encode([]rune(string(text))) {
		if unit < utf8.RuneSelf && strconv.IsPrint(rune(unit)) {
			escaped.WriteByte(byte(unit))
		} else {
			fmt.Fprintf(&escaped, `\u%04x`, unit)
		}
	}
	return escaped.String()
}
