package remark

import (
	"slices"
	"strconv"
	"testing"
)

// only spells some options as flags, and lacks the others.
func only(options ...string) Spelling {
	return func(option, value string) string {
		if slices.Contains(options, option) {
			return Flag(option, value)
		}
		return ""
	}
}

func TestEachFrontEndGetsTheAdviceThatItCanFollow(t *testing.T) {
	r := Warnf("odd", "%d is odd; it is used; try {charge=%d}; or {adduct=%s} and {ppm}; or ask", 3, -2, "[M+H]+")
	r.Text = "here " + r.Text + " anyway"
	const facts = "here 3 is odd; it is used anyway"
	if r.Text != facts {
		t.Errorf("a Go caller gets %q", r.Text)
	}
	for want, spell := range map[string]Spelling{
		facts + `; try --charge -2; or --adduct "[M+H]+" and --ppm; or ask`: Flag,
		facts + "; try --charge -2; or ask":                                 only("charge", "adduct"),
		facts + "; or ask":                                                  only(),
	} {
		if got := MessageOf(r).Write(spell); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	if got := MessageOf(r).Advised(only("charge", "adduct")); !slices.Equal(got, []Part{{Option: "charge", Value: "-2"}}) {
		t.Errorf("the advised options are %v", got)
	}
}

func TestFactsKeepTheirOptionsAndLines(t *testing.T) {
	r := OnLine(7, Notef("idle", "{%s} is idle; see {line=%d}, or {Glycan:Hex} and {}", "step", 2))
	if want := "line 7: step is idle; see line 2, or {Glycan:Hex} and {}"; r.Text != want || MessageOf(r).Write(only()) != want {
		t.Errorf("got %q", r.Text)
	}
	got := MessageOf(r).Write(func(option, value string) string { return "<" + option + value + ">" })
	if want := "<line7>: <step> is idle; see <line2>, or {Glycan:Hex} and {}"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestEqualRemarksAreEqual(t *testing.T) {
	advise := func(charge int) Remark { return Warnf("odd", "it is odd; try {charge=%d}", charge) }
	if first, again := advise(2), advise(2); first != again || first == advise(3) {
		t.Error("remarks do not compare by what they say")
	}
}

func FuzzAUsersTextStaysText(f *testing.F) {
	for _, text := range []string{"", "{top=1}", "a; {sheet}", "--top", optionMark + "top", adviceMark, "%d"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		MessageOf(Notef("raw", "%s; {top=%[1]s}", text)).Write(Flag)
		got := MessageOf(Notef("quoted", "{top}: %q is bad; try {cover}", text)).Write(Flag)
		if want := "--top: " + strconv.Quote(text) + " is bad; try --cover"; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}
