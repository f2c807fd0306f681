// Compat records what a released isopeak command does, and its tests hold today's command to every such record.
// The script compat/record runs it, in this folder. docs/compatibility.md says what is promised.
//
//	compat RELEASED-COMMAND FOLDER
package main

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/rogpeppe/go-internal/txtar"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 {
		log.Fatal("usage: compat RELEASED-COMMAND FOLDER")
	}
	if err := recordRelease(program(os.Args[1]), os.Args[2]); err != nil {
		log.Fatal(err)
	}
}

func recordRelease(released program, folder string) error {
	commands, err := readCases("commands.txt")
	if err != nil {
		return err
	}
	if err := record(filepath.Join(folder, "commands.txtar"), commands, released.run); err != nil {
		return err
	}

	flags, err := listFlags(released, commands)
	if err != nil {
		return err
	}
	if err := os.WriteFile(filepath.Join(folder, "flags.txt"), []byte(strings.Join(flags, "\n")+"\n"), 0o666); err != nil {
		return err
	}

	requests, err := readCases("requests.txt")
	if err != nil {
		return err
	}
	s, err := released.serve()
	if err != nil {
		return err
	}
	defer s.stop()
	return record(filepath.Join(folder, "requests.txtar"), requests, s.ask)
}

// readCases gives a file's lines, without comments and empty ones.
func readCases(name string) (cases []string, err error) {
	text, err := os.ReadFile(name)
	for line := range strings.Lines(string(text)) {
		line = strings.TrimSpace(line)
		if line != "" && line[0] != '#' {
			cases = append(cases, line)
		}
	}
	return cases, err
}

// In a record, a case is a section named by this mark and its line, which holds its status. Its outputs follow.
const caseMark = "$ "

func record(name string, cases []string, try func(line string) (outcome, error)) error {
	var archive txtar.Archive
	for _, line := range cases {
		result, err := try(line)
		if err != nil {
			return fmt.Errorf("%s: %w", line, err)
		}
		archive.Files = append(archive.Files, txtar.File{Name: caseMark + line, Data: []byte(result.status)})
		archive.Files = append(archive.Files, result.outputs...)
	}
	return os.WriteFile(name, txtar.Format(&archive), 0o666)
}
