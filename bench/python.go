package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/text/number"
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

func installPackage() {
	install := exec.Command(cached("venv/bin/pip"), "-q", "--disable-pip-version-check", "install", *root)
	install.Stderr = os.Stderr
	check(install.Run())
}

func runPython() {
	installPackage()
	check(os.Setenv("BENCH_LIST", compoundList()))
	both := startPython() // two processes would sit on two cores, whose speeds may differ
	defer both.stop()
	heading("Case", "Results", "IsoSpecPy's", "isopeak", "IsoSpecPy", "Ratio")
	compare := func(title string, our, their []string) {
		_, n := both.ask(1, our...)
		_, theirN := both.ask(1, their...)
		t := race(both.timer(our...), both.timer(their...))
		row(title, number.Grouped(int(n)), number.Grouped(int(theirN)), seconds(t[0]), seconds(t[1]), ratio(t[1]/t[0]))
	}
	for _, c := range fineCases() {
		_, p := c.ours()
		call := []string{c.formula, c.query, fmt.Sprint(c.value), c.sort}
		compare(c.title, append([]string{"ours"}, call...), append(append([]string{"theirs"}, call...), fmt.Sprint(slices.Min(p.Probability)/slices.Max(p.Probability))))
	}
	for _, rows := range []string{"all", "distinct"} {
		compare("batch on all cores: "+rows+" formulas, cover 0.999", []string{"our_list", rows}, []string{"their_list", rows})
	}
}
