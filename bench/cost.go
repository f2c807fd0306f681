package main

import (
	"bytes"
	"encoding/json"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"time"
)

// A cost is what some work took.
type cost struct {
	Clock, Processor float64 // seconds
	memory           float64 // a whole process's greatest resident size, in bytes
}

// A trial does some work once.
type trial func() cost

// takeTurns is race for work that may take seconds. It runs the trials in turn, for as many rounds as
// fit into its budget but at least once, and returns each one's median costs.
func takeTurns(trials ...trial) []cost {
	const mostRounds, budget = 11, 10 * time.Second
	samples := make([][]cost, len(trials))
	for began, round := time.Now(), 0; round < mostRounds && time.Since(began) < budget; round++ {
		for i, t := range trials {
			samples[i] = append(samples[i], t())
		}
	}
	medians := make([]cost, len(trials))
	for i, costs := range samples {
		var clock, processor, memory []float64
		for _, c := range costs {
			clock, processor, memory = append(clock, c.Clock), append(processor, c.Processor), append(memory, c.memory)
		}
		medians[i] = cost{median(clock), median(processor), median(memory)}
	}
	return medians
}

// onOneThread times a call in this process. The garbage collector gets no thread of its own.
func onOneThread(call func()) trial {
	return func() cost {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
		clock, processor := time.Now(), processorTime()
		call()
		return cost{Clock: time.Since(clock).Seconds(), Processor: processorTime() - processor}
	}
}

// withThreads holds a command's runtime and numerical libraries to a number of threads.
func withThreads(threads int, command *exec.Cmd) *exec.Cmd {
	command.Env = os.Environ()
	for _, name := range []string{"GOMAXPROCS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "NUMBA_NUM_THREADS"} {
		command.Env = append(command.Env, name+"="+strconv.Itoa(threads))
	}
	return command
}

// wholeProcess times a command from its start to its end, and keeps what it last printed.
func wholeProcess(output *bytes.Buffer, threads int, program string, args ...string) trial {
	const pollEvery = 2 * time.Millisecond
	return func() (c cost) {
		var messages bytes.Buffer
		output.Reset()
		command := withThreads(threads, exec.Command(program, args...))
		command.Stdout, command.Stderr = output, &messages
		began := time.Now()
		check(command.Start())
		for now := 1.0; now > 0; time.Sleep(pollEvery) {
			now = residentPeak(strconv.Itoa(command.Process.Pid))
			c.memory = max(c.memory, now)
		}
		if err := command.Wait(); err != nil {
			log.Fatalf("%s: %v\n%s", command, err, &messages)
		}
		c.Clock = time.Since(began).Seconds()
		c.Processor = (command.ProcessState.UserTime() + command.ProcessState.SystemTime()).Seconds()
		return c
	}
}

// A spectraPeer is a running copy of peer/spectra.py.
type spectraPeer struct{ *process }

type peerRequest struct {
	Call      string
	Files     []string
	MaxCharge int
}

func startSpectraPeer() spectraPeer {
	command := exec.Command(cached("peers/spectra/bin/python"), filepath.Join(*root, "bench", "peer", "spectra.py"))
	return spectraPeer{start(withThreads(1, command))}
}

// ask returns the cost of a call on all the files, and what it found in each.
func (p spectraPeer) ask(request peerRequest) (cost, [][]float64) {
	var answer struct {
		cost
		Found [][]float64
	}
	check(json.NewEncoder(p.in).Encode(request))
	check(json.Unmarshal(must(p.out.ReadBytes('\n')), &answer))
	answer.memory = residentPeak(strconv.Itoa(p.command.Process.Pid))
	return answer.cost, answer.Found
}
