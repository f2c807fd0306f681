// Package stoptest ends a context at a chosen point of the work, without a clock.
package stoptest

import (
	"context"
	"errors"
	"sync/atomic"
)

// ErrStopped is the cause of a Context's end.
var ErrStopped = errors.New("stopped by the test")

// A Context counts how often it is polled, and ends at one of those polls.
type Context struct {
	context.Context
	cancel context.CancelCauseFunc
	last   int64
	polls  atomic.Int64
}

// AtPoll returns a context that ends at its nth poll, counted from 1. With an n of 0
// it only counts.
func AtPoll(n int) *Context {
	ctx, cancel := context.WithCancelCause(context.Background())
	return &Context{Context: ctx, cancel: cancel, last: int64(n)}
}

// Err is a poll.
func (c *Context) Err() error {
	if c.polls.Add(1) == c.last {
		c.cancel(ErrStopped)
	}
	return c.Context.Err()
}

// Polls is the number of polls so far.
func (c *Context) Polls() int { return int(c.polls.Load()) }
