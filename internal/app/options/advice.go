package options

import (
	"errors"

	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// MessageOf takes an error apart for a front end. One without a code of its own gets a general one.
func MessageOf(err error) remark.Message {
	m := fault.MessageOf(err, err.Error())
	switch {
	case m.Code != "":
	case errors.As(err, new(*syntax.Error)):
		m.Code = "syntax"
	case errors.As(err, new(UsageError)):
		m.Code = "usage"
	default:
		m.Code = "error"
	}
	return m
}

// Explain words an error for the command.
func Explain(err error) string { return MessageOf(err).Write(remark.Flag) }

// Advised words a remark for the command.
func Advised(r remark.Remark) remark.Remark {
	return remark.Remark{Kind: r.Kind, Code: r.Code, Text: remark.MessageOf(r).Write(remark.Flag)}
}
