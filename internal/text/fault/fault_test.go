package fault

import (
	"errors"
	"fmt"
	"io"
	"testing"

	"github.com/isopeak/isopeak/internal/text/remark"
)

func TestCodeAndAdviceSurviveWrapping(t *testing.T) {
	several := New("several", "there are several; pick one with {scan}")
	sheets := New("sheets", "there are more; {sheet} picks another")
	for _, c := range []struct {
		err                  error
		code, plain, flagged string
	}{
		{fmt.Errorf("a.mgf: %w", several), "several", "a.mgf: there are several", "a.mgf: there are several; pick one with --scan"},
		{Errorf(several, "there are %d", 3), "several", "there are 3", "there are 3; pick one with --scan"},
		{New("", "{rt}: %w", New("low", "{top} is low")), "low", "rt: top is low", "--rt: --top is low"},
		{WithCode("other", several), "other", "there are several", "there are several; pick one with --scan"},
		{
			fmt.Errorf("%w, and %w", several, sheets), "several", "there are several, and there are more",
			"there are several, and there are more; pick one with --scan; --sheet picks another",
		},
		{io.EOF, "", "EOF", "EOF"},
	} {
		m := MessageOf(c.err, c.err.Error())
		if m.Code != c.code || c.err.Error() != c.plain || m.Write(remark.Flag) != c.flagged {
			t.Errorf("got %q, %q and %q for %q", m.Code, c.err, m.Write(remark.Flag), c.flagged)
		}
	}
	if !errors.Is(New("", "in it, %w", Errorf(several, "there are 3")), several) {
		t.Error("the sentinel is lost")
	}
}
