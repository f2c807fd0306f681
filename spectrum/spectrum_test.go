package spectrum_test

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"testing"

	"github.com/isopeak/isopeak/spectrum"
)

func TestBadCallsAreErrors(t *testing.T) {
	for _, o := range []spectrum.Options{{Scan: "1", RT: "2min"}, {RT: "soon"}, {MaxPoints: -1}} {
		if _, _, err := spectrum.Read(strings.NewReader("100 1\n"), o); err == nil || o.Validate() == nil {
			t.Errorf("%+v is accepted", o)
		}
	}
	if _, _, err := spectrum.Read(nil, spectrum.Options{}); err == nil {
		t.Error("nil is read")
	}
	if _, _, err := spectrum.ReadFile("absent.txt", spectrum.Options{}); !errors.Is(err, fs.ErrNotExist) {
		t.Error(err)
	}
}

func TestSeveralSpectraNeedAPick(t *testing.T) {
	const library = "Name: a\nNum Peaks: 1\n100 1\nName: b\nNum Peaks: 1\n200 1\n"
	if _, _, err := spectrum.Read(strings.NewReader(library), spectrum.Options{}); !errors.Is(err, spectrum.ErrSeveral) {
		t.Error(err)
	}
	var ids []string
	for s, err := range spectrum.Run(strings.NewReader(library), spectrum.Options{}) {
		ids = append(ids, fmt.Sprint(s.ID, s.MZ, err))
	}
	if got := strings.Join(ids, ", "); got != "record=1[100] <nil>, record=2[200] <nil>" {
		t.Error(got)
	}
}
