package webtest

import (
	"encoding/json"
	"fmt"
	"go/scanner"
	"go/token"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

var flagName = regexp.MustCompile(`(^| )--[a-z]`)

// textsWithFlags gives the string literals of some Go files that name a flag.
func textsWithFlags(patterns ...string) (texts []string) {
	for _, pattern := range patterns {
		paths, err := filepath.Glob(pattern)
		check(err)
		for _, path := range paths {
			if strings.HasSuffix(path, "_test.go") {
				continue
			}
			source, err := os.ReadFile(path)
			check(err)
			var s scanner.Scanner
			s.Init(token.NewFileSet().AddFile(path, -1, len(source)), source, nil, 0)
			for _, kind, literal := s.Scan(); kind != token.EOF; _, kind, literal = s.Scan() {
				if text, _ := strconv.Unquote(literal); kind == token.STRING && flagName.MatchString(text) {
					texts = append(texts, text)
				}
			}
		}
	}
	return texts
}

func TestNoMessageNamesAFlag(t *testing.T) {
	// These need options that the page never sends.
	unseen := regexp.MustCompile(`^--precursor: |^--label takes one|so --ppm should be larger`)
	var messages []string
	for _, text := range textsWithFlags("../internal/app/options/advice.go", "../internal/app/job/*.go", "../internal/app/batch/*.go", "../internal/read/*/*.go") {
		if !unseen.MatchString(text) {
			messages = append(messages, "a fault; "+strings.ReplaceAll(text, "%d", "2"))
		}
	}
	if len(messages) < 20 {
		t.Fatalf("only %d messages are found", len(messages))
	}
	list, err := json.Marshal(messages)
	check(err)
	p := open(t, "")
	value[bool](p, fmt.Sprintf(`(import("./wording.js").then(({ sentence }) => (window.worded = %s.map(sentence))), true)`, list))
	p.until("the wording", func() bool { return value[bool](p, `"worded" in window`) })
	for _, text := range value[[]string](p, "worded") {
		if t.Log(text); flagName.MatchString(text) {
			t.Error("that names a flag")
		}
	}
}

func TestAdviceIsForThePage(t *testing.T) {
	p := open(t, "?molecule=C2934H4615N781O897S39&top=2e6")
	p.shows("#error", "choose a stricter cut-off")
	p = open(t, "?molecule=C8H10N4O2")
	p.enter("spectrum", "195.0877 1000\r196.0910 88")
	p.enter("mz", "195.0877\r")
	p.shows("#find-notes", "fill in “Adduct or charge”")
}

func TestCountingEverySpecies(t *testing.T) {
	p := open(t, "?molecule=C12HD8N&adduct=[M-H]-")
	p.enter("spectrum", "166.0662 1000\r167.0696 135\r173.1102 300\r174.1164 1000\r175.1198 135")
	p.enter("label", "2H\r")
	p.shows("#fit-notes", "“Count every species” takes it in")
	p.click("#count-all")
	p.until("a share with no label", func() bool {
		return value[bool](p, `(cells => cells[0].textContent === "0" && cells[1].textContent > 40)(document.querySelectorAll("#shares td"))`)
	})
}
