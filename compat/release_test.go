package main

import (
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	// The tests build the command. With this import, go test sees when it has changed, and uses no cached result.
	_ "github.com/isopeak/isopeak/internal/frontend/cli"
)

var today program

func TestMain(m *testing.M) {
	folder, err := os.MkdirTemp("", "compat")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(folder)
	today = program(filepath.Join(folder, "isopeak.exe")) // Windows needs the ending, and the others allow it
	output, err := exec.Command("go", "build", "-o", string(today), "../cmd/isopeak").CombinedOutput()
	if err != nil {
		log.Panicf("%s%v", output, err)
	}
	m.Run()
}

// records finds the record of this name of every release.
func records(t *testing.T, name string) []string {
	paths, err := filepath.Glob(filepath.Join("releases", "*", name))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no release has a %s: %v", name, err)
	}
	return paths
}

// replay tries every case of a record again.
func replay(t *testing.T, path string, try func(line string) (outcome, error)) {
	archive, err := txtar.ParseFile(path)
	if err != nil {
		t.Fatal(err)
	}
	var line string
	var current outcome
	for _, section := range archive.Files {
		if strings.HasPrefix(section.Name, caseMark) {
			line = strings.TrimPrefix(section.Name, caseMark)
			current, err = try(line)
			if err != nil {
				t.Fatalf("%s: %v", line, err)
			}
			if want := strings.TrimSpace(string(section.Data)); current.status != want {
				t.Errorf("%s: %s: got %s, want %s", path, line, current.status, want)
			}
			continue
		}
		at := slices.IndexFunc(current.outputs, func(output txtar.File) bool { return output.Name == section.Name })
		if at < 0 {
			t.Errorf("%s: %s: there is no %s", path, line, section.Name)
			continue
		}
		if err := compareOutput(line, section, current.outputs[at]); err != nil {
			t.Errorf("%s: %s: %s: %v", path, line, section.Name, err)
		}
	}
}

func compareOutput(line string, released, current txtar.File) error {
	if _, isPicture := pictureMarks[filepath.Ext(released.Name)]; isPicture {
		return nil // readAsText has checked its kind
	}
	return compare(line, string(released.Data), string(current.Data))
}

func TestReleasedCommands(t *testing.T) {
	t.Parallel()
	for _, path := range records(t, "commands.txtar") {
		replay(t, path, today.run)
	}
}

func TestReleasedRequests(t *testing.T) {
	t.Parallel()
	s, err := today.serve()
	if err != nil {
		t.Fatal(err)
	}
	defer s.stop()
	for _, path := range records(t, "requests.txtar") {
		replay(t, path, s.ask)
	}
}

// With --help a command reads its flags and does no work, so this holds a flag even if the help no longer lists it.
func TestReleasedFlags(t *testing.T) {
	t.Parallel()
	accepts := func(arguments []string) bool {
		flag := slices.IndexFunc(arguments, func(argument string) bool { return strings.HasPrefix(argument, "-") })
		return exec.Command(string(today), slices.Insert(slices.Clone(arguments), flag, "--help")...).Run() == nil
	}
	if accepts([]string{"mass", "--no-such-flag"}) {
		t.Fatal("--help hides an unknown flag, so this test would prove nothing")
	}
	for _, path := range records(t, "flags.txt") {
		lines, err := readCases(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, line := range lines {
			arguments := words(line)[1:]
			last := len(arguments) - 1
			takesValue := !strings.HasPrefix(arguments[last], "-")
			if !accepts(arguments) {
				t.Errorf("%s: %s is refused", path, line)
			} else if takesValue && accepts(arguments[:last]) {
				t.Errorf("%s: %s: the flag takes no value", path, line)
			}
		}
	}
}
