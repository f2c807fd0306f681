package webtest

import (
	"strings"
	"testing"
)

func TestAdviceIsForThePage(t *testing.T) {
	p := open(t, "?molecule=C2934H4615N781O897S39&top=2e6")
	p.shows("#error", "ask for fewer with “Top”, a lower “Cover” or a higher “Threshold”")
	if text := p.text("#error"); strings.Contains(text, "max-peaks") {
		t.Errorf("the page lacks that option: %s", text)
	}
}
