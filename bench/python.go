package main

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
)

// A python is a running copy of peer/calls.py.
type python struct{ *process }

func pythonCommand(script string, args ...string) *exec.Cmd {
	return exec.Command(cached("venv/bin/python"), append([]string{filepath.Join(*root, "bench", "peer", script)}, args...)...)
}

func startPython() python { return python{start(pythonCommand("calls.py"))} }

// ask returns the seconds for one call, and a figure from its result.
func (p python) ask(repeats int, call ...string) (seconds, figure float64) {
	must(fmt.Fprintln(p.in, repeats, strings.Join(call, " ")))
	must(fmt.Fscanln(p.out, &seconds, &figure))
	return seconds, figure
}

func (p python) timer(call ...string) timer {
	return func(repeats int) float64 {
		seconds, _ := p.ask(repeats, call...)
		return seconds
	}
}
