package main

import (
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"
)

// A timer makes a call some number of times, and returns the seconds for one.
type timer func(repeats int) float64

func timed(call func()) timer {
	return func(repeats int) float64 {
		start := time.Now()
		for range repeats {
			call()
		}
		return time.Since(start).Seconds() / float64(repeats)
	}
}

// race runs the timers in turn, several times over, and returns each one's median.
func race(timers ...timer) []float64 {
	const turn = 0.02 // seconds
	repeats, slowest := make([]int, len(timers)), 0.0
	for i, t := range timers {
		once := t(1)
		if once < 1 {
			once = t(1 + int(turn/10/once))
		}
		repeats[i], slowest = 1+int(turn/once), max(slowest, once)
	}
	rounds := 11
	if slowest > 0.3 {
		rounds = 5
	}
	samples := make([][]float64, len(timers))
	for range rounds {
		for i, t := range timers {
			samples[i] = append(samples[i], t(repeats[i]))
		}
	}
	medians := make([]float64, len(timers))
	for i, s := range samples {
		medians[i] = median(s)
	}
	return medians
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// inChild runs one of the children in a new process, and returns what it prints.
func inChild(name string, args ...string) string {
	command := exec.Command(must(os.Executable()), append([]string{"-root", *root, "-path", *path, "-child", name}, args...)...)
	command.Stderr = os.Stderr
	return string(must(command.Output()))
}

func heading(columns ...string) {
	fmt.Printf("| %s |\n|---|%s\n", strings.Join(columns, " | "), strings.Repeat("--:|", len(columns)-1))
}

func row(cells ...string) { fmt.Printf("| %s |\n", strings.Join(cells, " | ")) }

func seconds(s float64) string { return scaled(s*1e9, "ns", "µs", "ms", "s") }

func bytesText(n float64) string { return scaled(n, "B", "kB", "MB", "GB") }

func scaled(x float64, units ...string) string {
	for ; x >= 999.5 && len(units) > 1; units = units[1:] {
		x /= 1000
	}
	return fmt.Sprintf("%.3g %s", x, units[0])
}

func ratio(x float64) string {
	if x >= 20 {
		return fmt.Sprintf("%.0f×", x)
	}
	return fmt.Sprintf("%.*f×", map[bool]int{true: 2, false: 1}[x < 2], x)
}

// residentPeak is a process's greatest resident size in bytes, or 0 once it has ended.
func residentPeak(process string) (size float64) {
	status, _ := os.ReadFile("/proc/" + process + "/status")
	if _, rest, found := strings.Cut(string(status), "VmHWM:"); found {
		must(fmt.Sscan(rest, &size))
	}
	return size * 1024
}
