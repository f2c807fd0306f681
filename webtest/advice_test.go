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
	p = open(t, "?molecule=C8H10N4O2")
	p.enter("spectrum", "195.0877 1000\r196.0910 88")
	p.enter("mz", "195.0877\r")
	p.shows("#find-notes", "“Adduct or charge” names other ions")
}

func TestCountingEverySpecies(t *testing.T) {
	p := open(t, "?molecule=C12HD8N&adduct=[M-H]-")
	p.enter("spectrum", "166.0662 1000\r167.0696 135\r173.1102 300\r174.1164 1000\r175.1198 135")
	p.enter("label", "2H\r")
	p.shows("#fit-notes", "“Count every species” counts it all")
	p.click("#count-all")
	p.until("a share with no label", func() bool {
		return value[bool](p, `(cells => cells[0].textContent === "0" && cells[1].textContent > 40)(document.querySelectorAll("#shares td"))`)
	})
}
