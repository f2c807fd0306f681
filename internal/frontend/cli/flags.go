package cli

import (
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/isopeak/isopeak/internal/app/options"
)

// A setter is a flag that passes each of its values to a function.
type setter struct {
	set  func(string) error
	kind string
}

func (s setter) Set(value string) error { return s.set(value) }
func (s setter) Type() string           { return s.kind }
func (setter) String() string           { return "" }

func addFlag(c *cobra.Command, name, short, usage string, choices []string, set func(string) error) *pflag.Flag {
	c.Flags().SortFlags = false
	flag := c.Flags().VarPF(setter{func(value string) error {
		err := set(value)
		if _, named := err.(options.UsageError); err != nil && !named {
			return options.Usagef("--%s: %w", name, err)
		}
		return err
	}, "string"}, name, short, usage)
	// Registering fails only for a flag that does not exist.
	_ = c.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
	return flag
}

// optionFlags adds a flag for each option in scope, and those that name files.
func (a *app) optionFlags(c *cobra.Command, scope options.Scope) {
	for _, option := range options.All {
		if option.Scope&scope == 0 {
			continue
		}
		flag := addFlag(c, option.Name, option.Short, option.Usage, option.Choices, func(value string) error {
			return a.options.Set(scope, option.Name, value)
		})
		if option.Switch {
			flag.NoOptDefVal, flag.Value = "true", setter{flag.Value.Set, "bool"}
		}
	}
	if scope&options.Resolving != 0 {
		c.Flags().StringVar(&a.resolutions, "resolution-table", "", "in place of --resolution, a `FILE` of measured m/z and resolving power")
	}
	if scope&options.Abundances == 0 {
		return
	}
	c.Flags().StringVar(&a.elements, "elements", "", "add or replace elements from `FILE`, a line each: SYMBOL mass,abundance ...")
}

func (a *app) outputFlags(c *cobra.Command) {
	var formats []string
	for _, f := range outputFormats {
		formats = append(formats, string(f))
	}
	usage := "the output's `FORMAT`: " + strings.Join(formats, ", ") + " (default: by the file's extension, else table on a terminal and tsv in a pipe)"
	addFlag(c, "format", "", usage, formats, func(value string) error {
		i, err := options.Choose(value, formats)
		a.format = formats[i]
		return err
	})
	c.Flags().StringVarP(&a.output, "output", "o", "", "write to `FILE`, whole or not at all; gzipped if it ends in .gz")
	c.Flags().BoolVarP(&a.quiet, "quiet", "q", false, "no notes or progress; warnings and errors still show")
}
