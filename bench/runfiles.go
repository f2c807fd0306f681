package main

import (
	"bufio"
	"compress/gzip"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// madeOnce returns the path of a file in the cache, and writes it first if it is not there.
func madeOnce(name string, write func(io.Writer)) string {
	path := cached(filepath.Join("peers", name))
	if _, err := os.Stat(path); err == nil {
		return path
	}
	check(os.MkdirAll(filepath.Dir(path), 0o777))
	file := must(os.Create(path + ".part"))
	out := bufio.NewWriter(file)
	write(out)
	check(out.Flush())
	check(file.Close())
	check(os.Rename(file.Name(), path))
	return path
}

// plainRun is the run of the -spectra folder, without its gzip.
func plainRun() string {
	packed := knownMasses("run")[0].path
	return madeOnce(strings.TrimSuffix(filepath.Base(packed), ".gz"), func(out io.Writer) {
		file := must(os.Open(packed))
		defer file.Close()
		must(io.Copy(out, must(gzip.NewReader(file))))
	})
}

// repeatPeriod is the time after which a run's scans can come again, at their mean spacing.
func repeatPeriod(first, last float64, scans int) float64 {
	return (last - first) * float64(scans) / float64(scans-1)
}

// The parts of an mzML file that a repeat changes. Each expression's group is the text to replace.
var (
	spectrumCount = regexp.MustCompile(`<spectrumList count="(\d+)"`)
	spectrumID    = regexp.MustCompile(`<spectrum [^>]*?\bid="([^"]*)"`)
	spectrumIndex = regexp.MustCompile(`<spectrum [^>]*?\bindex="(\d+)"`)
	scanTime      = regexp.MustCompile(`name="scan start time" value="([^"]*)"`)
)

func replaceGroup(text string, part *regexp.Regexp, value any) string {
	at := part.FindStringSubmatchIndex(text)
	return text[:at[2]] + fmt.Sprint(value) + text[at[3]:]
}

// bigRun is an mzML file, with no index, that has the run's scans 30 times. Their times and ids keep rising.
func bigRun() string {
	const copies = 30
	return madeOnce("big.mzML", func(out io.Writer) {
		text := string(must(os.ReadFile(plainRun())))
		begin, end := strings.Index(text, "<spectrum "), strings.LastIndex(text, "</spectrum>")
		scans := strings.Split(text[begin:end], "</spectrum>")
		timeOf := func(scan string) float64 { return decimal(scanTime.FindStringSubmatch(scan)[1]) }
		period := repeatPeriod(timeOf(scans[0]), timeOf(scans[len(scans)-1]), len(scans))

		declaration, _, _ := strings.Cut(text, "?>")
		head := replaceGroup(text[strings.Index(text, "<mzML"):begin], spectrumCount, copies*len(scans))
		fmt.Fprint(out, declaration, "?>\n", head)
		for index := range copies * len(scans) {
			scan := scans[index%len(scans)]
			scan = replaceGroup(scan, scanTime, timeOf(scan)+period*float64(index/len(scans)))
			scan = replaceGroup(scan, spectrumID, fmt.Sprint("spectrum=", index+1))
			scan = replaceGroup(scan, spectrumIndex, index)
			fmt.Fprint(out, scan, "</spectrum>")
		}
		fmt.Fprint(out, "\n</spectrumList>\n</run>\n</mzML>\n")
	})
}

// adduct is the ion of the first of its charges.
func (k knownMass) adduct() string {
	var charge int
	must(fmt.Sscanf(k.charges, "%d", &charge))
	if charge == 1 {
		return "[M+H]+"
	}
	return fmt.Sprintf("[M+%dH]%d+", charge, charge)
}

// suspects is a list of 1,000 ions: the run's known peptides, and then random drug-like formulas.
// Those have 22 carbons or more, which puts them above m/z 300, where the scans begin.
func suspects() string {
	const count = 1000
	return madeOnce("suspects.csv", func(out io.Writer) {
		known, random := knownMasses("run"), rand.New(rand.NewPCG(9, 10))
		fmt.Fprintln(out, "name,formula,adduct")
		for i, k := range known {
			fmt.Fprintf(out, "peptide %d,%s,%s\n", i+1, k.formula, k.adduct())
		}
		for i := range count - len(known) {
			carbons, nitrogens, oxygens := 22+random.IntN(30), 1+random.IntN(6), 1+random.IntN(12)
			hydrogens := 2*carbons + 2 + nitrogens - 2*(3+random.IntN(12)) // less two for each ring or double bond
			other := []string{"", "", "", "S", "Cl", "F3"}[random.IntN(6)]
			hydrogens -= map[string]int{"Cl": 1, "F3": 3}[other]
			fmt.Fprintf(out, "suspect %d,C%dH%dN%dO%d%s,[M+H]+\n", i+1, carbons, hydrogens, nitrogens, oxygens, other)
		}
	})
}
