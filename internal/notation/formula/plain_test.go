package formula

import (
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/testutil/proptest"
)

func checkPlain(t interface{ Fatalf(string, ...any) }, text string) {
	if short := plain(text, element.NIST()); short != nil {
		if full, err := parse(text, element.NIST()); !reflect.DeepEqual(short, full) {
			t.Fatalf("%s: the short way gives %v, the full one %v, %v", text, short, full, err)
		}
	}
}

func TestTheShortWayAgreesWithTheParser(t *testing.T) {
	if plain("C8H10N4O2", element.NIST()) == nil {
		t.Error("caffeine takes the long way")
	}
	pieces := strings.Fields("C H N O Ni Pr Pt Bu Ac D Cl Co Ti Li I K V W Y 2 10 0 9999999 i")
	proptest.Check(t, func(t *rapid.T) {
		for _, text := range rapid.SliceOfN(rapid.SliceOf(rapid.SampledFrom(pieces)), 50, 50).Draw(t, "texts") {
			checkPlain(t, strings.Join(text, ""))
		}
	})
}

func FuzzPlain(f *testing.F) {
	f.Add("C2H5NiPr2")
	f.Fuzz(func(t *testing.T, text string) { checkPlain(t, text) })
}
