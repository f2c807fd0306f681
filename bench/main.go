// Command bench runs the side-by-side benchmarks, and prints Markdown tables.
// Start it with bench/run, which builds it and the command.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/isopeak/isopeak/internal/machine/kernel"
)

type section struct {
	name, summary string
	peers         string // the group that peer/install must install first, if any
	run           func()
}

var sections = append([]section{
	{"fine", "the fine structure against IsoSpec, on one thread and warm memory", "patterns", runFine},
	{"first", "the first call in a fresh process, against IsoSpec's", "patterns", runFirst},
	{"threads", "two threads against one", "patterns", runThreads},
	{"memory", "working memory at k and 10k peaks", "patterns", runMemory},
	{"output", "writing many peaks, and starting up", "patterns", runOutput},
	{"views", "merged views against brainpy and IsoSpec", "patterns", runViews},
	{"batch", "a compound list to TSV, as whole processes, against a Python loop over IsoSpecPy", "patterns", runBatch},
	{"python", "the Python package against IsoSpecPy", "patterns", runPython},
	{"find", "the search for formulas, against find-mfs", "patterns", runFind},
	{"correct", "natural-abundance correction, against IsoCor", "patterns", runCorrect},
	{"paper", "the experiments of Kreitzberg, Lucke and Serang", "patterns", runPaper},
	{"sums", "the method auto on any lists", "patterns", runSums},
}, onSpectra...)

// onSpectra are the sections that need the folder of -spectra.
var onSpectra = []section{
	{"deconvolve", "the masses in single spectra, against OpenMS's Deisotoper and IsoDec", "spectra", runDeconvolve},
	{"features", "the masses in a run, as whole processes, against biosaur2", "biosaur", runFeatures},
	{"growth", "deconvolution's time for ten times the peaks", "", runGrowth},
	{"runs", "match in a run of 200 MB, against OpenMS's reading of it", "spectra", runRuns},
}

var (
	spectraFolder = flag.String("spectra", os.Getenv("BENCH_SPECTRA"), "for deconvolve, features, growth and runs: a `FOLDER` of spectra, with their masses.tsv (default: $BENCH_SPECTRA)")
	tracerTables  = flag.String("tracer", "", "for correct: the `FOLDER` of AccuCor's C_, D_ and N_Sample_Input_Simple.csv (default: examples/tracer.csv)")
	root          = flag.String("root", ".", "the repository")
	only          = flag.String("only", "", "run only the cases that match this regular expression")
	path          = flag.String("path", kernel.Best().String(), "the kernels to use: plain, neon, avx2 or avx512")
	plots         = flag.String("plots", "", "write plots to this folder")
	list          = flag.String("list", "", "a TSV file with the columns name and formula (default: generated lipids)")
	fasta         = flag.String("fasta", "", "a FASTA file of proteins (default: generated ones)")
	child         = flag.String("child", "", "make one measurement in this process (used by bench itself)")
)

// children are the measurements that need a process of their own.
var children = map[string]func(args []string){"first": firstCall, "peak": peakMemory}

func main() {
	log.SetFlags(0)
	flag.Usage = func() {
		fmt.Fprintln(os.Stderr, "usage: bench/run [flags] [SECTION...]\n\nSections (fine by default; all runs every one):")
		for _, s := range sections {
			fmt.Fprintf(os.Stderr, "  %-10s %s\n", s.name, s.summary)
		}
		fmt.Fprintln(os.Stderr, "\nFlags:")
		flag.PrintDefaults()
	}
	flag.Parse()
	for kernel.Active.String() != *path {
		if kernel.Active--; kernel.Active < 0 {
			log.Fatalf("this processor has no path %q", *path)
		}
	}
	if *child != "" {
		children[*child](flag.Args())
		return
	}
	for _, s := range chosen(flag.Args()) {
		fmt.Printf("\n## %s: %s\n\n", s.name, s.summary)
		if *spectraFolder == "" && slices.ContainsFunc(onSpectra, func(other section) bool { return other.name == s.name }) {
			fmt.Println("Skipped: this needs measured spectra. Give their folder with -spectra or BENCH_SPECTRA; see docs/benchmarks.md.")
			continue
		}
		if s.peers != "" {
			install(s.peers)
		}
		s.run()
	}
}

func chosen(names []string) (picked []section) {
	if len(names) == 0 {
		return sections[:1]
	}
	for _, name := range names {
		i := slices.IndexFunc(sections, func(s section) bool { return s.name == name })
		switch {
		case name == "all":
			return sections
		case i < 0:
			log.Fatalf("there is no section %q; see bench/run -help", name)
		}
		picked = append(picked, sections[i])
	}
	return picked
}

// wanted says whether -only lets a case run.
func wanted(title string) bool { return must(regexp.MatchString(*only, title)) }

func install(peers string) {
	command := exec.Command(filepath.Join(*root, "bench", "peer", "install"), peers)
	command.Stderr = os.Stderr
	check(command.Run())
}

func cached(name string) string { return filepath.Join(*root, ".cache", "bench", name) }

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}
