package spectrum_test

import (
	"errors"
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
	const run = `<mzML><run><spectrumList><spectrum id="scan=1"/><spectrum id="scan=2"/></spectrumList></run></mzML>`
	if _, _, err := spectrum.Read(strings.NewReader(run), spectrum.Options{}); !errors.Is(err, spectrum.ErrSeveral) {
		t.Error(err)
	}
}
