package main

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"time"

	"github.com/isopeak/isopeak/internal/text/number"
)

func saved(name, text string) string {
	check(os.WriteFile(cached(name), []byte(text), 0o666))
	return cached(name)
}

// compoundList is the file that -list names, or as many lipids as LIPID MAPS has.
func compoundList() string {
	if *list != "" {
		return *list
	}
	random, text := rand.New(rand.NewPCG(5, 6)), []byte("name\tformula\n")
	for i := range 57_599 {
		carbons := 20 + random.IntN(60)
		text = fmt.Appendf(text, "lipid %d\tC%dH%d%sO%d%s\n", i, carbons, 2*(carbons-random.IntN(9)),
			[]string{"", "N", "N2"}[random.IntN(3)], 2+random.IntN(18), []string{"", "P", "P", "S"}[random.IntN(4)])
	}
	return saved("lipids.tsv", string(text))
}

func proteome() string {
	if *fasta != "" {
		return *fasta
	}
	random, text := rand.New(rand.NewPCG(7, 8)), []byte{}
	for i := range 4400 {
		text = fmt.Appendf(text, "\n>protein%d\n", i)
		for range 50 + random.IntN(520) {
			text = append(text, "ACDEFGHIKLMNPQRSTVWY"[random.IntN(20)])
		}
	}
	return saved("proteins.fasta", string(text))
}

// A job is a whole process, which writes to the null device.
type job struct {
	command func() *exec.Cmd
}

func isopeakJob(args ...string) *job {
	return &job{command: func() *exec.Cmd { return exec.Command(cached("isopeak"), append(args, "--quiet")...) }}
}

func (j *job) run() {
	if err, exit := j.command().Run(), new(*exec.ExitError); !errors.As(err, exit) || (*exit).ExitCode() != 3 { // some bad rows
		check(err)
	}
}

// memory is the greatest resident size that a run is seen to have. It needs Linux.
func (j *job) memory() (size float64) {
	command := j.command()
	check(command.Start())
	for now := 1.0; now > 0; time.Sleep(time.Millisecond) {
		now = residentPeak(strconv.Itoa(command.Process.Pid))
		size = max(size, now)
	}
	_ = command.Wait() // run has checked the status
	return size
}

func runBatch() {
	path := compoundList()
	header, body, _ := strings.Cut(string(must(os.ReadFile(path))), "\n")
	rows, tenfold := strings.Count(body, "\n"), saved("tenfold.tsv", header+"\n"+strings.Repeat(body, 10))
	cover := func(path, threads string) *job { return isopeakJob("batch", path, "--cover", "0.999", "-j", threads) }
	loop := &job{command: func() *exec.Cmd { return pythonCommand("loop.py", path) }}
	ours, theirs := bytes.Count(must(cover(path, "2").command().Output()), []byte("\n")), bytes.Count(must(loop.command().Output()), []byte("\n"))
	fmt.Printf("Lines written: %s by isopeak, %s by the loop.\n\n", number.Grouped(ours), number.Grouped(theirs))

	jobs := []*job{loop, cover(path, "1"), cover(path, "2"), cover(tenfold, "2"), isopeakJob("batch", proteome())}
	var timers []timer
	for _, j := range jobs {
		timers = append(timers, timed(j.run))
	}
	alone, together := control()
	times := race(append(timers, alone, together)...)
	defer fmt.Printf("\nTwo threads give %s one, and plain arithmetic gets %s.\n", ratio(times[1]/times[2]), ratio(times[5]/times[6]))
	heading("Run", "Rows", "Time", "Rows a second", "Against the loop", "Memory")
	for i, n := range []int{rows, rows, rows, 10 * rows, bytes.Count(append([]byte("\n"), must(os.ReadFile(proteome()))...), []byte("\n>"))} {
		against := ""
		if i == 1 || i == 2 {
			against = ratio(times[0] / times[i])
		}
		row([]string{"Python loop, cover 0.999", "isopeak, one thread", "isopeak, two threads", "The list ten times", "Proteome, nominal"}[i],
			number.Grouped(n), seconds(times[i]), number.Grouped(int(float64(n)/times[i]/100)*100), against, bytesText(jobs[i].memory()))
	}
}
