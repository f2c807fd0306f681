package python

import (
	"context"
	"fmt"
	"sync/atomic"
	"time"
)

// Signals lets Python run the handlers of signals that are waiting, such as Ctrl-C's.
// It can do that only on its main thread. raised is whether a handler raised an
// exception, which Python keeps until the call returns.
type Signals func() (isMainThread, raised bool)

// signalPeriod is how often Python is asked. That takes its global lock, so short
// calls never do it, and it is still too soon for a person to notice the wait.
const signalPeriod = 50 * time.Millisecond

// A watch is the context of one call, which ends when a signal's handler raises.
//
// Handing every call to another thread, while Python's waits for signals, would cost
// a small call many times its work. So the work stays on Python's thread, and the
// library's own polls of Err ask Python. Done is never closed: the library only polls.
type watch struct {
	context.Context
	signals Signals
	due     atomic.Int64 // the time since loaded at which Python is next asked, or 0 before the first poll
	ended   atomic.Bool
}

// loaded is the origin of all watches' times, so that a call reads the clock only as it polls.
var loaded = time.Now()

func (w *watch) Err() error {
	elapsed := time.Since(loaded)
	if due := time.Duration(w.due.Load()); due == 0 {
		w.due.Store(int64(elapsed + signalPeriod))
	} else if elapsed >= due && !w.ended.Load() {
		isMainThread, raised := w.signals()
		if isMainThread {
			w.due.Store(int64(elapsed + signalPeriod))
			w.ended.Store(raised)
		}
	}
	if w.ended.Load() {
		return context.Canceled
	}
	return nil
}

// await is for work in which Python's thread would wait long for others, and so not
// poll. It runs the work on another goroutine, and polls until that has ended.
func (w *watch) await(work func() error) error {
	result := make(chan error, 1)
	go func() { result <- recovered(work) }()
	ticker := time.NewTicker(signalPeriod)
	defer ticker.Stop()
	for {
		select {
		case err := <-result:
			return err
		case <-ticker.C:
			_ = w.Err() // the work learns of it at its own next poll
		}
	}
}

// receive waits for a value, or for the watch to end.
func receive[T any](w *watch, from <-chan T) (value T, err error) {
	for {
		select {
		case value = <-from:
			return value, nil
		case <-time.After(signalPeriod):
			if err := w.Err(); err != nil {
				return value, err
			}
		}
	}
}

// recovered turns a panic into an error, since it would end the caller's whole process.
func recovered(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v", cause)
		}
	}()
	return work()
}
