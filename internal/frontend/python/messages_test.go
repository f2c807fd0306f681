package python

import (
	"errors"
	"fmt"
	"testing"

	"github.com/isopeak/isopeak/internal/text/fault"
)

func TestMessagesNameKeywordsAndAFramesRows(t *testing.T) {
	rows := frameOf("csv:a,b\n1,\"two\n\"\"lines\"\"\"\n2,\n")
	for want, err := range map[string]error{
		"precursor needs isolate":                    fault.New("x", "{precursor} needs {isolate}"),
		"it is left out; min_labels=0 counts it all": fault.New("x", "it is left out; {min-labels=0} counts it all"),
		`give one, as in tracer="13C"`:               fault.New("x", "give one, as in {tracer=13C}"),
		`give [M]+; or charge_means="own"`:           fault.New("x", "give [M]+; or {charge-means=own}"),
		"there are more":                             fault.New("x", "there are more; {sheet} picks another"),
		`max_peaks: "--top 1" is no count`:           fault.New("x", "{max-peaks}: %q is no count", "--top 1"),
		"run --top.mzML: rt is wrong":                fmt.Errorf("run --top.mzML: %w", fault.New("x", "{rt} is wrong")),
		`what; or define={"Xy": "FORMULA"}`:          fault.New("x", "what; or {define=%s=FORMULA}", "Xy"),
		"row 0: it is so":                            fault.New("x", "{line=2}: it is so"),
		"first on row 1 (on line 2)":                 fault.New("x", "first on {line=4} (%s)", "on line 2"),
		"row 0, line 1 and line 5":                   fault.New("x", "{line=3}, {line=1} and {line=5}"),
		"on line 2 of the metabolites":               errors.New("on line 2 of the metabolites"),
	} {
		if got := faultOf(err, rows).Message; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
