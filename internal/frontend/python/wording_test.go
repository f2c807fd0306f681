package python

import (
	"strconv"
	"strings"
	"testing"
)

func TestMessagesNameKeywords(t *testing.T) {
	for message, want := range map[string]string{
		"--precursor needs --isolate":                         "precursor needs isolate",
		"--max-peaks: it is 0":                                "max_peaks: it is 0",
		"it is left out; --min-labels 0 counts it all":        "it is left out; min_labels=0 counts it all",
		"give one --tracer or two, as in --tracer 13C":        `give one tracer or two, as in tracer="13C"`,
		"give [M]+, or --charge-means own":                    `give [M]+, or charge_means="own"`,
		"there are more; batch takes another with --sheet":    "there are more",
		`--top: "--top 1" is no count`:                        `top: "--top 1" is no count`,
		"run--top.mzML: --rt is wrong":                        "run--top.mzML: rt is wrong",
		"what?\n  Xy --top\n  ^; or --define Xy=FORMULA":      "what?\n  Xy --top\n  ^; or define={\"Xy\": \"FORMULA\"}",
		"it needs --resolution, --fwhm or --resolution-table": "it needs resolution, fwhm or resolution_table",
	} {
		if got := withKeywords(message); got != want {
			t.Errorf("%q became %q, want %q", message, got, want)
		}
	}
}

func FuzzQuotedTextIsNotReworded(f *testing.F) {
	for _, text := range []string{"", "--top 1", `a" --top`, "a; b --sheet", `\`} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		withKeywords(text)
		quoted := strconv.Quote(text)
		if got := withKeywords("--top: " + quoted + " is no count"); !strings.HasPrefix(got, "top: "+quoted) {
			t.Errorf("%s became %s", quoted, got)
		}
	})
}
