package options

import (
	"errors"
	"io/fs"
	"slices"

	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// MessageOf takes an error apart for a front end. One without a code of its own gets a general one.
func MessageOf(err error) remark.Message { return Shortened(err, err.Error()) }

// Shortened is MessageOf with a shorter text in place of the error's own.
func Shortened(err error, text string) remark.Message {
	m := fault.MessageOf(err, text)
	switch {
	case m.Code != "":
	case errors.As(err, new(*syntax.Error)):
		m.Code = "syntax"
	case errors.As(err, new(UsageError)):
		m.Code = "usage"
	case errors.As(err, new(*fs.PathError)):
		m.Code = "file"
	default:
		m.Code = "error"
	}
	return m
}

// Has reports whether the table has an option of a name.
func Has(name string) bool {
	return slices.ContainsFunc(All, func(o Option) bool { return o.Name == name })
}
