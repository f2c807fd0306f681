// Command instructions counts the instructions that arm64 executes for the most probable peaks in
// order, with NEON and with plain Go. docs/benchmarks.md has its results. It needs qemu-aarch64.
//
//	go run ./bench/instructions [-formula F] [-top K]
//
// It builds itself for arm64, and runs that under the emulator, which logs each block of
// instructions that it executes. The count is of a second call, on warm memory.
// The log is a temporary file, which grows with K.
package main

import (
	"bufio"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/machine/kernel"
)

var (
	formula  = flag.String("formula", "C2934H4615N781O897S39", "the molecule, by default albumin")
	top      = flag.Int("top", 100_000, "the number of peaks")
	emulated = flag.String("emulated", "", "only calculate, on this path, as the run under the emulator does")
)

// A stage is the functions whose names, after a package's path, start in one of these ways.
type stage struct {
	title     string
	functions []string
}

var stages = []stage{
	{"Finding the cuts", []string{"kernel.Split", "kernel.split"}},
	{"Making records", []string{"kernel.Records", "kernel.records"}},
	{"Distribution", []string{"kernel.Distribute", "kernel.distribute"}},
	{"Finishing the sort", []string{"kernel.SortLocally", "kernel.sortLocally", "kernel.copyWhileAscending", "bucketsort.(*Sorter).sortNeighbours", "bucketsort.insert"}},
	{"Sums and products", []string{"kernel.SumsAndProducts", "kernel.sumsAndProducts"}},
	{"The whole call", []string{""}},
}

func main() {
	log.SetFlags(0)
	flag.Parse()
	run := compare
	if *emulated != "" {
		run = calculate
	}
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

// mark shows in the log where the counted call starts and ends.
//
//go:noinline
func mark() {}

func calculate() error {
	runtime.LockOSThread() // the count is of one thread
	if *emulated == kernel.Plain.String() {
		kernel.Active = kernel.Plain
	}
	molecule, err := isopeak.Parse(*formula)
	if err != nil {
		return err
	}
	var calculator isopeak.Calculator
	var pattern isopeak.Pattern
	query := isopeak.Query{Top: *top, Threads: 1}
	if err := calculator.Fine(&pattern, molecule, query); err != nil {
		return err
	}
	mark()
	defer mark()
	return calculator.Fine(&pattern, molecule, query)
}

func compare() error {
	folder, err := os.MkdirTemp("", "instructions")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	program := filepath.Join(folder, "arm64")
	build := exec.Command("go", "build", "-o", program, "github.com/isopeak/isopeak/bench/instructions")
	build.Env = append(os.Environ(), "GOOS=linux", "GOARCH=arm64", "CGO_ENABLED=0")
	if output, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("building for arm64: %w\n%s", err, output)
	}
	plain, err := count(program, kernel.Plain)
	if err != nil {
		return err
	}
	neon, err := count(program, kernel.NEON)
	if err != nil {
		return err
	}
	fmt.Printf("Instructions for the top %d of %s\n\n| Stage | Plain Go | NEON | Ratio |\n|---|--:|--:|--:|\n", *top, *formula)
	for _, s := range stages {
		before, after := s.total(plain), s.total(neon)
		fmt.Printf("| %s | %d | %d | %.2f |\n", s.title, before, after, float64(before)/float64(after))
	}
	return nil
}

func (s stage) total(counts map[string]int) (total int) {
	for function, count := range counts {
		for _, prefix := range s.functions {
			if strings.HasPrefix(function, prefix) {
				total += count
			}
		}
	}
	return total
}

// count runs the program on a path, and returns the instructions between its marks, by function.
func count(program string, path kernel.Path) (map[string]int, error) {
	logFile := program + ".log"
	emulator := exec.Command("qemu-aarch64", "-d", "in_asm,exec,nochain", "-D", logFile, program,
		"-emulated", path.String(), "-formula", *formula, "-top", fmt.Sprint(*top))
	// Neither the collector nor preemption should add to the count.
	emulator.Env = append(os.Environ(), "GOGC=off", "GODEBUG=asyncpreemptoff=1")
	if output, err := emulator.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("running the emulator: %w\n%s", err, output)
	}
	file, err := os.Open(logFile)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return readLog(file)
}

// readLog adds up qemu's log. That lists a block's instructions once, and then has a line for
// each time that a thread executes it:
//
//	IN: FUNCTION
//	0xADDRESS:  INSTRUCTION
//	...
//	Trace THREAD: HOST [STATE/ADDRESS/STATE/STATE] FUNCTION
func readLog(r io.Reader) (map[string]int, error) {
	counts := map[string]int{}  // by function
	lengths := map[string]int{} // of the blocks, by their addresses
	var block string            // that is being listed
	var counted string          // the thread that is between its marks
	lines := bufio.NewScanner(r)
	for lines.Scan() {
		head, rest, _ := strings.Cut(lines.Text(), ":")
		switch {
		case head == "IN":
			block = ""
		case strings.HasPrefix(head, "0x"):
			if block == "" {
				block = strings.TrimLeft(head, "0x")
				lengths[block] = 0
			}
			lengths[block]++
		case strings.HasPrefix(head, "Trace"):
			state, function, _ := strings.Cut(rest, "] ")
			if function == "main.mark" {
				if counted != "" {
					return counts, nil
				}
				counted = head
			}
			if head != counted {
				continue
			}
			_, address, _ := strings.Cut(state, "/")
			address, _, _ = strings.Cut(address, "/")
			length := lengths[strings.TrimLeft(address, "0")]
			if length == 0 {
				return nil, fmt.Errorf("the emulator has not listed the block of %q", lines.Text())
			}
			counts[withoutPath(function)] += length
		}
	}
	return nil, errors.Join(errors.New("the emulator's log ends before the second mark"), lines.Err())
}

// withoutPath leaves a function's name, and the last name in its package's path.
func withoutPath(function string) string {
	function, _, _ = strings.Cut(function, "[")
	return function[strings.LastIndexByte(function, '/')+1:]
}
