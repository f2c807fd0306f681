package web

import (
	"math"
	"strings"
	"testing"
)

func TestAnEnrichedPatternCitesItsTallestStick(t *testing.T) {
	const labelled = 194.080376 + 8*1.00335484 // caffeine, with every carbon a 13C
	for _, rest := range []string{"", "&plot-range=201..201.5", "&cover=90%", "&sticks=nominal", "&sticks=centroids&resolution=auto"} {
		s := decode[scene](t, ask("POST", "/view?molecule=C8H10N4O2&abundance=13C=99%"+rest, ""))
		if s.Title != "C8H10N4O2 with 13C=99%" || len(s.Cited) != 1 || math.Abs(s.Cited[0].MZ-labelled) > 5e-5 {
			t.Errorf("%s: %q cites %v", rest, s.Title, s.Cited)
		}
	}
}

func TestABadEnrichmentIsBlamed(t *testing.T) {
	if answer := ask("POST", "/view?molecule=CH4&abundance=13C=200%", "").Body.String(); !strings.Contains(answer, `"option":"abundance"`) {
		t.Errorf("got %s", answer)
	}
}
