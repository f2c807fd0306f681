// Command bench runs the side-by-side benchmarks, and prints Markdown tables.
// Start it with bench/run, which builds the peers first.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"

	"github.com/isopeak/isopeak/internal/machine/kernel"
)

type section struct {
	name, summary string
	run           func()
}

var sections = []section{
	{"fine", "the fine structure against IsoSpec, on one thread and warm memory", runFine},
	{"first", "the first call in a fresh process, against IsoSpec's", runFirst},
	{"threads", "two threads against one", runThreads},
	{"memory", "working memory at k and 10k peaks", runMemory},
	{"output", "writing many peaks, and starting up", runOutput},
	{"views", "merged views against brainpy and IsoSpec", runViews},
	{"batch", "a compound list to TSV, as whole processes, against a Python loop over IsoSpecPy", runBatch},
	{"python", "the Python package against IsoSpecPy", runPython},
	{"find", "the search for formulas, against find-mfs", runFind},
	{"correct", "natural-abundance correction, against IsoCor", runCorrect},
	{"paper", "the experiments of Kreitzberg, Lucke and Serang", runPaper},
	{"sums", "the method auto on any lists", runSums},
}

var (
	tracerTables = flag.String("tracer", "", "for correct: the `FOLDER` of AccuCor's C_, D_ and N_Sample_Input_Simple.csv (default: examples/tracer.csv)")
	root         = flag.String("root", ".", "the repository")
	only         = flag.String("only", "", "run only the cases that match this regular expression")
	path         = flag.String("path", kernel.Best().String(), "the kernels to use: plain, avx2 or avx512")
	plots        = flag.String("plots", "", "write plots to this folder")
	list         = flag.String("list", "", "a TSV file with the columns name and formula (default: generated lipids)")
	fasta        = flag.String("fasta", "", "a FASTA file of proteins (default: generated ones)")
	child        = flag.String("child", "", "make one measurement in this process (used by bench itself)")
)

// children are the measurements that need a process of their own.
var children = map[string]func(args []string){"first": firstCall, "peak": peakMemory}

func main() {
	log.SetFlags(0)
	flag.Usage = func() {
		fmt.Fprintln(os.Stderr, "usage: bench/run [flags] [SECTION...]\n\nSections (fine by default; all runs every one):")
		for _, s := range sections {
			fmt.Fprintf(os.Stderr, "  %-8s %s\n", s.name, s.summary)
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
