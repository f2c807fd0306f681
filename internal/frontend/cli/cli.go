// Package cli is the isopeak command. It reads flags and files, and leaves the
// rest to the app wing.
package cli

import (
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"strings"
	"syscall"

	"github.com/spf13/cobra"
	"golang.org/x/text/encoding"

	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/write/outfile"
)

// Exit statuses.
const (
	statusDone = iota
	statusFailed
	statusUsage
	statusBadRows
)

// A status ends the program with a code, when all has been said.
type status int

func (s status) Error() string { return fmt.Sprint("exit status ", int(s)) }

// An app is the state of one run.
type app struct {
	options        options.Options
	elements       string
	resolutions    string
	encoding       encoding.Encoding // nil unless --encoding is given
	format, output string
	plot           string
	quiet          bool
	running        *cobra.Command  // nil until the arguments are read
	inputs         []string        // the files read, which no output may replace
	written        []*outfile.File // which finishFiles puts in place
	said           map[remark.Remark]bool
}

// Main runs the command with its arguments, and returns the exit status.
func Main(args []string) int {
	// A write then fails instead of killing the process, which can tidy up.
	signal.Ignore(syscall.SIGPIPE)
	a := new(app)
	root := a.root()
	root.SetArgs(append([]string{}, orPage(args)...))
	command, err := root.ExecuteC()
	err = a.finishFiles(err)
	var code status
	switch {
	case err == nil || closedPipe(err):
		return statusDone
	case errors.As(err, &code):
		return int(code)
	}
	if usage := new(options.UsageError); errors.As(err, usage) || a.running == nil {
		if usage.Unwrap() != nil && a.running == nil {
			err = usage // without the flag package's own words around it
		}
		path := command.CommandPath()
		if command == root && len(args) > 0 {
			path += " --help, and for the flags, isopeak peaks"
		}
		fmt.Fprintf(os.Stderr, "isopeak: %v\nSee %s --help.\n", options.MessageOf(err).Write(remark.Flag), path)
		return statusUsage
	}
	fmt.Fprintln(os.Stderr, "isopeak:", options.MessageOf(err).Write(a.spell))
	return statusFailed
}

// closedPipe reports whether the reader of the output has gone, as head does.
func closedPipe(err error) bool {
	if runtime.GOOS != "windows" {
		return errors.Is(err, syscall.EPIPE)
	}
	// Which of these comes depends on the kind of pipe, and on how it was closed.
	const (
		brokenPipe   = syscall.Errno(109) // ERROR_BROKEN_PIPE
		noData       = syscall.Errno(232) // ERROR_NO_DATA
		notConnected = syscall.Errno(233) // ERROR_PIPE_NOT_CONNECTED
	)
	return errors.Is(err, brokenPipe) || errors.Is(err, noData) || errors.Is(err, notConnected)
}

func (a *app) root() *cobra.Command {
	root := a.peaksCommand()
	root.Use = "isopeak [peaks] MOLECULE"
	root.SilenceErrors, root.SilenceUsage, root.SuggestionsMinimumDistance = true, true, 2
	root.PersistentPreRunE = func(c *cobra.Command, _ []string) error {
		a.running = c
		return a.checkOutputs(c)
	}
	addVersion(root)
	setHelp(root)
	root.AddCommand(a.peaksCommand(), a.massCommand(), a.batchCommand(), a.matchCommand(), a.findCommand(), a.deconvolveCommand(), a.fitCommand(), a.correctCommand(),
		a.sumsCommand(), a.theodoliteCommand(), a.elementsCommand(), a.serveCommand())
	return root
}

// addVersion stands in for cobra's flag, whose wording only a template can change. A
// template may call any method by name, so the linker would keep them all, which is
// megabytes of code that never runs.
func addVersion(root *cobra.Command) {
	wanted := root.Flags().Bool("version", false, "print the version")
	checkArgs := root.Args
	root.Args = func(c *cobra.Command, args []string) error {
		if !*wanted {
			return checkArgs(c, args)
		}
		if _, err := fmt.Fprintln(c.OutOrStdout(), "isopeak", options.Version); err != nil {
			return err
		}
		return status(statusDone)
	}
}

// shows reports whether the user wants a remark. A warning may mean a wrong mass, so
// --quiet leaves it.
func (a *app) shows(r remark.Remark) bool { return !a.quiet || r.Kind == remark.Warning }

// spell is the command's remark.Spelling. It lacks the flags of other subcommands.
func (a *app) spell(option, value string) string {
	if a.running.Flags().Lookup(option) == nil {
		return ""
	}
	return remark.Flag(option, value)
}

func (a *app) say(r remark.Remark) string {
	return r.Kind.String() + ": " + remark.MessageOf(r).Write(a.spell)
}

// remarks tells the user each thing once.
func (a *app) remarks(remarks []remark.Remark) {
	if a.said == nil {
		a.said = map[remark.Remark]bool{}
	}
	for _, r := range remarks {
		if a.shows(r) && !a.said[r] {
			a.said[r] = true
			fmt.Fprintln(os.Stderr, "isopeak:", a.say(r))
		}
	}
}

func (a *app) notef(code, format string, args ...any) {
	a.remarks([]remark.Remark{remark.Notef(code, format, args...)})
}

func (a *app) warnf(code, format string, args ...any) {
	a.remarks([]remark.Remark{remark.Warnf(code, format, args...)})
}

// statusf says how the run is going, unless --quiet is given.
func (a *app) statusf(format string, args ...any) {
	if !a.quiet {
		fmt.Fprintln(os.Stderr, "isopeak:", fmt.Sprintf(format, args...))
	}
}

// needs checks the number of arguments. most is -1 for any number.
func needs(least, most int, what string) cobra.PositionalArgs {
	return func(c *cobra.Command, args []string) error {
		switch {
		case len(args) < least:
			return fmt.Errorf("give %s", what)
		case most >= 0 && len(args) > most:
			if like := c.SuggestionsFor(args[0]); len(like) > 0 {
				return fmt.Errorf("there is no command %q; did you mean %s?", args[0], like[0])
			}
			if c.Flags().Lookup("adduct") != nil && strings.HasPrefix(args[1], "[M") {
				return fmt.Errorf("an ion needs --adduct before it")
			}
			return fmt.Errorf("give %s, not %d arguments; put quotes around a text with spaces", what, len(args))
		}
		return nil
	}
}
