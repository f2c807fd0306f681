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
	argument     = regexp.MustCompile(`"[^"]*"|\S+`)
)

func arguments(line string) []string {
	args := argument.FindAllString(line, -1)
	for i := range args {
		args[i] = strings.Trim(args[i], `"`)
	}
	return args
}

// transcript runs a block's commands, and shows them as a terminal would.
func transcript(t *testing.T, folder, block string) string {
	text := "```console\n"
	for _, line := range commandLine.FindAllStringSubmatch(block, -1) {
		args := arguments(line[1])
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

// docs returns a folder to run examples in, and the pages by path.
func docs(t *testing.T) (folder string, pages map[string]string) {
	folder, pages = t.TempDir(), map[string]string{}
	if err := os.CopyFS(filepath.Join(folder, "examples"), os.DirFS("../../examples")); err != nil {
		t.Fatal(err)
	}
	paths, _ := filepath.Glob("../../docs/*.md")
	for _, path := range append(paths, readme) {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		pages[path] = string(text)
	}
	return folder, pages
}

const readme = "../../README.md"

func TestTheReadmesCommandsAndProgramRun(t *testing.T) {
	folder, pages := docs(t)
	for _, line := range regexp.MustCompile("(?m)\\| `isopeak (\\S+ .*?)`").FindAllStringSubmatch(pages[readme], -1) {
		if strings.HasPrefix(line[1], "serve") { // it runs until it is stopped; the page has its own tests
			continue
		}
		command := exec.Command("isopeak", arguments(line[1])...)
		command.Dir = folder
		// The example list has a bad row, to show how that is reported.
		if output, err := command.CombinedOutput(); err != nil && command.ProcessState.ExitCode() != 3 {
			t.Errorf("%s: %v\n%s", line[1], err, output)
		}
	}
	program := regexp.MustCompile("(?s)```go\n(.*?// ([^\n]*).*?)```").FindStringSubmatch(pages[readme])
	path := filepath.Join(folder, "main.go")
	if err := os.WriteFile(path, []byte(program[1]), 0o666); err != nil {
		t.Fatal(err)
	}
	if output, err := exec.Command("go", "run", path).CombinedOutput(); string(output) != program[2]+"\n" {
		t.Errorf("the program prints %s, %v", output, err)
	}
}

// Outside double quotes, one of sh, PowerShell and cmd gives each of these a meaning.
var shellSyntax = regexp.MustCompile(`['<>|&^;,(){}\[\]*?$#\\]|%.*%| @`)

func TestCommandsSuitEveryShell(t *testing.T) {
	_, pages := docs(t)
	for _, command := range strings.Fields("peaks mass batch match find fit correct serve elements sums theodolite") {
		help, err := exec.Command("isopeak", command, "--help").Output()
		if err != nil {
			t.Fatal(err)
		}
		_, examples, _ := strings.Cut(string(help), "\nExamples:")
		pages[command+" --help"] = examples
	}
	shown := regexp.MustCompile("(?m)(?:^\\$ |^  |`)isopeak ([^`\n]+)")
	quoted := regexp.MustCompile(`"[^"$]*"`)
	for page, text := range pages {
		for _, line := range shown.FindAllStringSubmatch(text, -1) {
			if found := shellSyntax.FindString(quoted.ReplaceAllString(line[1], "")); found != "" {
				t.Errorf("%s: %q needs double quotes in: isopeak %s", page, found, line[1])
			}
		}
	}
}

func TestLinksLeadSomewhere(t *testing.T) {
	_, pages := docs(t)
	for page, text := range pages {
		for _, link := range regexp.MustCompile(`\]\(([\w./-]+\.\w+)[#)]`).FindAllStringSubmatch(text, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), link[1])); err != nil {
				t.Errorf("%s: %v", page, err)
			}
		}
	}
}

func TestDocsShowRealOutput(t *testing.T) {
	folder, pages := docs(t)
	for page, text := range pages {
		fresh := consoleBlock.ReplaceAllStringFunc(text, func(block string) string {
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
