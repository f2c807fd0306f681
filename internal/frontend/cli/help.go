package cli

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"
)

// questions group the commands in the first help, which should fit a screen.
var questions = []struct {
	text     string
	commands []string
}{
	{"What does this molecule look like?", []string{"peaks", "mass", "batch"}},
	{"What is in this spectrum?", []string{"match", "find"}},
	{"How much of it is labelled?", []string{"fit", "correct"}},
	{"Other commands:", []string{"serve", "elements", "sums", "theodolite", "completion"}},
}

const helpEnding = `
With no command it runs peaks:
  isopeak C8H10N4O2 --adduct "[M+H]+" --top 5

isopeak COMMAND --help has a command's flags and columns, and --version the version.
Exit status: 0 done, 1 bad input or a failed write, 2 bad usage, 3 some rows failed.
`

// setFirstHelp leaves the root's flags, which are those of peaks, to that command's help.
func setFirstHelp(root *cobra.Command) {
	commandHelp := root.HelpFunc()
	root.SetHelpFunc(func(c *cobra.Command, args []string) {
		if c == root {
			writeFirstHelp(c.OutOrStdout(), root)
		} else {
			commandHelp(c, args)
		}
	})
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
