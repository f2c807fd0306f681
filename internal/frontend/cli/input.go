package cli

import (
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/read/textfile"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

func inputName(path string) string {
	if path == "-" {
		return "standard input"
	}
	return syntax.Printable(path)
}

// open opens a file, or standard input for "-".
func (a *app) open(path string) (*os.File, error) {
	if path == "-" && slices.Contains(a.inputs, path) {
		return nil, options.Usagef("standard input (-) can be read only once")
	}
	if a.inputs = append(a.inputs, path); path == "-" {
		return os.Stdin, nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", inputName(path), errors.Unwrap(err))
	}
	if info, err := file.Stat(); err == nil && info.IsDir() {
		file.Close()
		return nil, fmt.Errorf("cannot read %s: it is a folder", inputName(path))
	}
	return file, nil
}

// read passes an open file to f, and names the file in f's error.
func (a *app) read(path string, f func(*os.File) error) error {
	file, err := a.open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	if err := f(file); err != nil {
		return fmt.Errorf("%s: %w", inputName(path), err)
	}
	return nil
}

func (a *app) readText(path string, most int) (text string, err error) {
	err = a.read(path, func(file *os.File) error {
		text, err = textfile.ReadAll(file, most)
		return err
	})
	return text, err
}

// moleculeText is an argument, or standard input for "-".
func (a *app) moleculeText(arg string) (string, error) {
	if arg != "-" {
		return arg, nil
	}
	text, err := a.readText(arg, syntax.MaxLength)
	text, _ = syntax.Trim(text)
	return text, err
}

// pointToList adds to the error of a molecule that is a file's name, or a line of standard
// input, the command that reads a list.
func pointToList(err error, args []string, command string) error {
	fault, isSyntax := errors.AsType[*syntax.Error](err)
	if !isSyntax {
		return err
	}
	if !slices.Contains(args, fault.Text) && slices.Contains(args, "-") {
		return fmt.Errorf("%w\nTo pass over bad lines, and be told their numbers, run %s -", err, command)
	}
	if info, statErr := os.Stat(fault.Text); statErr == nil && !info.IsDir() {
		return fmt.Errorf("%s is a file, and not a molecule; for a list of compounds, run %s %[1]s", inputName(fault.Text), command)
	}
	return err
}

// job checks the options, with the files that they name.
func (a *app) job() (j *job.Job, err error) {
	if a.elements != "" {
		a.options.ElementsName = inputName(a.elements)
		if a.options.Elements, err = a.readText(a.elements, options.MaxElements); err != nil {
			return nil, err
		}
	}
	if a.resolutions != "" {
		err := a.read(a.resolutions, func(file *os.File) (err error) {
			a.options.Instrument.Table, err = job.ReadResolutions(file)
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	j, err = job.New(a.options)
	if err == nil {
		a.remarks(j.Remarks)
	}
	return j, err
}
