package cli

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// questions group the commands in the first help, which should fit a screen.
var questions = []struct {
	text     string
	commands []string
}{
	{"What does this molecule look like?", []string{"peaks", "mass", "batch"}},
	{"What is in this spectrum?", []string{"match", "find", "deconvolve"}},
	{"How much of it is labelled?", []string{"fit", "correct"}},
	{"Other commands:", []string{"serve", "elements", "sums", "theodolite", "completion"}},
}

const helpEnding = `
With no command it runs peaks:
  isopeak C8H10N4O2 --adduct "[M+H]+" --top 5

isopeak COMMAND --help has a command's flags and columns, and --version the version.
Exit status: 0 done, 1 bad input or a failed write, 2 bad usage, 3 some rows failed.
`

// topics group the flags that commands share, in the order of the help. A command's other flags come first.
var topics = []struct{ heading, flags string }{
	{"Ions and isotopes", "adduct charge precursor isolate abundance define elements"},
	{"The instrument", "nominal resolution analyzer fwhm resolution-table profile step shape bin ions seed"},
	{"The spectrum", "scan rt points ppm"},
	{"The table", "formula-column name-column adduct-column charge-column charge-means keep sheet sequence errors strict"},
	{"Files", "output format columns plot plot-range plot-title plot-layout encoding"},
	{"Running", "threads max-peaks method quiet help"},
}

const (
	// helpWidth is within the 120 columns with which a Windows terminal opens.
	helpWidth = 118

	// mostUngrouped flags need no headings.
	mostUngrouped = 12
)

// setHelp leaves the root's flags, which are those of peaks, to that command's help.
func setHelp(root *cobra.Command) {
	plainHelp := root.HelpFunc()
	root.SetHelpFunc(func(c *cobra.Command, args []string) {
		switch shown := shownFlags(c); {
		case c == root:
			writeFirstHelp(c.OutOrStdout(), root)
		case len(shown) > mostUngrouped:
			writeGroupedHelp(c.OutOrStdout(), c, shown)
		default:
			plainHelp(c, args)
		}
	})
}

func shownFlags(c *cobra.Command) (shown []*pflag.Flag) {
	c.Flags().VisitAll(func(flag *pflag.Flag) {
		if !flag.Hidden {
			shown = append(shown, flag)
		}
	})
	return shown
}

func writeGroupedHelp(out io.Writer, c *cobra.Command, flags []*pflag.Flag) {
	var shared strings.Builder
	for _, topic := range topics {
		var group []*pflag.Flag
		for _, name := range strings.Fields(topic.flags) {
			if i := slices.IndexFunc(flags, func(flag *pflag.Flag) bool { return flag.Name == name }); i >= 0 {
				group = append(group, flags[i])
				flags = slices.Delete(flags, i, i+1)
			}
		}
		shared.WriteString(flagSection(topic.heading, group))
	}
	fmt.Fprintf(out, "%s\n\nUsage:\n  %s\n\nExamples:\n%s\n", c.Long, c.UseLine(), c.Example)
	fmt.Fprint(out, flagSection("Flags", flags), shared.String())
}

// flagSection is empty if there are no flags.
func flagSection(heading string, flags []*pflag.Flag) string {
	if len(flags) == 0 {
		return ""
	}
	var set pflag.FlagSet // which keeps their order
	for _, flag := range flags {
		set.AddFlag(flag)
	}
	return "\n" + heading + ":\n" + set.FlagUsagesWrapped(helpWidth)
}

func writeFirstHelp(out io.Writer, root *cobra.Command) {
	root.InitDefaultCompletionCmd()
	summaries := map[string]string{}
	for _, c := range root.Commands() {
		summaries[c.Name()] = c.Short
	}
	fmt.Fprintln(out, "isopeak computes exact isotope patterns for mass spectrometry.")
	for _, question := range questions {
		fmt.Fprintf(out, "\n%s\n", question.text)
		for _, name := range question.commands {
			fmt.Fprintf(out, "  %-11s %s\n", name, summaries[name])
		}
	}
	fmt.Fprint(out, helpEnding)
}
