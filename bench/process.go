package main

import (
	"bufio"
	"io"
	"os"
	"os/exec"
)

// A process answers each line that it is sent with a line.
type process struct {
	command *exec.Cmd
	in      io.WriteCloser
	out     *bufio.Reader
}

func start(command *exec.Cmd) *process {
	command.Stderr = os.Stderr
	p := &process{command, must(command.StdinPipe()), bufio.NewReader(must(command.StdoutPipe()))}
	check(command.Start())
	return p
}

// keepWarm makes malloc keep freed memory mapped, as reused arrays are.
func keepWarm(command *exec.Cmd) {
	command.Env = append(os.Environ(), "MALLOC_MMAP_MAX_=0", "MALLOC_TRIM_THRESHOLD_=17179869184")
}

func (p *process) stop() {
	check(p.in.Close())
	check(p.command.Wait())
}
