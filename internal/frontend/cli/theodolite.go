package cli

import (
	"bufio"
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/read/sheet"
	"github.com/isopeak/isopeak/internal/sums/selection"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/syntax"
	"github.com/isopeak/isopeak/topsum"
)

func (a *app) theodoliteCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "theodolite ELEMENTS FORMULA K [tree|tensor|bruteforce]",
		Short: "A drop-in for the script of Kreitzberg, Lucke and Serang",
		Long: `Takes the arguments of theodolite.py and prints its two tables: the K tallest
isotopologues, and the same with equal masses added up. Unlike the script, it normalises
each element's abundances. ELEMENTS is a file as for --elements, and must list every
element of the formula.

Columns:
  log(prob)  the natural logarithm of prob
  prob       the probability
  mass       in Da`,
		Example: `  isopeak theodolite elements.txt "H:2,S,O:4" 5`,
		Args:    needs(3, 4, "an element file, a formula such as H:2,S,O:4, a number of peaks, and perhaps a method"),
		RunE:    func(_ *cobra.Command, args []string) error { return a.theodolite(append(args, "tree")) },
	}
}

func (a *app) theodolite(args []string) error {
	method, err := options.Choose(args[3], selection.MethodNames[1:])
	if err != nil {
		return options.Usagef("the method: %w", err)
	}
	k, err := number.Count(args[2])
	if err != nil || k < 0 {
		return options.Usagef("%q is not a number of peaks", syntax.Clip(args[2]))
	}
	a.elements = args[0]
	j, err := a.job()
	if err != nil {
		return err
	}
	m, err := j.Table.Parse(args[1])
	if err != nil {
		return err
	}
	// The script has no table of its own to fall back on.
	listed := map[string]bool{}
	for line := range strings.Lines(a.options.Elements) {
		first, _, _ := strings.Cut(strings.Join(strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(" \t,;\"\u00a0", r) }), " "), " ")
		listed[sheet.Word(first)] = true
	}
	for _, symbol := range slices.Sorted(maps.Keys(m.Composition())) {
		if !listed[strings.ToLower(symbol)] {
			return fmt.Errorf("%s does not list %s", inputName(args[0]), symbol)
		}
	}
	p := new(isopeak.Pattern)
	if k > 0 {
		if p, err = isopeak.Fine(m, isopeak.Query{Top: k, LogProbability: true, Method: topsum.Tree + topsum.Method(method)}); err != nil {
			return err
		}
	}
	return printTheodolite(p)
}

func printTheodolite(p *isopeak.Pattern) error {
	out := bufio.NewWriter(standardOutput{})
	fmt.Fprintf(out, "Largest values in X_1*X_2*...:\n%-8s %-8s %-8s\n", "log(prob)", "prob", "mass")
	type peak struct{ probability, mass float64 }
	var merged []peak
	places := map[string]int{}
	for i, mass := range p.MZ {
		fmt.Fprintf(out, "%8f %8f %8f\n", p.LogProbability[i], p.Probability[i], mass)
		key := strconv.FormatFloat(mass, 'e', 13, 64)
		if _, known := places[key]; !known {
			places[key], merged = len(merged), append(merged, peak{0, mass})
		}
		merged[places[key]].probability += p.Probability[i]
	}
	slices.SortFunc(merged, func(a, b peak) int {
		return cmp.Or(cmp.Compare(b.probability, a.probability), cmp.Compare(b.mass, a.mass))
	})
	fmt.Fprintf(out, "\nMost abundant peaks:\n%-8s %-8s\n", "prob", "mass")
	for _, peak := range merged {
		fmt.Fprintf(out, "%8f %8f\n", peak.probability, peak.mass)
	}
	return out.Flush()
}
