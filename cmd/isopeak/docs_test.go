package main

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite the output shown in the README and docs")

var (
	consoleBlock = regexp.MustCompile("(?s)```console\n(.*?)```")
	commandLine  = regexp.MustCompile(`(?m)^\$ (?:isopeak|go run \./cmd/isopeak) (.*)$`)
	argument     = regexp.MustCompile(`'[^']*'|\S+`)
)

// transcript runs a block's commands, and shows them as a terminal would.
func transcript(t *testing.T, folder, block string) string {
	text := "```console\n"
	for _, line := range commandLine.FindAllStringSubmatch(block, -1) {
		args := argument.FindAllString(line[1], -1)
		for i := range args {
			args[i] = strings.Trim(args[i], "'")
		}
		if !regexp.MustCompile(`--format| -o |^theodolite`).MatchString(line[1]) {
			args = append(args, "--format", "table")
		}
		command := exec.Command("isopeak", args...)
		command.Dir = folder
		output, err := command.CombinedOutput()
		if command.ProcessState == nil {
			t.Fatal(err)
		}
		text += line[0] + "\n" + string(output)
	}
	return text + "```"
}

func TestDocsShowRealOutput(t *testing.T) {
	folder := t.TempDir()
	if err := os.CopyFS(filepath.Join(folder, "examples"), os.DirFS("../../examples")); err != nil {
		t.Fatal(err)
	}
	pages, _ := filepath.Glob("../../docs/*.md")
	for _, page := range append(pages, "../../README.md") {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		fresh := consoleBlock.ReplaceAllStringFunc(string(text), func(block string) string {
			got := transcript(t, folder, block)
			if got != block && !*update {
				t.Errorf("%s shows\n%s\nbut the output is\n%s\nTo rewrite it: go test ./cmd/isopeak -run Docs -update", page, block, got)
			}
			return got
		})
		if *update {
			if err := os.WriteFile(page, []byte(fresh), 0o666); err != nil {
				t.Fatal(err)
			}
		}
	}
}
