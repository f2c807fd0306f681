package main

import (
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strings"
)

var (
	// In a help text, one space and a word in capitals or "a,b" follow a flag that takes a value.
	flagLine = regexp.MustCompile(`(?m)^  (?:(-\w), |    )(--[\w-]+)( \S+)?  `)
	// Commands are listed by a name and a sentence.
	commandLine = regexp.MustCompile(`(?m)^  ([a-z]+)  +[A-Z]`)
)

// listFlags gives a line for each spelling of each flag of each command: "isopeak batch -k 3". The value is one that
// the cases give to that flag, and a switch has none. A flag that no case gives a value is an error.
func listFlags(released program, cases []string) (lines []string, err error) {
	rootHelp, err := exec.Command(string(released), "--help").Output()
	if err != nil {
		return nil, err
	}
	commands := []string{""}
	for _, found := range commandLine.FindAllStringSubmatch(string(rootHelp), -1) {
		commands = append(commands, found[1])
	}
	for _, command := range commands {
		help, err := exec.Command(string(released), strings.Fields(command+" --help")...).Output()
		if err != nil {
			return nil, fmt.Errorf("%s --help: %w", command, err)
		}
		for _, found := range flagLine.FindAllStringSubmatch(string(help), -1) {
			spellings := strings.Fields(found[1] + " " + found[2])
			value := ""
			if found[3] != "" {
				value = valueOf(spellings, cases)
				if value == "" {
					return nil, fmt.Errorf("commands.txt needs a case with %s", found[2])
				}
			}
			for _, spelling := range spellings {
				lines = append(lines, strings.Join(word.FindAllString("isopeak "+command+" "+spelling+" "+value, -1), " "))
			}
		}
	}
	return lines, nil
}

// valueOf gives the first value that a case gives to a flag, with its quotes.
func valueOf(spellings, cases []string) string {
	for _, line := range cases {
		arguments := word.FindAllString(line, -1)
		for i, argument := range arguments[:len(arguments)-1] {
			if slices.Contains(spellings, argument) {
				return arguments[i+1]
			}
		}
	}
	return ""
}
